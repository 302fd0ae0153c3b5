import { basename } from "node:path";
import { isObject, type Json, type JsonObject, textOf } from "../../base/data/json.js";
import { percentEncode } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { ProjectFiles } from "../../project/files.js";
import { type OpenApi, type Operation, type Route, readOpenApi } from "../openapi/document.js";
import type { Description, Endpoint, Field } from "./endpoint.js";

/** An OpenAPI file's operations, as endpoints. */
export async function readOperations(files: ProjectFiles, path: string): Promise<Description> {
  const api = await readOpenApi(files, path);
  const endpoints: Description["endpoints"] = new Map();
  for (const operation of api.operations) {
    const name = nameOf(operation);
    if (!endpoints.has(name)) endpoints.set(name, endpointOf(api, operation, basename(path)));
    else {
      const span = await api.sources.spanOf(operation.node, "operationId");
      const hint = "Give each an operationId of its own.";
      endpoints.set(name, new Failure(`Two operations are named ${quote(name)}`, { span, hint }));
    }
  }
  const broken = api.broken.filter(({ method }) => method !== "*");
  for (const { problem, ...route } of broken) endpoints.set(nameOf(route), new Failure(problem.message, problem));
  const named = new Set(broken.map(({ problem }) => problem));
  return { endpoints, problems: api.problems.filter((problem) => !named.has(problem)) };
}

/** Without an operationId, `GET /users/{id}` is `get-users-id`. */
function nameOf({ operationId, method, path }: Route & { operationId?: string }): string {
  return (operationId ?? [method.toLowerCase(), ...(path.match(/[\p{L}\p{N}_]+/gu) ?? [])].join("-")).normalize();
}

function endpointOf(api: OpenApi, operation: Operation, fileName: string): Endpoint {
  const { method, path, servers, requestBody, responses } = operation;
  const [server = ""] = servers;
  const fieldsIn = (...places: string[]): Field[] =>
    operation.parameters
      .filter((parameter) => places.includes(parameter.in))
      .map(({ name, schema, required, description = "" }) => ({
        name,
        type: typeIn(api, schema),
        required,
        description: firstLine(description),
      }));
  const media = requestBody?.content.find(({ type }) => /json/i.test(type)) ?? requestBody?.content[0];
  const example = responses.find(({ status }) => status.startsWith("2"))?.content[0]?.example;
  return {
    name: nameOf(operation),
    path,
    description: firstLine(operation.summary ?? operation.description ?? ""),
    method,
    // In this file, what stands before a template is text, and starts no expression.
    url: server + path.replace(/[$#!](?=\{)/g, percentEncode),
    server,
    contentType: media && !media.type.includes("*") ? media.type : "",
    headers: fieldsIn("header"),
    parameters: fieldsIn("path", "query"),
    bodyFields: bodyFields(api, media?.schema),
    takesList: typeIn(api, media?.schema) === "array",
    responseExample: example === undefined ? "" : textOf(example),
    fileName,
  };
}

function bodyFields(api: OpenApi, schema: Json | undefined): Field[] {
  const always = partsOf(api, schema, ["allOf"]);
  const required = new Set(always.flatMap((part) => (Array.isArray(part.required) ? part.required : [])));
  const fields = new Map<string, Field>();
  for (const { properties } of partsOf(api, schema)) {
    for (const [name, property] of Object.entries(isObject(properties) ? properties : {})) {
      const { readOnly, description = "" } = api.follow(property);
      const needed = required.has(name) && readOnly !== true;
      const field = {
        name,
        type: typeIn(api, property),
        required: needed,
        description: firstLine(textOf(description)),
      };
      if (!fields.has(name)) fields.set(name, { ...field, onRequest: !needed });
    }
  }
  return [...fields.values()];
}

function typeIn(api: OpenApi, schema: Json | undefined): string {
  for (const { type, properties, items } of partsOf(api, schema)) {
    const named = [type].flat().find((each) => typeof each === "string" && each !== "null");
    if (named) return textOf(named);
    if (properties || items) return properties ? "object" : "array";
  }
  return "string";
}

/** A schema, and those that it is composed of. They may form a cycle. */
function partsOf(api: OpenApi, schema: Json | undefined, keywords = ["allOf", "oneOf", "anyOf"]): JsonObject[] {
  const parts = new Set([api.follow(schema)]);
  for (const part of parts)
    for (const inner of keywords.flatMap((keyword) => part[keyword] ?? [])) parts.add(api.follow(inner));
  return [...parts];
}

function firstLine(text: string): string {
  return text.trim().split("\n", 1)[0] ?? "";
}
