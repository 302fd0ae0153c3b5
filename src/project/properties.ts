import { errorAt, lineSpan, type Problem, type Span, warningAt } from "../base/problems/problem.js";

export interface Property {
  key: string;
  value: string;
  /** The value before its escapes were read. */
  written?: string;
  /** It has no source line, since that may hold a secret. */
  span: Span;
}

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const HINT = "Write \\\\ for a backslash, or use / in a path.";
/** A line that is a property by itself. */
const ENTRY = /^[\w.-]+ = /;

/** Reads Java's properties syntax from text whose line end is `\n`. */
export function parseProperties(text: string, file: string): { properties: Property[]; problems: Problem[] } {
  const properties: Property[] = [];
  const problems: Problem[] = [];
  const lines = text.split("\n");
  for (let at = 0; at < lines.length; at++) {
    let line = (lines[at] ?? "").trimStart();
    if (!line || line.startsWith("#") || line.startsWith("!")) continue;
    const span = lineSpan(file, at + 1, "");
    const parts: string[] = [];
    while (isContinued(line)) {
      parts.push(line.slice(0, -1));
      if (/[\w:]\\$/.test(line) && ENTRY.test(lines[at + 1] ?? ""))
        problems.push(warningAt(span, "The \\ at the end of this line makes the next line part of its value", HINT));
      line = (lines[++at] ?? "").trimStart();
    }
    const entry = parts.join("") + line;
    const end = keyEnd(entry);
    const unescaped = (raw: string): string =>
      raw.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) => {
        if (code === "u") problems.push(errorAt(span, "\\u must be followed by four hexadecimal digits", HINT));
        return code.length === 5 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);
      });
    const value = withoutTrailingSpace(entry.slice(end).replace(/^\s*[=:]?\s*/, ""));
    properties.push({ key: unescaped(entry.slice(0, end)).normalize(), value: unescaped(value), written: value, span });
  }
  return { properties, problems };
}

function isContinued(line: string): boolean {
  let slashes = 0;
  while (line[line.length - 1 - slashes] === "\\") slashes++;
  return slashes % 2 === 1;
}

function keyEnd(entry: string): number {
  let at = 0;
  while (at < entry.length && !/[\s=:]/.test(entry.charAt(at))) at += entry[at] === "\\" ? 2 : 1;
  return at;
}

/** Space at a line's end cannot be seen, so it counts only when escaped. */
function withoutTrailingSpace(value: string): string {
  const trimmed = value.trimEnd();
  return isContinued(trimmed) ? value.slice(0, trimmed.length + 1) : trimmed;
}
