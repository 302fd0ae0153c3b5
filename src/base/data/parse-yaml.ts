import type { Event, ScalarEvent } from "js-yaml";
import { once } from "../once.js";
import { Failure, Mismatch } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { grouped } from "../words.js";
import { type Json, type JsonObject, textOf } from "./json.js";
import { numberFrom } from "./numbers.js";
import { tooDeep } from "./parse-json.js";

type Library = typeof import("js-yaml");

export const yamlLibrary: () => Promise<Library> = once(() => import("js-yaml"));
/** How many values aliases may add to a document. */
const ALIASED_VALUES = 1_000_000;

/** Gives a string's value. `quoted` tells `"5"` from a bare word. */
export type ReadString = (text: string, quoted: boolean) => Json;

/** YAML as the JSON that it stands for, with exact numbers and bounded aliases. What fits `asText` is never a number. */
export async function parseYaml(
  text: string,
  what: string,
  readString: ReadString = (string) => string,
  asText?: RegExp,
): Promise<Json> {
  const yaml = await yamlLibrary();
  const { SCALAR, ALIAS, SEQUENCE, MAPPING, POP } = yaml.EVENT_ID;
  const events = yamlEvents(yaml, text, what);
  const lineOf = (event: Event | undefined): number => lineAt(text, startOfEvent(event));

  const anchors = new Map<string, { value: Json; size: number; height: number }>();
  // The first event opens the document.
  let [next, size, aliased, deepest] = [1, 0, 0, 0];
  const read = (depth: number): Json => {
    const event = events[next++];
    if (event?.type === ALIAS) {
      const anchor = anchors.get(text.slice(event.anchorStart, event.anchorEnd));
      if (!anchor) throw invalid(what, `the alias on line ${lineOf(event)} names no anchor that ends above it`);
      size += anchor.size;
      aliased += anchor.size;
      deepest = Math.max(deepest, depth + anchor.height);
      if (deepest > limits.bodyNesting) throw tooDeep(what);
      if (aliased <= ALIASED_VALUES) return anchor.value;
      throw new Failure(`${what} has aliases that multiply past the limit of ${grouped(ALIASED_VALUES)} values`, {
        hint: "Look for aliases of aliases.",
      });
    }
    if (event?.type !== SCALAR && event?.type !== SEQUENCE && event?.type !== MAPPING) return null;
    if (event.type !== SCALAR && depth >= limits.bodyNesting) throw tooDeep(what);
    const sizeBefore = size++;
    const deepestBefore = deepest;
    deepest = depth;
    let value: Json;
    if (event.type === SCALAR) value = scalarValue(yaml, text, event, readString, asText);
    else value = event.type === SEQUENCE ? readList(depth + 1) : readMap(depth + 1);
    if (event.anchorStart >= 0) {
      const name = text.slice(event.anchorStart, event.anchorEnd);
      anchors.set(name, { value, size: size - sizeBefore, height: deepest - depth });
    }
    deepest = Math.max(deepest, deepestBefore);
    return value;
  };
  const readList = (depth: number): Json[] => {
    const items: Json[] = [];
    while (events[next]?.type !== POP) items.push(read(depth));
    next++;
    return items;
  };
  const readMap = (depth: number): JsonObject => {
    const own: JsonObject = {};
    let merged: [string, Json][] | undefined;
    while (events[next]?.type !== POP) {
      const start = events[next];
      const key = textOf(read(depth));
      const value = read(depth);
      if (key === "<<") {
        const maps = [value].flat().reverse();
        merged = [...maps.flatMap((map) => Object.entries(map ?? {})), ...(merged ?? [])];
      } else if (Object.hasOwn(own, key)) throw invalid(what, `the key on line ${lineOf(start)} is repeated`);
      else if (key !== "__proto__") own[key] = value;
      else Object.defineProperty(own, key, { value, enumerable: true, writable: true, configurable: true });
    }
    next++;
    return merged ? Object.fromEntries([...merged, ...Object.entries(own)]) : own;
  };
  const value = read(0);
  if (events.length > next + 1) throw invalid(what, "it holds several documents");
  return value;
}

/** The text as a flat list: each list and map is opened by one event and closed by another. */
export function yamlEvents(yaml: Library, text: string, what: string): Event[] {
  const parse = (input: string): Event[] => yaml.parseEvents(input, { maxDepth: limits.bodyNesting + 2 });
  try {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof yaml.YAMLException && /deficient|non-printable|JSON character/.test(error.reason)))
        throw error;
      // Events hold offsets, so values are still read from the real text. `fast` would skip their line breaks.
      return parse(withinTheRules(text)).map((event) => ("fast" in event ? { ...event, fast: false } : event));
    }
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(what);
    if (!(error instanceof yaml.YAMLException)) throw error;
    if (error.reason.includes("maxDepth")) throw tooDeep(what);
    // The rest of the reason may quote the text, which could be part of a secret.
    const line = lineAt(text, error.mark?.position);
    throw invalid(what, `${error.reason.split(/: |\n| "/)[0]} (line ${line})`, text.split("\n", line).at(-1));
  }
}

/**
 * YAML forbids a closing bracket right under its key, and stray control characters, but most tools take both.
 * This gives a text of the same length, with each such bracket on the line above and a letter for each such character.
 */
function withinTheRules(text: string): string {
  const lines = text.replace(/[^\P{Cc}\t\r\n]/gu, "x").split("\n");
  const joined = lines.map((line, at) => {
    const opensText = /(^|\s)[|>][-+\d]*\s*$/.test(line);
    if (!/^ *[\]}]/.test(lines[at + 1] ?? "") || !line.trim() || opensText) return `${line}\n`;
    const comment = line.indexOf(" #", line.search(/\S/));
    const end = comment < 0 || /["']/.test(line.slice(comment)) ? undefined : comment;
    return line
      .slice(0, end)
      .trimEnd()
      .padEnd(line.length + 1);
  });
  return joined.join("").slice(0, text.length);
}

function lineAt(text: string, offset = 0): number {
  return text.slice(0, offset).split("\n").length;
}

/** Its offset in the text. */
export function startOfEvent(event: Event | undefined): number {
  if (!event || !("anchorStart" in event)) return 0;
  return Math.max(0, "start" in event ? event.start : "valueStart" in event ? event.valueStart : event.anchorStart);
}

function invalid(what: string, why: string, line = ""): Mismatch {
  const unseen = /^ *\t/.test(line) ? "starts with a tab" : /(^ *|[:-])\u00a0/.test(line) && "has a no-break space";
  return new Mismatch(`${what} is not valid YAML: ${why}`, {
    hint: unseen
      ? `That line ${unseen}. Type plain spaces there.`
      : "Check its indentation, and quote text with : or #.",
  });
}

function scalarValue(yaml: Library, text: string, event: ScalarEvent, readString: ReadString, asText?: RegExp): Json {
  const source = yaml.getScalarValue(text, event);
  const quoted = event.style !== yaml.SCALAR_STYLE.PLAIN;
  const typed =
    event.tagStart < 0 ? !quoted : /^!!(int|float|bool|null)$/.test(text.slice(event.tagStart, event.tagEnd));
  if (!typed || asText?.test(source)) return readString(source, quoted);
  if (/^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(source)) return numberFrom(source);
  const { value } = yaml.CORE_SCHEMA.resolveImplicitScalarTag(source);
  if (typeof value === "string") return readString(value, quoted);
  // JSON has no infinity, so that stays as typed.
  return typeof value === "number" && !Number.isFinite(value) ? source : (value as Json);
}
