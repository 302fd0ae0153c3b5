import { isObject, type JsonObject, memberOf, textOf } from "../../base/data/json.js";
import { isChecking } from "../../base/schema/keywords.js";
import { quote } from "../../base/words.js";
import type { Media, Parameter, RequestBody, Schema, SecurityScheme } from "./model.js";
import { OperationReader, refuseMisspeltKey, SHAPING, wordsOf } from "./operation.js";
import { Fault } from "./sources.js";
import { isJsonType } from "./violations.js";

const STYLES = new Map([
  ["ssv", "spaceDelimited"],
  ["pipes", "pipeDelimited"],
  ["tsv", "tabDelimited"],
]);
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

/** Reads a Swagger 2 file into the same model. Nothing is converted first, so a fault keeps its line. */
export class SwaggerReader extends OperationReader {
  protected override readonly places = ["path", "query", "header", "body", "formData"];

  override servers(): string[] {
    const base = (wordsOf(this.root.basePath) ?? "").replace(/^\/?/, "/").replace(/\/$/, "");
    const host = wordsOf(this.root.host)?.replace(/\/$/, "");
    if (!host || host.includes("://")) return [(host ?? "") + base];
    const schemes = this.list(this.root, "schemes").filter((scheme) => scheme === "https" || scheme === "http");
    return schemes.length ? schemes.map((scheme) => `${scheme}://${host}${base}`) : [`//${host}${base}`];
  }

  protected override parameter(name: string, place: Parameter["in"], node: JsonObject): Parameter {
    const format = wordsOf(node.collectionFormat) ?? "csv";
    return {
      name,
      in: place,
      required: place === "path" || node.required === true,
      description: wordsOf(node.description),
      schema: this.ownSchema(node),
      example: node["x-example"] ?? node.example,
      style: STYLES.get(format) ?? (place === "query" ? "form" : "simple"),
      explode: format === "multi",
    };
  }

  protected override requestBody(operation: JsonObject, pathItem: JsonObject): RequestBody | undefined {
    const nodes = this.parameterNodes([pathItem, operation]);
    const types = this.types(operation, "consumes");
    const body = nodes.findLast(([, , node]) => node.in === "body")?.[2];
    if (body) {
      const media = { schema: this.schema(body), example: body["x-example"] };
      const content = (types.length ? types : ["application/json"]).map((type) => ({ type, ...media }));
      return { required: body.required === true, content };
    }
    const fields = nodes.filter(([, place]) => place === "formData");
    if (!fields.length) return undefined;
    const required = fields.filter(([, , node]) => node.required === true).map(([name]) => name);
    const properties = Object.fromEntries(fields.map(([name, , node]) => [name, this.ownSchema(node) ?? {}]));
    const schema = this.sources.derived({ type: "object", required, properties }, operation);
    const hasFile = fields.some(([, , node]) => node.type === "file");
    const multipart = hasFile || (types.includes(MULTIPART) && !types.includes(FORM));
    return { required: required.length > 0, content: [{ type: multipart ? MULTIPART : FORM, schema }] };
  }

  protected override responseContent(response: JsonObject, status: string, operation: JsonObject): Media[] {
    refuseMisspeltKey(response, "schema", ["content", ...SHAPING], 'In Swagger 2, put the schema under "schema".');
    const declared = this.schema(response);
    if (declared === undefined) return [];
    const isFile = memberOf(this.sources.follow(declared), "type") === "file";
    const schema = isFile ? { type: "string", format: "binary" } : declared;
    const types = this.types(operation, "produces");
    if (!types.length) types.push("*/*");
    // One list serves all of an operation's responses, and it is written with the successful one in mind.
    else if (!status.startsWith("2") && !types.some(isJsonType)) types.push("application/json");
    const examples = isObject(response.examples) ? response.examples : {};
    return types.map((type) => ({
      type,
      schema,
      example: memberOf(examples, type === "*/*" ? "application/json" : type),
    }));
  }

  protected override securityScheme(id: string): SecurityScheme {
    const node = this.object(this.object(this.root, "securityDefinitions") ?? {}, id) ?? {};
    if (node.type === "basic") return { id, type: "http", scheme: "basic" };
    return { id, type: wordsOf(node.type) ?? "", name: wordsOf(node.name), in: wordsOf(node.in) };
  }

  /** An operation's own list replaces the file's, even if it is empty. */
  private types(operation: JsonObject, key: "consumes" | "produces"): string[] {
    const owner = operation[key] ? operation : this.root;
    return this.list(owner, key).map((each) => {
      const type = textOf(each);
      if (type.includes("/")) return type;
      throw new Fault(`${quote(type)} is not a content type`, "Write it like application/json.", owner, key);
    });
  }

  /** A parameter or a header has its schema's keywords beside its name. */
  private ownSchema(node: JsonObject): Schema | undefined {
    if (node.type === undefined) return this.schema(node);
    if (node.type === "file") return { type: "string", format: "binary" };
    const keywords = Object.entries(node).filter(
      ([key]) => key === "default" || (key !== "required" && isChecking(key, "04")),
    );
    const example = node["x-example"];
    const schema = { ...Object.fromEntries(keywords), ...(example !== undefined && { example }) };
    return this.schema({ schema: this.sources.derived(schema, node) });
  }
}
