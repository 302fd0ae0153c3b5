import { nearest } from "../../base/problems/nearest.js";
import { type Problem, type Span, warningAt } from "../../base/problems/problem.js";
import type { Step } from "../../language/model.js";
import type { PlannedSpec } from "../../runner/plan/plan.js";
import { readConcepts, readSpec } from "../workspace/read.js";
import { findConceptFiles, findSpecFiles } from "../workspace/spec-files.js";
import { findStepFiles } from "../workspace/step-code.js";
import type { Workspace } from "../workspace/workspace.js";
import { type ParsedFile, stepsOf } from "./source.js";
import { SpecIndex, wordsIn } from "./spec-index.js";

/** A plain name, or the start of a part of one, as in `${user.id}`. One with a fallback needs no value. */
const USE = /(?<!\$)\$\{\s*(\p{L}[\p{L}\p{M}\p{N}_-]*)((?:[.[][^{}:]*)?)\s*\}/gu;
/** Shorter names are all near each other. */
const MIN_LENGTH = 4;
/** What specrun itself, or a dialect, gives a value during the run. */
const PROVIDED =
  /^(server_url|PORT|path|header|cookie|response|mock|preload|SysProp|wiremock|getStep|TODAY.*|(Not)?Present)$/;
const MAX_WARNINGS = 100;

interface Use {
  name: string;
  /** With its parts. */
  whole: string;
  span: Span;
}

/** Warns of each `${name}` that nothing in the project can give a value, if a known name is near. */
export async function misspeltValues(
  sources: readonly ParsedFile[],
  workspace: Workspace,
  wholeIndex: () => Promise<SpecIndex>,
): Promise<Problem[]> {
  const { values, environments } = workspace.project;
  const isSet = (name: string): boolean => values.has(name) || environments.defining(name).length > 0;
  const doubted = sources
    .flatMap((source) => stepsOf(source).flatMap(usesIn))
    .filter(({ name, whole }) => name.length >= MIN_LENGTH && !PROVIDED.test(name) && !isSet(name) && !isSet(whole));
  if (!doubted.length || values.get("unknown_placeholders")?.text.trim().toLowerCase() === "keep") return [];

  const index = await wholeIndex();
  const given = index.valueNames();
  // A computer has many variables, and few have to do with tests.
  const known = [...given, ...[...values].filter(([, { source }]) => source !== "os").map(([name]) => name)];
  const unknown = doubted.filter(({ name, whole }) => !given.has(name) && !given.has(whole) && !index.mentions(name));
  const inCode = unknown.length ? await wordsOfStepCode(workspace) : new Set();
  const flagged = new Set(sources.flatMap(({ problems }) => problems.map(({ message }) => message.split(" ", 1)[0])));
  return unknown.slice(0, MAX_WARNINGS).flatMap(({ name, whole, span }) => {
    const near = inCode.has(name) || flagged.has(`\${${name}}`) ? undefined : nearest(name, known, 0.25);
    // A name with dots may be a part of a known name with dots.
    if (!near || known.some((each) => each.startsWith(`${name}.`))) return [];
    const replacement = `\${${near}${whole.slice(name.length)}}`;
    const warning = warningAt(span, `Nothing in this project gives \${${name}} a value`, `Did you mean \${${near}}?`);
    return span.text.slice(span.column - 1).startsWith("${") ? { ...warning, replacement } : warning;
  });
}

/** For `specrun check`. Unless `specs` are all that the project has, the others are read if a name is in doubt. */
export async function misspeltValuesIn(
  specs: readonly PlannedSpec[],
  workspace: Workspace,
  all: boolean,
): Promise<Problem[]> {
  const sources = [
    ...specs.map(({ source }) => source),
    ...(await readConcepts(workspace, await findConceptFiles(workspace))),
  ];
  return misspeltValues(sources, workspace, async () => {
    const index = new SpecIndex(workspace.library);
    for (const { path } of all ? [] : await findSpecFiles(workspace, []).catch(() => []))
      index.set(path, await readSpec(workspace, path));
    for (const source of sources) index.set(source.file, source);
    return index;
  });
}

/** A use in a block or a table is shown on its step. */
function usesIn({ span, args }: Step): Use[] {
  const under = args.flatMap((arg) =>
    arg.kind === "block" ? [arg.text] : arg.kind === "table" ? [arg.table.header, ...arg.table.rows].flat() : [],
  );
  // A comment after the step is not evaluated.
  const [line = ""] = span.text.split("<!--", 1);
  return [line, ...under].flatMap((text, at) =>
    text.includes("${")
      ? [...text.matchAll(USE)].map(({ 0: typed, 1: name = "", 2: parts = "", index }) => ({
          name: name.normalize(),
          whole: (name + parts).trim().normalize(),
          span: at ? span : { ...span, column: index + 1, length: typed.length },
        }))
      : [],
  );
}

async function wordsOfStepCode(workspace: Workspace): Promise<Set<string>> {
  const textOf = (path: string): string => {
    try {
      return workspace.files.readText(path);
    } catch {
      // Loading it says what is wrong.
      return "";
    }
  };
  return new Set((await findStepFiles(workspace).catch(() => [])).flatMap((path) => wordsIn(textOf(path))));
}
