import { isObject, type Json, jsonText, typeOf } from "../../base/data/json.js";
import { isNumber, isNumeric } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { calendarTime, timeIn } from "../../base/data/times.js";
import { isCredentialHeader, isSecretName, MASK } from "../../base/secrets/secrets.js";
import { wordsOf } from "../../base/words.js";
import { escapeExpressions } from "../../language/expression/parse.js";
import { quoteArgument } from "../../language/step-text.js";

/** A value in a response, and where it is. */
export interface CheckTarget {
  subject: "jsonpath" | "xpath" | "header" | "status" | "body";
  /** The path, or the header's name. `jsonPathOf` writes a JSON path. */
  path: string;
  /** The member's, element's or header's own name, which tells an id or a secret. */
  name: string;
  /** A string, unless the subject is a JSON path. */
  value: Json;
  /** For a value in a list: the path of all its like, with `[*]`, and what that finds. */
  every?: { path: string; values: readonly Json[] };
  /** Values that it has in other responses, which a check of its shape must accept too. */
  others?: readonly Json[];
  /** It is known to be a secret. A name that says so is found here. */
  secret?: boolean;
  /** Whether it will differ in the next run. If that is not given, its name and its form decide. */
  varies?: boolean;
  /** What the spec wrote to send this value, such as `${name}`. */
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
  if (VARYING_NAME.test(wordsOf(name))) return true;
  const text = String(value);
  const time = timeIn(text);
  if (time !== undefined) return Math.abs(time - Date.now()) < 400 * 86_400_000;
  return /[\da-f]{8}-[\da-f]{4}-|\d{4}-\d\d-\d\dT\d|^eyJ[\w-]+\.|(?<![a-z\d])(?=[a-z]*\d)[a-z\d]{20}/i.test(
    text.slice(0, 500),
  );
}

/** Text as an argument in which nothing is evaluated. */
export function quoteLiteral(text: string): string {
  return quoteArgument(escapeLiteral(text));
}

/** Text as it must be typed to stay as it is, and to raise no warning about `{name}`. */
export function escapeLiteral(text: string): string {
  return escapeExpressions(text).replace(/(?<![$#!])\{(\s*[\p{L}_][\p{L}\d_.-]*\s*)\}/gu, "{${:-$1}}");
}

/** JSON in which nothing could be taken for a comment or a line end, and no character is invisible. */
export function safeJson(value: Json, indent = 0): string {
  return jsonText(value, indent).replace(/"(?:[^"\\]|\\.)*"/g, (string) =>
    string.replace(
      /<(?=!--)|[\x7f-\xa0\u00ad\u200b-\u200f\u2028-\u202f\u2066-\u2069\ufeff]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
    ),
  );
}

/** Whether a value holds nothing that is secret or will differ, so that it can be written into a spec. */
function isWritable(name: string, value: Json): boolean {
  if (Array.isArray(value)) return value.every((item) => isWritable(name, item));
  if (isObject(value)) return Object.entries(value).every(([key, item]) => isWritable(key, item));
  return !isSecretValue(name, value) && !mayVary(name, value);
}

export function isSecretValue(name: string, value: Json): boolean {
  if (value === null || typeof value === "boolean" || value === "") return false;
  if (Array.isArray(value) && !value.length) return false;
  return isSecretName(name) || isCredentialHeader(name) || (typeof value === "string" && value.includes(MASK));
}

/** The steps that check or save a value, the best first. The editor, the audit and hints all write them here. */
export function writeChecks(target: CheckTarget): WrittenCheck[] {
  const { subject, path, name, value, every, expression, others = [] } = target;
  const secret = target.secret || isSecretValue(name, value);
  const steady = !secret && (target.varies === undefined ? isWritable(name, value) : !target.varies);
  if (subject === "status") return steady ? [{ kind: "value", step: `Assert status "${value}"` }] : [];
  const at = (where: string): string => (subject === "body" ? subject : `${subject} ${quoteLiteral(where)}`);
  const isJson = subject === "jsonpath";
  const offers: WrittenCheck[] = [];
  const offer = (kind: WrittenCheck["kind"], words: string | false | undefined, where = path): void => {
    // An element's own type is "element".
    const text = subject === "xpath" && words === 'type "number"' && !/(\/@[^/]+|\))$/.test(where) ? "/text()" : "";
    if (words) offers.push({ kind, step: `Assert ${kind === "every" ? "every " : ""}${at(where + text)} ${words}` });
  };

  const exact = expression
    ? `${isJson && typeof value !== "string" ? "=" : "is"} ${quoteArgument(expression)}`
    : steady && valueCheck(value, isJson, name);
  const isFilled = (each: Json): boolean => Array.isArray(each) && each.length > 0;
  const shape = (values: readonly Json[]): string | undefined =>
    values.every(isFilled) ? "is not empty" : shapeCheck(values, isJson, name, !secret);
  if (Array.isArray(value) && value.length) {
    offer("shape", !target.varies && `has length "${value.length}"`);
    offer("every", !every && shapeCheck(value, true, name, !secret));
  }
  offer("value", exact);
  offer("shape", shape([value, ...others]));
  if (every) {
    const same = expression || every.values.every((each) => jsonText(each) === jsonText(value));
    offer("every", same ? exact : false, every.path);
    offer("every", shape([...every.values, ...others]), every.path);
  }
  const key = name
    .replace(/[^\p{L}\d_]+/gu, "_")
    .replace(/^_+|_+$/g, "")
    .replace(/^(?=\d|$)/, "value");
  return [...offers, { kind: "save", step: `Save ${at(path)} as "${key}"` }];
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

/** The format that all the values have, if it can be told. */
export function formatOf(values: readonly Json[]): string | undefined {
  if (!values.length) return undefined;
  return FORMATS.find(([, test]) => values.every((value) => typeof value === "string" && test(value)))?.[0];
}

/** The same text for values that the same checks of shape accept. */
export function formOf(value: Json): string {
  return formatOf([value]) ?? (typeof value === "string" && isNumeric(value) ? "digits" : typeOf(value));
}

/** The narrowest check of form that all the values pass. */
function shapeCheck(values: readonly Json[], isJson: boolean, name: string, byFormat: boolean): string | undefined {
  const format = byFormat && formatOf(values);
  if (format) return `has format "${format}"`;
  if (!isJson && values.every((value) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(String(value)))) return 'type "number"';
  if (!isJson && values.every((value) => isNumeric(String(value).trim()))) return 'matches "^\\s*-?[\\d.]+"';
  if (!isJson) return values.every((value) => String(value).trim()) ? "is not empty" : "exists";
  // An id stays whole, but an amount that is whole today need not be.
  const typeName = (value: Json): string =>
    typeOf(value).replace("integer", / id$|^id$/.test(wordsOf(name)) ? "integer" : "number");
  const [type, ...more] = new Set(values.map(typeName));
  return !more.length && type !== "null" ? `type "${type}"` : undefined;
}
