import { isObject, type Json } from "../../base/data/json.js";
import { compareNumbers, isNumeric } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { countable, type Found, parseCount, shown, single } from "../../base/paths/found.js";
import { matchText } from "../../base/paths/match.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { characterCount, count, quote } from "../../base/words.js";
import type { Check } from "./check.js";

export const ORDERS = {
  "greater than": (order: number): boolean => order > 0,
  "at least": (order: number): boolean => order >= 0,
  "less than": (order: number): boolean => order < 0,
  "at most": (order: number): boolean => order <= 0,
};

export function isOrdered(found: Found, order: keyof typeof ORDERS, bound: string): void {
  if (!isNumeric(bound.trim()))
    throw new Failure(`${quote(bound)} is not a number`, {
      hint: "Write it in digits, with a dot before any decimals.",
    });
  const match = single(found);
  const text = matchText(match).trim();
  if (!isNumeric(text))
    throw new Mismatch(`${found.label} is ${shown(match)}, which is not a number`, {
      hint: `Only a number can be ${order} ${bound}.`,
    });
  if (ORDERS[order](compareNumbers(text, bound.trim()))) return;
  throw new Mismatch(
    `${found.label} is ${text}, but a number ${order.startsWith("at") ? `of ${order}` : order} ${bound} was expected`,
    {
      hint: "If the response is right, change the bound.",
    },
  );
}

export function hasMatches(found: Found, amount: string): void {
  const wanted = parseCount(amount);
  const { length } = found.matches;
  if (wanted.holds(length)) return;
  throw new Mismatch(
    `${found.label} has ${count(length, "match", "matches")}, but the number expected was ${wanted.words}`,
    {
      hint:
        (length ? undefined : found.absentHint?.()) ??
        'This counts matches. For the size of one list, use "has length".',
    },
  );
}

export function isAbsent(found: Found): void {
  const [first] = found.matches;
  if (!first) return;
  const isNull = first.kind === "json" && first.value === null;
  throw new Mismatch(`${found.label} is ${shown(first)}, but it was expected not to exist`, {
    hint: isNull
      ? 'A null is a value too. To accept it, write: = "null"'
      : "If the response is right, remove this check.",
  });
}

/** Of a string, a list or an object. Text that is a JSON list or object counts as that. */
export function lengthOf(found: Found): number {
  const match = single(found);
  const text = match.kind === "json" ? "" : match.text;
  const value: Json =
    match.kind === "json"
      ? match.value
      : (/^\s*[[{]/.test(text) && (match.kind === "body" ? match.json() : tryJson(text))) || text;
  if (typeof value === "string") return characterCount(value);
  if (Array.isArray(value)) return value.length;
  if (isObject(value)) return Object.keys(value).length;
  throw new Mismatch(`${found.label} is ${shown(match)}, which has no length`, {
    hint: "Only text, a list or an object has one.",
  });
}

export function hasLength(found: Found, amount: string): void {
  const wanted = parseCount(amount);
  const length = lengthOf(found);
  if (wanted.holds(length)) return;
  throw new Mismatch(`${found.label} has length ${length}, but the length expected was ${wanted.words}`, {
    hint: "If the response is right, change the length.",
  });
}

function order(words: keyof typeof ORDERS, example: string): Check {
  return {
    phrase: `is ${words} <number>`,
    help: `is a number ${words.startsWith("at") ? `of ${words}` : words} this one`,
    needs: "number",
    examples: { number: [example] },
    judge: (found, [bound]) => isOrdered(found, words, bound),
  };
}

export const amountChecks: readonly Check[] = [
  order("greater than", "-1"),
  order("at least", "0"),
  order("less than", "5000"),
  order("at most", "5000"),
  {
    phrase: "exists",
    help: "has exactly one match; a null counts",
    needs: "matches",
    examples: { text: [] },
    judge: (found) => single(countable(found)),
  },
  {
    phrase: "exists <count>",
    help: "has so many matches: 3, >=1, <5 or !=0",
    needs: "matches",
    examples: { text: [">=1"] },
    judge: (found, [count]) => hasMatches(countable(found), count),
  },
  {
    phrase: "does not exist",
    help: "has no match",
    needs: "matches",
    examples: { absent: [] },
    judge: (found) => isAbsent(found),
  },
  {
    phrase: "has length <count>",
    help: "is a text, list or object of a length: 3, >=1, <5 or !=0",
    needs: "shape",
    examples: { text: ["3"], object: [">0"] },
    judge: (found, [count]) => hasLength(found, count),
  },
];
