import { type Json, type JsonType, typeOf } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";

type Kind = Exclude<JsonType, "null">;

/** An input that its endpoint cannot take. The gateway answers it with 400. */
export class BadInput extends Failure {}

const SPELLINGS: [RegExp, Kind][] = [
  [/^(array|list)\b|\[\]|^\[.*\]$/, "array"],
  [/^(object|map|dict|dictionary|json)\b/, "object"],
  [/^(integer|int\d*|long)\b/, "integer"],
  [/^(number|float|double|decimal)\b/, "number"],
  [/^bool(ean)?\b/, "boolean"],
];

const WANTED: Record<Kind, [what: string, example: string]> = {
  string: ["text", "abc"],
  integer: ["a whole number", "12"],
  number: ["a number", "12 or 9.5"],
  boolean: ["true or false", "true, false, yes or no"],
  array: ["a JSON list", '["a", "b"]'],
  object: ["a JSON object", '{"name": "Ann"}'],
};

/** What a declared type means in JSON. One that is not known is text. */
export function kindOf(type: string): Kind {
  return SPELLINGS.find(([spelling]) => spelling.test(type.trim().toLowerCase()))?.[1] ?? "string";
}

export function startingValue(type: string): Json {
  return { string: "", integer: 0, number: 0, boolean: false, array: [], object: {} }[kindOf(type)];
}

/** Typed text as a value of the declared type. `null` is a value of every type but text. */
export function converted(name: string, text: string, type: string): Json {
  const kind = kindOf(type);
  if (kind === "string") return text;
  if (kind === "boolean" && /^(true|yes|y|1)$/i.test(text.trim())) return true;
  if (kind === "boolean" && /^(false|no|n|0)$/i.test(text.trim())) return false;
  const value = tryJson(text, name);
  const found = value === undefined ? undefined : typeOf(value);
  if (value !== undefined && (found === kind || found === "null" || (found === "integer" && kind === "number")))
    return value;
  const [what, example] = WANTED[kind];
  throw new BadInput(`${name} must be ${what}, but it is ${quote(text)}`, { hint: `Write it like ${example}.` });
}
