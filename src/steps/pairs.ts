import { Failure } from "../base/problems/failure.js";
import type { Table } from "../runner/scenario/table.js";

/** The rows of a `|name|value|` table. Without that header, a first row would be lost as one. */
export function pairsOf(table: Table): [name: string, value: string][] {
  const header = table.headers.cells.map((cell) => cell.toLowerCase());
  const [name, value] = [header.indexOf("name"), header.indexOf("value")];
  if (header.length === 2 && name >= 0 && value >= 0)
    return table.rows.map(({ cells }) => [cells[name] ?? "", cells[value] ?? ""]);
  throw new Failure(`This table's header is |${table.headers.cells.join("|")}|, but |name|value| was expected`, {
    hint: "Start the table with the line |name|value|, and put one name and its value on each line under it.",
  });
}

/** A step with a one-row table, for examples. */
export function withTable(words: string, name: string, value: string): string {
  const row = (first: string, second: string): string =>
    `   | ${first.padEnd(Math.max(name.length, 4))} | ${second.padEnd(Math.max(value.length, 5))} |`;
  return [
    `* ${words}`,
    row("name", "value"),
    row("", "").replace(/(?<=\|) +/g, (space) => "-".repeat(space.length)),
    row(name, value),
  ].join("\n");
}
