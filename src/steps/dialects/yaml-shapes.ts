import { isObject, type Json, type JsonObject, jsonText, textOf } from "../../base/data/json.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import type { Scenario } from "../../runner/scenario/scenario.js";

/** A step's YAML or JSON block, evaluated. A fault in it is the spec's, so it is no mismatch of a response. */
export async function readBlock(scenario: Scenario, text: string): Promise<Json> {
  try {
    return await scenario.evaluateYaml(text, "The block");
  } catch (error) {
    throw error instanceof Mismatch ? new Failure(error.message, error.explanation) : error;
  }
}

export function wrongShape(what: string, value: Json | undefined, shape: string): Failure {
  return new Failure(`${what} is ${value === undefined ? "missing" : jsonText(value)}, but ${shape} was expected`, {
    hint: "Check it, and its indentation, in the block under this step.",
  });
}

export function entriesOf(value: Json | undefined, what: string): [string, Json][] {
  if (value === undefined || value === null) return [];
  if (!isObject(value)) throw wrongShape(what, value, 'a map of "name: value"');
  return Object.entries(value);
}

/** A map without its nulls. With `known`, any other key is refused, since a mistyped one would do nothing. */
export function mapOf(value: Json | undefined, what: string, known?: readonly string[]): JsonObject {
  const entries = entriesOf(value, what);
  for (const [key] of entries) {
    if (known && !known.includes(key))
      throw new Failure(`${quote(key)} is not a key of ${what.replace(/^The/, "the")}`, {
        hint: choiceHint(key, known),
      });
  }
  return Object.fromEntries(entries.filter(([, item]) => item !== null));
}

export function listOf(value: Json | undefined, what: string): Json[] {
  if (value === undefined || Array.isArray(value)) return value ?? [];
  throw wrongShape(what, value, "a list");
}

export function isWord(value: Json): boolean {
  return value !== null && !Array.isArray(value) && !isObject(value);
}

export function wordOf(value: Json | undefined, what: string): string {
  if (value === undefined || !isWord(value)) throw wrongShape(what, value, "text or a number");
  return textOf(value);
}

/** Names and texts. A list repeats its name. */
export function fieldsOf(value: Json | undefined, what: string): [name: string, value: string][] {
  return Object.entries(mapOf(value, what)).flatMap(([name, items]) =>
    (Array.isArray(items) ? items : [items]).map((item): [string, string] => [name, textOf(item)]),
  );
}
