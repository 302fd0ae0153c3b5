import { isObject, type Json, type JsonObject, memberOf, textOf } from "../../../base/data/json.js";
import { parseJson, tryJson } from "../../../base/data/parse-json.js";
import { Failure, messageOf } from "../../../base/problems/failure.js";
import { lineSpan, type Span, startOf } from "../../../base/problems/problem.js";
import type { InputFile } from "../model.js";

/** Readers for Postman's files, in which nearly every member may be missing or have several forms. */

export function listAt(owner: Json | undefined, name: string): Json[] {
  const value = memberOf(owner, name);
  return Array.isArray(value) ? value : [];
}

export function textAt(owner: Json | undefined, name: string): string | undefined {
  const value = memberOf(owner, name) ?? undefined;
  return value === undefined ? undefined : textOf(value);
}

export function isEnabled(entry: Json | undefined): entry is JsonObject {
  return isObject(entry) && entry.disabled !== true && entry.enabled !== false;
}

/** The keys and values of a list of headers, fields or variables, without those that are switched off. */
export function pairsIn(list: readonly Json[]): [key: string, value: string][] {
  return list
    .filter(isEnabled)
    .map((entry) => [textAt(entry, "key") ?? textAt(entry, "id") ?? "", textAt(entry, "value") ?? ""]);
}

/** A list of variables. A script sees a number or a boolean as such. */
export function valuesIn(list: readonly Json[]): Map<string, Json> {
  const entries = list.filter(isEnabled);
  return new Map(
    pairsIn(entries).map(([key, text], at) => {
      const { type, value } = entries[at] ?? {};
      const isTyped = type !== "string" && (type === "number" || type === "boolean" || typeof value !== "string");
      return [key, isTyped && /^(-?\d+(\.\d+)?|true|false)$/.test(text) ? (tryJson(text) ?? text) : text];
    }),
  );
}

export function descriptionOf(owner: Json | undefined): string | undefined {
  const description = memberOf(owner, "description");
  return typeof description === "string" ? description : textAt(description, "content");
}

/** The scripts that run before a request, or after its response. */
export function scriptsOf(owner: Json, listen: "prerequest" | "test"): string[] {
  return listAt(owner, "event")
    .filter((event) => isEnabled(event) && event.listen === listen)
    .map((event) => {
      const script = memberOf(event, "script");
      const lines = memberOf(script, "exec") ?? (isObject(script) ? "" : (script ?? ""));
      return [lines]
        .flat()
        .map((line) => textOf(line ?? ""))
        .join("\n");
    });
}

function documentOf(source: InputFile, wrapper: string): Json {
  try {
    const document = parseJson(source.text, "This file");
    // Postman's web API wraps what its app exports.
    return memberOf(document, wrapper) ?? document;
  } catch (error) {
    const before = source.text.slice(0, faultOffset(source.text.trimEnd())).split("\n");
    const span = { ...lineSpan(source.name, before.length, ""), column: (before.at(-1)?.length ?? 0) + 1 };
    throw new Failure(messageOf(error), { span, hint: "Export it from Postman again." });
  }
}

/** The length of the longest start of the text that could still become JSON. The parser does not always say. */
function faultOffset(text: string): number {
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    try {
      parseJson(text.slice(0, middle), "It");
      good = middle;
    } catch (error) {
      if (/too soon|is empty/.test(messageOf(error))) good = middle;
      else bad = middle;
    }
  }
  return good;
}

export function readCollection(source: InputFile): JsonObject {
  const collection = documentOf(source, "collection");
  if (isObject(collection) && Array.isArray(collection.item)) return collection;
  const refuse = (message: string, hint: string): Failure => new Failure(message, { span: startOf(source.name), hint });
  if (memberOf(collection, "values"))
    throw refuse(
      "This is a Postman environment, not a collection",
      "Name the collection, and give this file to --environment.",
    );
  const message = memberOf(collection, "requests")
    ? "This collection has Postman's old format 1"
    : "This is not a Postman collection";
  throw refuse(message, "In Postman, export the collection as version 2.1.");
}

export function readEnvironment(source: InputFile): { name: string; values: Map<string, Json>; secrets: string[] } {
  const environment = documentOf(source, "environment");
  if (!Array.isArray(memberOf(environment, "values"))) {
    const hint = "In Postman, choose Export in the environment's menu.";
    throw new Failure("This is not a Postman environment", { span: startOf(source.name), hint });
  }
  const values = listAt(environment, "values");
  return {
    name: textAt(environment, "name") ?? source.name,
    values: valuesIn(values),
    secrets: pairsIn(values.filter((entry) => textAt(entry, "type") === "secret")).map(([key]) => key),
  };
}

/** Finds where each item stands, by its name. Items must be asked for in the file's order. */
export function itemFinder({ name: file, text }: InputFile): (name: string) => Span {
  const places = new Map<string, Span[]>();
  let [line, lineStart] = [1, 0];
  for (const { 0: found, 1: name, index } of text.matchAll(/\n|"name"[ \t]*:[ \t]*("(?:[^"\\\n]|\\.)*")/g)) {
    if (found === "\n") [line, lineStart] = [line + 1, index + 1];
    else if (name) {
      const key = textOf(parseJson(name, "A name"));
      if (!places.has(key)) places.set(key, []);
      places.get(key)?.push({ ...lineSpan(file, line, ""), column: index - lineStart + 1 });
    }
  }
  return (name) => places.get(name)?.shift() ?? startOf(file);
}
