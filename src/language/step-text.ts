import { remembered } from "../base/once.js";
import type { InlineArgument } from "./model.js";

/** Stands for an argument in a step's key. No file that we read can hold it. */
export const SLOT = "\0";

export interface StepText {
  key: string;
  args: InlineArgument[];
  /** An opening `"` or `<` with no end. */
  unclosedAt?: number;
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t" };
const SPECIAL = /["“„<\\]/g;
const FEATURE_OPENER = /["“„]|<(?:file|table):/g;
/** Many steps come only once. Forgetting them soon spares the garbage collector. */
const RECENT_STEPS = 300;

/** Splits `Pay "5" to <who>` into its words and arguments. It also reads definitions' phrases. */
export const parseStepText: (text: string) => StepText = remembered(readStep, RECENT_STEPS);

/** The same for a step of a feature, where a backslash, a lone quote and any `<…>` but a file are plain text. */
export function parseFeatureStepText(text: string): StepText {
  const args: InlineArgument[] = [];
  let key = "";
  let at = 0;
  for (FEATURE_OPENER.lastIndex = 0; ; FEATURE_OPENER.lastIndex = at) {
    const offset = FEATURE_OPENER.exec(text)?.index ?? -1;
    let end = offset < 0 ? -1 : closingOf(text, offset);
    // The backslash of "C:\logs\" is no escape, if no other quote could close it.
    if (end < 0 && text[offset] === '"') end = text.indexOf('"', offset + 1);
    if (end < 0) return { key: tidy(key + text.slice(at)), args };
    key += text.slice(at, offset) + SLOT;
    at = end + 1;
    const quoted = { kind: "text", text: text.slice(offset + 1, end), offset, length: at - offset } as const;
    args.push(text[offset] === "<" ? argumentAt(text, offset, end) : quoted);
  }
}

function readStep(text: string): StepText {
  const args: InlineArgument[] = [];
  let key = "";
  let at = 0;
  let typographic = true;
  for (;;) {
    SPECIAL.lastIndex = at;
    // The copy has no room to spare, and a large suite keeps one for each step.
    if (!SPECIAL.test(text)) return { key: tidy(key + text.slice(at)), args: args.slice() };
    const offset = SPECIAL.lastIndex - 1;
    key += text.slice(at, offset);
    const char = text.charAt(offset);
    const next = text.charAt(offset + 1);
    at = offset + 1;

    if (char === "\\") {
      const escapes = next !== "" && '"{}<>\\'.includes(next);
      key += escapes ? next : char;
      at += Number(escapes);
    } else if (text.startsWith("<!--", offset)) {
      const end = text.indexOf("-->", offset);
      if (end < 0) return { key: tidy(key), args };
      key = key.trimEnd();
      at = end + 3;
    } else if (char === "<" ? isComparison(text, at) : char !== '"' && !typographic) {
      key += char;
    } else {
      const end = closingOf(text, offset);
      if (end >= 0) {
        args.push(argumentAt(text, offset, end));
        key += SLOT;
        at = end + 1;
      } else if (char === '"' || char === "<") {
        return { key: tidy(key + text.slice(offset)), args, unclosedAt: offset };
      } else {
        typographic = false;
        key += char;
      }
    }
  }
}

/** The form in which keys are compared when no key is exactly the same. */
export const looseKey: (key: string) => string = remembered((key) => key.toLowerCase().replace(/\s+/g, " "));

/** A value as a quoted argument. Expressions in it stay live. */
export function quoteArgument(value: string): string {
  return `"${value.replace(/\\(?=["\\nt{}<>\n\t]|$)|"/g, "\\$&").replace(/[\n\t]/g, (char) => (char === "\n" ? "\\n" : "\\t"))}"`;
}

function unescapeArgument(raw: string): string {
  return raw.includes("\\") ? raw.replace(/\\(["\\nt{}<>])/g, (_, char: string) => ESCAPES[char] ?? char) : raw;
}

/** Whether the `<` before `at` is only a sign, as in `a < b` or `a <= b`. */
function isComparison(text: string, at: number): boolean {
  return /^[\s=]?$/.test(text.charAt(at)) && !/^\s+(file|table)\s*:/.test(text.slice(at, at + 100));
}

/** Steps with the same words share one key. */
const tidy = remembered((key) => {
  if (!/[^\0-~]/.test(key)) return key.trim();
  return key
    .replace(/[\u00a0\u2007\u202f]/g, " ")
    .replace(/[\u200b\ufeff]/g, "")
    .normalize()
    .trim();
});

/** Word processors change some quotes and not others, so either kind closes the other if its own never comes. */
function closingOf(text: string, start: number): number {
  const opener = text.charAt(start);
  if (opener === "<") return find(text, start + 1, ">");
  const end = find(text, start + 1, opener === '"' ? '"' : opener === "„" ? "“”" : "”");
  return end >= 0 ? end : find(text, start + 1, opener === '"' ? "”" : '"');
}

function find(text: string, from: number, closers: string): number {
  for (let at = from; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === "\\") at++;
    else if (char === closers[0] || char === closers[1]) return at;
  }
  return -1;
}

function argumentAt(text: string, offset: number, end: number): InlineArgument {
  const raw = text.slice(offset + 1, end);
  const length = end + 1 - offset;
  if (text[offset] !== "<") return { kind: "text", text: unescapeArgument(raw), offset, length };
  // A path takes no escapes, so that resources\new.txt is what it seems.
  const [, prefix, path = ""] = /^\s*(file|table)\s*:(.*)$/s.exec(raw) ?? [];
  if (prefix) return { kind: prefix === "file" ? "file" : "table file", path: path.trim(), offset, length };
  return { kind: "parameter", name: unescapeArgument(raw).normalize(), offset, length };
}
