import type { Media, Operation, Parameter } from "../../apis/openapi/model.js";
import type { Sampler } from "../../apis/openapi/sample.js";
import { isJsonType } from "../../apis/openapi/violations.js";
import { isNested, isObject, type Json, jsonText, memberOf, textOf } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { percentEncode } from "../../base/encodings.js";
import { quote } from "../../base/words.js";
import { mediaTypeOf } from "../../http/headers.js";
import { blockStep, type Step, step, tableStep } from "./model.js";
import type { PathValues } from "./openapi-paths.js";
import type { Text } from "./text.js";

type Pair = [name: string, value: string];

/** The file that an upload sends. */
export const UPLOAD = "resources/upload.txt";
const DELIMITERS = new Map([
  ["spaceDelimited", " "],
  ["pipeDelimited", "|"],
  ["tabDelimited", "\t"],
]);

/** The steps that prepare a call of one operation, with a value for each thing that it requires. */
export class RequestSteps {
  readonly steps: Step[] = [];
  /** With its templates filled in. */
  readonly path: Text;
  /** What someone has to supply. */
  readonly missing: string[] = [];
  uploads = false;

  constructor(
    operation: Operation,
    private readonly sampler: Sampler,
    pathValues: PathValues,
    private readonly canUpload: boolean,
  ) {
    const required = (place: Parameter["in"]): Parameter[] =>
      operation.parameters.filter((parameter) => parameter.in === place && parameter.required);
    this.path = operation.path.split(/\{([^{}]+)\}/).map((piece, at) => {
      const parameter = at % 2 ? required("path").find(({ name }) => name === piece) : undefined;
      if (!parameter) return piece;
      const value = this.valueOf(parameter);
      const isPlain = parameter.style === "simple" && !isNested(value);
      return isPlain ? pathValues.use(parameter, operation.path, value) : inPath(parameter, value);
    });
    const query = required("query").flatMap((each) => {
      if (each.style !== "querystring" || /urlencoded/.test(each.mediaType ?? ""))
        return pairsOf(each, this.valueOf(each));
      this.missing.push(`No query of the type ${each.mediaType} could be made`);
      return [];
    });
    if (query.length > 2 || new Map(query).size < query.length) this.steps.push(tableStep("With query", query));
    else for (const [name, value] of query) this.steps.push(step`With query ${name}: ${value}`);
    // OpenAPI describes these three in other ways, and ignores them as parameters.
    for (const each of required("header").filter(({ name }) => !/^(accept|content-type|authorization)$/i.test(name)))
      this.steps.push(step`With header ${each.name}: ${wordsOf(this.valueOf(each), each.explode).join(",")}`);
    for (const each of required("cookie"))
      this.steps.push(step`With cookie ${each.name}: ${wordsOf(this.valueOf(each), false).join(",")}`);

    const { required: needed, content = [] } = operation.requestBody ?? {};
    const media = [/[/+]json$/, /urlencoded$/, /^multipart\/form-data$/, /^/]
      .map((kind) => content.find(({ type }) => kind.test(mediaTypeOf(type))))
      .find(Boolean);
    if (media && (needed || !/^(GET|HEAD)$/.test(operation.method))) this.body(media);
  }

  private valueOf(parameter: Parameter): Json {
    const { value, fits } = this.sampler.value(parameter);
    if (!fits) this.missing.push(`No valid value was found for the parameter ${quote(parameter.name)}`);
    return parameter.mediaType && isJsonType(parameter.mediaType) ? jsonText(value) : value;
  }

  private body(media: Media): void {
    const schema = this.sampler.merged(media.schema, 0);
    const structured = Boolean(schema.properties) || schema.type === "object" || schema.type === "array";
    const type = concreteType(media.type, structured);
    const kind = mediaTypeOf(type);
    const sampled = (otherwise: Json, example = media.example): Json => {
      const { value, fits } = this.sampler.value({ schema: media.schema, example }, otherwise);
      if (!fits) this.missing.push("No valid value was found for the body");
      return value;
    };
    const setType = step`With header ${"Content-Type"}: ${type}`;

    if (isJsonType(kind)) {
      const { example } = media;
      const value = sampled({}, structured && typeof example === "string" ? tryJson(example) : example);
      if (type !== "application/json") this.steps.push(setType);
      this.steps.push(blockStep("With JSON body", jsonText(value, 2)));
    } else if (/urlencoded$|^multipart\/form-data$/.test(kind)) {
      const value = sampled({});
      this.form(isObject(value) ? Object.entries(value) : [], schema.properties, kind !== "multipart/form-data");
    } else if (typeof media.example === "string" || !structured) {
      const text = typeof media.example === "string" ? media.example : textOf(sampled("example"));
      this.steps.push(setType, text.includes("\n") ? blockStep("With body", text) : step`With body ${text}`);
    } else if (/[/+]xml$/.test(kind) && media.schema) {
      this.steps.push(setType, blockStep("With body", this.sampler.xml(media.schema)));
    } else if (/ya?ml$/.test(kind)) this.steps.push(setType, blockStep("With body", jsonText(sampled({}), 2)));
    else this.missing.push(`No body of the type ${type} could be made`);
  }

  private form(members: [string, Json][], properties: Json | undefined, urlEncoded: boolean): void {
    const isFile = (name: string): boolean => {
      const property = this.sampler.merged(memberOf(properties, name), 0);
      const { format, contentMediaType } = property.items ? this.sampler.merged(property.items, 0) : property;
      return !urlEncoded && (format === "binary" || contentMediaType !== undefined);
    };
    const files = members.map(([name]) => name).filter(isFile);
    const fields = members
      .filter(([name]) => !files.includes(name))
      .flatMap(([name, value]) => [value].flat().map((item): Pair => [name, textOf(item)]));
    if (!urlEncoded && !files.length) this.steps.push(step`With header ${"Content-Type"}: ${"multipart/form-data"}`);
    if (fields.length) this.steps.push(tableStep("With form", fields));
    for (const name of files) {
      if (this.canUpload) this.steps.push(step`With file ${name}: ${UPLOAD}`);
      else this.missing.push(`The form field ${quote(name)} needs a file`);
    }
    this.uploads = this.canUpload && files.length > 0;
  }
}

/** A request cannot be sent as a range such as `image/*`. */
function concreteType(type: string, structured: boolean): string {
  if (!type.includes("*")) return type;
  if (structured || isJsonType(type)) return "application/json";
  if (type.startsWith("text/")) return "text/plain";
  return type.startsWith("image/") ? "image/png" : "application/octet-stream";
}

/** A list's items, or an object's names and values. */
function wordsOf(value: Json, explode: boolean, encode: (word: string) => string = String): string[] {
  if (!isObject(value)) return [value].flat().map((item) => encode(textOf(item)));
  const pairs = Object.entries(value).map(([name, item]) => [encode(name), encode(textOf(item))]);
  return explode ? pairs.map((pair) => pair.join("=")) : pairs.flat();
}

function inPath({ name, style, explode }: Parameter, value: Json): string {
  const words = wordsOf(value, explode, percentEncode);
  if (style === "label") return `.${words.join(explode ? "." : ",")}`;
  if (style !== "matrix") return words.join(",");
  if (!explode) return `;${name}=${words.join(",")}`;
  return words.map((word) => (isObject(value) ? `;${word}` : `;${name}=${word}`)).join("");
}

function pairsOf({ name, style, explode }: Pick<Parameter, "name" | "style" | "explode">, value: Json): Pair[] {
  if (isObject(value) && (explode || style === "deepObject")) {
    return Object.entries(value).flatMap(([key, item]) => {
      if (style !== "deepObject") return [[key, textOf(item)]];
      return pairsOf({ name: `${name}[${key}]`, style, explode: true }, item);
    });
  }
  const words = wordsOf(value, false);
  return explode ? words.map((word) => [name, word]) : [[name, words.join(DELIMITERS.get(style) ?? ",")]];
}
