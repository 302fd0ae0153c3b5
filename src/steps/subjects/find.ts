import { isObject } from "../../base/data/json.js";
import type { Content, DataFormat, MarkupFormat } from "../../base/paths/content.js";
import type { Found } from "../../base/paths/found.js";
import { jsonMatch, textMatch } from "../../base/paths/match.js";
import { patternOf } from "../../base/paths/pattern.js";
import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { count, listed, quote } from "../../base/words.js";
import { checkedHeader, headerValues } from "../../http/headers.js";
import type { Response } from "../../http/response.js";

export async function byJsonPath(content: Content, path: string, format?: DataFormat): Promise<Found> {
  const matches = (await content.jsonPath(path, format)).map(jsonMatch);
  if (matches.length) return { label: path, matches };
  // The last name is the likeliest mistake, so say what its parent does have.
  const [, parentPath, name = ""] =
    /^(\$[\w.[\]-]*)(?:\.([\w-]+)|\[\d+\])$/.exec(path.startsWith("$") ? path : `$.${path}`) ?? [];
  const [parent] = parentPath && !parentPath.endsWith(".") ? await content.jsonPath(parentPath, format) : [];
  const absentHint = (): string | undefined => {
    if (Array.isArray(parent))
      return `${parentPath} is a list of ${count(parent.length, "item")}. Its first is ${parentPath}[0].`;
    return isObject(parent) ? namesHint(name, Object.keys(parent), `${parentPath} has`) : undefined;
  };
  return { label: path, matches, absentHint };
}

export async function byXPath(content: Content, path: string, format?: MarkupFormat): Promise<Found> {
  return { label: path, matches: await content.xPath(path, format) };
}

export function byHeader(response: Response, name: string): Found {
  const names = (): string[] => [...new Set(response.headers.map((header) => header[0]))];
  return {
    label: `The header ${name}`,
    matches: headerValues(real(response).headers, checkedHeader(name, "")[0]).map(textMatch),
    absentHint: () => namesHint(name, names(), "The response has"),
    pickHint: `Look for one of them with Assert header "${name}": "VALUE"`,
  };
}

export function byCookie(response: Response, name: string): Found {
  if (!/^[^;=]+$/.test(name.trim()))
    throw new Failure(`${quote(name)} cannot be a cookie's name`, { hint: "Give the name alone, with no = or ;." });
  const { cookies } = real(response);
  const value = cookies.get(name.trim());
  return {
    label: `The cookie ${name}`,
    matches: value === undefined ? [] : [textMatch(value)],
    absentHint: () =>
      namesHint(name, [...cookies.keys()], "The last request's responses set") ??
      "The last request's responses set no cookie.",
  };
}

export function byRegex(response: Response, pattern: string): Found {
  if (!pattern) throw new Failure("The pattern is empty", { hint: 'Write one like "order-(\\d+)".' });
  return {
    label: `The pattern ${pattern}`,
    matches: patternOf(pattern).hits(response.text).map(textMatch),
    pickHint: "Make the pattern match only one of them",
  };
}

export function statusOf(response: Response): Found {
  return { label: "The status", matches: [textMatch(String(answered(response, "status").status))] };
}

export function bodyOf({ content, bytes }: Response): Found {
  const { text, mediaType } = content;
  return {
    label: "The body",
    matches: [{ kind: "body", text, bytes, mediaType, json: () => content.tryJson(), data: () => content.data() }],
  };
}

export function timeOf(response: Response): Found {
  return {
    label: "The response time in ms",
    matches: [textMatch(String(Math.round(answered(response, "response time").time)))],
  };
}

export function givenText(text: string): Found {
  return { label: "The value", matches: [textMatch(text)] };
}

/** A simulated body with no request before it has no status or headers, not even for a negative check. */
function real(response: Response): Response {
  if (response.status || response.kind === "request") return response;
  throw new Failure("There is only a simulated body, which has no status, headers or time", {
    hint: "Send a request first.",
  });
}

function answered(response: Response, part: string): Response {
  if (response.kind !== "request") return real(response);
  throw new Failure(`A request that a mock has received has no ${part}`, {
    hint: 'Check its method, url, headers or body. A check of the API\'s own response goes above "Receive request".',
  });
}

function namesHint(name: string, names: readonly string[], owner: string): string | undefined {
  if (!names.length) return undefined;
  const near = name && nearest(name, names);
  const some = listed(names.length > 12 ? [...names.slice(0, 12), "more"] : names);
  return `${near ? `Did you mean ${quote(near)}? ` : ""}${owner} ${some}.`;
}
