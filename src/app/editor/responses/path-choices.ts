import type { OpenApi, Operation } from "../../../apis/openapi/model.js";
import { Routes } from "../../../apis/openapi/routes.js";
import { childPath, isObject, type Json, jsonText, keysOf, memberOf } from "../../../base/data/json.js";
import { MASK } from "../../../base/secrets/secrets.js";
import { count } from "../../../base/words.js";
import type { Message } from "../../../runner/results/result.js";
import { jsonIn } from "./value-tree.js";

export interface PathChoice {
  path: string;
  /** Its value, or its type. */
  detail: string;
}

const MAX_PATHS = 1000;
const MAX_DEPTH = 8;
const MAX_DETAIL = 60;
/** Of a list: so many items are searched for members that the first one lacks. */
const SAMPLED = 20;

const known = new WeakMap<Message, PathChoice[]>();

/** The paths in a body, the shallowest first. A list is offered by its first item, and by all of them. */
export function pathsInBody(message: Message): PathChoice[] {
  const paths = known.get(message) ?? pathsInJson(message);
  known.set(message, paths);
  return paths;
}

function pathsInJson({ body = "", cut }: Message): PathChoice[] {
  let json: Json | undefined;
  try {
    json = cut ? undefined : jsonIn(body);
  } catch {
    // It is nested too deeply to be checked.
  }
  if (json === undefined) return [];
  const describe = (value: Json): string =>
    Array.isArray(value)
      ? `a list of ${count(value.length, "item")}`
      : isObject(value)
        ? "an object"
        : jsonText(value).slice(0, MAX_DETAIL);
  return breadthFirst<Json[]>([json], (path, values) => {
    const [first = null] = values;
    const lists = values.filter((value) => Array.isArray(value));
    const items = lists.flatMap((list) => list.slice(0, SAMPLED)).slice(0, SAMPLED);
    const keys = new Set(values.filter(isObject).flatMap((object) => keysOf(object).slice(0, MAX_PATHS)));
    const members = [...keys].map((key): [string, Json[]] => [
      childPath(path, key),
      values.map((value) => memberOf(value, key)).filter((value) => value !== undefined),
    ]);
    const children = items.length ? itemsOf(path, items.slice(0, 1), items) : members;
    return { detail: describe(first), children };
  }).filter(({ path }) => !path.includes(MASK));
}

/** The paths that an OpenAPI file gives for a request's successful response. */
export function pathsInSchema(api: OpenApi, method: string, url: string): PathChoice[] {
  const { responses = [] } = operationAt(api, method, url) ?? {};
  const response =
    responses.find(({ status }) => status[0] === "2") ?? responses.find(({ status }) => status === "default");
  const schema = response?.content.find(({ type }) => /json|\*/.test(type))?.schema;
  if (!schema) return [];
  const withParts = (start: Json | undefined): Json[] => {
    const all = new Set([api.follow(start)]);
    for (const each of all)
      for (const word of ["allOf", "oneOf", "anyOf"])
        for (const part of [each[word] ?? []].flat()) if (isObject(part)) all.add(api.follow(part));
    return [...all];
  };
  return breadthFirst<Json | undefined>(schema, (path, start) => {
    const parts = withParts(start);
    const first = (word: string): Json | undefined => parts.map((part) => memberOf(part, word)).find(Boolean);
    const members = parts
      .map((part) => memberOf(part, "properties"))
      .flatMap((properties) => (isObject(properties) ? Object.entries(properties) : []));
    const items = first("items");
    const children = items
      ? itemsOf(path, items, items)
      : [...new Map(members)].map(([key, member]): [string, Json] => [childPath(path, key), member]);
    return { detail: [first("type"), first("format")].flat().filter(Boolean).join(", "), children };
  });
}

/** The address may start with a host or a base path, so ever shorter ends of it are tried. */
function operationAt({ operations }: OpenApi, method: string, url: string): Operation | undefined {
  const routes = new Routes(operations);
  const segments = url.replace(/[?#].*/s, "").split("/");
  for (const at of segments.keys()) {
    const found = routes.find(method.trim().toUpperCase(), `/${segments.slice(at).join("/")}`, () => true);
    if (found) return found;
  }
  return undefined;
}

/** Under `[*]`, a further list is offered only as a whole, or the paths would double at each level. */
function itemsOf<T>(path: string, first: T, all: T): [string, T][] {
  const every: [string, T] = [`${path}[*]`, all];
  return path.includes("[*]") ? [every] : [[`${path}[0]`, first], every];
}

function breadthFirst<T>(
  top: T,
  open: (path: string, value: T) => { detail: string; children: [string, T][] },
): PathChoice[] {
  const queue = [{ path: "$", value: top, depth: 0 }];
  const paths: PathChoice[] = [];
  for (const { path, value, depth } of queue) {
    const { detail, children } = open(path, value);
    paths.push({ path, detail });
    for (const [child, inner] of depth < MAX_DEPTH ? children.slice(0, MAX_PATHS - queue.length) : [])
      queue.push({ path: child, value: inner, depth: depth + 1 });
  }
  // The whole body is seldom what is wanted.
  return [...paths.slice(1), ...paths.slice(0, 1)];
}
