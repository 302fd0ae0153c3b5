import { isObject, type Json, type JsonObject, jsonText, memberOf } from "../../base/data/json.js";
import type { Config, ConfigFile } from "./config-file.js";
import { type Endpoint, type Field, pathFields, queryFields } from "./endpoint.js";
import { startingValue } from "./field-types.js";

/** `own` with a starting value for each field that it lacks. */
export function completed(endpoint: Endpoint, own?: Config): Config {
  const filled = (values: JsonObject = {}, fields: Field[], start = (_: Field): Json => ""): JsonObject => {
    const missing = fields.filter(({ name }) => !Object.hasOwn(values, name));
    return { ...values, ...Object.fromEntries(missing.map((field) => [field.name, start(field)])) };
  };
  const ownHeaders = Object.keys(own?.headers ?? {}).map((name) => name.toLowerCase());
  const headers = endpoint.headers.filter(({ name }) => !ownHeaders.includes(name.toLowerCase()));
  const bodyFields = endpoint.bodyFields.filter(({ onRequest }) => !onRequest);
  const body = own ? own.body : endpoint.takesList ? [] : {};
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
