import { errorAt, lineSpan, type Problem, type Span, warningAt } from "../base/problems/problem.js";
import { count, quote } from "../base/words.js";
import type { TableData } from "./model.js";

/** A row's cells, trimmed, with their escapes still in them. */
export function rawCells(row: string): string[] {
  const cells: string[] = [];
  let start = 1;
  for (let at = 1; at < row.length; at++) {
    if (row[at] === "\\") at++;
    else if (row[at] === "|") {
      cells.push(row.slice(start, at).trim());
      start = at + 1;
    }
  }
  if (start < row.length) cells.push(row.slice(start).trim());
  return cells;
}

export function isSeparator(cells: readonly string[]): boolean {
  return cells.some(Boolean) && cells.every((cell) => /^(:?-+:?)?$/.test(cell));
}

/** Builds a table from adjacent `|…|` lines, the first of which is on `line`. */
export function readTable(file: string, line: number, source: readonly string[], problems: Problem[]): TableData {
  const [header = [], ...body] = source.map((row) =>
    rawCells(row.trim()).map((cell) => cell.replace(/\\([|\\])/g, "$1")),
  );
  const separator = body.findIndex(isSeparator);
  const rows = body
    .map((cells, at) => {
      if (at === separator || cells.length === header.length) return cells;
      const hint = "To put a | in a cell, write \\|.";
      return fitRow(cells, header.length, lineSpan(file, line + at + 1, source[at + 1] ?? ""), hint, problems);
    })
    .filter((_, at) => at !== separator);
  return { header: header.map((name) => name.normalize()), rows, span: lineSpan(file, line, source[0] ?? "") };
}

/** Pads a short row, and reports one of any wrong width. */
export function fitRow(cells: string[], width: number, span: Span, longHint: string, problems: Problem[]): string[] {
  const message = `This row has ${count(cells.length, "cell")}, but the header has ${width}`;
  if (cells.length > width) problems.push(errorAt(span, message, longHint));
  if (cells.length < width) problems.push(warningAt(span, message, "The missing cells count as empty."));
  return Array.from({ length: width }, (_, at) => cells[at] ?? "");
}

/** Columns are used by name, so each needs its own. */
export function headerProblems({ header, span }: TableData): Problem[] {
  if (header.includes("")) return [errorAt(span, "A column of this table has no name", "Give every column a name.")];
  const seen = new Set<string>();
  const repeated = header.find((name) => seen.size === seen.add(name).size);
  return repeated === undefined ? [] : [errorAt(span, `Two columns are named ${quote(repeated)}`, "Rename one.")];
}

/** A whole cell `<name>` or `<file:path>` stands for a value. */
export function cellReference(cell: string): { name: string } | { path: string } | undefined {
  const [, inner] = (cell[0] === "<" && /^<([^<>]+)>$/.exec(cell)) || [];
  if (inner === undefined) return undefined;
  const [, path] = /^file\s*:(.*)$/.exec(inner) ?? [];
  return path === undefined ? { name: inner.normalize() } : { path: path.trim() };
}
