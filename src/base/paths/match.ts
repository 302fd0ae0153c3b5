import { type Json, textOf } from "../data/json.js";
import { tryJson } from "../data/parse-json.js";

/** One thing that a subject found. Checks judge matches, without knowing where they came from. */
export type Match = JsonMatch | XmlMatch | BodyMatch;

export interface JsonMatch {
  kind: "json";
  value: Json;
}

/**
 * Headers, cookies and the like are `text` too. `clear` empties a node in its document.
 * `hollow` marks a value that an XPath has computed and that XPath takes for false: false, 0, NaN or empty text.
 * `computed` is the type of such a value, if it is not text.
 */
export type XmlMatch = { text: string; clear?(): void; hollow?: boolean; computed?: "number" | "boolean" } & (
  | { kind: "text" | "attribute" }
  | { kind: "element"; xml(): string; canonical(): string }
);

/** Text that may also be JSON. */
export interface BodyMatch {
  kind: "body";
  text: string;
  bytes?: Buffer;
  /** Lower case, without parameters. */
  mediaType?: string;
  /** Undefined if it is not JSON. */
  json(): Json | undefined;
  /** Its lines, if it is JSON lines. */
  lines?(): Json[] | undefined;
  /** As JSON or YAML, by its content type. It throws if it is neither. */
  data(): Json | Promise<Json>;
}

export function jsonMatch(value: Json): JsonMatch {
  return { kind: "json", value };
}

export function textMatch(text: string): Match {
  return { kind: "text", text };
}

/** A string as it is, other JSON as JSON text, an element's text content. */
export function matchText(match: Match): string {
  return match.kind === "json" ? textOf(match.value) : match.text;
}

/** The JSON that a match is. Text, such as a stored value, counts only if it is a list or an object. */
export function jsonOf(match: Match): Json | undefined {
  if (match.kind === "json") return match.value;
  if (match.kind === "body") return match.lines?.() ?? match.json();
  return /^\s*[[{]/.test(match.text) ? tryJson(match.text) : undefined;
}

/** What `Save` keeps: as `matchText`, but an element as XML. */
export function savedText(match: Match): string {
  return match.kind === "element" ? match.xml() : matchText(match);
}
