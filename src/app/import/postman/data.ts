import { isObject, type Json, memberOf, textOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { parseJson, tryJson } from "../../../base/data/parse-json.js";
import { Failure } from "../../../base/problems/failure.js";
import { isError, type Problem, startOf } from "../../../base/problems/problem.js";
import { parseCsv } from "../../../language/csv.js";
import { refuseTooManyCells } from "../../../language/record-table.js";
import { withPlainLineEnds } from "../../../project/decode.js";
import type { InputFile } from "../model.js";
import type { ValueType } from "./variables.js";

export interface Data {
  columns: Map<string, ValueType>;
  /** A cell is undefined where a JSON file's row lacks the column. */
  rows: (string | undefined)[][];
  warnings: Problem[];
}

/** The CSV or JSON file that Postman's runner goes through, a row for each run of the collection. */
export async function readData(source: InputFile): Promise<Data> {
  const warnings: Problem[] = [];
  const text = withPlainLineEnds(source.text);
  const isJson = /\.json$/i.test(source.name) || /^\s*[[{]/.test(text);
  const rows = isJson ? parseJson(text, source.name) : await csvRows(text, source.name, warnings);
  if (!Array.isArray(rows) || !rows.length || !rows.every(isObject)) {
    const hint = "Give a CSV file with a header and rows, or a JSON list with an object for each row.";
    throw new Failure("This is not a data file", { span: startOf(source.name), hint });
  }
  const keys = [...new Set(rows.flatMap(Object.keys))];
  refuseTooManyCells(keys.length * rows.length, source.name);
  const cells = rows.map((row) => keys.map((key) => memberOf(row, key)));
  return {
    columns: new Map(keys.map((key, at) => [key, sharedType(cells.map((row) => row[at]))])),
    rows: cells.map((row) => row.map((cell) => (cell === undefined ? cell : textOf(cell)))),
    warnings,
  };
}

function sharedType(values: readonly (Json | undefined)[]): ValueType {
  if (values.every((value) => typeof value === "string")) return "string";
  return values.every((value) => value !== undefined && isNumber(value)) ? "number" : "json";
}

/** Postman reads a number as one, unless it is in quotes. */
async function csvRows(text: string, name: string, warnings: Problem[]): Promise<Json> {
  const { table, problems } = await parseCsv(text, name);
  const error = problems.find(isError);
  if (error) throw new Failure(error.message, error);
  for (const problem of problems) warnings.push(problem);
  const quoted = new Set(text.match(/(?<=")[\d.-]+(?=")/g));
  const read = (cell: string): Json =>
    /^-?\d+(\.\d+)?$/.test(cell) && !quoted.has(cell) ? (tryJson(cell) ?? cell) : cell;
  return table.rows.map((row) => Object.fromEntries(table.header.map((key, at) => [key, read(row[at] ?? "")])));
}
