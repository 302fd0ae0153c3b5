import { fullFormats } from "ajv-formats/dist/formats.js";
import { isObject, type Json, plainJson } from "../../base/data/json.js";
import { patternOf } from "../../base/paths/pattern.js";
import { Failure } from "../../base/problems/failure.js";
import { characterCount } from "../../base/words.js";
import { REFERENCE, Translator } from "./json-schema.js";
import type { OpenApi } from "./model.js";

type Plain = Record<string, unknown>;
type Test = (value: never) => boolean;

/** Thrown where only the validator can tell. */
const UNSURE = Symbol("unsure");
/** Schemas that include each other would go on for ever. */
const DEEPEST = 200;
const ANNOTATIONS = new Set(["readOnly", "writeOnly", "deprecated", "externalDocs", "else"]);
const TYPES = new Map<unknown, (value: unknown) => boolean>([
  ["null", (value) => value === null],
  ["boolean", (value) => typeof value === "boolean"],
  ["string", (value) => typeof value === "string"],
  ["number", Number.isFinite],
  ["integer", Number.isInteger],
  ["array", Array.isArray],
  ["object", isObject],
]);

function unsure(): never {
  throw UNSURE;
}

function listOf(rule: unknown): unknown[] {
  return Array.isArray(rule) && rule.length ? rule : unsure();
}

function numberOf(rule: unknown): number {
  return typeof rule === "number" ? rule : unsure();
}

/**
 * Passes values that fit schemas made of the usual keywords, without compiling anything.
 * Compiling a schema takes longer than a request does, and most responses fit. All else is left to `Schemas`.
 */
export class QuickCheck {
  private readonly translated = new Map<Json, unknown>();
  private readonly translator: Translator;

  constructor(api: OpenApi) {
    this.translator = new Translator(api, "response", (target) => target);
  }

  /** False means only that the validator has to look. */
  passes(schema: Json, value: Json): boolean {
    try {
      return this.holds(REFERENCE, schema, {}, plainJson(value), 0);
    } catch (error) {
      if (error === UNSURE || error instanceof Failure) return false;
      throw error;
    }
  }

  private fits(schema: unknown, value: unknown, depth: number): boolean {
    if (typeof schema === "boolean") return schema;
    if (!isObject(schema) || depth > DEEPEST) unsure();
    for (const keyword in schema) {
      const rule = schema[keyword];
      if (rule !== undefined && !this.holds(keyword, rule, schema, value, depth + 1)) return false;
    }
    return true;
  }

  private holds(keyword: string, rule: unknown, schema: Plain, value: unknown, depth: number): boolean {
    const fits = (inner: unknown, part: unknown = value): boolean => this.fits(inner, part, depth);
    switch (keyword) {
      case REFERENCE:
        if (!this.translated.has(rule as Json))
          this.translated.set(rule as Json, this.translator.translate(rule as Json));
        return fits(this.translated.get(rule as Json));
      case "properties":
        if (!isObject(rule)) unsure();
        return (
          !isObject(value) ||
          Object.keys(rule).every((key) => !Object.hasOwn(value, key) || fits(rule[key], value[key]))
        );
      case "additionalProperties": {
        if (schema.patternProperties) unsure();
        const declared = schema.properties ?? {};
        return (
          !isObject(value) || Object.keys(value).every((key) => Object.hasOwn(declared, key) || fits(rule, value[key]))
        );
      }
      case "items":
        if (schema.prefixItems) unsure();
        return !Array.isArray(value) || value.every((item) => fits(rule, item));
      case "allOf":
        return listOf(rule).every((inner) => fits(inner));
      case "anyOf":
        return listOf(rule).some((inner) => fits(inner));
      case "oneOf":
        return listOf(rule).filter((inner) => fits(inner)).length === 1;
      case "not":
        return !fits(rule);
      case "if":
        if (schema.then !== undefined) unsure();
        return fits(rule) || fits(schema.else ?? true);
      default:
        return ANNOTATIONS.has(keyword) || asserts(keyword, rule, value);
    }
  }
}

/** The keywords that hold no schema. */
function asserts(keyword: string, rule: unknown, value: unknown): boolean {
  const isType = (name: unknown): boolean => (TYPES.get(name) ?? unsure())(value);
  switch (keyword) {
    case "type":
      return Array.isArray(rule) ? listOf(rule).map(isType).includes(true) : isType(rule);
    case "required":
      if (!Array.isArray(rule)) unsure();
      return !isObject(value) || rule.every((name) => Object.hasOwn(value, name));
    case "enum":
    case "const":
      if (typeof value === "object" && value !== null) unsure();
      return keyword === "enum" ? listOf(rule).includes(value) : rule === value;
    case "minimum":
      return typeof value !== "number" || value >= numberOf(rule);
    case "maximum":
      return typeof value !== "number" || value <= numberOf(rule);
    case "exclusiveMinimum":
      return typeof value !== "number" || value > numberOf(rule);
    case "exclusiveMaximum":
      return typeof value !== "number" || value < numberOf(rule);
    case "minItems":
      return !Array.isArray(value) || value.length >= numberOf(rule);
    case "maxItems":
      return !Array.isArray(value) || value.length <= numberOf(rule);
    case "minLength":
      return typeof value !== "string" || characterCount(value) >= numberOf(rule);
    case "maxLength":
      return typeof value !== "string" || characterCount(value) <= numberOf(rule);
    case "pattern":
      return typeof value !== "string" || patternOf(typeof rule === "string" ? rule : unsure()).test(value);
    case "format":
      return hasFormat(typeof rule === "string" ? rule : unsure(), value);
    default:
      return unsure();
  }
}

function hasFormat(name: string, value: unknown): boolean {
  const format = Object.hasOwn(fullFormats, name) ? fullFormats[name as keyof typeof fullFormats] : true;
  if (format === true) return true;
  const { type = "string", validate } =
    typeof format === "object" && "validate" in format ? format : { validate: format };
  if (typeof value !== type) return true;
  return validate instanceof RegExp ? validate.test(value as string) : (validate as Test)(value as never);
}
