import type { Nodes, TableCell } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { Failure } from "../../base/problems/failure.js";
import { lineSpan } from "../../base/problems/problem.js";
import { count } from "../../base/words.js";
import type { Field } from "./endpoint.js";

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

const markdown = unified().use(remarkParse).use(remarkGfm).freeze();

const COLUMNS = {
  name: /^((field|parameter|param|header|property) ?)?name$|^(field|parameter|param|header|key|property)$/,
  type: /^(data ?)?type$/,
  required: /^(is )?(required|mandatory)\b/,
  description: /^(description|notes?|details)$/,
};

function isRule(line: Line | undefined): boolean {
  return line !== undefined && /^[\s|:–—-]+$/.test(line.text) && /[–—-]/.test(line.text);
}

/** The tables among a section's lines, each as its header and rows. People leave out the rule and add blank lines. */
export function tablesIn(lines: readonly Line[]): Line[][] {
  const tables: Line[][] = [];
  const filled = lines.filter(({ text }) => text.trim());
  let open: Line[] | undefined;
  for (const [at, line] of filled.entries()) {
    const next = filled[at + 1];
    if (!line.text.includes("|")) open = undefined;
    else if (isRule(line)) continue;
    else if (open && !(isRule(next) && line.number > (open.at(-1)?.number ?? 0) + 1)) open.push(line);
    else if (isRule(next) || line.text.trimStart().startsWith("|")) {
      open = [line];
      tables.push(open);
    }
  }
  return tables;
}

/** The fields in a table, whose columns are found by name. */
export function fieldsOf(table: readonly Line[], file: string): Field[] {
  const [header = [], ...rows] = cellsOf(table);
  const titles = header.map((cell) => cell.text.toLowerCase().replace(/:$/, ""));
  const column = (name: keyof typeof COLUMNS): number => titles.findIndex((title) => COLUMNS[name].test(title));
  const refuse = (at: number, message: string, hint: string): Failure =>
    new Failure(message, { hint, span: lineSpan(file, table[at]?.number ?? 1, table[at]?.text ?? "") });
  if (column("name") < 0) {
    if (!rows.length) return [];
    throw refuse(0, "This table has no Name column", "Start it with a line such as | Name | Type |.");
  }
  return rows.flatMap((cells, at) => {
    // A stray | in a closing description moves no other column.
    const spills = column("description") === titles.length - 1;
    if (!spills && cells.length > titles.length) {
      const message = `This row has ${count(cells.length, "cell")}, but its table has ${count(titles.length, "column")}`;
      throw refuse(at + 1, message, "Write \\| for a | inside a cell.");
    }
    const name = cells[column("name")]?.name ?? "";
    if (/^[–—-]*$/.test(name)) return [];
    const described = spills ? cells.slice(titles.length - 1) : [cells[column("description")]];
    return {
      name,
      type: cells[column("type")]?.text || "string",
      required: /^(yes|true|y|required)$/i.test(cells[column("required")]?.text ?? ""),
      description: described.map((cell) => cell?.text ?? "").join(" | "),
    };
  });
}

interface Cell {
  text: string;
  /** As `text`, but underscores stay: `__v__` is a name, not bold. */
  name: string;
}

/** Remark gets a header of ours above the rows, so a missing or short rule loses no table. */
function cellsOf(table: readonly Line[]): Cell[][] {
  const source = ["|a|", "|-|", ...table.map(({ text }) => text.trim().replace(/^\|?/, "|"))].join("\n");
  const [parsed] = markdown.parse(source).children;
  const textOf = (node: Nodes, underscores: boolean): string => {
    const typed = source.slice(node.position?.start.offset, node.position?.end.offset);
    if (underscores && (node.type === "strong" || node.type === "emphasis") && typed.startsWith("_")) return typed;
    if ("children" in node) return node.children.map((child) => textOf(child, underscores)).join("");
    return "value" in node ? node.value : "";
  };
  const cellOf = (cell: TableCell): Cell => ({ text: textOf(cell, false).trim(), name: textOf(cell, true).trim() });
  return (parsed?.type === "table" ? parsed.children.slice(1) : []).map((row) => {
    const cells = row.children.map(cellOf);
    return cells.slice(0, cells.findLastIndex(({ text }) => text) + 1);
  });
}
