import { type Json, jsonText, textOf } from "../../../../base/data/json.js";
import { plainText, type Text } from "../../text.js";
import { asGuard, check, guard, schemaCheck, settled } from "./checks.js";
import { type Check, fixedType, giveUp, isFixed, type JsonPath, type Meaning } from "./meaning.js";

// Checks of whether a value is there, and of its type and length.

export type Order = ">" | ">=" | "<" | "<=";
const FALSY = [null, false, 0, ""];

/** A cast is read as the text that it was made from. These steps see to it that the two are the same. */
export function castGuards(meaning: Meaning): Check[] {
  if (meaning.kind !== "cast") return [];
  const { of, to } = meaning;
  if (to === "string")
    return fixedType(of) ? [] : [asGuard(schemaCheck(of, { type: ["string", "number", "boolean"] }))];
  if (to === "lower" || to === "upper") return guard(of, "string");
  if (of.kind === "text") return [];
  return [asGuard(check(of, "matches", to === "integer" ? "^-?\\d+$" : "^-?\\d+(\\.\\d+)?$"))];
}

/** `sign` is that of a count such as `>=1`. */
export function hasLength(of: Meaning, sign: Order | "!=" | "", count: Text): Check[] {
  if (of.kind === "jsonpath") return [...guard(of, "not object"), check(of, "has length", [sign, count])];
  if (of.kind === "keys") return [check(of.of, "has length", [sign, count])];
  if (of.kind === "items")
    return of.unique ? giveUp() : [check({ ...of.source, each: false }, "exists", [sign, count])];
  const size = Number(plainText(count));
  if (fixedType(of) !== "string" || !Number.isInteger(size) || size < 0 || (sign === "<" && !size)) return giveUp();
  // A step would count the items of a text that is JSON.
  const bounds = {
    "": size,
    "!=": size,
    ">": `${size + 1},`,
    ">=": `${size},`,
    "<": `0,${size - 1}`,
    "<=": `0,${size}`,
  };
  if (!size && sign !== ">=")
    return [...castGuards(of), check(of, sign === ">" || sign === "!=" ? "is not" : "is", "")];
  return [...castGuards(of), check(of, sign === "!=" ? "does not match" : "matches", `(?s)^.{${bounds[sign]}}$`)];
}

/** Whether it is other than undefined. */
export function existing(subject: Meaning, exists: boolean): Check[] {
  if (isFixed(subject)) return settled((subject.kind === "known") === exists);
  if (subject.kind === "text") return exists ? [check(subject, "is not null")] : giveUp();
  if (/^(status|body|response time)$/.test(subject.kind)) return settled(exists);
  if (subject.kind === "cast") giveUp();
  if (exists || subject.kind !== "jsonpath") return [check(subject, exists ? "exists" : "does not exist")];
  return [...ownMemberGuards(subject), check(subject, "does not exist")];
}

/** The name or the position that a path ends in, and the path before it. */
function lastStep(subject: JsonPath): { parent: JsonPath; key?: string | number } {
  const text = plainText(subject.path.at(-1) ?? giveUp());
  const parent = { ...subject, path: subject.path.slice(0, -1) };
  if (text === undefined || /^\[[*?]/.test(text)) return { parent };
  return { parent, key: text.startsWith(".") ? text.slice(1) : JSON.parse(text.slice(1, -1)) };
}

/** JavaScript finds members where a path finds none: in a string, and among the methods. */
function ownMemberGuards(subject: JsonPath): Check[] {
  const { parent, key } = lastStep(subject);
  if (key === undefined) return [];
  if (key in {}) giveUp();
  if (typeof key === "number") return guard(parent, "array");
  return key in [] || key in Object("") || /^\d+$/.test(key) ? guard(parent, "object") : [];
}

/** It is missing, or is one of the values. */
function missingOr(subject: Meaning, values: Json[]): Check[] {
  if (subject.kind === "header" || subject.kind === "cookie") return existing(subject, false);
  if (subject.kind !== "jsonpath") return giveUp();
  const { parent, key } = lastStep(subject);
  if (typeof key !== "string") return existing(subject, false);
  const allowed: Json = values.length > 1 ? { enum: values } : { type: "null" };
  const made = schemaCheck(parent, { properties: Object.fromEntries([[key, allowed]]) });
  return [...ownMemberGuards(subject), made];
}

/** Whether it is null or undefined. */
export function nullish(subject: Meaning, negated: boolean): Check[] {
  if (isFixed(subject)) return settled((subject.kind !== "known" || subject.value === null) !== negated);
  if (!negated) return missingOr(subject, [null]);
  return subject.kind === "jsonpath" ? [check(subject, "is not null")] : existing(subject, true);
}

export function truthy(subject: Meaning, negated: boolean): Check[] {
  if (subject.kind === "claim") return subject.claim.steps(!negated);
  if (isFixed(subject)) return settled(Boolean(subject.kind === "known" && subject.value) !== negated);
  if (/^(list|record|items|response|status|function)$/.test(subject.kind)) return settled(!negated);
  if (subject.kind === "length") return hasLength(subject.of, negated ? "" : ">", "0");
  if (subject.kind === "cast") giveUp();
  if (subject.kind === "text" && negated) return [check(subject, "is", textOf(subject.constant ?? ""))];
  if (negated) return subject.kind === "body" ? [check(subject, "is", "")] : missingOr(subject, FALSY);
  if (fixedType(subject) === "string") return [check(subject, "is not", "")];
  const made = check(subject, "is not one of", jsonText(FALSY).replaceAll(",", ", "));
  return [{ ...made, fact: made.fact && { ...made.fact, is: "not null" } }];
}

/** `type` is as chai names it. */
export function hasType(subject: Meaning, type: string, negated: boolean): Check[] {
  if (type === "undefined") return existing(subject, negated);
  if (!/^(string|number|boolean|null|object|array)$/.test(type)) giveUp();
  if (subject.kind === "jsonpath") return [check(subject, negated ? "is not type" : "type", type)];
  const own = subject.kind === "items" || subject.kind === "list" ? "array" : fixedType(subject);
  if (!own || own === "json") giveUp();
  if ((own === type) === negated) giveUp();
  if (subject.kind === "length") return hasLength(subject.of, ">=", "0");
  return subject.kind === "header" || subject.kind === "cookie" ? existing(subject, true) : castGuards(subject);
}

export function typeOfIs(subject: Meaning, type: string, negated: boolean): Check[] {
  if (type === "null" || type === "array") giveUp();
  if (type !== "object") return hasType(subject, type, negated);
  const types = { type: ["object", "array", "null"] };
  return subject.kind === "jsonpath" ? [schemaCheck(subject, negated ? { not: types } : types)] : giveUp();
}
