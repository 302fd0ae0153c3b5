import { isObject, type Json, type JsonObject } from "../../base/data/json.js";

/** Keywords that hold a schema, or a list of them. */
export const HOLDS_SCHEMAS: ReadonlySet<string> = new Set([
  "additionalItems",
  "additionalProperties",
  "allOf",
  "anyOf",
  "contains",
  "else",
  "if",
  "items",
  "not",
  "oneOf",
  "prefixItems",
  "propertyNames",
  "then",
  "unevaluatedItems",
  "unevaluatedProperties",
]);

/** Keywords that hold schemas by name. */
export const NAMES_SCHEMAS: ReadonlySet<string> = new Set([
  "dependencies",
  "dependentSchemas",
  "patternProperties",
  "properties",
]);

/** The schemas directly inside one. Examples, defaults and other data are not among them. */
export function subschemasOf(schema: JsonObject): Json[] {
  return Object.entries(schema).flatMap(([keyword, value]) => {
    if (HOLDS_SCHEMAS.has(keyword)) return value;
    return NAMES_SCHEMAS.has(keyword) && isObject(value) ? Object.values(value) : [];
  });
}
