import { existsSync } from "node:fs";
import { Failure } from "../problems/failure.js";
import { nearest } from "../problems/nearest.js";
import { lineSpan, startOf } from "../problems/problem.js";
import type { ProjectFiles } from "../project/files.js";
import { isObject, type Json, type JsonObject, jsonText, memberOf } from "../query/json.js";
import { parseJson } from "../query/parse-json.js";
import { quote } from "../support/words.js";
import { type Endpoint, type Field, pathFields, queryFields } from "./endpoint.js";
import { startingValue } from "./field-types.js";

/** What a user filled in for an endpoint, under the names that the file has. It is not evaluated yet. */
export type Config = { headers: JsonObject; path_params: JsonObject; query_params: JsonObject; body: Json };

const PARTS = ["headers", "path_params", "query_params", "body"];

export interface ConfigFile {
  /** All of the file, with any keys that the user added. */
  whole: JsonObject;
  config: Config;
}

/** Undefined if there is no such file. */
export function readConfig(files: ProjectFiles, path: string): ConfigFile | undefined {
  if (!existsSync(path)) return undefined;
  const file = files.display(path);
  const whole = parsed(files.readText(path), file);
  const object = (value: Json | undefined, what: string): JsonObject => {
    if (isObject(value)) return value;
    if (value === undefined || value === null) return {};
    throw new Failure(`${what} must be a JSON object`, { span: startOf(file), hint: 'Write it as {"name": "value"}.' });
  };
  const top = object(whole, "A config");
  const config = object(memberOf(top, "config"), '"config"');
  checkKeys(top, config, file);
  const part = (name: string): JsonObject => object(memberOf(config, name), `"${name}"`);
  return {
    whole: top,
    config: {
      ...config,
      headers: part("headers"),
      path_params: part("path_params"),
      query_params: part("query_params"),
      body: Object.hasOwn(config, "body") ? (config.body ?? null) : {},
    },
  };
}

/** Users may add keys of their own, but values under a mistyped or misplaced one would silently not be sent. */
function checkKeys(top: JsonObject, config: JsonObject, file: string): void {
  const refuse = (key: string, hint: string): never => {
    throw new Failure(`What is under ${quote(key)} would not be sent`, { span: startOf(file), hint });
  };
  const holdsValues = ([, value]: [string, Json]): boolean => isObject(value) && Object.keys(value).length > 0;
  for (const [key] of Object.entries(top).filter(holdsValues)) {
    if (PARTS.includes(key)) refuse(key, 'Move it into "config".');
    if (!Object.hasOwn(top, "config") && nearest(key, ["config"])) refuse(key, 'Did you mean "config"?');
  }
  for (const [key] of Object.entries(config).filter(holdsValues)) {
    if (PARTS.includes(key)) continue;
    const meant = nearest(key, PARTS) ?? PARTS.find((part) => part === `${key}_params`);
    if (meant && !Object.hasOwn(config, meant)) refuse(key, `Did you mean ${quote(meant)}?`);
  }
}

function parsed(text: string, file: string): Json {
  try {
    return parseJson(text, "This config");
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // The line itself is not shown, since it may hold a password.
    const span = lineSpan(file, Number(/at line (\d+)/.exec(error.message)?.[1] ?? 1), "");
    throw new Failure(error.message, { ...error.explanation, span });
  }
}

/** `own` with a starting value for each field that it lacks. */
export function completed(endpoint: Endpoint, own?: Config): Config {
  const filled = (values: JsonObject = {}, fields: Field[], start = (_: Field): Json => ""): JsonObject => {
    const missing = fields.filter(({ name }) => !Object.hasOwn(values, name));
    return { ...values, ...Object.fromEntries(missing.map((field) => [field.name, start(field)])) };
  };
  const ownHeaders = Object.keys(own?.headers ?? {}).map((name) => name.toLowerCase());
  const headers = endpoint.headers.filter(({ name }) => !ownHeaders.includes(name.toLowerCase()));
  const bodyFields = endpoint.bodyFields.filter(({ onRequest }) => !onRequest);
  const body = own ? own.body : {};
  return {
    ...own,
    headers: filled(own?.headers, headers),
    path_params: filled(own?.path_params, pathFields(endpoint)),
    query_params: filled(own?.query_params, queryFields(endpoint)),
    body: isObject(body) ? filled(body, bodyFields, ({ type }) => startingValue(type)) : body,
  };
}

export function configText(endpoint: Endpoint, old: ConfigFile | undefined): string {
  const described: JsonObject = {
    path: endpoint.path,
    description: endpoint.description,
    method: endpoint.method,
    url: endpoint.url,
    content_type: endpoint.contentType,
    headers: endpoint.headers.map(({ name, type, description }) => ({ name, type, description })),
    parameters: endpoint.parameters.map(({ name, type, required, description }) => ({
      name,
      type,
      required,
      description,
    })),
    body_params: endpoint.bodyFields.map(({ name, type }) => ({ name, type })),
    response_example: endpoint.responseExample,
    file_name: endpoint.fileName,
  };
  return `${jsonText({ ...old?.whole, endpoint: described, config: completed(endpoint, old?.config) }, 2)}\n`;
}

/** The endpoint that a config describes, for one whose doc is not there. */
export function endpointInConfig(name: string, { whole }: ConfigFile): Endpoint | undefined {
  const described = memberOf(whole, "endpoint");
  const text = (key: string, holder: Json | undefined = described): string => {
    const value = memberOf(holder, key);
    return typeof value === "string" ? value : "";
  };
  const fields = (key: string): Field[] => {
    const list = memberOf(described, key);
    return (Array.isArray(list) ? list : []).map((item) => ({
      name: text("name", item),
      type: text("type", item),
      required: memberOf(item, "required") === true,
      description: text("description", item),
    }));
  };
  if (!text("method") || !text("url")) return undefined;
  return {
    name,
    path: text("path") || text("url"),
    description: text("description"),
    method: text("method").toUpperCase(),
    url: text("url"),
    contentType: text("content_type"),
    headers: fields("headers"),
    parameters: fields("parameters"),
    bodyFields: fields("body_params"),
    responseExample: text("response_example"),
    fileName: text("file_name"),
  };
}
