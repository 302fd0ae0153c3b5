import type { Json, JsonObject } from "../../base/data/json.js";
import type { Problem } from "../../base/problems/problem.js";
import type { Sources } from "./sources.js";

/** A schema as the file has it. It may be a `$ref`, or hold some: see `OpenApi.follow`. */
export type Schema = JsonObject | boolean;

export interface OpenApi {
  version: "2.0" | "3.0" | "3.1" | "3.2";
  title?: string;
  description?: string;
  servers: string[];
  /** In the file's order, without the broken ones. */
  operations: Operation[];
  broken: BrokenOperation[];
  /** An error for each part that is broken. The rest of the file works. */
  problems: Problem[];
  /** A schema with its own `$ref` followed. Those inside it stay, and may form cycles. `true` and `false` give `{}`. */
  follow(schema: Json | undefined): JsonObject;
  sources: Sources;
}

export interface Route {
  /** In upper case. */
  method: string;
  /** With its templates: `/users/{id}`. */
  path: string;
  /**
   * With no slash at the end, and with variables filled in: first the defaults, then the other allowed values.
   * They may be relative (`/v1`). Without any, it is `[""]`.
   */
  servers: string[];
}

/** Its method is `*` if that cannot be told, and it then stands for any that no other operation has. */
export interface BrokenOperation extends Route {
  operationId?: string;
  problem: Problem;
}

export interface Operation extends Route {
  operationId?: string;
  summary?: string;
  description?: string;
  tags: string[];
  deprecated: boolean;
  /** The path's and its own. Each template in the path has one. */
  parameters: Parameter[];
  requestBody?: RequestBody;
  responses: DeclaredResponse[];
  /** Any one of the lists will do, and all of that list is needed. An empty list stands for no sign-in. */
  security: SecurityScheme[][];
  /** The operation as the file has it, for `sources.spanOf`. */
  node: JsonObject;
}

export interface Parameter {
  name: string;
  in: "path" | "query" | "header" | "cookie";
  required: boolean;
  description?: string;
  schema?: Schema;
  /** `example`, or the first of `examples`. The schema may have one too. */
  example?: Json;
  /** With the defaults filled in. It is `querystring` if the parameter stands for the whole query. */
  style: string;
  explode: boolean;
  /** Set if the value is a document, such as JSON, and has no style. */
  mediaType?: string;
}

export interface RequestBody {
  required: boolean;
  content: Media[];
}

export interface Media {
  /** As written. It may be a range, such as `text/*`. */
  type: string;
  schema?: Schema;
  /** For each item of a sequence, such as JSON lines. */
  itemSchema?: Schema;
  example?: Json;
}

export interface DeclaredResponse {
  /** "200", "4XX" or "default". */
  status: string;
  description?: string;
  headers: Parameter[];
  content: Media[];
}

export interface SecurityScheme {
  /** Its key in `securitySchemes`. */
  id: string;
  /** `apiKey`, `http`, `oauth2`, `openIdConnect` or `mutualTLS`. */
  type: string;
  /** For `http`, in lower case: `basic`, `bearer`. */
  scheme?: string;
  /** For `apiKey`. */
  name?: string;
  in?: string;
}
