import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type CodeAction, CodeActionKind, type Range } from "vscode-languageserver";
import { Failure } from "../../../base/problems/failure.js";
import { type InlineArgument, lastLineOf, type Step } from "../../../language/model.js";
import { parseStepText } from "../../../language/step-text.js";
import { cellReference } from "../../../language/tables.js";
import { isInside } from "../../../project/files.js";
import { Binder } from "../../../runner/plan/bind.js";
import { isConcept } from "../../../runner/registry/registry.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { type Documents, linesOf, type OpenFile } from "../documents.js";
import { COMMANDS, type FileEdit } from "../protocol.js";
import { isConceptPath, stepsOf } from "../source.js";
import { sectionAt } from "../step-lines.js";
import { readHeading, typedText, withArguments } from "./heading.js";

export async function extractAction(file: OpenFile, { start, end }: Range): Promise<CodeAction[]> {
  const isSelection = start.line !== end.line || (start.character === 0 && end.character > 0);
  if (!isSelection || isFeaturePath(file.path) || !(await chosenSteps(file, start.line, end.line)).length) return [];
  const title = "Extract a concept";
  return [{ title, kind: CodeActionKind.RefactorExtract, command: { title, command: COMMANDS.extractConcept } }];
}

/**
 * Moves the steps on some lines, counted from 0, into a new concept, and calls that in their place.
 * A quoted value in `name` becomes a parameter. So does each column or parameter that the steps use as `<name>`.
 */
export async function extractConcept(
  file: OpenFile,
  { first, last, name }: { first: number; last: number; name: string },
  documents: Documents,
): Promise<FileEdit[]> {
  if (isFeaturePath(file.path)) throw new Failure("A concept can be extracted from a spec, but not from a feature.");
  const steps = await chosenSteps(file, first, last);
  const [top, bottom] = [steps[0], steps.at(-1)];
  if (!top || !bottom) throw new Failure("Select the steps that the concept is to hold, and try again.");
  if (!sectionAt(await file.source(), top.span.line).includes(bottom))
    throw new Failure("Select steps of only one scenario.");
  const [fault] = new Binder(file.view.registry).bind(steps).problems;
  if (fault && !file.view.codeState) throw new Failure(`These steps would not run as a concept. ${fault.message}`);
  const lines = await linesOf(file.path, file.project, documents);
  const moved = lines.slice(top.span.line - 1, lastLineOf(bottom));
  if (moved.some((line) => /^\s*(tags|table)\s*:/i.test(line))) throw new Failure("Select only steps, and no tags.");

  const used = new Set(steps.flatMap(parametersIn));
  const named = parseStepText(name).args.flatMap((arg) => ("name" in arg ? [arg.name] : []));
  const stray = named.find((each) => !used.has(each));
  if (stray) throw new Failure(`These steps do not use <${stray}>. To make a value a parameter, write it in quotes.`);
  const call = [name.trim(), ...[...used].filter((each) => !named.includes(each)).map((each) => `<${each}>`)].join(" ");
  const values = parametersFor(readHeading(call, file.view.registry), steps, used, file);
  const asParameters = (text: string): string =>
    withArguments(text, (arg) => (arg.kind === "text" && values.get(arg.text)) || typedText(text, arg));
  const stepLines = new Set(steps.map(({ span }) => span.line - top.span.line));
  const body = moved.map((line, at) => (stepLines.has(at) ? asParameters(line) : line));

  const path = await conceptPath(file);
  const old =
    documents.textOf(path) !== undefined || existsSync(path) ? await linesOf(path, file.project, documents) : [""];
  const gap = old.at(-1) ? "\n\n" : old.at(-2)?.trim() ? "\n" : "";
  const indent = /^\s*/.exec(top.span.text)?.[0] ?? "";
  return [
    { uri: file.document.uri, line: top.span.line - 1, removedLines: moved.length, text: `${indent}* ${call}\n` },
    {
      uri: documents.uriOf(path),
      line: old.length,
      removedLines: 0,
      text: `${gap}# ${asParameters(call)}\n\n${body.join("\n")}\n`,
    },
  ];
}

async function chosenSteps(file: OpenFile, first: number, last: number): Promise<Step[]> {
  return stepsOf(await file.source()).filter(({ span }) => span.line > first && span.line <= last + 1);
}

function parametersIn({ args }: Step): string[] {
  const cells = args.flatMap((arg) => (arg.kind === "table" ? arg.table.rows.flat().map(cellReference) : []));
  return [...args, ...cells].flatMap((each) => (each && "name" in each ? [each.name] : []));
}

/** By each quoted value of a call: its `<parameter>`, named as in the first step that takes the value. */
function parametersFor(
  args: readonly InlineArgument[],
  steps: readonly Step[],
  used: ReadonlySet<string>,
  { view: { registry } }: OpenFile,
): Map<string, string> {
  const binder = new Binder(registry);
  const values = new Map<string, string>();
  // A parameter would hide a value of the same name from the steps.
  const taken = new Set([...used, ...(JSON.stringify(steps.map((step) => step.args)).match(/(?<=\$\{?)\w+/g) ?? [])]);
  for (const arg of args) {
    if (arg.kind === "parameter") continue;
    const isSame = (each: Step["args"][number]): boolean =>
      each.kind === "text" && arg.kind === "text" && each.text === arg.text;
    const step = steps.find((each) => each.args.some(isSame));
    if (!step || arg.kind !== "text" || values.has(arg.text))
      throw new Failure(
        "Each quoted value in the name must be a whole argument of one of the steps, and stand only once.",
      );
    const [match] = binder.matches(step);
    const own =
      match && (isConcept(match.target) || match.target.key) && match.target.parameters[step.args.findIndex(isSame)];
    let name = own || "value";
    for (let number = 2; taken.has(name); number++) name = `${own || "value"} ${number}`;
    taken.add(name);
    values.set(arg.text, `<${name}>`);
  }
  return values;
}

/** The same file if it holds concepts, else a concept file beside it, where those are looked for. */
async function conceptPath({ path, project, view }: OpenFile): Promise<string> {
  if (isConceptPath(path)) return path;
  const { files, settings } = view.workspace;
  const folders = (await settings.list("gauge_concepts_dir", ["."])).map((each) => files.resolveSetting(each));
  const folder = folders.some((each) => isInside(each, path)) ? dirname(path) : (folders[0] ?? project.root);
  const existing = view.conceptFiles.map(({ file }) => resolve(project.root, file));
  return existing.find((each) => dirname(each) === folder) ?? join(folder, "concepts.cpt");
}
