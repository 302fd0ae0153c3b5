import { isObject, type Json } from "../data/json.js";
import { patternOf } from "../paths/pattern.js";
import type { Keywords, LinkedSchema } from "./keywords.js";

/** Whether the value fits a schema, or with a key, whether that member does. */
type Fits = (schema: LinkedSchema, key?: string) => boolean;

/** The properties of an object, or the indexes of a list, to which nothing else in the schema applies. */
export function unevaluatedKeys(schema: Keywords, value: Json, fits: Fits): string[] {
  const keys = Object.keys(value as object);
  const parts = new Set([schema]);
  for (const part of parts) {
    const choices = [part.anyOf ?? [], part.oneOf ?? []].flat() as LinkedSchema[];
    const dependent = [part.dependentSchemas, part.dependencies].flatMap((byName) =>
      isObject(value) ? Object.entries(byName ?? {}).filter(([name]) => Object.hasOwn(value, name)) : [],
    );
    const applied = [
      part.$ref?.(value),
      part.allOf,
      choices.filter((choice) => fits(choice)),
      part.if !== undefined && (fits(part.if as LinkedSchema) ? [part.if, part.then] : part.else),
      dependent.map(([, inner]) => inner),
    ];
    for (const inner of applied.flat()) if (isObject(inner)) parts.add(inner);
  }
  const covers = (part: Keywords, key: string): boolean =>
    Array.isArray(value)
      ? "items" in part ||
        (part !== schema && "unevaluatedItems" in part) ||
        Object.hasOwn(part.prefixItems ?? [], key) ||
        ("contains" in part && fits(part.contains as LinkedSchema, key))
      : "additionalProperties" in part ||
        (part !== schema && "unevaluatedProperties" in part) ||
        Object.hasOwn(part.properties ?? {}, key) ||
        Object.keys(part.patternProperties ?? {}).some((source) => patternOf(source).test(key));
  return keys.filter((key) => ![...parts].some((part) => covers(part, key)));
}
