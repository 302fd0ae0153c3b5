import type { Json } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { once } from "../../base/once.js";
import { Mismatch } from "../../base/problems/failure.js";
import { listed } from "../../base/words.js";
import { mediaTypeOf } from "../../http/headers.js";
import type { Response } from "../../http/response.js";
import type { Ignored } from "./ignored.js";
import type { DeclaredResponse, Media, OpenApi, Operation, Parameter, Schema } from "./model.js";
import type { Schemas, Violation } from "./schemas.js";

/** Types whose body is one JSON value after another. */
const SEQUENCE = /[/+](jsonl|(x-)?ndjson|json-seq|(x-)?jsonlines)$/;

type Warn = (what: string, hint: string) => void;

/** The exact status wins over its range, and that over `default`. */
export function declaredFor({ responses }: Operation, status: number): DeclaredResponse | undefined {
  const named = (name: string): DeclaredResponse | undefined => responses.find((each) => each.status === name);
  return named(String(status)) ?? named(`${Math.floor(status / 100)}XX`) ?? named("default");
}

export function isJsonType(type: string): boolean {
  return /[/+]json$/.test(mediaTypeOf(type));
}

/** Compares responses with what their operations declare. */
export class ResponseCheck {
  private readonly schemas: () => Promise<Schemas>;
  /** For each `itemSchema`, that of a list of such items. */
  private readonly lists = new Map<Schema | undefined, Schema>();

  constructor(
    private readonly api: OpenApi,
    private readonly ignored?: Ignored,
  ) {
    this.schemas = once(async () => new (await import("./schemas.js")).Schemas(api, "response", ignored));
  }

  /** Each way in which the response differs, unless it is set aside. `warn` is told of what is doubtful in it. */
  async violations(operation: Operation, response: Response, warn: Warn): Promise<Violation[]> {
    if (this.ignored?.has(operation, `status ${response.status}`)) return [];
    const all = await this.differences(operation, response, warn);
    const distinct = new Map(all.map((violation) => [violation.text, violation]));
    return [...distinct.values()].filter(({ part }) => !this.ignored?.has(operation, part));
  }

  private async differences(operation: Operation, response: Response, warn: Warn): Promise<Violation[]> {
    const declared = declaredFor(operation, response.status);
    if (!declared) {
      const statuses = operation.responses.map(({ status }) => status);
      // 3.1 lets an operation say nothing of its responses.
      const text = `The status is ${response.status}, but must be ${listed(statuses, "or")}`;
      return statuses.length ? [{ part: `status ${response.status}`, text }] : [];
    }
    const found: Violation[] = [];
    for (const header of declared.headers)
      found.push(...at(`header ${header.name}`, await this.header(header, response)));
    if (!declared.content.length) return found;
    const bodiless = operation.method === "HEAD" || [204, 205, 304].includes(response.status);
    const type = response.header("content-type");
    if (bodiless && (type === undefined || operation.method !== "HEAD")) return found;
    const media = mediaFor(declared.content, type ?? "");
    // An open stream has no body yet.
    if (media)
      return bodiless || response.kind === "opening" ? found : found.concat(await this.body(media, response, warn));
    const types = declared.content.map((each) => each.type);
    const wrong = at("content type", [`The content type is ${type ?? "missing"}, but must be ${listed(types, "or")}`]);
    // With the type set aside, the body must still be what is declared.
    const json = this.ignored?.has(operation, "content type") && declared.content.find((each) => isJsonType(each.type));
    return found.concat(json && !bodiless ? await this.body({ ...json, type: "*/*" }, response, warn) : wrong);
  }

  private async header({ name, required, schema, mediaType }: Parameter, response: Response): Promise<string[]> {
    // OpenAPI leaves this one to `content`.
    if (name.toLowerCase() === "content-type") return [];
    const text = response.header(name);
    if (text === undefined) return required ? [`The header ${name} is missing, but is required`] : [];
    if (schema === undefined) return [];
    const readings = mediaType && isJsonType(mediaType) ? [tryJson(text) ?? text] : this.readings(text, schema);
    return this.anyFits(schema, readings, `The header ${name}`);
  }

  private async body(media: Media, response: Response, warn: Warn): Promise<Violation[]> {
    const { schema } = media;
    const { type, format, properties } = this.api.follow(schema);
    if (format === "binary") return [];
    const mediaType = mediaTypeOf(response.header("content-type"));
    if (SEQUENCE.test(mediaType) && this.api.version === "3.2") return this.sequence(media, response.text, warn);
    const structured = isJsonType(mediaType) || /ya?ml$/.test(mediaType);
    const composite = type === "object" || type === "array" || properties !== undefined;
    if (!response.bytes.length && (structured || composite)) return at("$", ["The body is empty, but one is declared"]);
    // Many generators declare */* for JSON, which must not let an error page pass for the object.
    // In Swagger 2, the types are not the response's own, but are listed once for all.
    const vague = media.type.includes("*") || this.api.version === "2.0";
    const standsForJson = composite && vague && /^(text\/(plain|html))?$/.test(mediaType);
    if (!structured && !standsForJson) {
      // A schema can describe plain text. What it says of XML, forms or streams is not checked.
      const plain = schema && mediaType.startsWith("text/") && /^(string|integer|number|boolean)$/.test(String(type));
      return plain ? at("$", await this.anyFits(schema, this.readings(response.text, schema), "The body")) : [];
    }
    let value: Json;
    try {
      value = await response.content.data();
    } catch (error) {
      if (error instanceof Mismatch) return at("$", [error.message]);
      throw error;
    }
    return this.judged(schema, value, warn);
  }

  private async sequence({ schema, itemSchema }: Media, text: string, warn: Warn): Promise<Violation[]> {
    const pieces = text.split(text.startsWith("\x1e") ? "\x1e" : "\n").filter((piece) => piece.trim());
    const items = pieces.map((piece) => tryJson(piece));
    const wrong = items.indexOf(undefined);
    if (wrong >= 0) return at(`$[${wrong}]`, [`$[${wrong}] is not JSON`]);
    if (itemSchema !== undefined && !this.lists.has(itemSchema)) this.lists.set(itemSchema, { items: itemSchema });
    const list = items as Json[];
    return [...(await this.judged(schema, list, warn)), ...(await this.judged(this.lists.get(itemSchema), list, warn))];
  }

  private async judged(schema: Schema | undefined, value: Json, warn: Warn): Promise<Violation[]> {
    if (schema === undefined) return [];
    const { violations, warnings } = (await this.schemas()).judge(schema, value);
    for (const [what, hint] of warnings) warn(what, hint);
    return violations;
  }

  /** What a text may stand for, with the likeliest first. */
  private readings(text: string, schema: Schema): Json[] {
    const scalar = (word: string): Json => (/^\s*(-?\d|true|false)/.test(word) ? (tryJson(word) ?? word) : word);
    const types = [this.api.follow(schema).type].flat();
    const items = text.split(",").map((item) => item.trim());
    if (types.includes("array")) return [items.map(scalar), items];
    if (!types.includes("object")) return types.includes("string") ? [text, scalar(text)] : [scalar(text), text];
    const words = text.includes("=") ? items.flatMap((item) => item.split(/=(.*)/s, 2)) : items;
    const members = (read: (word: string) => Json): Json =>
      Object.fromEntries(words.flatMap((word, at) => (at % 2 ? [] : [[word, read(words[at + 1] ?? "")]])));
    return [members(scalar), members(String)];
  }

  private async anyFits(schema: Schema, readings: Json[], subject: string): Promise<string[]> {
    const schemas = await this.schemas();
    let first: string[] | undefined;
    for (const reading of readings) {
      const lines = schemas.judge(schema, reading).violations.map(({ text }) => text);
      if (!lines.length) return [];
      first ??= lines;
    }
    return (first ?? []).map((line) => subject + line.slice(1));
  }
}

function at(part: string, texts: readonly string[]): Violation[] {
  return texts.map((text) => ({ part, text }));
}

/** The closest of the declared types: with the same parameters, without regard to them, then by ever wider ranges. */
function mediaFor(content: readonly Media[], contentType: string): Media | undefined {
  const type = mediaTypeOf(contentType);
  const [kind, subtype = ""] = type.split("/");
  const tidy = (text: string): string[] => text.toLowerCase().replace(/[\s"]/g, "").split(";").slice(1);
  for (const range of [type, `${kind}/*+${subtype.split("+").at(-1)}`, `${kind}/*`, "*/*"]) {
    const same = content.filter((media) => mediaTypeOf(media.type) === range);
    if (same.length === 1) return same[0];
    const fitting = same.filter((media) => tidy(media.type).every((part) => tidy(contentType).includes(part)));
    if (same.length) return fitting.find((media) => media.type.includes(";")) ?? fitting[0] ?? same[0];
  }
  return undefined;
}
