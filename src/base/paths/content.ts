import type { Document } from "@xmldom/xmldom";
import { andThen } from "../and-then.js";
import { isObject, type Json } from "../data/json.js";
import { parseJson, tryJson } from "../data/parse-json.js";
import { once } from "../once.js";
import { Mismatch } from "../problems/failure.js";
import type { DottedQuery } from "./dotted.js";
import type { DottedSyntax } from "./dotted-syntax.js";
import { compileJsonPath, type JsonQuery } from "./jsonpath.js";
import type { Match } from "./match.js";

export type DataFormat = "json" | "yaml";
export type MarkupFormat = "xml" | "html";

export const xpathEngine = once(() => import("./xpath.js"));
const yamlReader = once(() => import("../data/parse-yaml.js"));
const dottedEngine = once(() => import("./dotted.js"));
/** No JSONPath has a `#` for a part, as `people.#.name` does. */
const COUNTING = /^(?!\s*\$)(?:[^['"]*\.)?#(?:[.(]|$)/;
const LINES_TYPE = /ndjson|jsonl|json-?lines|stream\+json/;
const WHAT = "The body";

/** A body's text, parsed at most once for each format. Unless one is given, the content type picks the format. */
export class Content {
  private parsedJson: { value: Json | undefined } | undefined;
  private parsedLines: { value: Json[] | undefined } | undefined;
  private yaml: Promise<Json> | undefined;
  private xml: Promise<Document> | undefined;
  private html: Promise<Document> | undefined;

  /** A body whose JSON is at hand may leave its text to be written on first use. */
  constructor(
    private source: string | (() => string),
    /** Lower case, without parameters. */
    readonly mediaType = "",
    json?: Json,
  ) {
    if (json !== undefined) [this.parsedJson, this.parsedLines] = [{ value: json }, { value: undefined }];
  }

  get text(): string {
    if (typeof this.source !== "string") this.source = this.source();
    return this.source;
  }

  /** Undefined if the body is not JSON. */
  tryJson(): Json | undefined {
    this.parsedJson ??= { value: tryJson(this.text, WHAT) };
    return this.parsedJson.value;
  }

  /** The values, if the body is JSON lines: by its content type, or because it is several objects, one on each line. */
  lines(): Json[] | undefined {
    this.parsedLines ??= { value: this.readLines() };
    return this.parsedLines.value;
  }

  data(format: DataFormat = /ya?ml$/.test(this.mediaType) ? "yaml" : "json"): Json | Promise<Json> {
    if (format === "yaml") {
      this.yaml ??= yamlReader().then(({ parseYaml }) => parseYaml(this.nonEmptyText(), WHAT));
      return this.yaml;
    }
    const value = this.lines() ?? this.tryJson();
    if (value !== undefined) return value;
    const start = this.nonEmptyText().trimStart().charAt(0);
    if (/\p{L}/u.test(start)) {
      throw new Mismatch(`${WHAT} is not valid JSON: it is plain text`, {
        hint: 'Check the request\'s address and status. To check text, write: * Assert body contains "…"',
      });
    }
    if (start !== "<") return parseJson(this.text, WHAT);
    throw new Mismatch(`${WHAT} is not JSON: it looks like XML or HTML`, {
      hint: "Check the request's address and status, or use an xpath step.",
    });
  }

  markup(format: MarkupFormat = this.looksLikeHtml() ? "html" : "xml"): Promise<Document> {
    if (format === "html") {
      this.html ??= import("../data/html.js").then(({ parseHtml }) => parseHtml(this.nonEmptyText(), WHAT));
      return this.html;
    }
    this.xml ??= import("../data/xml.js").then(({ parseXml }) => parseXml(this.nonEmptyText(), WHAT));
    return this.xml;
  }

  async jsonPath(path: string, format?: DataFormat): Promise<Json[]> {
    return this.jsonMatches(path, format);
  }

  /** As `jsonPath`, but with no wait if the path and the body are ready, as most are. */
  jsonMatches(path: string, format?: DataFormat): Json[] | Promise<Json[]> {
    if (COUNTING.test(path)) return this.dottedPath(path, format);
    return andThen(compileJsonPath(path), (query) => andThen(this.data(format), (data) => this.applied(query, data)));
  }

  /** A path in gjson's style. It has one match or none. */
  async dottedPath(path: string, format?: DataFormat): Promise<Json[]> {
    const value = (await this.dottedQuery(path, "gjson")).inData(await this.data(format));
    return value === undefined ? [] : [value];
  }

  async dottedQuery(path: string, syntax: DottedSyntax): Promise<DottedQuery> {
    return (await dottedEngine()).compileDotted(path, syntax);
  }

  async jsonXPath(path: string, format?: DataFormat): Promise<Json[]> {
    const query = (await import("./json-xpath.js")).compileJsonXPath(path);
    return query(await this.data(format));
  }

  async xPath(path: string, format?: MarkupFormat): Promise<Match[]> {
    const query = (await xpathEngine()).compileXPath(path);
    return query(await this.markup(format));
  }

  private applied(query: JsonQuery, data: Json): Json[] {
    const matches = query(data);
    // A single line is a JSON document too, whose members a path may name.
    const only = matches.length || this.lines()?.length !== 1 ? undefined : this.tryJson();
    return isObject(only) ? query(only) : matches;
  }

  private readLines(): Json[] | undefined {
    const declared = LINES_TYPE.test(this.mediaType);
    if (!declared && (this.tryJson() !== undefined || !/^\s*\{/.test(this.text))) return undefined;
    const values: Json[] = [];
    for (const line of this.text.split("\n")) {
      if (!line.trim()) continue;
      const value = tryJson(line, WHAT);
      if (value === undefined || !(declared || isObject(value))) return undefined;
      values.push(value);
    }
    return values.length ? values : undefined;
  }

  looksLikeHtml(): boolean {
    if (this.mediaType) return this.mediaType === "text/html";
    return /^\s*<!doctype html/i.test(this.text);
  }

  /** YAML and HTML parsers take nothing for a document, in which a negative check would hold. */
  private nonEmptyText(): string {
    if (this.text.trim()) return this.text;
    throw new Mismatch(`${WHAT} is empty, so there is nothing to look in`, { hint: "Check the response's status." });
  }
}
