import { isObject, type Json, memberOf, textOf } from "../base/data/json.js";
import { parseJson } from "../base/data/parse-json.js";
import { Failure } from "../base/problems/failure.js";
import { limits } from "../base/problems/limits.js";
import { type Problem, startOf, warningAt } from "../base/problems/problem.js";
import { grouped, quote } from "../base/words.js";
import type { TableData } from "./model.js";
import { headerProblems } from "./tables.js";

/** A postcode or a phone number, from which YAML would drop the first zero or the plus. */
const CODE = /^[0+]\d+$/;

/** Reads a JSON or YAML list of objects as a table. A cell that is not text is its JSON, with all its digits. */
export async function parseRecords(text: string, file: string): Promise<{ table: TableData; problems: Problem[] }> {
  const isJson = /\.json$/i.test(file);
  const document = isJson
    ? parseJson(text, file)
    : await (await import("../base/data/parse-yaml.js")).parseYaml(text, file, undefined, CODE);
  const span = startOf(file);
  const refuse = (message: string): Failure =>
    new Failure(message, {
      span,
      hint: isJson
        ? 'Write a list with an object for each row: [{"id": 1, "name": "Ann"}, {"id": 2, "name": "Bo"}]'
        : 'Start each row with a dash, as in "- id: 1", and put its other columns under that.',
    });
  const records = rowsOf(document);
  if (!records) throw refuse(`${file} is not a list of rows`);
  if (!records.length) throw refuse(`${file} has no rows`);
  const names = new Set<string>();
  for (const [at, record] of records.entries()) {
    if (!isObject(record) || !Object.keys(record).length) throw refuse(`Row ${at + 1} of ${file} has no named columns`);
    for (const name of Object.keys(record)) names.add(name);
  }
  refuseTooManyCells(names.size * records.length, file);

  const problems: Problem[] = [];
  for (const name of names) {
    const at = records.findIndex((record) => memberOf(record, name) === undefined);
    const hint = 'Check the spelling of that name. If the cell is meant to be empty, give it the value "".';
    if (at >= 0) problems.push(warningAt(span, `Row ${at + 1} has no ${quote(name)}, so that cell is empty`, hint));
  }
  const cell = (value: Json | undefined): string => (value === undefined ? "" : textOf(value));
  const rows = records.map((record) => [...names].map((name) => cell(memberOf(record, name))));
  const table = { header: [...names].map((name) => name.trim().normalize()), rows, span, literal: true };
  return { table, problems: [...headerProblems(table), ...problems] };
}

/** Every row gets a cell for each name in any row, so a small file can make a huge table. */
export function refuseTooManyCells(cells: number, file: string): void {
  if (cells <= limits.tableCells) return;
  throw new Failure(`${file} has more cells than the limit of ${grouped(limits.tableCells)}`, {
    span: startOf(file),
    hint: "Give every row the same names, or split the file.",
  });
}

/** The list may stand under one name, as in `{"users": […]}`. */
function rowsOf(document: Json): Json[] | undefined {
  const [only, ...others] = isObject(document) ? Object.values(document) : [document];
  return Array.isArray(only) && !others.length ? only : undefined;
}
