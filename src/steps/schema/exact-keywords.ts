import type { Ajv, SchemaValidateFunction } from "ajv";
import { isObject, type Json, jsonText, plainJson, sameJson, valueAt } from "../../base/data/json.js";
import { canonicalNumber, compareNumbers, isNumber } from "../../base/data/numbers.js";
import { parseJson } from "../../base/data/parse-json.js";

// Ajv knows only JavaScript's numbers, in which two 64-bit ids can be the same. The rules that
// rounding could fool are taken out of a schema, and judged on the document as it was sent.

const KEYWORD = "x-specrun-exact";
/** These hold data, not schemas. */
const DATA = ["const", "enum", "default", "examples"];
const BOUNDS: Record<string, [sign: string, holds: (order: number) => boolean]> = {
  minimum: [">=", (order) => order >= 0],
  maximum: ["<=", (order) => order <= 0],
  exclusiveMinimum: [">", (order) => order > 0],
  exclusiveMaximum: ["<", (order) => order < 0],
};

/** A schema for Ajv, with such rules moved under our own keyword. */
export function withExactRules(schema: Json): unknown {
  if (Array.isArray(schema)) return schema.map(withExactRules);
  if (!isObject(schema)) return plainJson(schema);
  const kept = new Map<string, unknown>();
  const moved: Json[] = [];
  for (const [name, value] of Object.entries(schema)) {
    if (!needsExactness(name, value)) kept.set(name, DATA.includes(name) ? plainJson(value) : withExactRules(value));
    else {
      // Draft 4 makes a bound exclusive with a flag beside it.
      const flag = name.replace(/^m/, "exclusiveM");
      moved.push([name !== flag && schema[flag] === true ? flag : name, value]);
    }
  }
  for (const [name] of moved as [string][]) kept.delete(name);
  if (moved.length) kept.set(KEYWORD, jsonText(moved));
  return Object.fromEntries(kept);
}

function needsExactness(name: string, value: Json): boolean {
  const long = (item: Json): boolean => isNumber(item) && /^[^e]*(\d\.?){16}/.test(String(item));
  if (name === "enum") return Array.isArray(value) && value.some(long);
  return (name === "const" || Object.hasOwn(BOUNDS, name)) && long(value);
}

/** Ajv must be made with `passContext`, and its validators called with `{ document }` as `this`. */
export function addExactKeywords(ajv: Ajv): void {
  const define = <Rule>(keyword: string, faultsOf: (rule: Rule, value: Json) => string[]): void => {
    const validate: SchemaValidateFunction = function (this: { document?: Json }, rule, data, _, place) {
      const exact = this.document === undefined ? undefined : valueAt(this.document, place?.instancePath ?? "");
      validate.errors = faultsOf(rule, exact ?? data).map((message) => ({ keyword, message, params: {} }));
      return !validate.errors.length;
    };
    ajv.removeKeyword(keyword).addKeyword({ keyword, validate });
  };
  define(KEYWORD, (rules: string, value) =>
    (parseJson(rules, "The schema") as [string, Json][]).flatMap(
      ([name, wanted]) => faultOf(name, wanted, value) ?? [],
    ),
  );
  define("uniqueItems", (wanted: boolean, value) => (wanted && Array.isArray(value) ? repeatsIn(value) : []));
}

function faultOf(name: string, wanted: Json, value: Json): string | undefined {
  const [sign, holds] = BOUNDS[name] ?? [];
  if (holds && isNumber(wanted))
    return !isNumber(value) || holds(compareNumbers(value, wanted)) ? undefined : `must be ${sign} ${wanted}`;
  const allowed = name === "enum" && Array.isArray(wanted) ? wanted : [wanted];
  if (allowed.some((each) => sameJson(each, value))) return undefined;
  return `must be ${allowed.length > 1 ? "one of " : ""}${allowed.map((each) => jsonText(each)).join(", ")}`;
}

function repeatsIn(list: readonly Json[]): string[] {
  const seen = new Map<string, number>();
  for (const [at, item] of list.entries()) {
    const key = identityOf(item);
    if (seen.has(key)) return [`must not repeat an item, but [${seen.get(key)}] and [${at}] are the same`];
    seen.set(key, at);
  }
  return [];
}

/** The same text for the same value, however its numbers are spelt and its keys ordered. */
function identityOf(value: Json): string {
  if (isNumber(value)) return canonicalNumber(value);
  if (Array.isArray(value)) return `[${value.map(identityOf)}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${identityOf(item)}`);
  return `{${members.sort()}}`;
}
