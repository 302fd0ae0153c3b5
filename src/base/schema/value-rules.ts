import { identityOf, type Json, jsonText, sameJson } from "../data/json.js";
import { compareNumbers, type ExactNumber, isMultiple, isNumber } from "../data/numbers.js";
import { quote } from "../words.js";
import { FORMATS, NUMBER_FORMATS } from "./formats.js";

/** Says what the value must be, if it is not. */
type ValueRule = (value: Json) => string | undefined;
type Numeric = number | ExactNumber;

/** The keywords that rounding could fool: in JavaScript's numbers, two 64-bit ids can be the same. */
export const VALUE_RULES: Readonly<Record<string, (wanted: Json, keyword: string) => ValueRule>> = {
  minimum: numeric(">=", (value, bound) => compareNumbers(value, bound) >= 0),
  maximum: numeric("<=", (value, bound) => compareNumbers(value, bound) <= 0),
  exclusiveMinimum: numeric(">", (value, bound) => compareNumbers(value, bound) > 0),
  exclusiveMaximum: numeric("<", (value, bound) => compareNumbers(value, bound) < 0),
  multipleOf: numeric("multiple of", isMultiple),
  const: (wanted) => among([wanted]),
  enum: (wanted, keyword) => (Array.isArray(wanted) ? among(wanted) : malformed(keyword, "a list")),
  uniqueItems(wanted, keyword) {
    if (typeof wanted !== "boolean") malformed(keyword, "true or false");
    return (value) => (wanted && Array.isArray(value) ? repeatIn(value) : undefined);
  },
  format(name, keyword) {
    if (typeof name !== "string") malformed(keyword, "a name");
    const test = FORMATS.get(name);
    const applies = NUMBER_FORMATS.has(name) ? isNumber : (value: Json): boolean => typeof value === "string";
    return (value) =>
      !test || !applies(value) || test(String(value)) ? undefined : `must match format ${quote(name)}`;
  },
};

function malformed(keyword: string, kind: string): never {
  throw new Error(`${keyword} must be ${kind}`);
}

function numeric(words: string, holds: (value: Numeric, wanted: Numeric) => boolean): (typeof VALUE_RULES)[string] {
  return (wanted, keyword) => {
    if (!isNumber(wanted)) malformed(keyword, "a number");
    return (value) => (!isNumber(value) || holds(value, wanted) ? undefined : `must be ${words} ${wanted}`);
  };
}

function among(allowed: readonly Json[]): ValueRule {
  const shown = allowed.map((each) => jsonText(each)).join(", ") || "in an enum that is empty";
  const rule = `must be ${allowed.length > 1 ? "one of " : ""}${shown}`;
  return (value) => (allowed.some((each) => sameJson(each, value)) ? undefined : rule);
}

function repeatIn(list: readonly Json[]): string | undefined {
  const seen = new Map<string, number>();
  for (const [at, item] of list.entries()) {
    const key = identityOf(item);
    if (seen.has(key)) return `must not repeat an item, but [${seen.get(key)}] and [${at}] are the same`;
    seen.set(key, at);
  }
  return undefined;
}
