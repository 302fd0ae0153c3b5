import { isObject, type Json, type JsonObject, memberOf, plainJson, textOf } from "../../base/data/json.js";
import type { OpenApi } from "./model.js";
import { HOLDS_SCHEMAS, NAMES_SCHEMAS } from "./subschemas.js";

type Plain = Record<string, unknown>;

/** Stands for a `$ref`. Its value is what `refer` gave for the target. */
export const REFERENCE = "specrun:ref";
/** Stands for a property that only travels the other way. Its value is the property's name. */
export const UNSENT = "specrun:unsent";

export type Direction = "request" | "response";
/** What marks a property that is not sent in that direction. */
const UNSENT_MARK = { request: "readOnly", response: "writeOnly" } as const;

/** These check nothing, or have been dealt with, and some would mislead the validator. */
const DROPPED = /^(\$|x-|specrun:|(id|definitions|nullable|discriminator|title|description|default|examples?|xml)$)/;

/** Turns OpenAPI's schemas into JSON Schema. `refer` gives what stands for a `$ref`'s target. */
export class Translator {
  constructor(
    private readonly api: OpenApi,
    private readonly direction: Direction,
    private readonly refer: (target: Json) => unknown,
  ) {}

  /** `unsent` names the properties that are not sent, from the schemas that this one is combined with. */
  translate(schema: Json, unsent: readonly string[] = []): unknown {
    if (!isObject(schema)) return schema;
    const target = this.api.sources.target(schema);
    const old = this.api.version === "3.0";
    // In 3.0, what stands beside a $ref does not count.
    const result = old && target !== undefined ? {} : this.keywords(schema, unsent);
    if (target !== undefined) result[REFERENCE] = this.refer(target);
    return old && schema.nullable === true ? orNull(result) : result;
  }

  private keywords(schema: JsonObject, outer: readonly string[]): Plain {
    const unsent = [...outer, ...this.unsentNames(schema)];
    const entries = Object.entries(schema).filter(([keyword]) => !DROPPED.test(keyword));
    const result: Plain = Object.fromEntries(entries.map(([key, value]) => [key, this.keyword(key, value, unsent)]));
    if (Array.isArray(schema.required))
      result.required = schema.required.map(textOf).filter((name) => !unsent.includes(name));
    for (const [flag, bound] of [
      ["exclusiveMinimum", "minimum"],
      ["exclusiveMaximum", "maximum"],
    ] as const) {
      if (typeof result[flag] === "boolean") result[flag] = result[flag] ? result[bound] : undefined;
    }
    return this.discriminated(schema, result);
  }

  private keyword(keyword: string, value: Json, unsent: readonly string[]): unknown {
    if (HOLDS_SCHEMAS.has(keyword)) {
      const inner = (schema: Json): unknown => this.translate(schema, /Of$|^(then|else)$/.test(keyword) ? unsent : []);
      return Array.isArray(value) ? value.map(inner) : inner(value);
    }
    // YAML reads the null in `type: [string, null]` as no value.
    if (keyword === "type") return Array.isArray(value) ? value.map(textOf) : textOf(value);
    if (!NAMES_SCHEMAS.has(keyword) || !isObject(value)) return plainJson(value);
    const named = (name: string, schema: Json): unknown =>
      keyword === "properties" && this.isUnsent(schema) ? { [UNSENT]: name } : this.translate(schema ?? true);
    return Object.fromEntries(Object.entries(value).map(([name, schema]) => [name, named(name, schema)]));
  }

  private isUnsent(schema: Json): boolean {
    return this.parts(schema).some((part) => part[UNSENT_MARK[this.direction]] === true);
  }

  private unsentNames(schema: JsonObject): string[] {
    if (!schema.required && !schema.allOf && !schema.oneOf && !schema.anyOf) return [];
    return this.parts(schema)
      .flatMap(({ properties }) => (isObject(properties) ? Object.entries(properties) : []))
      .flatMap(([name, property]) => (this.isUnsent(property) ? name : []));
  }

  /** A schema and all that it includes with `$ref` and `allOf`. */
  private parts(schema: Json): JsonObject[] {
    const parts = new Set(isObject(schema) ? [schema] : []);
    for (const part of parts)
      for (const inner of [this.api.sources.target(part), part.allOf].flat()) if (isObject(inner)) parts.add(inner);
    return [...parts];
  }

  /** If the discriminator names one of the choices, the value is held to that one alone. */
  private discriminated(schema: JsonObject, result: Plain): Plain {
    const property = memberOf(schema.discriminator, "propertyName");
    const keyword = schema.oneOf ? "oneOf" : "anyOf";
    const choices = schema[keyword];
    if (typeof property !== "string" || !Array.isArray(choices)) return result;
    const mapping = memberOf(schema.discriminator, "mapping");
    const mapped = isObject(mapping) ? Object.entries(mapping) : [];
    const among = (values: string[]): Plain => ({
      type: "object",
      required: [property],
      properties: { [property]: { enum: values } },
    });
    const { [keyword]: translated, ...rest } = result;
    const named = choices.flatMap((choice, at) => {
      const ref = memberOf(choice, "$ref");
      if (typeof ref !== "string") return [];
      const name = ref.slice(ref.lastIndexOf("/") + 1);
      const values = mapped.filter(([, to]) => to === ref || to === name).map(([value]) => value);
      if (!values.length && mapped.some(([value]) => value === name)) return [];
      return { values: values.length ? values : [name], schema: (translated as unknown[])[at] };
    });
    if (!named.length) return result;
    const rules = named.map(({ values, schema }) => ({ if: { not: among(values) }, else: schema }));
    const otherwise = { if: among(named.flatMap(({ values }) => values)), else: { [keyword]: translated } };
    return { ...rest, allOf: [rest.allOf ?? [], rules, otherwise].flat() };
  }
}

function orNull(schema: Plain): Plain {
  return { if: { type: "null" }, else: schema };
}
