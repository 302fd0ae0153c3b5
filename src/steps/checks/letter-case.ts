import type { Check } from "./check.js";

/** Makes texts alike that should count as the same. */
export type Fold = (text: string) => string;

export const exactly: Fold = (text) => text;

/** By way of capitals, so that ß is ss. */
export const foldCase: Fold = (text) => text.normalize().toUpperCase().toLowerCase();

export function ignoringCase(check: Check): Check {
  return { ...check, phrase: `${check.phrase} ignoring case`, help: `${check.help}, in any letter case` };
}

/** The checks, and each of them again with `ignoring case`. */
export function inBothCases(make: (fold: Fold) => Check[]): Check[] {
  return [...make(exactly), ...make(foldCase).map(ignoringCase)];
}
