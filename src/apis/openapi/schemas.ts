import { isObject, type Json, type JsonObject, memberOf, textOf } from "../../base/data/json.js";
import { Failure, messageOf } from "../../base/problems/failure.js";
import { checkingKeywords, type Keywords, type LinkedSchema, mapSubschemas } from "../../base/schema/keywords.js";
import { compile, describeViolations, pathOf, violationsOf } from "../../base/schema/validator.js";
import { quote } from "../../base/words.js";
import type { Ignored } from "./ignored.js";
import type { OpenApi } from "./model.js";
import { Fault } from "./sources.js";

export interface Violation {
  /** Where it is, as the setting `openapi_ignore` names that. */
  part: string;
  text: string;
}

export interface Verdict {
  violations: Violation[];
  /** What the value has that is doubtful, each with a hint. */
  warnings: Map<string, string>;
}

/** What marks a property that is not sent in that direction. OpenAPI advises against sending it, and no more. */
export const UNSENT_MARK = { request: "readOnly", response: "writeOnly" } as const;

/** Checks values against a file's schemas. Each is turned into JSON Schema when a value first reaches it. */
export class Schemas {
  private readonly linked = new Map<Json, LinkedSchema>();
  private warnings = new Map<string, string>();

  constructor(
    private readonly api: OpenApi,
    private readonly direction: keyof typeof UNSENT_MARK,
    private readonly ignored?: Ignored,
  ) {}

  /** Throws a `Fault` if the schema itself is wrong. */
  judge(schema: Json, value: Json): Verdict {
    this.warnings = new Map();
    const violations = violationsOf(this.link(schema), value, { cycles: true }).map((violation) => ({
      part: pathOf(violation.pointer),
      text: describeViolations([violation]).join(),
    }));
    return { violations, warnings: this.warnings };
  }

  private link(schema: Json): LinkedSchema {
    const linked = this.linked.get(schema) ?? compiled(this.translate(schema), schema);
    this.linked.set(schema, linked);
    return linked;
  }

  /** `unsent` names the properties that are not sent, from the schemas that this one is combined with. */
  private translate(schema: Json, unsent: readonly string[] = []): LinkedSchema {
    if (!isObject(schema)) return schema as LinkedSchema;
    const target = this.api.sources.target(schema);
    const old = this.api.version < "3.1";
    // Before 3.1, what stands beside a $ref does not count.
    const result = old && target !== undefined ? {} : this.keywords(schema, unsent);
    if (target !== undefined) result.$ref = () => this.link(target);
    const nullable = schema.nullable === true || (this.api.version === "2.0" && schema["x-nullable"] === true);
    return old && nullable ? { if: { type: "null" }, else: result } : result;
  }

  private keywords(schema: JsonObject, outer: readonly string[]): Keywords {
    const unsent = [...outer, ...this.unsentNames(schema)];
    const own = checkingKeywords(schema, this.api.version < "3.1" ? "07" : "2020-12");
    if (own.type === "file" && this.api.version === "2.0") delete own.type;
    if (this.ignored?.formats.has(String(own.format))) delete own.format;
    for (const name of this.ignored?.members.get(schema) ?? [])
      own.properties = { ...(isObject(own.properties) && own.properties), [name]: true };
    const result = mapSubschemas(own, (inner: Json, keyword, name) => {
      if (name === undefined) return this.translate(inner, /Of$|^(then|else)$/.test(keyword) ? unsent : []);
      if (keyword !== "properties") return this.translate(inner ?? true);
      if (!this.isUnsent(inner)) {
        const member = this.translate(inner ?? true);
        return this.mayBeNull(schema, name) ? { if: { type: "null" }, else: member } : member;
      }
      const what = `${quote(name)}, which is ${UNSENT_MARK[this.direction]}`;
      return { $ref: () => this.warn(what, "The server should keep it to itself.") };
    });
    // YAML reads the null in `type: [string, null]` as no value.
    if (own.type !== undefined) result.type = [own.type].flat().map(textOf);
    if (Array.isArray(own.required))
      result.required = own.required.map(textOf).filter((name) => !unsent.includes(name));
    return this.discriminated(schema, result);
  }

  /** Gives the schema that every value fits. */
  private warn(what: string, hint: string): true {
    this.warnings.set(what, hint);
    return true;
  }

  private mayBeNull(owner: JsonObject, name: string): boolean {
    if (!this.ignored?.optionalNulls) return false;
    return !this.parts(owner).some(({ required }) => Array.isArray(required) && required.map(textOf).includes(name));
  }

  private isUnsent(schema: Json): boolean {
    return this.parts(schema).some((part) => part[UNSENT_MARK[this.direction]] === true);
  }

  /** Members that are set aside count too, since they may be missing. */
  private unsentNames(schema: JsonObject): string[] {
    if (!schema.required && !schema.allOf && !schema.oneOf && !schema.anyOf) return [];
    return this.parts(schema).flatMap((part) => {
      const properties = Object.entries(isObject(part.properties) ? part.properties : {});
      const unsent = properties.flatMap(([name, property]) => (this.isUnsent(property) ? name : []));
      return [...unsent, ...(this.ignored?.members.get(part) ?? [])];
    });
  }

  /** A schema and all that it includes with `$ref` and `allOf`. */
  private parts(schema: Json): JsonObject[] {
    const parts = new Set(isObject(schema) ? [schema] : []);
    for (const part of parts)
      for (const inner of [this.api.sources.target(part), part.allOf].flat()) if (isObject(inner)) parts.add(inner);
    return [...parts];
  }

  /** If the discriminator names one of the choices, the value is held to that one alone. */
  private discriminated(schema: JsonObject, result: Keywords): Keywords {
    // In Swagger 2 the discriminator is just the name.
    const property = memberOf(schema.discriminator, "propertyName") ?? schema.discriminator;
    if (typeof property !== "string") return result;
    const keyword = schema.oneOf ? "oneOf" : "anyOf";
    const choices = schema[keyword];
    const { [keyword]: translated, ...rest } = result;
    const anyChoice = translated ? compiled({ [keyword]: translated }, schema) : undefined;
    const named = Array.isArray(choices) ? this.namedChoices(schema, choices) : this.namedChildren(schema);
    const fallback = this.api.sources.mappings.get(schema.discriminator)?.get(undefined);
    const $ref = (value: Json): LinkedSchema => {
      const tag = memberOf(value, property);
      const chosen = (tag === undefined ? undefined : named.get(textOf(tag))) ?? fallback;
      if (chosen !== undefined) return this.link(chosen);
      if (anyChoice || tag === undefined || named.size < 2) return anyChoice ?? true;
      const what = `${quote(textOf(tag))} as its ${quote(property)}, which names no schema`;
      return this.warn(what, "Only the shared properties were checked. Add the value to the discriminator's mapping.");
    };
    return { ...rest, allOf: [rest.allOf ?? [], { $ref }].flat() };
  }

  /** The choices of a `oneOf` or `anyOf`, by the values that name them. */
  private namedChoices({ discriminator }: JsonObject, choices: Json[]): Map<string, Json> {
    const mapping = Object.entries(memberOf(discriminator, "mapping") ?? {});
    const named = choices.flatMap((choice) => {
      const ref = memberOf(choice, "$ref");
      if (typeof ref !== "string") return [];
      const name = ref.slice(ref.lastIndexOf("/") + 1);
      const values = mapping.filter(([, to]) => to === ref || to === name).map(([value]) => value);
      if (!values.length && !mapping.some(([value]) => value === name)) values.push(name);
      return values.map((value): [string, Json] => [value, choice]);
    });
    return new Map(named);
  }

  /** A parent, the schemas that include it, and those in its mapping, by the values that name them. */
  private namedChildren(parent: JsonObject): Map<string | undefined, Json> {
    const { schemas, mappings } = this.api.sources;
    const children = Object.entries(schemas).filter(([, schema]) => {
      try {
        return this.parts(schema).includes(parent);
      } catch (error) {
        // A broken schema fails only the responses that need it.
        if (error instanceof Fault) return false;
        throw error;
      }
    });
    return new Map<string | undefined, Json>([...children, ...(mappings.get(parent.discriminator) ?? [])]);
  }
}

/** Compiles a schema now, while its place in the file is known. */
function compiled(linked: LinkedSchema, source: Json): LinkedSchema {
  try {
    compile(linked);
    return linked;
  } catch (error) {
    const hint = (error instanceof Failure && error.explanation.hint) || "Mend the schema.";
    throw new Fault(`A schema is not valid: ${messageOf(error)}`, hint, isObject(source) ? source : {});
  }
}
