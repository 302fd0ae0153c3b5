import type { Content } from "../../../base/paths/content.js";
import type { Found } from "../../../base/paths/found.js";
import { jsonMatch, matchText } from "../../../base/paths/match.js";
import { Failure, Mismatch } from "../../../base/problems/failure.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { asList, asOne, foundValue } from "../../checks/values.js";
import { byJsonPath, byXPath } from "../../subjects/find.js";
import { chosen } from "../arguments.js";

const FORMATS = { JSON: "json", YAML: "yaml", XML: "xml", HTML: "html" } as const;
export type Format = (typeof FORMATS)[keyof typeof FORMATS];

export function formatOf(word: string): Format {
  return chosen(word, FORMATS, "a format");
}

export function isMarkup(format: Format): format is "xml" | "html" {
  return format === "xml" || format === "html";
}

/** For steps about lists and types, which HTML does not have. */
export function notHtml(format: Format): Format {
  if (format !== "html") return format;
  throw new Failure("This step does not work on HTML, whose nodes are only text", {
    hint: "Choose from JSON, YAML or XML.",
  });
}

/** Any text can be read as HTML, and most as one YAML string. In such a body, "should not have node" would always hold. */
export async function checkFormat(content: Content, format: Format): Promise<void> {
  const isOther =
    format === "html"
      ? !/<[a-z!]/i.test(content.text) || content.tryJson() !== undefined
      : format === "yaml" && typeof (await content.data(format)) === "string";
  if (!isOther) return;
  throw new Mismatch(`The body is not ${format === "html" ? "HTML" : "a YAML map or list"}`, {
    hint: "Check the response's status, and the format that this step names.",
  });
}

/** Every match. The step names the format, and the expression's first character names its language. */
async function matchesAt(content: Content, format: Format, expression: string): Promise<Found> {
  const path = expression.trim();
  if (isMarkup(format)) return byXPath(content, path, format);
  if (path.startsWith("$")) return byJsonPath(content, path, format);
  const values = path.startsWith("/") ? await content.jsonXPath(path, format) : await content.dottedPath(path, format);
  return { label: path, matches: values.map(jsonMatch) };
}

/** Several matches are a list, except in HTML, where the first counts, by the text that it starts with. */
export async function nodeAt({ response: { content } }: Scenario, format: Format, path: string): Promise<Found> {
  const found = await matchesAt(content, format, path);
  const [first] = found.matches;
  if (format !== "html" || !first) return asOne(found);
  const [text] =
    first.kind === "element" ? await content.xPath(`(${path})[1]/node()[1][self::text()]`, format) : [first];
  return foundValue(found.label, text ? matchText(text).trim() : "");
}

/** As `nodeAt`, but a path that can have many matches gives a list even of one. */
export async function listAt({ response }: Scenario, format: Format, path: string): Promise<Found> {
  const found = await matchesAt(response.content, format, path);
  const [first] = found.matches;
  const isList = first?.kind === "json" && Array.isArray(first.value);
  const isOpen = /^\s*(?:\$.*(?:\*|\.\.|\[\s*\?|\[[-\d\s]*[:,])|\/.*\*)/s.test(path);
  return format === "xml" || (isOpen && !isList) ? asList(found) : asOne(found);
}
