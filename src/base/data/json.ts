import { canonicalNumber, compareNumbers, ExactNumber, isNumber, isWhole } from "./numbers.js";

export type Json = null | boolean | number | ExactNumber | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };
export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/** A list or an object. */
export function isNested(value: unknown): value is Json[] | JsonObject {
  return isObject(value) || Array.isArray(value);
}

export function typeOf(value: Json): JsonType {
  if (value === null) return "null";
  if (isNumber(value)) return isWhole(value) ? "integer" : "number";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "boolean";
  return Array.isArray(value) ? "array" : "object";
}

/** An object's own member. Inherited ones, such as `constructor`, are not part of the document. */
export function memberOf(value: Json | undefined, name: string): Json | undefined {
  return isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
}

/** Deep and typed. Key order is free, and 1.0 is 1. */
export function sameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (isNumber(a)) return isNumber(b) && compareNumbers(a, b) === 0;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((x, at) => sameJson(x, b[at]));
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => sameJson(a[key], memberOf(b, key)));
}

/** The same text for the same value, however its numbers are spelt and its keys ordered. */
export function identityOf(value: Json): string {
  if (isNumber(value)) return canonicalNumber(value);
  if (Array.isArray(value)) return `[${value.map(identityOf)}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${identityOf(item)}`);
  return `{${members.sort()}}`;
}

/** JavaScript lists keys such as "7" first, by number. For objects that have any, this is the document's own order. */
export const keyOrders = new WeakMap<JsonObject, string[]>();

export function keysOf(object: JsonObject): string[] {
  const keys = Object.keys(object);
  const order = keyOrders.get(object);
  // Members may have been added or removed since.
  return order ? [...new Set([...order.filter((key) => Object.hasOwn(object, key)), ...keys])] : keys;
}

/** JSON text in which numbers keep their digits. */
export function jsonText(value: Json, indent = 0, sortKeys = false): string {
  const write = (item: Json, margin: string): string => {
    if (item instanceof ExactNumber) return String(item);
    if (typeof item !== "object" || item === null) return JSON.stringify(item);
    const inner = indent ? margin + " ".repeat(indent) : "";
    const member = (key: string): string =>
      `${JSON.stringify(key)}:${indent ? " " : ""}${write(memberOf(item, key) ?? null, inner)}`;
    const [open, parts, close] = Array.isArray(item)
      ? ["[", item.map((each) => write(each, inner)), "]"]
      : ["{", (sortKeys ? Object.keys(item).sort() : keysOf(item)).map(member), "}"];
    return parts.length ? open + inner + parts.join(`,${inner}`) + margin + close : open + close;
  };
  return write(value, indent ? "\n" : "");
}

/** A string as it is, and anything else as JSON text. */
export function textOf(value: Json): string {
  return typeof value === "string" ? value : jsonText(value);
}

/** For libraries that know only JavaScript's numbers. Parts with no exact number are shared, not copied. */
export function plainJson(value: Json, convert: (number: ExactNumber) => number = Number): unknown {
  if (value instanceof ExactNumber) return convert(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => plainJson(item, convert));
    return items.every((item, at) => item === value[at]) ? value : items;
  }
  let copy: Record<string, unknown> | undefined;
  for (const key in value) {
    const item = plainJson(value[key] ?? null, convert);
    if (item === value[key]) continue;
    copy ??= { ...value };
    copy[key] = item;
  }
  return copy ?? value;
}

/** What `.name` in a path selects: a member, or for a list an item by its number, or its length. */
export function dottedChild(value: Json | undefined, name: string): Json | undefined {
  if (!Array.isArray(value)) return memberOf(value, name);
  if (name === "length") return value.length;
  return /^(0|[1-9]\d*)$/.test(name) ? value[Number(name)] : undefined;
}

export function childPath(path: string, key: string): string {
  return /^[\p{L}_][\p{L}\d_-]*$/u.test(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;
}

/** The name that one part of a JSON pointer stands for. */
export function pointerName(part: string): string {
  return part.replaceAll("~1", "/").replaceAll("~0", "~");
}

/** The value at a JSON pointer. */
export function valueAt(document: Json, pointer: string): Json | undefined {
  let value: Json | undefined = document;
  for (const part of pointer.split("/").slice(1)) {
    const name = pointerName(part);
    value = Array.isArray(value) ? value[Number(name)] : memberOf(value, name);
  }
  return value;
}
