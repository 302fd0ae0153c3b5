import { statSync } from "node:fs";
import { Failure, problemOf } from "../base/problems/failure.js";
import { limits } from "../base/problems/limits.js";
import { lineSpan, type Problem, startOf, warningAt } from "../base/problems/problem.js";
import { showSize } from "../base/words.js";
import type { ProjectFiles } from "./files.js";
import type { Property } from "./properties.js";

// The dotenv package and Node's own reader skip a bad line in silence, and cut a password short at a #.

const START = /^\s*(?:export\s+)?([\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*)\s*(?:=|:(?=\s))/u;
const QUOTED = /^(?:"((?:\\.|[^"\\])*)"|'([^']*)'|`([^`]*)`)[ \t]*(?:#[^\n]*)?$/s;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r" };
/** As a word processor or a chat program leaves a value. */
const CURLY = /^\s*[“”„‘’].*[“”‘’"'](?:\s|$)/;
const CLOSE_IT = `End the value with the quote that starts it, within the limit of ${limits.envValueLines} lines.`;

/** Reads `NAME=value` lines from text whose line end is `\n`. Nothing in a value is expanded. */
export function parseEnvFile(text: string, file: string): { properties: Property[]; problems: Problem[] } {
  const properties: Property[] = [];
  const problems: Problem[] = [];
  const lines = text.split("\n");
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (/^\s*(#|$)/.test(line)) continue;
    // It has no source line, since that may hold a secret.
    const span = lineSpan(file, at + 1, "");
    const [start, key] = START.exec(line) ?? [];
    const read = start === undefined ? undefined : valueAt(line.slice(start.length), lines, at);
    if (key && read) {
      properties.push({ key: key.normalize(), value: read.value, span });
      at = read.lastLine;
      if (CURLY.test(line.slice(start?.length))) {
        const hint = 'Type plain quotes, as in NAME="two words". To keep the curly ones, put plain quotes around them.';
        problems.push(warningAt(span, `${key} is in curly quotes, which count as part of its value`, hint));
      }
    } else if (key) problems.push(warningAt(span, `${key} is skipped: its quote is not closed`, CLOSE_IT));
    else
      problems.push(
        warningAt(span, "This line is skipped: it sets no value", "Write NAME=value, or start a comment with #."),
      );
  }
  return { properties, problems };
}

function valueAt(rest: string, lines: readonly string[], at: number): { value: string; lastLine: number } | undefined {
  let text = rest.trimStart();
  const mark = text.charAt(0);
  if (!/["'`]/.test(mark)) return { value: (rest.split(/\s#/, 1)[0] ?? "").trim(), lastLine: at };
  const first = text.trimEnd();
  for (let last = at; last < Math.min(lines.length, at + limits.envValueLines); last++) {
    if (last > at) text += `\n${lines[last]}`;
    const [whole, double, single, ticked] = (lines[last]?.includes(mark) && QUOTED.exec(text)) || [];
    const unescaped = double?.replace(/\\([nr"\\])/g, (_, char: string) => ESCAPES[char] ?? char);
    if (whole) return { value: unescaped ?? single ?? ticked ?? "", lastLine: last };
    // As in "C:\temp\" or 'it's'.
    if (first.length > 1 && first.endsWith(mark)) return { value: first.slice(1, -1), lastLine: at };
  }
  return undefined;
}

/** A line that `parseEnvFile` reads back as this very value. */
export function envFileLine(name: string, value: string): string {
  if (/^[\w.+/=@-]+$/.test(value)) return `${name}=${value}`;
  return `${name}="${value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
}

/** A file that was asked for by name. It throws if that cannot be read. */
export function readEnvFile(path: string, files: ProjectFiles): Property[] {
  if (files.sizeOf(path) > limits.envFileSize) {
    throw new Failure(`${files.display(path)} is larger than the limit of ${showSize(limits.envFileSize)}`, {
      hint: "Keep a long value in a file of its own, and read it with !{file:NAME}.",
    });
  }
  const { properties, problems } = parseEnvFile(files.readText(path), files.display(path));
  for (const problem of problems) files.warn(problem);
  return properties;
}

/** The root's `.env` may belong to another tool: it may be a Python environment's folder, or encrypted. */
export function readRootEnvFile(path: string, files: ProjectFiles): Property[] {
  try {
    return statSync(path).isFile() ? readEnvFile(path, files) : [];
  } catch (error) {
    files.warn({ ...problemOf(error, startOf(files.display(path))), severity: "warning" });
    return [];
  }
}
