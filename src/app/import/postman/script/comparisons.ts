import { STATUS_CODES } from "node:http";
import { isNested, type Json, jsonText, sameJson, textOf } from "../../../../base/data/json.js";
import { isNumeric } from "../../../../base/data/numbers.js";
import { step } from "../../model.js";
import type { Text } from "../../text.js";
import { check, expectedJson, guard, schemaCheck, settled } from "./checks.js";
import { jsonTextOf } from "./json-text.js";
import {
  asText,
  type Check,
  fixedType,
  giveUp,
  type Items,
  isFixed,
  type JsonPath,
  known,
  type Meaning,
  numberOf,
  pathText,
  STATUS,
  samePath,
  stringOf,
} from "./meaning.js";
import { castGuards, existing, hasLength, nullish, type Order, typeOfIs } from "./shapes.js";

// Each function gives steps that pass only where the script's check does. Where no step means the same, the stricter
// one is chosen.

const ORDERS = { ">": "greater than", ">=": "at least", "<": "less than", "<=": "at most" };
const OPPOSITES: Record<Order, Order> = { ">": "<=", ">=": "<", "<": ">=", "<=": ">" };
const MIRRORED: Record<Order, Order> = { ">": "<", ">=": "<=", "<": ">", "<=": ">=" };

/** As `==`, as `===`, or as chai's `eql`. */
export type Equality = "loose" | "strict" | "deep";

/** Of two sides, the one that ranks higher is the step's subject. */
function rank(meaning: Meaning): number {
  if (meaning.kind === "cast") return rank(meaning.of);
  if (isFixed(meaning) || /^(list|record)$/.test(meaning.kind)) return 0;
  if (meaning.kind === "jsonpath") return meaning.recorded ? 1 : meaning.each ? 5 : 3;
  if (meaning.kind === "length") return 1 + rank(meaning.of);
  return meaning.kind === "text" ? 1 : meaning.kind === "header" || meaning.kind === "cookie" ? 2 : 4;
}

export function equalTo(subject: Meaning, expected: Meaning, negated: boolean, how: Equality): Check[] {
  if (rank(expected) > rank(subject)) return equalTo(expected, subject, negated, how);
  const value = expected.kind === "known" ? expected.value : undefined;
  if (isFixed(subject) && isFixed(expected)) {
    const own = subject.kind === "known" ? subject.value : undefined;
    const nested = [own, value].some((each) => each !== undefined && isNested(each));
    const strictly = own === undefined || value === undefined ? own === value : sameJson(own, value);
    // biome-ignore lint/suspicious/noDoubleEquals: it is the script's own operator
    const same = how === "loose" ? own == value : strictly;
    return settled((same && (!nested || how === "deep")) !== negated);
  }
  if (subject.kind === "claim") return typeof value === "boolean" ? subject.claim.steps(value !== negated) : giveUp();
  if (how === "loose" && (value === null || expected.kind === "undefined")) return nullish(subject, negated);
  if (expected.kind === "undefined") return existing(subject, negated);
  if (subject.kind === "typeof") return typeOfIs(subject.of, stringOf(expected), negated);
  if (subject.kind === "items" || expected.kind === "items")
    return negated ? giveUp() : sameLists(subject, expected, how);
  const unique = negated ? undefined : distinct(subject, expected);
  if (unique) return unique;
  if (subject.kind === "jsonpath") return pathEqualTo(subject, expected, negated, how);

  const [own, other] = [fixedType(subject), fixedType(expected)];
  if (value === null) return negated ? existing(subject, true) : giveUp();
  if (own && other && own !== other && own !== "json" && other !== "json") {
    if (how !== "loose") return settled(negated);
    if (negated || own === "boolean" || other === "boolean") giveUp();
  }
  if (subject.kind === "length") return hasLength(subject.of, negated ? "!=" : "", asText(expected));
  if (subject.kind === "reason") {
    const code = Object.keys(STATUS_CODES).find((each) => STATUS_CODES[each] === stringOf(expected)) ?? giveUp();
    return negated ? giveUp() : equalTo(STATUS, known(Number(code)), negated, how);
  }
  if (subject.kind === "status" && !negated) return [step`Assert status ${asText(expected)}`];
  const [text, after] = comparable(subject, expected);
  const guards = [...castGuards(subject), ...castGuards(expected), ...guard(expected, own ?? "there")];
  return [...guards, check(subject, negated ? "is not" : "is", text, after)];
}

function pathEqualTo(subject: JsonPath, expected: Meaning, negated: boolean, how: Equality): Check[] {
  const type = fixedType(expected);
  const equals = (text: Text): Check => check(subject, negated ? "!=" : "=", text);
  if (type === "array" || type === "object" || expected.kind === "list" || expected.kind === "record")
    return how === "deep" ? [equals(jsonTextOf(expected))] : giveUp();
  if (expected.kind === "known") {
    const { value } = expected;
    if (how === "loose" && negated) return [...guard(subject, type ?? "there"), equals(expectedJson(value))];
    if (how === "loose" && isNumeric(textOf(value))) return [check(subject, "is", textOf(value))];
    if (typeof value === "boolean" && !negated) return [check(subject, `is ${value}`)];
    return [value === null ? check(subject, negated ? "is not null" : "is null") : equals(expectedJson(value))];
  }
  const text = asText(expected);
  const asTexts = check(subject, negated ? "is not" : "is", text);
  if (negated) return [asTexts];
  if (expected.kind === "jsonpath" && !expected.recorded) {
    if (subject.each) return giveUp();
    // Only a filter compares two parts of a body with their types.
    const same: JsonPath = { kind: "jsonpath", path: [["[?", pathText(subject), " == ", pathText(expected), "]"]] };
    const plain = how === "deep" ? [] : [schemaCheck(subject, { not: { type: ["object", "array"] } })];
    return [asTexts, ...plain, ...(how === "loose" ? [] : [check(same, "exists", ">0")])];
  }
  if (how === "loose" || !type) return [asTexts];
  return [...castGuards(expected), ...(type === "string" ? [...guard(subject, type), asTexts] : [equals(text)])];
}

/** The text to compare a subject with, and the words that end the step. */
export function comparable(subject: Meaning, expected: Meaning): [text: Text, after: string] {
  if (subject.kind !== "cast" || (subject.to !== "lower" && subject.to !== "upper")) return [asText(expected), ""];
  if (expected.kind === "cast" && expected.to === subject.to) return [asText(expected.of), " ignoring case"];
  const text = stringOf(expected);
  return text === (subject.to === "lower" ? text.toLowerCase() : text.toUpperCase())
    ? [text, " ignoring case"]
    : giveUp();
}

/** A list beside its sorted copy. */
function sameLists(a: Meaning, b: Meaning, how: Equality): Check[] {
  const [copy, list] = a.kind === "items" && a.sorted ? [a, b] : [b, a];
  if (how !== "deep" || copy.kind !== "items" || !copy.sorted || copy.unique || !holdsSame(copy, list)) return giveUp();
  const { by, descending } = copy.sorted;
  return [...guard(by, "number"), check({ ...by, each: false }, descending ? "is sorted descending" : "is sorted")];
}

function holdsSame({ item }: Items, list: Meaning): boolean {
  if (item.kind !== "jsonpath") return false;
  if (list.kind === "jsonpath") return samePath(item, { path: [...list.path, "[*]"] });
  return (
    list.kind === "items" && !list.unique && !list.sorted && list.item.kind === "jsonpath" && samePath(item, list.item)
  );
}

/** `new Set(ids).size === ids.length`. Undefined if the two are not such a pair. */
function distinct(a: Meaning, b: Meaning): Check[] | undefined {
  if (a.kind !== "length" || b.kind !== "length") return undefined;
  const [set, list] = a.of.kind === "items" && a.of.unique ? [a.of, b.of] : [b.of, a.of];
  if (set.kind !== "items" || !set.unique || set.item.kind !== "jsonpath" || !holdsSame(set, list)) return undefined;
  return [...guard(set.item, "there"), check({ ...set.item, each: false }, "has no duplicates")];
}

/** With `strict`, both sides must be numbers, as in chai. An operator also takes a number in a string. */
export function ordered(subject: Meaning, wanted: Order, bound: Meaning, negated: boolean, strict: boolean): Check[] {
  if (rank(bound) > rank(subject)) return ordered(bound, MIRRORED[wanted], subject, negated, strict);
  const order = negated ? OPPOSITES[wanted] : wanted;
  if (isFixed(subject)) {
    const [a, b] = [numberOf(subject), numberOf(bound)];
    return settled({ ">": a > b, ">=": a >= b, "<": a < b, "<=": a <= b }[order]);
  }
  const types = [subject, bound].map(fixedType);
  const numbers = types.map((type) => type === "number" || type === "json" || !type);
  if (types.some((type) => !/^(number|string|json)$/.test(type ?? "json"))) giveUp();
  // Two strings would be compared letter by letter.
  if (strict ? numbers.includes(false) : !numbers.includes(true)) giveUp();
  const guards = [subject, bound].flatMap((side) => {
    if (side.kind === "cast") return castGuards(side);
    return strict || !types.includes("number") ? guard(side, "number") : [];
  });
  if (subject.kind === "length") return [...guards, ...hasLength(subject.of, order, asText(bound))];
  return [...guards, check(subject, `is ${ORDERS[order]}`, asText(bound))];
}

export function oneOf(subject: Meaning, list: Json, negated: boolean): Check[] {
  const all = Array.isArray(list) && !list.some(isNested) ? list : giveUp();
  if (isFixed(subject))
    return settled(all.some((item) => subject.kind === "known" && sameJson(item, subject.value)) !== negated);
  const own = fixedType(subject);
  const items = all.filter((item) => !own || own === "json" || fixedType(known(item)) === own);
  if (!items.length || subject.kind === "cast") giveUp();
  const types = [...new Set(items.map((item) => fixedType(known(item)) ?? ""))];
  // The step compares as text, so it does not tell 5 from "5".
  const isPlain = negated || own || items.every((item) => expectedJson(item) === item);
  if (!isPlain && types.length > 1) return [schemaCheck(subject, { enum: items })];
  const text = items.every((item) => /^[\w.-]+$/.test(textOf(item))) ? items.map(textOf).join(", ") : jsonText(items);
  return [
    ...(isPlain ? [] : guard(subject, types.join())),
    check(subject, negated ? "is not one of" : "is one of", text),
  ];
}
