import type { Function as FunctionNode } from "acorn";
import { childPath, isNested, isObject, type Json, textOf } from "../../../../base/data/json.js";
import { isNumber } from "../../../../base/data/numbers.js";
import { Failure } from "../../../../base/problems/failure.js";
import type { Step } from "../../model.js";
import { placeholder, type Text, typed } from "../../text.js";
import type { ValueType } from "../variables.js";
import type { Chain } from "./chai.js";
import type { Scope } from "./scope.js";

/** What an expression in a script stands for, as far as that can be told without running it. */
export type Meaning =
  | { kind: "known"; value: Json }
  | { kind: "undefined" }
  | LiveText
  /** A list or an object of which some part is not known. */
  | { kind: "list"; items: Meaning[] }
  | { kind: "record"; members: Map<string, Meaning> }
  | { kind: "response" | "status" | "body" | "response time" | "reason" }
  | { kind: "header" | "cookie"; name: string }
  | JsonPath
  | Items
  | { kind: "length" | "keys" | "typeof"; of: Meaning }
  | { kind: "cast"; to: "string" | "number" | "integer" | "lower" | "upper"; of: Meaning }
  | { kind: "claim"; claim: Claim }
  /** It is a claim in a condition, and elsewhere a choice between two values. `guards` are those of the right side. */
  | { kind: "logical"; operator: "&&" | "||" | "??"; left: Meaning; right: Meaning; guards: Check[] }
  | { kind: "pattern"; source: string }
  | { kind: "random"; low: number; high: number; base36?: boolean }
  /** Now, moved by `seconds`. Like a `Date` or a moment, it can be changed. */
  | { kind: "time"; seconds: number; utc: boolean; moment: boolean }
  | { kind: "validator"; schema: Json }
  | { kind: "assertion"; chain: Chain }
  | { kind: "function"; node: FunctionNode; scope: Scope }
  /** A part of Postman's or JavaScript's own objects, such as `pm.environment`. */
  | { kind: "api"; name: string };

/** Known only when the spec runs. */
export interface LiveText {
  kind: "text";
  text: Text;
  type?: ValueType;
  /** For a variable: whether it has a value here, and that value if a file or a script spells it out. */
  state?: "set" | "unset";
  constant?: Json;
}

export interface JsonPath {
  kind: "jsonpath";
  /** What follows the `$`, one selector each. */
  path: readonly Text[];
  /** It stands for each item of a loop in turn. */
  each?: boolean;
  /** The name under which its response was recorded, once a later one has come. */
  recorded?: string;
}

/** A list that a script has made from one in the response. */
export interface Items {
  kind: "items";
  /** The items that it was made from. */
  source: JsonPath;
  /** What it holds for each of them. */
  item: Meaning;
  sorted?: { by: JsonPath; descending: boolean };
  unique?: boolean;
}

/** What a step proves of a path: that it is there, is not null or not an object, or has a type. */
export interface Fact {
  path: readonly Text[];
  is: string;
}

export interface Check extends Step {
  fact?: Fact;
  /** It checks what JavaScript takes for granted, and is left out if another step proves that. */
  guard?: boolean;
}

/** Something that is true or false. */
export interface Claim {
  /** Steps that pass only if the claim `holds`, or only if it does not. */
  steps(holds: boolean): Check[];
  /** Its truth, if that follows from the variables' values and the status. */
  decided(status?: number): boolean | undefined;
  /** What it was made from, so that its size can be told. */
  parts?: unknown[];
  /** As a filter of a JSON path over `item`. */
  filter?(item: JsonPath): Text;
}

/** Ends the conversion of one statement. */
export class Unconvertible extends Error {}

export function giveUp(): never {
  throw new Unconvertible();
}

/** A statement may also be nested too deeply to follow, or hold what a step would refuse. */
export function isGivingUp(error: unknown): boolean {
  return error instanceof Unconvertible || error instanceof RangeError || error instanceof Failure;
}

export const ROOT: JsonPath = { kind: "jsonpath", path: [] };
export const STATUS: Meaning = { kind: "status" };
export const UNDEFINED: Meaning = { kind: "undefined" };

export function known(value: Json): Meaning {
  return { kind: "known", value };
}

export function knownOf(meaning: Meaning | undefined): Json {
  return meaning?.kind === "known" ? meaning.value : giveUp();
}

export function stringOf(meaning: Meaning | undefined): string {
  const value = knownOf(meaning);
  return typeof value === "string" ? value : giveUp();
}

export function numberOf(meaning: Meaning | undefined): number {
  const value = knownOf(meaning);
  return isNumber(value) ? Number(textOf(value)) : giveUp();
}

export function isFixed({ kind }: Meaning): boolean {
  return kind === "known" || kind === "undefined";
}

/** The items of a list that the script spells out. */
export function elementsOf(meaning: Meaning): Meaning[] | undefined {
  if (meaning.kind === "list") return meaning.items;
  return meaning.kind === "known" && Array.isArray(meaning.value) ? meaning.value.map(known) : undefined;
}

/** The members of an object that the script spells out. */
export function membersOf(meaning: Meaning | undefined): Map<string, Meaning> | undefined {
  if (meaning?.kind === "record") return meaning.members;
  if (meaning?.kind !== "known" || !isObject(meaning.value)) return undefined;
  return new Map(Object.entries(meaning.value).map(([name, value]) => [name, known(value)]));
}

export function listOf(items: Meaning[]): Meaning {
  return items.every(({ kind }) => kind === "known") ? known(items.map(knownOf)) : { kind: "list", items };
}

export function recordOf(members: Map<string, Meaning>): Meaning {
  if ([...members.values()].some(({ kind }) => kind !== "known")) return { kind: "record", members };
  return known(Object.fromEntries([...members].map(([name, member]) => [name, knownOf(member)])));
}

export function pathText({ path }: Pick<JsonPath, "path">): Text {
  return ["$", path];
}

export function samePath(a: Pick<JsonPath, "path">, b: Pick<JsonPath, "path">): boolean {
  return typed(pathText(a)) === typed(pathText(b));
}

export function child(owner: JsonPath, key: string | number): JsonPath {
  return { ...owner, path: [...owner.path, typeof key === "number" ? `[${key}]` : childPath("", key)] };
}

/** Its type in the script, if that is the same whatever the server sends. */
export function fixedType(meaning: Meaning): ValueType | "null" | "array" | "object" | undefined {
  const { kind } = meaning;
  if (kind === "known") {
    const { value } = meaning;
    if (value === null || isNumber(value)) return value === null ? "null" : "number";
    return Array.isArray(value) ? "array" : (typeof value as "string" | "boolean" | "object");
  }
  if (kind === "text") return meaning.type;
  if (kind === "cast") return meaning.to === "number" || meaning.to === "integer" ? "number" : "string";
  if (/^(status|response time|length)$/.test(kind)) return "number";
  return /^(body|header|cookie|reason|typeof)$/.test(kind) ? "string" : kind === "claim" ? "boolean" : undefined;
}

/** The text that it gives when the spec runs. */
export function asText(meaning: Meaning | undefined): Text {
  switch (meaning?.kind) {
    case "known":
      return isNested(meaning.value) ? giveUp() : textOf(meaning.value);
    case "text":
      return meaning.text;
    case "header":
    case "cookie":
      return placeholder(`${meaning.kind}[${meaning.name}]`);
    case "jsonpath":
      if (meaning.each) giveUp();
      return placeholder(meaning.recorded ? `response[${meaning.recorded}].` : "", "path[", pathText(meaning), "]");
    case "length":
      return meaning.of.kind === "jsonpath" ? asText(child(meaning.of, "length")) : giveUp();
    case "cast":
      return meaning.to === "lower" || meaning.to === "upper" ? giveUp() : asText(meaning.of);
    default:
      return giveUp();
  }
}

/** Texts and values in a row, as `+` and template strings join them. */
export function joined(meanings: readonly Meaning[]): Meaning {
  const texts = meanings.map(asText);
  return texts.every((text) => typeof text === "string")
    ? known(texts.join(""))
    : { kind: "text", text: texts, type: "string" };
}

export function patternMeaning(source: string, flags: string): Meaning {
  const kept = flags.replace(/[gu]/g, "");
  // A step reads a POSIX class where JavaScript sees plain characters.
  if (/[^ims]/.test(kept) || source.includes("[:")) giveUp();
  return { kind: "pattern", source: (kept && `(?${kept})`) + source };
}
