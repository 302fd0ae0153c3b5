import { isJson } from "../../base/data/parse-json.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { Header } from "../../http/headers.js";
import type { SentRequest } from "../../http/request.js";
import type { Route } from "../openapi/model.js";
import { Routes } from "../openapi/routes.js";

/** What a mock sends back. */
export interface Reply {
  status: number;
  headers: Header[];
  body: string;
}

/** What a step has told a mock to do with some requests. */
export interface Answer extends Route {
  /** The request's query must have these values. */
  query: [name: string, value: string][];
  /** Without one, the connection is dropped. */
  status?: number;
  body?: string;
  headers: Header[];
  /** In milliseconds. */
  delay: number;
  /** How many requests it is for, if not for all. */
  times?: number;
  used: number;
}

export function routeOf(typedMethod: string, typedPath: string): Pick<Answer, keyof Route | "query"> {
  const method = typedMethod.trim().toUpperCase();
  const [path = "", query] = typedPath.trim().split(/\?(.*)/s);
  if (!/^[A-Z][A-Z_-]*$/.test(method)) {
    throw new Failure(`${quote(typedMethod)} is not an HTTP method`, {
      hint: 'The method comes first, as in "POST" "/charges".',
    });
  }
  if (!path.startsWith("/") || path.includes("*")) {
    throw new Failure(`${quote(typedPath)} cannot be a mock's path`, {
      hint: 'Start it with a slash, and put a name in braces for a part that may be anything: "/charges/{id}".',
    });
  }
  return { method, path, servers: [], query: [...new URLSearchParams(query)] };
}

export function parseStatus(text: string): number {
  if (/^[2-5]\d\d$/.test(text.trim())) return Number(text);
  throw new Failure(`${quote(text)} is not a status that a mock can answer with`, {
    hint: "Write a number from 200 to 599.",
  });
}

/** For one path, answers for a number of requests are used up first, in their order. Then the latest other one counts. */
export function answerFor(answers: readonly Answer[], { method, address }: SentRequest): Answer | undefined {
  const [path = "", search] = address.target.split(/\?(.*)/s);
  const query = new URLSearchParams(search);
  const fits = (answer: Answer): boolean => answer.query.every(([name, value]) => query.getAll(name).includes(value));
  const counted = answers.filter(({ times = 0, used }) => used < times);
  const lasting = answers.filter(({ times }) => times === undefined).reverse();
  lasting.sort((a, b) => b.query.length - a.query.length);
  return new Routes(counted).find(method, path, fits) ?? new Routes(lasting).find(method, path, fits);
}

export function textReply(status: number, body: string): Reply {
  const type = isJson(body) ? "application/json" : /^\s*</.test(body) ? "application/xml" : "text/plain; charset=utf-8";
  return { status, headers: body ? [["Content-Type", type]] : [], body };
}
