import { basename } from "node:path";
import { findMarkdownRanges } from "../../language/markdown-ranges.js";
import { fieldsOf, type Line, tablesIn } from "./doc-tables.js";
import type { Endpoint, Field } from "./endpoint.js";

interface DocLine extends Line {
  fenced: boolean;
}

const TITLES = {
  contentType: /^content[ -]?type$/,
  headers: /^(request )?headers?$/,
  parameters: /^((path|query|url|request) )?(parameters?|params)$/,
  body: /^(request )?(body( payload| parameters| fields)?|payload)$/,
  response: /^(example )?responses?( example| body)?$/,
};
type Section = keyof typeof TITLES;

/** A title of what comes back. Its table describes no part of the request. */
const OUTCOME = /^(responses?|errors?|(http )?status codes?|returns|output|results?)( \w+){0,2}:?$/i;

const METHOD = "(GET|POST|PUT|DELETE|PATCH|HEAD|OPTIONS)[*_`]*\\s+[*`<[]*";
const FULL_URL = "(https?://[^\\s`>]+)";
/** The surest first, since a description may mention another endpoint. A curl example is no method line. */
const METHOD_LINES = [
  new RegExp(`^[\\s#>*_\`-]*${METHOD}${FULL_URL}`),
  new RegExp(`^[\\s#>*_\`]*${METHOD}((?:/|\\$\\{)[^\\s\`>]*)[\\s\`>*]*$`),
  new RegExp(`(?<!-X ?|--request )\\b${METHOD}${FULL_URL}`),
];

/** Reads an endpoint doc whose line end is `\n`. Undefined if it has no method line. `file` is for messages. */
export async function parseDoc(text: string, name: string, file: string): Promise<Endpoint | undefined> {
  const lines = await linesOf(text);
  const request = requestIn(lines);
  if (!request) return undefined;
  const { method, url } = request;
  const { intro, sections } = split(lines.filter((line) => line !== request.line));
  const under = (section: Section): DocLine[][] => sections.filter(([title]) => title === section).map(([, is]) => is);
  const fields = (section: Section): Field[] => {
    const tables = under(section).flatMap((part) => {
      const found = tablesIn(part.filter(({ fenced }) => !fenced));
      // Further tables under a body describe what is nested in it.
      return section === "parameters" ? found : found.slice(0, 1);
    });
    return [...new Map(tables.flatMap((table) => fieldsOf(table, file)).map((field) => [field.name, field])).values()];
  };
  const [first = "", second = ""] = intro
    .filter((line) => !line.fenced && /[\p{L}\p{N}/]/u.test(line.text))
    .map((line) => plain(line.text));
  const hasPath = first.startsWith("/");
  return {
    name,
    path: hasPath ? first : url.replace(/^(https?:\/\/[^/]*|\$\{[^}]*\})|\?.*/g, "") || "/",
    description: hasPath || (second && !second.startsWith("/")) ? second : first,
    method,
    url,
    contentType: contentTypeIn(under("contentType").flat()),
    headers: fields("headers"),
    parameters: fields("parameters"),
    bodyFields: fields("body"),
    responseExample: exampleIn(under("response")[0] ?? []),
    fileName: basename(file),
  };
}

/** The lines without front matter, comments and the marks of fences. */
async function linesOf(text: string): Promise<DocLine[]> {
  // Word processors put non-breaking spaces between words.
  const all = text.replaceAll("\u00a0", " ").split("\n");
  const start = all[0]?.trim() === "---" ? all.findIndex((line, at) => at > 0 && line.trim() === "---") + 1 : 0;
  const ranges = await findMarkdownRanges(all, start);
  const lines: DocLine[] = [];
  for (let at = start; at < all.length; at++) {
    const range = ranges.get(at);
    const line = all[at] ?? "";
    if (range?.kind === "fence") {
      for (at++; at < range.last; at++) lines.push({ number: at + 1, text: all[at] ?? "", fenced: true });
    } else {
      const shown = line.includes("<!--") ? line.replace(/<!--.*?(-->|$)/g, "") : line;
      lines.push({ number: at + 1, text: shown, fenced: false });
      at = range?.last ?? at;
    }
  }
  return lines;
}

function requestIn(lines: readonly DocLine[]): { method: string; url: string; line: DocLine } | undefined {
  for (const pattern of METHOD_LINES) {
    for (const line of lines) {
      const [, method, url] = pattern.exec(line.text) ?? [];
      if (method && url) return { method, url: unescaped(url.replace(/\]\(.*|\*{1,3}$|(?<=[\w}])[.,;]$/, "")), line };
    }
  }
  return undefined;
}

/** A title may be a plain line right under a table, which Markdown would take for a row. So titles are found first. */
function split(lines: readonly DocLine[]): { intro: DocLine[]; sections: [Section, DocLine[]][] } {
  const intro: DocLine[] = [];
  const sections: [Section, DocLine[]][] = [];
  let current = intro;
  let open: { section: Section; level: number } | undefined;
  for (const line of lines) {
    const level = line.fenced ? 0 : (/^\s*(#+)\s/.exec(line.text)?.[1]?.length ?? 0);
    const nested = open !== undefined && open.level > 0 && level > open.level;
    // "Headers" under the heading "Response" are not the request's.
    const title = line.fenced || (nested && open?.section === "response") ? undefined : titleOf(line.text);
    if (title) {
      current = [{ ...line, text: title.rest }];
      sections.push([title.section, current]);
      open = { section: title.section, level };
    } else if (open && ((level && !nested) || (open.section !== "response" && isOutcome(line)))) current = [];
    else current.push(line);
  }
  return { intro, sections };
}

function isOutcome({ text, fenced }: DocLine): boolean {
  return !fenced && OUTCOME.test(text.replace(/[#*_`]/g, "").trim());
}

function titleOf(text: string): { section: Section; rest: string } | undefined {
  if (text.length > 200) return undefined;
  const [words = "", rest = ""] = text.replace(/[#*_`]/g, "").split(/:(.*)/);
  const title = words.trim().replace(/\s+/g, " ").toLowerCase();
  const section = (Object.keys(TITLES) as Section[]).find((each) => TITLES[each].test(title));
  return section && (section === "contentType" || !rest.trim()) ? { section, rest } : undefined;
}

function contentTypeIn(lines: readonly Line[]): string {
  const types = lines.map(({ text }) => /\b[a-z]{1,20}\/[\w.+-]+(\s*;[^|`*]+)?/i.exec(text)?.[0].trim());
  return types.find(Boolean) ?? "";
}

function exampleIn(lines: readonly DocLine[]): string {
  const start = lines.findIndex(({ fenced }) => fenced);
  const end = lines.findIndex(({ fenced }, at) => at > start && !fenced);
  const shown = start < 0 ? lines : lines.slice(start, end < 0 ? undefined : end);
  return shown
    .map(({ text }) => text)
    .join("\n")
    .replace(/^\s*[=-]{3,}\n/, "")
    .trim();
}

/** A line without the marks of a heading, and without emphasis around the whole of it. */
function plain(text: string): string {
  const line = text.trim().replace(/^#+\s*/, "");
  return unescaped(line.replace(/^(\*{1,2}|`)([^*`]*)\1$/, "$2"));
}

function unescaped(text: string): string {
  return text.replace(/\\([_*{}[\]&#.-])/g, "$1");
}
