import { isObject, type Json, type JsonObject } from "../data/json.js";

export type Draft = "04" | "06" | "07" | "2019-09" | "2020-12";

/** A schema as the validator takes it: in the words of draft 2020-12, with a function for each `$ref`. */
export type LinkedSchema = boolean | Keywords;
export interface Keywords {
  /** Gives the schema that the value must also fit. It is called only when a value gets there. */
  $ref?: (value: Json) => LinkedSchema;
  [keyword: string]: unknown;
}

/** Keywords that hold a schema, or a list of them. */
const HOLDS_SCHEMAS =
  /^((additional|unevaluated)(Items|Properties)|(all|any|one)Of|contains|if|then|else|items|not|prefixItems|propertyNames)$/;
/** Keywords that hold schemas by name. */
export const NAMES_SCHEMAS = /^(dependencies|dependentSchemas|patternProperties|properties)$/;
const ASSERTS =
  /^(type|enum|const|format|pattern|required|dependentRequired|uniqueItems|multipleOf|(m|exclusiveM)(in|ax)imum|m(in|ax)(Length|Items|Properties|Contains))$/;
const SINCE_2019 = /^(dependent[RS]|unevaluated|m(in|ax)Contains)/;

/** Whether a keyword can fail a value in that draft. References are left aside. */
export function isChecking(keyword: string, draft: Draft): boolean {
  if (keyword === "prefixItems") return draft === "2020-12";
  if (keyword === "additionalItems") return draft !== "2020-12";
  if (draft < "2019" && SINCE_2019.test(keyword)) return false;
  return ASSERTS.test(keyword) || HOLDS_SCHEMAS.test(keyword) || NAMES_SCHEMAS.test(keyword);
}

/** A copy in which each schema directly inside is changed. */
export function mapSubschemas<T>(
  schema: object,
  change: (inner: T, keyword: string, name?: string) => unknown,
): Keywords {
  const changed = (keyword: string, value: unknown): unknown => {
    if (HOLDS_SCHEMAS.test(keyword))
      return Array.isArray(value) ? value.map((inner) => change(inner, keyword)) : change(value as T, keyword);
    if (!NAMES_SCHEMAS.test(keyword) || !isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, change(inner as T, keyword, name)]));
  };
  return Object.fromEntries(Object.entries(schema).map(([keyword, value]) => [keyword, changed(keyword, value)]));
}

/** The schemas directly inside one. Examples, defaults and other data are not among them. */
export function subschemasOf(schema: JsonObject): Json[] {
  const found: Json[] = [];
  mapSubschemas(schema, (inner: Json) => found.push(inner));
  return found;
}

/** A schema's checking keywords, in the words of draft 2020-12. */
export function checkingKeywords(schema: JsonObject, draft: Draft): JsonObject {
  const kept = new Map(Object.entries(schema).filter(([keyword]) => isChecking(keyword, draft)));
  const move = (from: string, to: string): void => {
    const value = kept.get(from);
    kept.delete(from);
    if (value === undefined) kept.delete(to);
    else kept.set(to, value);
  };
  if (Array.isArray(schema.items)) {
    move("items", "prefixItems");
    move("additionalItems", "items");
  }
  kept.delete("additionalItems");
  // Draft 4 makes a bound exclusive with a flag beside it.
  for (const end of ["inimum", "aximum"]) {
    if (schema[`exclusiveM${end}`] === true) move(`m${end}`, `exclusiveM${end}`);
    if (schema[`exclusiveM${end}`] === false) kept.delete(`exclusiveM${end}`);
  }
  return Object.fromEntries(kept);
}
