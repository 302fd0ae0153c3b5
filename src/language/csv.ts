import { codeOf, Failure } from "../base/problems/failure.js";
import { lineSpan, type Problem, type Span, startOf } from "../base/problems/problem.js";
import { listed } from "../base/words.js";
import type { TableData } from "./model.js";
import { fitRow, headerProblems } from "./tables.js";

const SEPARATORS: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs" };

interface CsvRecord {
  cells: string[];
  line: number;
}

/** Reads a CSV or TSV file as a spreadsheet saves it. Cells stay text. `delimiter` is the setting, if there is one. */
export async function parseCsv(
  source: string,
  file: string,
  delimiter?: string,
): Promise<{ table: TableData; problems: Problem[] }> {
  const { parse } = await import("csv-parse/sync");
  const declared = /^"?sep=(.)"?[,;\t]*(?=\n|$)/i.exec(source);
  const text = source.slice(declared?.[0].length ?? 0);
  const read = (separator: string, most = -1): CsvRecord[] => {
    const records: CsvRecord[] = [];
    parse(text, {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: isSpacedOut(text, separator),
      to: most,
      on_record: (cells: string[], { lines }) => {
        if (cells.some((cell) => cell.trim())) records.push({ cells, line: lines });
        return cells;
      },
    });
    return withoutTitle(records);
  };
  const separator = declared?.[1] ?? (/\.tsv$/i.test(file) ? "\t" : (delimiter ?? detectSeparator(read, file)));
  try {
    return tableOf(read(separator), file);
  } catch (error) {
    if (codeOf(error) !== "CSV_QUOTE_NOT_CLOSED") throw error;
    const hint = 'Close it. A quote inside a quoted cell is written twice: "".';
    throw new Failure("A quoted cell in this file is never closed", { span: startOf(file), hint });
  }
}

/** A header typed as "name, price" shows that the space after a separator is not part of a cell. */
function isSpacedOut(text: string, separator: string): boolean {
  const [, ...others] = (text.trimStart().split("\n", 1)[0] ?? "").split(separator);
  return separator !== "\t" && others.length > 0 && others.every((cell) => cell.startsWith(" "));
}

/** The right separator gives a header of several columns, and rows of the same width. */
function detectSeparator(read: (separator: string, most: number) => CsvRecord[], file: string): string {
  const candidates = Object.keys(SEPARATORS).flatMap((separator) => {
    try {
      const records = read(separator, 200);
      const width = records[0]?.cells.length ?? 0;
      const fit = records.filter((record) => record.cells.length === width).length / records.length;
      return width > 1 ? [{ separator, fit, width, line: records[0]?.line ?? 0 }] : [];
    } catch {
      return [];
    }
  });
  // A sign that is in every row but the header must not turn the header into a title.
  const [best, next] = candidates.sort((a, b) => b.fit - a.fit || a.line - b.line || b.width - a.width);
  if (best && next && best.fit === next.fit && best.line === next.line && best.width === next.width) {
    const names = [best, next].map(({ separator }) => SEPARATORS[separator] ?? separator);
    throw new Failure(`The columns of this file could be separated by ${listed(names, "or")}`, {
      span: startOf(file),
      hint: "Say which with the setting csv_delimiter, or with a first line such as sep=;",
    });
  }
  return best?.separator ?? ",";
}

/**
 * A title stands above a full header and its rows. It has one cell, or fewer than the header and an empty line under it.
 * Rows whose cells hold no letters are no header, so a one-column list of amounts such as 1,50 keeps its first line.
 */
function withoutTitle(records: CsvRecord[]): CsvRecord[] {
  const filled = (record: CsvRecord | undefined): number => record?.cells.filter((cell) => cell.trim()).length ?? 0;
  const [first, second] = records;
  const setApart = first && second && second.line > first.line + 1 && filled(first) < filled(second);
  const start = setApart ? 1 : records.findIndex((record) => filled(record) > 1);
  const [header, firstRow] = [records[start], records[start + 1]];
  if (start < 1 || start > 3 || !header || !firstRow || firstRow.cells.length < 2) return records;
  return header.cells.every((cell) => !cell.trim() || /\p{L}/u.test(cell)) ? records.slice(start) : records;
}

function tableOf(records: CsvRecord[], file: string): { table: TableData; problems: Problem[] } {
  const [first, ...body] = records;
  if (!first) throw new Failure(`${file} is empty`, { hint: "Give it a line of column names, then a line per row." });
  const spanOf = (record: CsvRecord): Span => lineSpan(file, record.line, "");
  const header = first.cells.map((name) => name.trim().normalize());
  // Spreadsheets write empty cells out to the last column that was ever used.
  while (header.at(-1) === "") header.pop();
  const problems: Problem[] = [];
  const rows = body.map((record) => {
    const { cells } = record;
    while (cells.length > header.length && !cells.at(-1)?.trim()) cells.pop();
    if (cells.length === header.length) return cells;
    const hint = "Put quotes around a cell that holds the separator, or set csv_delimiter.";
    return fitRow(cells, header.length, spanOf(record), hint, problems);
  });
  const table = { header, rows, span: spanOf(first), literal: true };
  return { table, problems: [...headerProblems(table), ...problems] };
}
