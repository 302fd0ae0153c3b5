import { readElements } from "./elements.js";
import { lex, type Token } from "./lexer.js";
import { isSeparator, rawCells } from "./tables.js";

/**
 * Tidies a spec or concept file whose line end is `\n`: headings, bullets, tags, tables and blank lines.
 * Prose, comments, blocks and the text of steps stay as typed.
 */
export async function formatText(text: string, multilineSteps = false): Promise<string> {
  const { lines, tokens } = await lex(text, multilineSteps);
  const output: string[] = [];
  const blankLine = (): void => {
    if (output.length && output.at(-1) !== "") output.push("");
  };
  let previous: Token | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    const source = lines.slice(token.line - 1, token.last);
    const first = (source[0] ?? "").trim();
    if (token.kind === "blank") blankLine();
    else if (token.kind === "spec heading" || token.kind === "scenario heading") {
      const marker = token.kind === "spec heading" ? "#" : "##";
      blankLine();
      output.push(`${marker} ${source.length > 1 ? first : first.slice(marker.length).trim()}`.trimEnd());
      if (tokens[at + 1]?.kind !== "tags") blankLine();
    } else if (token.kind === "step") {
      output.push(`* ${first.slice(1).trim()}`.trimEnd(), source.slice(1).join("\n"));
      if (source.length === 1) output.pop();
    } else if (token.kind === "tags") output.push(tidyTags(first));
    else if (token.kind === "row") {
      const rows = [token.text];
      while (tokens[at + 1]?.kind === "row") rows.push(tokens[++at]?.text ?? "");
      output.push(tidyTable(rows, previous?.kind === "step" ? "   " : ""));
    } else if (token.kind === "teardown") output.push(first);
    else if (source.length) output.push(source.join("\n"));
    if (token.kind !== "blank") previous = token;
  }
  if (output.at(-1) === "") output.pop();
  const formatted = output.length ? `${output.join("\n")}\n` : "";
  // Moving a line can change what its neighbours mean, in rare files. Those are left as they are.
  return (await meaningOf(formatted, multilineSteps)) === (await meaningOf(text, multilineSteps)) ? formatted : text;
}

/** Everything that a run depends on, without places. */
async function meaningOf(text: string, multilineSteps: boolean): Promise<string> {
  const { elements } = await readElements(text, "", multilineSteps);
  return JSON.stringify(elements, (key, value: unknown) => (key === "span" || key === "lastLine" ? undefined : value));
}

function tidyTags(line: string): string {
  const [, list] = /^tags\s*:(.*)$/i.exec(line) ?? [];
  if (list === undefined || list.includes("<!--")) return line;
  return `tags: ${list
    .split(",")
    .map((tag) => tag.trim())
    .join(", ")}`.trimEnd();
}

function tidyTable(source: readonly string[], indent: string): string {
  const rows = source.map(rawCells);
  const separator = rows.findIndex((cells, at) => at > 0 && isSeparator(cells));
  const rule = separator > 0 ? rows.splice(separator, 1)[0] : undefined;
  const widths: number[] = [];
  for (const cells of rows)
    for (const [at, cell] of cells.entries()) widths[at] = Math.max(widths[at] ?? 1, widthOf(cell));
  const [header = "", ...body] = rows.map(
    (cells) => `|${cells.map((cell, at) => ` ${cell}${" ".repeat((widths[at] ?? 0) - widthOf(cell))} |`).join("")}`,
  );
  const dashes = (rows[0] ?? []).map((_, at) => {
    const mark = (aligned: boolean | undefined): string => (aligned ? ":" : "-");
    return `${mark(rule?.[at]?.startsWith(":"))}${"-".repeat(widths[at] ?? 1)}${mark(rule?.[at]?.endsWith(":"))}|`;
  });
  return [header, `|${dashes.join("")}`, ...body].map((line) => indent + line).join("\n");
}

/** Columns on screen: East Asian letters and emoji take two, and combining marks none. */
function widthOf(text: string): number {
  const wide = text.match(
    /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu,
  );
  return [...text.replace(/\p{M}/gu, "")].length + (wide?.length ?? 0);
}
