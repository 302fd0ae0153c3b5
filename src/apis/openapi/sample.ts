import { sample } from "openapi-sampler";
import { isNested, isObject, type Json, type JsonObject, memberOf, plainJson, textOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import type { OpenApi, Schema } from "./model.js";
import { textMatching } from "./sample-pattern.js";
import { Schemas, UNSENT_MARK } from "./schemas.js";

/** One way to make up a value. */
interface Recipe {
  /** How many levels of optional properties it has. */
  optional: number;
  examples: boolean;
  /** Which of a `oneOf` or `anyOf` it takes. */
  choice: number;
}

/** The fullest comes first. */
const RECIPES: Recipe[] = [0, 1, 2].flatMap((choice) => [
  { optional: 2, examples: true, choice },
  { optional: 0, examples: true, choice },
  { optional: 2, examples: false, choice },
  { optional: 0, examples: false, choice },
]);
/** Bounds the values and characters in one sample, whatever sizes its schema asks for. */
const ROOM = 20_000;
/** Bounds the work on one sample that does not fit. */
const MAX_REPAIRS = 50;
const MAX_PATTERN = 2_000;
/** Formats for which the sampler has nothing valid. */
const FORMATS = new Map([
  ["byte", "ZXhhbXBsZQ=="],
  ["duration", "P1D"],
  ["url", "https://example.com"],
]);

export interface Sample {
  value: Json;
  /** If not, it is only a start for someone to mend. */
  fits: boolean;
}

/** Finds values for requests or responses: the file's examples if they fit their schemas, and else made-up ones that do. */
export class Sampler {
  private room = 0;
  private repairs = 0;
  private readonly schemas: Schemas;

  constructor(
    private readonly api: OpenApi,
    private readonly direction: keyof typeof UNSENT_MARK = "request",
  ) {
    this.schemas = new Schemas(api, direction);
  }

  value({ schema, example }: { schema?: Schema; example?: Json }, otherwise: Json = "example"): Sample {
    if (schema === undefined) return { value: example ?? otherwise, fits: true };
    let first: Json | undefined;
    this.repairs = MAX_REPAIRS;
    for (const candidate of this.candidates(schema, example)) {
      const value = this.withoutUnsent(candidate ?? otherwise, schema);
      if (this.fits(schema, value)) return { value, fits: true };
      const mended = typeof value === "object" ? this.mended(value, schema) : value;
      if (mended !== value && this.fits(schema, mended)) return { value: mended, fits: true };
      first ??= mended;
    }
    return { value: first ?? otherwise, fits: false };
  }

  xml(schema: Schema): string {
    const name = textOf(memberOf(schema, "$ref") ?? "root").replace(/^.*\//s, "");
    const simple = this.simplified(schema, { optional: 2, examples: true, choice: 0 });
    const named = { ...simple, xml: { name, ...(isObject(simple.xml) && simple.xml) } };
    return String(sample(plainJson(named) as object, { format: "xml", quiet: true })).trim();
  }

  /** One schema with the keywords of all that it includes, and of one of its choices. */
  merged(schema: Json | undefined, choice?: number): JsonObject {
    const parts = new Set(isObject(schema) ? [schema] : []);
    let properties = new Map<string, Json>();
    const required = new Set<Json>();
    const tags = new Map<string, Json>();
    let result: JsonObject = {};
    for (const part of parts) {
      const { $ref, allOf, oneOf, anyOf, properties: own, required: needed, ...rest } = part;
      const choices = [oneOf ?? anyOf ?? []].flat().filter((each) => memberOf(each, "type") !== "null");
      const chosen = choice === undefined ? undefined : choices[Math.min(choice, choices.length - 1)];
      for (const inner of [this.api.sources.target(part), allOf, chosen].flat()) if (isObject(inner)) parts.add(inner);
      // What is included comes first, as in the file.
      const outer = properties;
      properties = new Map(isObject(own) ? Object.entries(own) : []);
      for (const [name, property] of outer) {
        const other = properties.get(name);
        properties.set(name, other ? { allOf: [property, other] } : property);
      }
      for (const name of Array.isArray(needed) ? needed : []) required.add(name);
      for (const [name, value] of tagOf(part, chosen)) tags.set(name, { const: value });
      result = { ...rest, ...result };
    }
    for (const [name, tag] of tags) properties.set(name, tag);
    if (required.size || tags.size) result.required = [...new Set([...required, ...tags.keys()])];
    return properties.size ? { ...result, properties: Object.fromEntries(properties) } : result;
  }

  private *candidates(schema: Schema, example: Json | undefined): Generator<Json> {
    if (example !== undefined) yield example;
    // Many files give a JSON example as text, or a text example as a number.
    if (example !== undefined && !isNested(example)) yield textOf(example);
    for (const recipe of RECIPES) yield sample(this.simplified(schema, recipe), { quiet: true }) as Json;
  }

  /** The parts of a value that fit are kept. Another is made up, or if it is optional and none is found, left out. */
  private mended(value: Json, schema: Json | undefined): Json {
    const { properties, required, items } = this.merged(schema);
    if (Array.isArray(value)) return value.map((item) => this.fitting(item, items) ?? item);
    if (!isObject(value)) return value;
    const needed = [required ?? []].flat().map(textOf);
    const names = new Set([
      ...Object.keys(value),
      ...needed.filter((name) => !this.isUnsent(memberOf(properties, name))),
    ]);
    const members = [...names].flatMap((name) => {
      const given = memberOf(value, name);
      const found = this.fitting(given, memberOf(properties, name));
      const item = found === undefined && needed.includes(name) ? given : found;
      return item === undefined ? [] : [[name, item]];
    });
    return Object.fromEntries(members);
  }

  private fitting(given: Json | undefined, schema: Json | undefined): Json | undefined {
    if (!isObject(schema) || (given !== undefined && this.fits(schema, given))) return given;
    if (this.repairs-- <= 0) return undefined;
    for (const candidate of this.candidates(schema, given)) {
      const value = typeof candidate === "object" && candidate === given ? this.mended(candidate, schema) : candidate;
      if (this.fits(schema, value)) return value;
      // A schema that no small value fits would use up the room again and again.
      if (this.room < 0) break;
    }
    return undefined;
  }

  fits(schema: Schema, value: Json): boolean {
    try {
      return !this.schemas.judge(schema, value).violations.length;
    } catch (error) {
      if (error instanceof Failure || error instanceof RangeError) return false;
      throw error;
    }
  }

  private isUnsent(property: Json | undefined): boolean {
    return Boolean(this.merged(property)[UNSENT_MARK[this.direction]]);
  }

  private withoutUnsent(value: Json, schema: Json | undefined): Json {
    if (typeof value !== "object" || schema === undefined) return value;
    const { properties, items } = this.merged(schema);
    if (Array.isArray(value)) return value.map((item) => this.withoutUnsent(item, items));
    if (!isObject(value)) return value;
    const sent = Object.entries(value).filter(([name]) => !this.isUnsent(memberOf(properties, name)));
    return Object.fromEntries(sent.map(([name, item]) => [name, this.withoutUnsent(item, memberOf(properties, name))]));
  }

  /** A small schema with no reference, cycle or combination, which is what the sampler does well. */
  private simplified(schema: Json, recipe: Recipe): JsonObject {
    this.room = ROOM;
    return this.simplify(schema, recipe, [], 1);
  }

  /** `copies` says how often the value will be repeated, by the lists that it is in. */
  private simplify(schema: Json | undefined, recipe: Recipe, above: readonly JsonObject[], copies: number): JsonObject {
    const all = this.merged(schema, recipe.choice);
    const size = Math.max(1, Number(all.minItems) || 0, Number(all.minLength) || 0);
    this.room -= copies * size;
    if (this.room < 0 || above.length > 20) return {};
    const [type = all.properties ? "object" : all.items ? "array" : "string"] = [all.type ?? []]
      .flat()
      .filter((each) => each !== null && each !== "null" && each !== "file");
    const examples = recipe.examples ? [all.example, [all.examples].flat()[0], all.default] : [];
    const known = [all.const, ...examples, ...[all.enum].flat()].find((each) => each !== undefined && each !== null);
    const simple: JsonObject = { type, ...(all.xml !== undefined && { xml: all.xml }) };
    if (known !== undefined) return { ...simple, const: known };

    const path = [...above, this.api.follow(schema)];
    const repeats = (inner: Json | undefined): boolean => path.includes(this.api.follow(inner));
    if (type === "array") {
      if (all.maxItems === 0 || (!all.minItems && repeats(all.items))) return { ...simple, const: [] };
      const tuple = Array.isArray(all.prefixItems) ? all.prefixItems : this.distinctItems(all, size);
      const inner = (item: Json | undefined): JsonObject => this.simplify(item, recipe, path, copies * size);
      return { ...simple, minItems: size, items: tuple ? tuple.map(inner) : inner(all.items) };
    }
    if (type === "object") {
      const required = [all.required ?? []].flat().map(textOf);
      const declared = isObject(all.properties) ? all.properties : {};
      const names = [...new Set([...Object.keys(declared), ...required])].filter((name) => {
        const property = memberOf(declared, name);
        const wanted = above.length < recipe.optional && !this.merged(property).deprecated && !repeats(property);
        return !this.isUnsent(property) && (required.includes(name) || wanted);
      });
      if (!names.length && (all.minProperties || isObject(all.additionalProperties))) names.push("key");
      const inner = (name: string): JsonObject =>
        this.simplify(memberOf(declared, name) ?? all.additionalProperties, recipe, path, copies);
      return { ...simple, properties: Object.fromEntries(names.map((name) => [name, inner(name)])) };
    }
    if (type === "integer" || type === "number") return { ...simple, const: numberFor(all, type === "integer") };
    // The sampler knows too little of patterns: not even \d.
    if (typeof all.pattern === "string" && (!all.format || !recipe.examples))
      return { ...simple, const: textMatching(all.pattern.slice(0, MAX_PATTERN), size) };
    const format = FORMATS.get(String(all.format));
    if (format) return { ...simple, const: format };
    const kept = ["format", "minLength", "maxLength"].filter((key) => all[key] !== undefined);
    return { ...simple, ...Object.fromEntries(kept.map((key) => [key, all[key] ?? null])) };
  }

  private distinctItems({ uniqueItems, items }: JsonObject, size: number): JsonObject[] | undefined {
    if (!uniqueItems || size < 2) return undefined;
    const item = this.merged(items);
    const nth = (at: number): Json | undefined => {
      if (Array.isArray(item.enum)) return item.enum[at];
      return item.type === "string" ? `string${at + 1}` : numberFor(item, true) + at;
    };
    return Array.from({ length: size }, (_, at) => ({ const: nth(at) ?? null }));
  }
}

/** The discriminator's property, with the value that names a choice. */
function tagOf({ discriminator }: JsonObject, chosen: Json | undefined): [string, string][] {
  const [property, mapping] = [memberOf(discriminator, "propertyName"), memberOf(discriminator, "mapping")];
  const ref = memberOf(chosen, "$ref");
  if (typeof property !== "string" || typeof ref !== "string") return [];
  const name = ref.slice(ref.lastIndexOf("/") + 1);
  const mapped = Object.entries(isObject(mapping) ? mapping : {}).find(([, to]) => to === ref || to === name);
  return [[property, mapped?.[0] ?? name]];
}

/** 1 if the bounds allow it, since 0 is seldom a real id or amount. */
function numberFor(schema: JsonObject, whole: boolean): number {
  const bound = (inclusive: string, exclusive: string, none: number): [number, boolean] => {
    const flag = schema[exclusive];
    if (flag !== undefined && typeof flag !== "boolean") return [Number(flag), true];
    return [Number(schema[inclusive] ?? none), flag === true];
  };
  const [low, aboveLow] = bound("minimum", "exclusiveMinimum", Number.NEGATIVE_INFINITY);
  const [high, belowHigh] = bound("maximum", "exclusiveMaximum", Number.POSITIVE_INFINITY);
  const unit = Number(schema.multipleOf ?? 1);
  const multiples = [
    Math.ceil(1 / unit),
    Math.ceil(low / unit),
    Math.floor(low / unit) + 1,
    Math.ceil(high / unit) - 1,
  ];
  const candidates = [...multiples.map((n) => Number((n * unit).toPrecision(15))), (low + high) / 2];
  const allowed = (n: number): boolean =>
    (whole ? Number.isInteger(n) : Number.isFinite(n)) &&
    (aboveLow ? n > low : n >= low) &&
    (belowHigh ? n < high : n <= high);
  return candidates.find(allowed) ?? 1;
}
