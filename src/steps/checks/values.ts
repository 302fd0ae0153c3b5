import { isObject, type Json, jsonText, sameJson, textOf } from "../../base/data/json.js";
import { orderOf } from "../../base/data/order.js";
import { type Found, shown, single } from "../../base/paths/found.js";
import { jsonMatch, type Match } from "../../base/paths/match.js";
import { Mismatch } from "../../base/problems/failure.js";
import { count } from "../../base/words.js";
import { ORDERS } from "./amounts.js";
import { CHECK_IT } from "./check.js";
import { jsonMismatch } from "./equality.js";

// Checks whose expected value is data already, and not text from a step.

export function matchValue(match: Match): Json {
  return match.kind === "json" ? match.value : match.text;
}

export function foundValue(label: string, value: Json | undefined): Found {
  return { label, matches: value === undefined ? [] : [jsonMatch(value)] };
}

/** The matches as one list. */
export function asList(found: Found): Found {
  return found.matches.length ? { ...found, matches: [jsonMatch(found.matches.map(matchValue))] } : found;
}

/** One match as it is, and several as a list. */
export function asOne(found: Found): Found {
  return found.matches.length > 1 ? asList(found) : found;
}

export function converted(found: Found, convert: (value: Json) => Json): Found {
  return { ...found, matches: found.matches.map((match) => jsonMatch(convert(matchValue(match)))) };
}

/** `claim` ends the sentence "… was expected". */
export function isSuch(found: Found, holds: boolean, claim: string): void {
  const match = single(found);
  if (!holds) throw new Mismatch(`${found.label} is ${shown(match)}, but ${claim} was expected`, { hint: CHECK_IT });
}

export function isValue(found: Found, expected: Json, wanted = true): void {
  const actual = matchValue(single(found));
  if (!wanted) isSuch(found, !sameJson(actual, expected), "any other value");
  else if (!sameJson(actual, expected)) {
    const mismatch = jsonMismatch(found.label, actual, expected);
    if (textOf(actual) === textOf(expected)) mismatch.explanation.hint = "They differ in their types.";
    throw mismatch;
  }
}

export function isAmong(found: Found, list: readonly Json[], wanted = true): void {
  const actual = matchValue(single(found));
  const among = list.some((item) => sameJson(actual, item));
  isSuch(found, among === wanted, `${wanted ? "one" : "none"} of ${list.map((item) => jsonText(item)).join(", ")}`);
}

/** Numbers by size, and texts by their characters. */
export function isInOrder(found: Found, words: keyof typeof ORDERS, bound: Json): void {
  const order = orderOf(matchValue(single(found)), bound);
  const claim = `a value ${words.startsWith("at") ? "of " : ""}${words} ${jsonText(bound)}`;
  isSuch(found, order !== undefined && ORDERS[words](order), claim);
}

/** An item of a list, or a key of an object. */
export function hasMember(found: Found, member: Json, wanted = true): void {
  const actual = matchValue(single(found));
  const words = `${wanted ? "with" : "without"} ${jsonText(member)}`;
  if (isObject(actual)) isSuch(found, Object.hasOwn(actual, textOf(member)) === wanted, `an object ${words}`);
  else
    isSuch(found, Array.isArray(actual) && actual.some((item) => sameJson(item, member)) === wanted, `a list ${words}`);
}

/** Runs every check, and gives the mismatch of each that fails, by its place in the list. */
export async function mismatchesOf(checks: readonly (() => unknown)[]): Promise<Map<number, Mismatch>> {
  const mismatches = new Map<number, Mismatch>();
  for (const [at, check] of checks.entries()) {
    try {
      await check();
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      mismatches.set(at, error);
    }
  }
  return mismatches;
}

/** Several mismatches as one, which shows them all. */
export function together(mismatches: readonly Mismatch[]): Mismatch | undefined {
  const distinct = [
    ...new Map(mismatches.map((each) => [`${each.message}${each.explanation.details}`, each])).values(),
  ];
  if (distinct.length < 2) return distinct[0];
  return new Mismatch(`${count(distinct.length, "check")} failed`, {
    details: distinct.flatMap(({ message, explanation }) => [
      message,
      ...(explanation.details ?? []).map((line) => `  ${line}`),
    ]),
    hint: CHECK_IT,
  });
}

export async function allHold(checks: readonly (() => unknown)[]): Promise<void> {
  const mismatch = together([...(await mismatchesOf(checks)).values()]);
  if (mismatch) throw mismatch;
}
