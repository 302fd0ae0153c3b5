import { blockEnd, findMarkdownRanges, isStepLine, type MarkdownRange, opensBlock } from "./markdown-ranges.js";

/** What a line means. `line` and `last` count from 1; `text` is what follows the line's marker. */
export type Token = { line: number; last: number; text: string } & (
  | { kind: "blank" | "prose" | "hidden" | "tags" | "row" | "table file" | "teardown" }
  | { kind: "spec heading" | "scenario heading" }
  | { kind: "step"; block?: Block }
);

export interface Block {
  text: string;
  /** The line of its opening fence. */
  line: number;
}

export interface Lexed {
  lines: string[];
  tokens: Token[];
}

/** Reads a spec or concept file line by line, as Gauge does. The text's line end is `\n`. */
export async function lex(text: string, multilineSteps = false): Promise<Lexed> {
  const lines = text.split("\n");
  const tokens: Token[] = [];
  const start = frontMatterLength(lines);
  if (start) tokens.push({ kind: "hidden", line: 1, last: start, text: "" });
  const ranges = /```|<!--/.test(text) ? await findMarkdownRanges(lines, start) : new Map<number, MarkdownRange>();

  for (let at = start; at < lines.length; at = tokens.at(-1)?.last ?? lines.length) {
    const trimmed = (lines[at] ?? "").trim();
    const previous = tokens.at(-1);
    const range = ranges.get(at);
    const openStep = previous?.kind === "step" && !previous.block ? previous : undefined;
    const closing = range?.kind === "fence" ? range.last : openStep && opensBlock(trimmed) ? blockEnd(lines, at) : -1;

    if (openStep && closing >= 0) {
      openStep.block = { text: dedent(lines.slice(at + 1, closing)), line: at + 1 };
      openStep.last = closing + 1;
    } else if (range?.kind === "fence") {
      tokens.push({
        kind: "prose",
        line: at + 1,
        last: range.last + 1,
        text: lines.slice(at, range.last + 1).join("\n"),
      });
    } else if (trimmed.startsWith("<!--") && (range || trimmed.endsWith("-->"))) {
      tokens.push({ kind: "hidden", line: at + 1, last: (range?.last ?? at) + 1, text: "" });
    } else if (
      isUnderline(trimmed) &&
      previous?.kind === "prose" &&
      previous.line === previous.last &&
      !isUnderline(previous.text.trim())
    ) {
      const kind = trimmed[0] === "=" ? "spec heading" : "scenario heading";
      tokens[tokens.length - 1] = { kind, line: previous.line, last: at + 1, text: previous.text.trim() };
    } else {
      const token = classify(lines, at, previous);
      const continues =
        multilineSteps && token.kind === "prose" && !isUnderline(trimmed) && !isUnderline(lines[at + 1]?.trim() ?? "");
      if (openStep && continues && !opensBlock(trimmed)) {
        openStep.text += ` ${trimmed}`;
        openStep.last = at + 1;
      } else tokens.push(token);
    }
  }
  return { lines, tokens };
}

function classify(lines: readonly string[], at: number, previous: Token | undefined): Token {
  const raw = lines[at] ?? "";
  // Pasted text often starts with a character that has no width.
  const text = (raw.includes("\u200b") ? raw.replace(/^[\s\u200b]+/, "") : raw).trim();
  if (!text) return tokenAt(at, "blank", "");
  if (isStepLine(text))
    return text.endsWith("*") && /^\*(\s+\*){2,}$/.test(text)
      ? tokenAt(at, "prose", raw)
      : tokenAt(at, "step", text.slice(1).trim());
  if (text[0] === "#" && !text.startsWith("###")) {
    const scenario = text[1] === "#";
    return tokenAt(at, scenario ? "scenario heading" : "spec heading", withoutComment(text.slice(scenario ? 2 : 1)));
  }
  const tags = /^tags\s*:/i.exec(text);
  if (tags) return tokenAt(at, "tags", withoutComment(text.slice(tags[0].length)));
  if (text[0] === "|") {
    const besideRow = previous?.kind === "row" || lines[at + 1]?.trimStart().startsWith("|");
    if (besideRow || (text.length > 1 && text.endsWith("|"))) return tokenAt(at, "row", text);
  }
  const [, path] = /^table\s*:(.*\.(?:[ct]sv|json|ya?ml))$/i.exec(text) ?? [];
  if (path) return tokenAt(at, "table file", path.trim());
  if (/^_+$/.test(text)) return tokenAt(at, "teardown", text);
  if (previous?.kind === "tags" && previous.text.endsWith(",") && !isUnderline(text)) return tokenAt(at, "tags", text);
  return tokenAt(at, "prose", raw);
}

function tokenAt(at: number, kind: Token["kind"], text: string): Token {
  return { kind, line: at + 1, last: at + 1, text };
}

function isUnderline(text: string): boolean {
  return (text[0] === "=" || text[0] === "-") && /^(=+|-+)$/.test(text);
}

function withoutComment(text: string): string {
  const start = text.indexOf("<!--");
  return (start >= 0 && text.endsWith("-->") ? text.slice(0, start) : text).trim();
}

function frontMatterLength(lines: readonly string[]): number {
  if (lines[0]?.trim() !== "---") return 0;
  for (let at = 1; at < lines.length; at++) {
    const text = (lines[at] ?? "").trim();
    if (text === "---" || text === "...") return at + 1;
    // The first line was only a rule, and must not hide a scenario.
    if (isStepLine(text) || text.startsWith("##")) break;
  }
  return 0;
}

function dedent(lines: readonly string[]): string {
  let indent = Number.POSITIVE_INFINITY;
  for (const line of lines) if (line.trim()) indent = Math.min(indent, line.length - line.trimStart().length);
  return lines.map((line) => line.slice(indent)).join("\n");
}
