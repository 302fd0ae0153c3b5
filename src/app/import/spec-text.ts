import { formatText } from "../../language/format.js";
import { quoteArgument } from "../../language/step-text.js";
import { type Entry, type ImportedSpec, type Step, step } from "./model.js";
import { slug, UniqueNames } from "./names.js";
import { codeLines, headingText, proseLines } from "./prose.js";
import { type Text, typed, unevaluated } from "./text.js";

/** A spec file, already formatted. */
export function specText({ name, description, table, contexts = [], scenarios }: ImportedSpec): Promise<string> {
  const names = new UniqueNames((wanted, number) => `${wanted} (${number})`);
  const lines = [
    [
      `# ${headingText(name)}`,
      "",
      ...proseLines(description ?? ""),
      "",
      ...(table ? [...tableLines(table), ""] : []),
      ...contexts.flatMap(entryLines),
    ],
    ...scenarios.map(({ name, description, tags = [], steps }) => [
      "",
      `## ${names.take(headingText(name).normalize())}`,
      tags.length ? `tags: ${[...new Set(tags.map((tag) => slug(tag)))].join(", ")}` : "",
      "",
      ...proseLines(description ?? ""),
      "",
      ...steps.flatMap(entryLines),
    ]),
  ];
  return formatText(`${lines.flat().join("\n")}\n`);
}

function entryLines(entry: Entry): string[] {
  if (entry.kind === "step") return stepLines(entry);
  if (entry.kind === "note") return ["", ...proseLines(headingText(entry.text)), ""];
  // The step takes its text as typed. Curly quotes need no backslash in it.
  const what = headingText(entry.what).replace(/"([^"]*)"/g, "‘$1’");
  const failing = stepLines(step`To do ${unevaluated(what)}`);
  return entry.original ? [...failing, "", ...codeLines(entry.original), ""] : failing;
}

function stepLines({ words, args, block, table }: Step): string[] {
  const quoted = args.map((arg) => quoteArgument(typed(arg)));
  const line = `* ${words.map((word, at) => word + (quoted[at] ?? "")).join("")}`;
  if (table) return [line, ...tableLines([["name", "value"], ...table])];
  if (block === undefined) return [line];
  const text = typed(block);
  const lines = text.split("\n");
  // A block is dedented, and ends at its first line of three quotes.
  const fits = lines.some((each) => /^\S/.test(each)) && !lines.some((each) => each.trim() === '"""');
  if (!fits) return [`${line} ${quoteArgument(text)}`];
  return [line, ...['"""', ...lines, '"""'].map((each) => each && `  ${each}`)];
}

function tableLines([header = [], ...rows]: readonly (readonly Text[])[]): string[] {
  return [header, header.map(() => "-"), ...rows].map((row) => `|${row.map(cell).join("|")}|`);
}

/** A cell is one trimmed line, in which `<file:…>` reads a file and `<!--` starts a comment. An empty expression parts them. */
function cell(text: Text): string {
  const escaped = typed(text)
    .replace(/(?:[$#!]*!)?\n/g, (found) => `${found.length > 1 ? `\${:-${found.slice(0, -1)}}` : ""}!{urldecode:%0A}`)
    .replaceAll("<!--", () => "<${:-}!--")
    .replace(/[|\\]/g, "\\$&");
  return `${/^[\s<]/.test(escaped) ? "${:-}" : ""}${escaped}${/\s$/.test(escaped) ? "${:-}" : ""}`;
}
