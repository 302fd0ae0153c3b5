import { existsSync } from "node:fs";
import { isObject, type Json, type JsonObject, memberOf } from "../../base/data/json.js";
import { parseJson } from "../../base/data/parse-json.js";
import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { lineSpan, startOf } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { ProjectFiles } from "../../project/files.js";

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
  const text = files.readText(path);
  const whole = parsed(text, file);
  checkRepeats(text, file);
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

/** Only the last value of a name would be sent, and `generate` would drop the others. `text` is valid JSON. */
function checkRepeats(text: string, file: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: name = "", 2: colon, index } of text.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|[{}]/g)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (colon && open.at(-1)?.has(name)) {
      const span = lineSpan(file, text.slice(0, index).split("\n").length, "");
      throw new Failure(`This config has ${quote(name)} twice`, {
        span,
        hint: "Keep one. A list holds several values.",
      });
    } else if (colon) open.at(-1)?.add(name);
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
