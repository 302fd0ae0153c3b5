import { isNested, isObject, type Json, jsonText, memberOf, sameJson } from "../../../../base/data/json.js";
import { patternOf } from "../../../../base/paths/pattern.js";
import { subschemasOf } from "../../../../base/schema/keywords.js";
import { literalSource } from "../../../../base/words.js";
import { call, plainText, type Text, typed } from "../../text.js";
import { check, expectedJson, guard, settled } from "./checks.js";
import { comparable, equalTo, oneOf } from "./comparisons.js";
import {
  asText,
  type Check,
  child,
  fixedType,
  giveUp,
  isFixed,
  type JsonPath,
  known,
  type Meaning,
  membersOf,
  stringOf,
} from "./meaning.js";
import { castGuards } from "./shapes.js";

// Checks of what a text, a list or an object holds.

/** Postman's Ajv refuses a schema that has any other. */
const AJV_FORMATS =
  /^(date|time|date-time|uri(-reference|-template)?|url|email|hostname|ipv[46]|regex|uuid|(relative-)?json-pointer(-uri-fragment)?)$/;

/** `type` is what the script has said the subject is. Without it the name decides, and a wrong guess fails. */
export function including(subject: Meaning, part: Meaning, negated: boolean, type?: string, deep = false): Check[] {
  if (subject.kind === "known" && Array.isArray(subject.value)) return oneOf(part, subject.value, negated);
  if (subject.kind === "items" && subject.item.kind === "jsonpath") return hasItem(subject.item, part, negated, deep);
  if (subject.kind === "keys" && subject.of.kind === "jsonpath")
    return [
      ...guard(subject.of, "object"),
      check(child(subject.of, stringOf(part)), negated ? "does not exist" : "exists"),
    ];
  if (subject.kind !== "jsonpath") return containing(subject, part, negated);

  const members = membersOf(part);
  const isPlural = /[^su]s"?\]?$|^$/.test(typed(subject.path));
  if (members && (type ?? (deep && isPlural && subject.path.length ? "array" : "object")) === "object") {
    if (negated) giveUp();
    const checks = [...members].map(([name, value]) =>
      equalTo(child(subject, name), value, false, deep ? "deep" : "strict"),
    );
    return [...guard(subject, "object"), ...checks.flat()];
  }
  const isText = !members && (fixedType(part) ?? "string") !== "number" && fixedType(part) !== "boolean";
  if (type === "string" || (isText && type !== "array" && !isPlural))
    return [...guard(subject, "string"), ...containing(subject, part, negated)];
  const list = guard(subject, "array");
  if (part.kind === "known" && !isNested(part.value) && !negated)
    return [...list, check(subject, "includes", expectedJson(part.value))];
  if (subject.each) giveUp();
  return [...list, ...hasItem({ ...subject, path: [...subject.path, "[*]"], each: true }, part, negated, deep)];
}

function containing(subject: Meaning, part: Meaning, negated: boolean): Check[] {
  if (isFixed(subject) && isFixed(part)) return settled(stringOf(subject).includes(asText(part) as string) !== negated);
  if (!/^(string|json)$/.test(fixedType(subject) ?? "string")) giveUp();
  const [text, after] = comparable(subject, part);
  const plain = plainText(text);
  if (plain === "") giveUp();
  // In a body that is JSON, "contains" also finds what only its escapes stand for.
  if (plain && !negated && subject.kind === "body" && /[^ -~]|["\\/<>&']/.test(plain))
    return [check(subject, "matches", literalSource(plain))];
  return [...castGuards(subject), check(subject, negated ? "does not contain" : "contains", text, after)];
}

/** A value as a filter of a JSON path takes it. What a server sent gets in only as a quoted string. */
export function filterValue(value: Meaning): Text {
  if (value.kind === "known") return isNested(value.value) ? giveUp() : jsonText(value.value);
  return value.kind === "text" && value.type === "string" ? call("json:", value.text) : giveUp();
}

function hasItem(item: JsonPath, part: Meaning, negated: boolean, deep: boolean): Check[] {
  const at = item.path.lastIndexOf("[*]");
  const canFilter = at >= 0 && (part.kind === "known" ? !isNested(part.value) : fixedType(part) === "string");
  if (canFilter && (negated || part.kind !== "known")) {
    const filter = ["[?@", item.path.slice(at + 1), " == ", filterValue(part), "]"];
    const found: JsonPath = { kind: "jsonpath", path: [...item.path.slice(0, at), filter] };
    return [negated ? check(found, "does not exist") : check(found, "exists", ">0")];
  }
  return quantified(equalTo(item, part, false, deep ? "deep" : "strict"), negated ? "no" : "some");
}

/** One check of every item, as a check of some item or of none. */
export function quantified(checks: readonly Check[], quantifier: "some" | "no"): Check[] {
  const [only, ...others] = checks;
  const [start = "", ...rest] = only?.words ?? [];
  if (!only || others.length || !start.startsWith("Assert every ")) return giveUp();
  return [{ kind: "step", words: [start.replace("every", quantifier), ...rest], args: only.args }];
}

export function matching(subject: Meaning, pattern: Meaning | undefined, negated: boolean): Check[] {
  const source = pattern?.kind === "pattern" ? pattern.source : giveUp();
  // It throws on a pattern that a step would refuse.
  patternOf(source);
  if (subject.kind === "cast" && subject.to !== "string") giveUp();
  // JavaScript spells an object or a list in another way than JSON does.
  const isForDigits = !/\p{L}|@/u.test(source.replaceAll("\\d", ""));
  const guards =
    subject.kind === "cast" ? castGuards(subject) : guard(subject, isForDigits ? "string or number" : "string");
  return [...guards, check(subject, negated ? "does not match" : "matches", source)];
}

/** A list with the same items in any order, or with `more`, at least those. */
export function havingMembers(subject: Meaning, list: Json, more: boolean, deep: boolean): Check[] {
  if (!Array.isArray(list) || (list.some(isNested) && (more || !deep))) return giveUp();
  if (subject.kind === "keys") return havingKeys(subject.of, list, more);
  if (subject.kind === "items") {
    const { item, source, unique } = subject;
    if (item.kind !== "jsonpath" || unique || !list.length) return giveUp();
    if (more) return list.flatMap((each) => hasItem(item, known(each), false, deep));
    return [
      check({ ...source, each: false }, "exists", String(list.length)),
      check({ ...item, each: false }, "has the same items as", jsonText(list)),
    ];
  }
  if (subject.kind !== "jsonpath" || (subject.each && !more)) return giveUp();
  if (!list.length) return more ? guard(subject, "array") : equalTo(subject, known([]), false, "deep");
  return [...guard(subject, "array"), check(subject, more ? "includes" : "has the same items as", jsonText(list))];
}

/** Unless there may be `more`, there must be no others. */
export function havingKeys(subject: Meaning, keys: readonly Json[], more: boolean): Check[] {
  const repeats = keys.some((key, at) => keys.findIndex((other) => sameJson(key, other)) < at);
  if (subject.kind !== "jsonpath" || !keys.length || repeats) return giveUp();
  const checks = keys.map((key) => check(child(subject, stringOf(known(key))), "exists"));
  return [...guard(subject, "object"), ...checks, ...(more ? [] : [check(subject, "has length", String(keys.length))])];
}

export function fitting(subject: Meaning, schema: Json, validator: "ajv" | "tv4"): Check[] {
  if (subject.kind !== "jsonpath" || !isObject(schema)) return giveUp();
  const draft = memberOf(schema, "$schema");
  if (
    validator === "ajv" &&
    draft !== undefined &&
    !/^http:\/\/json-schema\.org\/(draft-07\/)?schema#?$/.test(String(draft))
  )
    giveUp();
  const parts = [schema];
  for (const { $ref = "#", format = "date", ...part } of parts) {
    // A step would fetch a schema that Postman does not.
    if (!String($ref).startsWith("#") || (validator === "ajv" && !AJV_FORMATS.test(String(format)))) giveUp();
    const named = [part.definitions, part.$defs].filter(isObject).flatMap(Object.values);
    parts.push(...[...subschemasOf(part), ...named].filter(isObject));
  }
  const made = check(subject, "matches schema");
  return [{ ...made, block: jsonText(schema, 2) }];
}
