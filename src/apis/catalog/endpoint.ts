import type { Failure } from "../../base/problems/failure.js";
import type { Problem } from "../../base/problems/problem.js";

/** A header, a parameter or a body field, as its description declares it. */
export interface Field {
  name: string;
  type: string;
  required: boolean;
  description: string;
  /** A body field that is sent only once someone gives it a value. */
  onRequest?: boolean;
}

/** One operation of an API, whether a doc, a config or an OpenAPI file describes it. */
export interface Endpoint {
  name: string;
  path: string;
  description: string;
  method: string;
  /** Full, or relative to `base_url`. It may hold `{name}` placeholders and `${name}` values. */
  url: string;
  /** The start of `url` that `base_url` replaces, when that is set. */
  server?: string;
  contentType: string;
  headers: Field[];
  /** Those of the path and those of the query. */
  parameters: Field[];
  bodyFields: Field[];
  /** Its body is a JSON list, and so has no fields. */
  takesList?: boolean;
  responseExample: string;
  fileName: string;
}

/** What one file describes. A broken endpoint is a failure under its name; `problems` belong to no endpoint. */
export interface Description {
  endpoints: Map<string, Endpoint | Failure>;
  problems: Problem[];
}

export const SIGN_IN = "auth-signin";
export const REFRESH = "auth-refresh";

/** Which stored token each header carries. */
export const TOKEN_HEADERS = { "access-token": "access", Authorization: "id" } as const;

export function isTokenHeader(name: string): boolean {
  return Object.keys(TOKEN_HEADERS).some((header) => header.toLowerCase() === name.toLowerCase());
}

export const PLACEHOLDER = /(?<![$#!])\{([^{}/]+)\}/g;

export function plainField(name: string, required = false): Field {
  return { name, type: "string", required, description: "" };
}

export function isAboutTokens({ name }: Endpoint): boolean {
  return name === SIGN_IN || name === REFRESH;
}

export function placeholdersIn(url: string): string[] {
  return [...new Set([...url.matchAll(PLACEHOLDER)].map(([, name = ""]) => name))];
}

/** The placeholders that decide which server is called. */
export function hostPlaceholders({ url }: Endpoint): string[] {
  return placeholdersIn(/^(?:\w+:\/\/)?[^/?]*/.exec(url)?.[0] ?? "");
}

/** A field for each placeholder in the URL, declared or not. */
export function pathFields({ url, parameters }: Endpoint): Field[] {
  return placeholdersIn(url).map((name) => ({
    ...(parameters.find((field) => field.name === name) ?? plainField(name)),
    required: true,
  }));
}

export function queryFields({ url, parameters }: Endpoint): Field[] {
  const inPath = placeholdersIn(url);
  return parameters.filter(({ name }) => !inPath.includes(name));
}

export function summaryOf({ method, path, description }: Endpoint): string {
  return `${method} ${path}${description && ` - ${description}`}`;
}
