import type { Ajv, AnySchema, ErrorObject, ValidateFunction } from "ajv";
import type { DataValidationCxt, Evaluated } from "ajv/dist/types/index.js";
import { callRef } from "ajv/dist/vocabularies/core/ref.js";
import { isObject, type Json, plainJson } from "../../base/data/json.js";
import { Failure, messageOf } from "../../base/problems/failure.js";
import { createValidator, describeViolations } from "../../steps/schema/validator.js";
import { type Direction, REFERENCE, Translator, UNSENT } from "./json-schema.js";
import type { OpenApi } from "./model.js";
import { Fault } from "./sources.js";

export interface Verdict {
  /** A line for each. */
  violations: string[];
  /** Properties that are there, but should only travel the other way. OpenAPI advises against them, and no more. */
  unsent: string[];
}

/** What the validator expects of the function behind a reference. */
interface CompiledSchema {
  (data: unknown, context?: DataValidationCxt): boolean;
  errors?: ErrorObject[] | null;
  evaluated?: Partial<Evaluated>;
}

/**
 * Checks values against a file's schemas. Each schema is compiled when a value first reaches it.
 * The validator's own `$ref` would compile all that a schema can reach, which in a large file is most of it.
 */
export class Schemas {
  private readonly numbers = new Map<Json, number>();
  private readonly checks: CompiledSchema[] = [];
  /** By their text, since files repeat small schemas many times. */
  private readonly compiled = new Map<string, ValidateFunction>();
  private readonly unsent = new Set<string>();
  private readonly translator: Translator;

  static async of(api: OpenApi, direction: Direction): Promise<Schemas> {
    const options = { meta: false, validateSchema: false, addUsedSchema: false };
    return new Schemas(api, direction, await createValidator(api.version === "3.0" ? "07" : "2020-12", options));
  }

  private constructor(
    private readonly api: OpenApi,
    direction: Direction,
    private readonly ajv: Ajv,
  ) {
    this.translator = new Translator(api, direction, (target) => this.numberOf(target));
    ajv.addKeyword({
      keyword: REFERENCE,
      before: "$ref",
      code: (cxt) => callRef(cxt, cxt.gen.scopeValue("keyword", { ref: this.checks[cxt.schema] })),
    });
    ajv.addKeyword({ keyword: UNSENT, errors: false, validate: (name: string) => Boolean(this.unsent.add(name)) });
  }

  /** Throws a `Fault` if the schema itself is wrong. */
  judge(schema: Json, value: Json): Verdict {
    const bare = isObject(schema) && Object.keys(schema).length === 1;
    const check = this.checks[
      this.numberOf((bare ? this.api.sources.target(schema) : undefined) ?? schema)
    ] as CompiledSchema;
    this.unsent.clear();
    // An `if` only repeats that one of its branches failed.
    const errors = check(plainJson(value))
      ? []
      : (check.errors ?? []).filter(({ keyword }, at) => !at || keyword !== "if");
    return { violations: describeViolations(errors), unsent: [...this.unsent] };
  }

  private numberOf(schema: Json): number {
    const number = this.numbers.get(schema) ?? this.checks.push(this.lazily(schema)) - 1;
    this.numbers.set(schema, number);
    return number;
  }

  private lazily(schema: Json): CompiledSchema {
    let validate: ValidateFunction | undefined;
    let current: { data: unknown } | undefined;
    const check: CompiledSchema = (data, context) => {
      // A Cat includes Pet, which is one of Cat and Dog. The check that is under way covers the inner one.
      if (current && current.data === data) {
        check.evaluated = {};
        return true;
      }
      validate ??= this.compile(schema);
      const outer = current;
      current = { data };
      try {
        const valid = validate(data, context);
        const { props, items } = validate.evaluated ?? {};
        check.errors = validate.errors;
        // The caller adds its own properties to these.
        check.evaluated = { props: typeof props === "object" ? { ...props } : props, items };
        return valid;
      } finally {
        current = outer;
      }
    };
    return check;
  }

  private compile(schema: Json): ValidateFunction {
    try {
      const translated = this.translator.translate(schema);
      const text = JSON.stringify(translated);
      const validate = this.compiled.get(text) ?? this.ajv.compile(translated as AnySchema);
      this.compiled.set(text, validate);
      return validate;
    } catch (error) {
      if (error instanceof Fault) throw error;
      const hint = (error instanceof Failure && error.explanation.hint) || "Mend the schema.";
      throw new Fault(`A schema is not valid: ${messageOf(error)}`, hint, isObject(schema) ? schema : {});
    }
  }
}
