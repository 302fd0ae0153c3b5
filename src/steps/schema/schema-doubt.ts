import { childPath, isNested, isObject, type Json, memberOf } from "../../base/data/json.js";
import { misspeltAs } from "../../base/problems/nearest.js";
import type { Keywords, LinkedSchema } from "../../base/schema/keywords.js";
import type { Doubt } from "../checks/check.js";

/** A list's items are mostly alike, and a large body must not be walked twice. */
const SAMPLED_ITEMS = 3;
const MAX_DEPTH = 8;

/** JSON Schema passes over what it does not describe, so a schema for something else accepts anything. */
export function schemaDoubt(schema: LinkedSchema, value: Json, label: string): Doubt | undefined {
  if (typeof schema === "object" && !Object.keys(schema).length) {
    return {
      message: "The schema has no keyword that checks anything",
      hint: 'Describe members like this: {"required": ["id"], "properties": {"id": {"type": "integer"}}}',
    };
  }
  const { type, required, properties, items } = typeof schema === "object" ? schema : ({} as Keywords);
  if (!type && !items && (required || properties) && Array.isArray(value)) {
    return {
      message: `${label} is a list, but the schema describes an object, so it checked nothing`,
      hint: 'To check each item, write "Assert every". To refuse a list, add "type": "object" to the schema.',
    };
  }
  return misspeltProperty(schema, value, "$", 0);
}

function misspeltProperty(schema: unknown, value: Json, path: string, depth: number): Doubt | undefined {
  if (!isObject(schema) || depth > MAX_DEPTH || !isNested(value)) return undefined;
  const { $ref, items, properties } = schema as Keywords;
  let doubt = $ref && misspeltProperty($ref(value), value, path, depth + 1);
  if (Array.isArray(value)) {
    for (const item of value.slice(0, SAMPLED_ITEMS)) doubt ??= misspeltProperty(items, item, `${path}[*]`, depth + 1);
    return doubt;
  }
  if (!isObject(properties)) return doubt;
  const undescribed = Object.keys(value).filter((name) => !Object.hasOwn(properties, name));
  for (const [name, inner] of Object.entries(properties)) {
    const member = memberOf(value, name);
    if (member !== undefined) doubt ??= misspeltProperty(inner, member, childPath(path, name), depth + 1);
    const near = member === undefined && misspeltAs(name, undescribed, false);
    if (!near) continue;
    return {
      message: `The schema describes ${name}, but ${path} has ${near}, which it does not check`,
      hint: `Mend the name in the schema. If both names are right, describe ${near} too.`,
    };
  }
  return doubt;
}
