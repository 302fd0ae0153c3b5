import { isObject, type Json, memberOf, textOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { parseJson, tryJson } from "../../../base/data/parse-json.js";
import { Failure } from "../../../base/problems/failure.js";
import { isError, startOf } from "../../../base/problems/problem.js";
import { parseCsv } from "../../../language/csv.js";
import type { InputFile } from "../model.js";
import type { ValueType } from "./variables.js";

export interface Data {
  columns: Map<string, ValueType>;
  /** A cell is undefined where a JSON file's row lacks the column. */
  rows: (string | undefined)[][];
}

/** The CSV or JSON file that Postman's runner goes through, a row for each run of the collection. */
export async function readData(source: InputFile): Promise<Data> {
  const rows = /^\s*[[{]/.test(source.text) ? parseJson(source.text, source.name) : await csvRows(source);
  if (!Array.isArray(rows) || !rows.length || !rows.every(isObject)) {
    const hint = "Give a CSV file with a header and rows, or a JSON list with an object for each row.";
    throw new Failure("This is not a data file", { span: startOf(source.name), hint });
  }
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const cells = rows.map((row) => keys.map((key) => memberOf(row, key)));
  return {
    columns: new Map(keys.map((key, at) => [key, sharedType(cells.map((row) => row[at]))])),
    rows: cells.map((row) => row.map((cell) => (cell === undefined ? cell : textOf(cell)))),
  };
}

function sharedType(values: readonly (Json | undefined)[]): ValueType {
  if (values.every((value) => typeof value === "string")) return "string";
  return values.every((value) => value !== undefined && isNumber(value)) ? "number" : "json";
}

/** Postman reads a number as one, unless it is in quotes. */
async function csvRows({ text, name }: InputFile): Promise<Json> {
  const { table, problems } = await parseCsv(text, name, ",");
  const error = problems.find(isError);
  if (error) throw new Failure(error.message, error);
  const read = (cell: string): Json =>
    /^-?\d+(\.\d+)?$/.test(cell) && !text.includes(`"${cell}"`) ? (tryJson(cell) ?? cell) : cell;
  return table.rows.map((row) => Object.fromEntries(table.header.map((key, at) => [key, read(row[at] ?? "")])));
}
