import { isObject, type Json, jsonText, typeOf } from "../../base/data/json.js";
import { isNumber } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { calendarTime, timeIn } from "../../base/data/times.js";
import { isCredentialHeader, isSecretName, MASK } from "../../base/secrets/secrets.js";
import { escapeExpressions } from "../../language/expression/parse.js";
import { quoteArgument } from "../../language/step-text.js";

/** A value in a response, and where it is. */
export interface CheckTarget {
  subject: "jsonpath" | "xpath" | "header" | "status";
  /** The path, or the header's name. `jsonPathOf` writes a JSON path. */
  path: string;
  /** The member's, element's or header's own name, which tells an id or a secret. */
  name: string;
  /** A string, unless the subject is a JSON path. */
  value: Json;
  /** For a value in a list: the path of all its like, with `[*]`, and what that finds. */
  every?: { path: string; values: readonly Json[] };
  /** It is known to be a secret, or to differ in the next run. Names and forms that say so are found here. */
  secret?: boolean;
  varies?: boolean;
  /** What the spec wrote to send this value, such as `${name}` or `<city>`. */
  expression?: string;
}

export interface WrittenCheck {
  /** `value` compares it, `shape` checks its type, format or length, and `every` checks all its like. */
  kind: "value" | "shape" | "every" | "save";
  /** The step, without its bullet. */
  step: string;
}

/** The formats that are told from a value. Each pattern is narrower than the format. */
const FORMATS: [name: string, test: (text: string) => boolean][] = [
  ["uuid", (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)],
  [
    "date-time",
    (text) => /^.{10}T\d\d:\d\d:[0-5]\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/.test(text) && calendarTime(text) !== undefined,
  ],
  ["date", (text) => text.length === 10 && calendarTime(text) !== undefined],
  ["email", (text) => /^\w+([.+-]\w+)*@([a-z\d]+(-[a-z\d]+)*\.)+[a-z]+$/i.test(text)],
  ["uri", (text) => /^https?:\/\/[\w.-]+(:\d+)?([/?]([\w./?=&:~+,-]|%[\dA-F]{2})*)?$/i.test(text)],
];

const VARYING_NAME =
  /(^| )(ids?|uu?id|guid|etag|sha\d*|hash|nonce|cursor|timestamp|elapsed|duration|took|uptime|latency|revision)$|(^| )(at|ms)$|^(date|created|updated|expires|last modified|age)$/;

/** Whether a value is likely to differ in the next run: a generated id, a time or a token. */
export function mayVary(name: string, value: Json): boolean {
  if (typeof value !== "string" && !isNumber(value)) return false;
  const words = name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[\W_]+/g, " ")
    .trim()
    .toLowerCase();
  if (VARYING_NAME.test(words)) return true;
  const text = String(value);
  const time = timeIn(text);
  if (time !== undefined) return Math.abs(time - Date.now()) < 400 * 86_400_000;
  return /[\da-f]{8}-[\da-f]{4}-|\d{4}-\d\d-\d\dT\d|^eyJ[\w-]+\.|(?<![a-z\d])(?=[a-z]*\d)[a-z\d]{20}/i.test(
    text.slice(0, 500),
  );
}

/** Text as an argument in which nothing is evaluated. */
export function quoteLiteral(text: string): string {
  return quoteArgument(escapeExpressions(text));
}

/** JSON in which nothing could be taken for a comment, a line end or a placeholder of another tool. */
export function safeJson(value: Json, indent = 0): string {
  return jsonText(value, indent).replace(/"(?:[^"\\]|\\.)*"/g, (string) =>
    string.replace(
      /<(?=!--)|(?<![$#!])\{(?=\{?\w+\})|[\x7f-\xa0\u00ad\u200b-\u200f\u2028-\u202f\u2066-\u2069\ufeff]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
    ),
  );
}

/** Whether a value holds nothing that is secret or will differ, so that it can be written into a spec. */
export function isWritable(name: string, value: Json): boolean {
  if (Array.isArray(value)) return value.every((item) => isWritable(name, item));
  if (isObject(value)) return Object.entries(value).every(([key, item]) => isWritable(key, item));
  return !isSecret(name, value) && !mayVary(name, value);
}

function isSecret(name: string, value: Json): boolean {
  if (value === null || typeof value === "boolean" || value === "") return false;
  return isSecretName(name) || isCredentialHeader(name) || (typeof value === "string" && value.includes(MASK));
}

/** The steps that check or save a value, the best first. The editor, the audit and hints all write them here. */
export function writeChecks(target: CheckTarget): WrittenCheck[] {
  const { subject, path, name, value, every } = target;
  if (subject === "status") return [{ kind: "value", step: `Assert status "${value}"` }];
  const at = (where: string): string => `${subject} ${quoteLiteral(where)}`;
  const isJson = subject === "jsonpath";
  const steady = (each: Json): boolean => !target.secret && !target.varies && isWritable(name, each);
  const offers: [WrittenCheck["kind"], string | false | undefined][] = [];
  const check = (kind: WrittenCheck["kind"], words: string | false | undefined): void =>
    void offers.push([
      kind,
      words && (kind === "every" ? `Assert every ${at(every?.path ?? "")} ${words}` : `Assert ${at(path)} ${words}`),
    ]);

  if (target.expression) {
    const { expression } = target;
    const written = /^<[^<>]+>$/.test(expression) ? expression : quoteArgument(expression);
    check("value", `${isJson && typeof value !== "string" ? "=" : "is"} ${written}`);
  } else if (Array.isArray(value) && value.length) {
    check("shape", `has length "${value.length}"`);
    const items = shapeCheck(value, true);
    offers.push(["every", items && `Assert every ${at(path)} ${items}`]);
    check("value", steady(value) && valueCheck(value, isJson));
    check("shape", "is not empty");
  } else check("value", steady(value) && valueCheck(value, isJson, name));
  check("shape", shapeCheck([value], isJson, !target.secret && !isSecret(name, value)));
  if (every) {
    const same = every.values.every((each) => jsonText(each) === jsonText(value));
    check("every", same && steady(value) && valueCheck(value, isJson));
    check("every", shapeCheck(every.values, isJson));
  }
  const key = name
    .replace(/[^\p{L}\d_]+/gu, "_")
    .replace(/^_+|_+$/g, "")
    .replace(/^(?=\d|$)/, "value");
  offers.push(["save", `Save ${at(path)} as "${key}"`]);
  return offers.flatMap(([kind, step]) => (step ? [{ kind, step }] : []));
}

function valueCheck(value: Json, isJson: boolean, name = ""): string | undefined {
  if (value === null || typeof value === "boolean") return `is ${value}`;
  const json = safeJson(value);
  if (typeof value !== "string") return `= ${quoteLiteral(json)}`;
  const isPlain = !/\\[^"\\nt]/.test(json.replaceAll("\\\\", ""));
  // "is" would take the number 12 for the string "12".
  if (isJson) return isPlain && tryJson(value) === undefined ? `is ${quoteLiteral(value)}` : `= ${quoteLiteral(json)}`;
  if (!isPlain) return undefined;
  return /^content-type$/i.test(name)
    ? `starts with ${quoteLiteral(value.split(";")[0] ?? "")}`
    : `is ${quoteLiteral(value)}`;
}

/** The narrowest check of form that all the values pass. */
function shapeCheck(values: readonly Json[], isJson: boolean, byFormat = true): string | undefined {
  const [format] =
    (byFormat && FORMATS.find(([, test]) => values.every((value) => typeof value === "string" && test(value)))) || [];
  if (format) return `has format "${format}"`;
  if (!isJson) return values.every((value) => String(value).trim()) ? "is not empty" : "exists";
  const types = new Set(values.map(typeOf));
  if (types.has("number")) types.delete("integer");
  const [type] = types;
  return types.size === 1 && type !== "null" ? `type "${type}"` : undefined;
}
