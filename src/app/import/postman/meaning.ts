import { childPath, isObject, type Json, textOf } from "../../../base/data/json.js";
import { placeholder, type Text } from "../text.js";

/** What an expression in a script stands for, as far as that can be told without running it. */
export type Meaning =
  | { kind: "known"; value: Json }
  /** Known only when the spec runs. With `string`, it is sure to be a string in the script. */
  | { kind: "text"; text: Text; string?: boolean }
  | { kind: "jsonpath"; path: string }
  | { kind: "header" | "cookie"; name: string }
  | { kind: "status" | "body" | "response time" | "reason" | "undefined" }
  | { kind: "length"; of: Meaning }
  | { kind: "pattern"; source: string }
  /** A part of Postman's or JavaScript's own objects, such as `pm.response.headers`. */
  | { kind: "api"; name: string };

/** Ends the conversion of one statement. */
export class Unconvertible extends Error {}

export function giveUp(): never {
  throw new Unconvertible();
}

export function stringOf(meaning: Meaning | undefined): string {
  return meaning?.kind === "known" && typeof meaning.value === "string" ? meaning.value : giveUp();
}

export function asText(meaning: Meaning | undefined): Text {
  if (meaning?.kind === "known") return textOf(meaning.value);
  if (meaning?.kind === "text") return meaning.text;
  if (meaning?.kind === "jsonpath") return placeholder(`path[${meaning.path}]`);
  if (meaning?.kind === "header" || meaning?.kind === "cookie") return placeholder(`${meaning.kind}[${meaning.name}]`);
  if (meaning?.kind === "length" && meaning.of.kind === "jsonpath")
    return placeholder(`path[${meaning.of.path}.length]`);
  return giveUp();
}

const RESPONSE = new Map<string, Meaning>([
  ["pm.response.code", { kind: "status" }],
  ["responseCode.code", { kind: "status" }],
  ["pm.response.status", { kind: "reason" }],
  ["pm.response.responseTime", { kind: "response time" }],
  ["responseTime", { kind: "response time" }],
  ["responseBody", { kind: "body" }],
  ["undefined", { kind: "undefined" }],
]);

export function globalNamed(name: string): Meaning {
  return RESPONSE.get(name) ?? { kind: "api", name };
}

export function memberMeaning(owner: Meaning, key: string | number): Meaning {
  if (owner.kind === "api") return globalNamed(`${owner.name}.${key}`);
  if (owner.kind === "known") {
    const value = isObject(owner.value) && Object.hasOwn(owner.value, key) ? owner.value[key] : undefined;
    return value === undefined ? giveUp() : { kind: "known", value };
  }
  if (key === "length") return { kind: "length", of: owner };
  if (owner.kind !== "jsonpath" || (typeof key === "number" && !(Number.isInteger(key) && key >= 0))) return giveUp();
  return { kind: "jsonpath", path: typeof key === "number" ? `${owner.path}[${key}]` : childPath(owner.path, key) };
}

/** `a.b[0]`, as lodash and chai write a path. */
export function nestedMeaning(owner: Meaning, path: string): Meaning {
  const keys = (path.match(/[^.[\]]+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  return keys.reduce<Meaning>(memberMeaning, owner);
}
