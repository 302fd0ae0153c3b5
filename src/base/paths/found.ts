import { type Json, jsonText } from "../data/json.js";
import { tryJson } from "../data/parse-json.js";
import { Failure, Mismatch, Missing } from "../problems/failure.js";
import { count, quote } from "../words.js";
import type { Match } from "./match.js";

/** What a subject read from a response. */
export interface Found {
  /** Starts a message about it, as in "$.name" or "The status". */
  label: string;
  matches: readonly Match[];
  /** What to try when there is no match. */
  absentHint?(): string | undefined;
  /** How to single one out, if that is not by an index in a path. */
  pickHint?: string;
  /** By its form it may have several matches, as `$.cups[*]` may. */
  plural?: boolean;
  /** The path of each match. */
  places?(): Promise<string[]>;
  /** The paths that it would match too, if every item had the member that it asks for. */
  gaps?(): Promise<string[]>;
  /** Why having no match proves little, if that is so. */
  absentDoubt?(): Promise<PathDoubt | undefined>;
  domain?: Domain;
}

export interface PathDoubt {
  message: string;
  advice: string;
  /** The path that the advice ends with. */
  path: string;
  /** What to write if the path is right as it is. */
  otherwise?: string;
}

/** What a subject's values can be, where that is narrower than text. Its functions refuse what cannot be one. */
export interface Domain {
  /** Whether the value is what `expected` stands for. */
  is?(text: string, expected: string): boolean;
  /** A bound as a plain number. */
  number?(bound: string): string;
  /** All the values that there are. */
  values?(): readonly string[];
}

export const PICK_ONE = "Pick one of them, as in [0] for JSON or [1] for XML";

export class SeveralMatches extends Mismatch {}

/** The one match. Every check but the counting ones needs exactly one, so none passes on something that is missing. */
export function single(found: Found): Match {
  const { label, matches } = found;
  const match = matches[0];
  if (!match) {
    throw new Missing(`${label} was not found: there is no match`, {
      hint: found.absentHint?.() ?? "Check its spelling against the response.",
    });
  }
  if (matches.length === 1) return match;
  throw new SeveralMatches(`${label} has ${count(matches.length, "match", "matches")}, but exactly one was expected`, {
    details: [...matches.slice(0, 5).map(shown), ...(matches.length > 5 ? ["…"] : [])],
    hint: `${found.pickHint ?? PICK_ONE}, or count them with: exists ">=1"`,
  });
}

/** A computed value is always one match, so counting it would pass whatever the response holds. */
export function countable(found: Found): Found {
  const [match] = found.matches;
  if (match?.kind !== "text" || !match.hollow) return found;
  throw new Mismatch(`${found.label} finds nothing: it is a calculation, whose result is ${shown(match)}`, {
    hint: 'To check the result, use "is" in place of "exists". To count elements, give a path such as //item.',
  });
}

/** A match as messages show it. */
export function shown(match: Match): string {
  return match.kind === "json" ? jsonText(match.value) : shownText(match.text);
}

export function shownText(text: string): string {
  return /^-?\d+(\.\d+)?$/.test(text) ? text : quote(text);
}

/** A match as data, for checks of its shape. Text must be JSON. */
export async function dataOf(found: Found): Promise<Json> {
  const match = single(found);
  if (match.kind === "json") return match.value;
  if (match.kind === "body") return match.data();
  const value = tryJson(match.text);
  return value === undefined ? match.text : value;
}

export interface Count {
  holds(amount: number): boolean;
  /** As in "at least 3". */
  words: string;
}

const COMPARISONS: Record<string, [words: string, holds: (amount: number, wanted: number) => boolean]> = {
  "": ["", (amount, wanted) => amount === wanted],
  "!=": ["other than ", (amount, wanted) => amount !== wanted],
  ">": ["more than ", (amount, wanted) => amount > wanted],
  ">=": ["at least ", (amount, wanted) => amount >= wanted],
  "<": ["fewer than ", (amount, wanted) => amount < wanted],
  "<=": ["at most ", (amount, wanted) => amount <= wanted],
};

export function parseCount(text: string): Count {
  const [, sign = "", digits] = /^(?:==?|(!=|[<>]=?))?\s*(\d+)$/.exec(text.trim()) ?? [];
  const [words, holds] = COMPARISONS[sign] ?? [];
  if (digits && holds) return { holds: (amount) => holds(amount, Number(digits)), words: words + digits };
  throw new Failure(`${quote(text)} is not a count`, {
    hint: 'Write a number, alone or after a comparison: "3", ">=1", "<5" or "!=0".',
  });
}
