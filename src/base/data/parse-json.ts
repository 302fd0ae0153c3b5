import { Failure, Mismatch, messageOf } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { grouped } from "../words.js";
import { type Json, type JsonObject, keyOrders } from "./json.js";
import { ExactNumber } from "./numbers.js";

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const BEFORE_COLON = /\s*:/y;
const REST_OF_NUMERIC_KEY = /\d+"\s*:/y;
/** Marks a number, or a key that is one, while it passes through JSON.parse. No document can guess it. */
const MARK = `#${Math.random().toString(36).slice(2, 10)}`;
/** Finding the line of a fault parses the text some twenty times. */
const MAX_SEARCHED = 5_000_000;

export function tooDeep(what: string): Failure {
  return new Failure(`${what} is nested deeper than the limit of ${grouped(limits.bodyNesting)} levels`, {
    hint: "Real documents are far shallower. Look for something that contains itself.",
  });
}

/** JSON.parse, with exact numbers and a limit on nesting. `what` starts the message, as in "The body". */
export function parseJson(text: string, what: string): Json {
  const value = tryJson(text, what);
  if (value !== undefined) return value;
  throw new Mismatch(`${what} is not valid JSON: ${faultOf(text)}`, {
    hint: "In JSON, names and text go in double quotes, and no comma follows the last item.",
  });
}

/** Undefined if the text is not JSON. */
export function tryJson(text: string, what = "The value"): Json | undefined {
  // A thrown error is slow, and most plain words can be told from JSON by their start.
  if (!/^\s*(?:[[{"\d-]|true|false|null)/.test(text)) return undefined;
  const marked = markNumbers(text, what);
  try {
    const value: Json = JSON.parse(marked ?? text);
    return marked === undefined ? value : unmark(value);
  } catch {
    return undefined;
  }
}

/** For text that is only passed on. The limit on nesting is for what we read, so text past it counts as JSON. */
export function isJson(text: string): boolean {
  try {
    return tryJson(text) !== undefined;
  } catch {
    return true;
  }
}

/**
 * One pass that checks the depth, and marks each number that would lose digits and each key that would lose its place.
 * Undefined if there is none.
 */
function markNumbers(text: string, what: string): string | undefined {
  let marked: string[] | undefined;
  let copied = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) {
      const first = text.charCodeAt(at + 1);
      if (first <= 0x39 && first >= 0x30 && isNumericKey(text, at + 1)) {
        marked ??= [];
        marked.push(text.slice(copied, at + 1) + MARK);
        copied = at + 1;
      }
      for (at++; at < text.length; at++) {
        const inner = text.charCodeAt(at);
        if (inner === 0x22) break;
        if (inner === 0x5c) at++;
      }
    } else if (code === 0x5b || code === 0x7b) {
      if (++depth > limits.bodyNesting) throw tooDeep(what);
    } else if (code === 0x5d || code === 0x7d) depth--;
    else if (code === 0x2d || (code >= 0x30 && code <= 0x39)) {
      const start = at;
      let fraction = false;
      let exponent = false;
      for (let next = text.charCodeAt(at + 1); ; next = text.charCodeAt(++at + 1)) {
        if (next === 0x2e) fraction = true;
        else if (next === 0x65 || next === 0x45 || next === 0x2b || next === 0x2d) exponent = true;
        else if (!(next >= 0x30 && next <= 0x39)) break;
      }
      // Up to 15 digits survive, unless the number has a spelling of its own: 1.50, -0, 0.0000001.
      const usual = !exponent && at - start < 15 && !text.startsWith("-0", start);
      if (usual && (!fraction || (text.charCodeAt(at) !== 0x30 && !text.startsWith("0.000000", start)))) continue;
      const digits = text.slice(start, at + 1);
      BEFORE_COLON.lastIndex = at + 1;
      if (String(Number(digits)) === digits || !NUMBER.test(digits) || BEFORE_COLON.test(text)) continue;
      marked ??= [];
      marked.push(`${text.slice(copied, start)}"${MARK}${digits}"`);
      copied = at + 1;
    }
  }
  return marked && marked.join("") + text.slice(copied);
}

function isNumericKey(text: string, at: number): boolean {
  REST_OF_NUMERIC_KEY.lastIndex = at;
  return REST_OF_NUMERIC_KEY.test(text);
}

function unmark(value: Json): Json {
  if (typeof value === "string") return value.startsWith(MARK) ? new ExactNumber(value.slice(MARK.length)) : value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) for (let at = 0; at < value.length; at++) value[at] = unmark(value[at] ?? null);
  else {
    const object = value as JsonObject;
    let numeric = false;
    for (const key in object) {
      const item = unmark(object[key] ?? null);
      if (item !== object[key]) object[key] = item;
      numeric ||= key.startsWith(MARK);
    }
    if (numeric) return withPlainKeys(object);
  }
  return value;
}

function withPlainKeys(marked: JsonObject): JsonObject {
  const members = Object.entries(marked).map(([key, item]) => [key.replace(MARK, ""), item] as const);
  const object = Object.fromEntries(members);
  keyOrders.set(
    object,
    members.map(([key]) => key),
  );
  return object;
}

/** V8's own message quotes a piece of the text, which could be part of a secret. This names only the place. */
function faultOf(text: string): string {
  if (!text.trim()) return "it is empty";
  try {
    JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const [, position] = / at position (\d+)(?: \(line.*)?$/.exec(message) ?? [];
    if (message.startsWith("Unexpected end") || Number(position) >= text.trimEnd().length) return "it ends too soon";
    if (position) {
      const before = text.slice(0, Number(position));
      return `the fault is at line ${before.split("\n").length}, column ${before.length - before.lastIndexOf("\n")}`;
    }
    const [, char] = /^Unexpected token '(.)'/su.exec(message) ?? [];
    if (char) return tokenFault(char) + lineOfToken(text);
  }
  return "it holds something else";
}

function tokenFault(char: string): string {
  if (char === "\u00a0") return "it has a no-break space in place of a plain one";
  // Any other character may be the first of a secret.
  return /[[\]{},:'<“”]/.test(char)
    ? `${JSON.stringify(char)} stands where it cannot`
    : "it has text that is not in double quotes";
}

/** V8 gives no position for an unexpected token. It ends the shortest start of the text that has one. */
function lineOfToken(text: string): string {
  if (text.length > MAX_SEARCHED || !text.trimEnd().includes("\n")) return "";
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (hasUnexpectedToken(text.slice(0, middle))) bad = middle;
    else good = middle;
  }
  return ` (line ${text.slice(0, good).split("\n").length})`;
}

function hasUnexpectedToken(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return messageOf(error).startsWith("Unexpected token");
  }
}
