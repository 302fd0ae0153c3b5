import type { Span } from "../../base/problems/problem.js";
import { isCredentialHeader, MASK } from "../../base/secrets/secrets.js";
import { isCredentialSetting } from "../../http/auth/credentials.js";
import type { TableData } from "../../language/model.js";
import type { Binding } from "../../project/project.js";
import type { Workspace } from "../workspace/workspace.js";
import type { OpenFile } from "./documents.js";
import { conceptAt, isSpec, type ParsedFile, scenarioAt } from "./source.js";
import type { Stored } from "./spec-index.js";

/** Where a `${name}` gets its value. */
export interface ValueSource {
  name: string;
  /** As in "A column of the spec's table". */
  what: string;
  span?: Span;
  /** As it is written, and not masked yet. Unknown for what a run works out. */
  text?: string;
}

/** Values that are worked out from a response or a mock. The words in capitals are to be filled in. */
export const RESPONSE_VALUES: readonly [usage: string, help: string][] = [
  ["path[PATH]", "What a JSONPath or an XPath finds in the last response."],
  ["header[NAME]", "A header of the last response."],
  ["cookie[NAME]", "A cookie that the last request's responses set."],
  ["mock[NAME]", 'The address of a mock, from "Start mock" or from properties.'],
  ["response[RECORDED].path[PATH]", 'What a path finds in a response kept by "Record response as".'],
  ["response[RECORDED].header[NAME]", 'A header of a response kept by "Record response as".'],
  ["response[RECORDED].status", 'The status of a response kept by "Record response as".'],
];

const BINDINGS: Partial<Record<Binding["source"], string>> = {
  property: "A property",
  "env file": "From a .env file",
  os: "An environment variable of this computer",
  "session file": "Stored in the session file by an earlier run",
};
const MAX_CELLS = 5;
/** In an address of any kind, unless it is only the name of another value. */
const ADDRESS_PASSWORD = /(:\/\/[^\s/:@]*:)(?!\$\{[^}]*\}@)[^\s/]+@/g;

/** What `<name>` may be on a line, counted from 1: a concept's parameters, or the tables' columns. */
export function parametersAt(source: ParsedFile, line: number): ValueSource[] {
  if (!isSpec(source)) {
    const concept = conceptAt(source, line);
    const what = "A parameter of this concept";
    return concept?.parameters.filter(Boolean).map((name) => ({ name, what, span: concept.heading.span })) ?? [];
  }
  return [...columnsOf(scenarioAt(source, line)?.table, "scenario"), ...columnsOf(source.table, "spec")];
}

/**
 * Every source of a value on a line, the one that wins first. `stored` holds the project's Store and Save steps.
 * Nothing is evaluated, since a function may have effects.
 */
export function valuesAt(
  { view }: OpenFile,
  source: ParsedFile,
  line: number,
  stored: readonly Stored[],
): ValueSource[] {
  const { project, scenario, files } = view.workspace;
  const owner = isSpec(source) ? scenarioAt(source, line) : conceptAt(source, line)?.heading;
  const above = stored.filter(({ span }) => span.file === source.file && span.line < line).reverse();
  const nearby = ({ span }: Stored): boolean => span.line > (owner?.span.line ?? 0);
  const byStep = (each: Stored): ValueSource => ({ ...each, what: "Stored by a step" });
  const { path: session } = project.session;
  const bound = [...project.values].map(([name, { source: from, span, text }]) => ({
    name,
    what: `${BINDINGS[from] ?? "Set by specrun"}${from === "session file" && session ? `, in ${files.display(session)}` : ""}`,
    span,
    text,
  }));
  return [
    ...above.filter(nearby).map(byStep),
    ...(owner && "outline" in owner ? [] : parametersAt(source, line)),
    ...above.filter((each) => !nearby(each)).map(byStep),
    ...bound,
    ...(scenario.settings.has("server_command")
      ? [{ name: "server_url", what: "The address of the server that server_command starts" }]
      : []),
    ...stored.filter(({ span }) => span.file !== source.file).map(byStep),
  ];
}

/** A secret's name hides all of its value, however short, and whatever it is made of. */
export function shownText({ name, text }: ValueSource, { run, redactor }: Workspace): string | undefined {
  if (text === undefined) return undefined;
  const [, header = ""] = /(?:^|\.)header\.(.+)$/.exec(name) ?? [];
  return run.secrets.hides(name) || isCredentialSetting(name) || isCredentialHeader(header)
    ? MASK
    : redactor.problem({ severity: "warning", message: text.replace(ADDRESS_PASSWORD, `$1${MASK}@`) }).message;
}

function columnsOf(table: TableData | undefined, owner: string): ValueSource[] {
  return (table?.header ?? []).map((name, at) => {
    const cells = table?.rows.slice(0, MAX_CELLS + 1).map((row, index) => (index < MAX_CELLS ? row[at] : "…"));
    return { name, what: `A column of the ${owner}'s table`, span: table?.span, text: cells?.join("\n") };
  });
}
