import { resolve } from "node:path";
import type { Position, Range, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { Failure } from "../../../base/problems/failure.js";
import { place, type Span } from "../../../base/problems/problem.js";
import { count } from "../../../base/words.js";
import { type Concept, lastLineOf, type Step } from "../../../language/model.js";
import { looseKey, parseFeatureStepText, parseStepText } from "../../../language/step-text.js";
import { isConcept, KEYWORD } from "../../../runner/registry/registry.js";
import { type Documents, lineOf, linesOf, type OpenFile } from "../documents.js";
import { rangeOn } from "../places.js";
import { readHeading, typedText, withArguments } from "./heading.js";
import { targetAt, usagesOf } from "./usages.js";

export async function prepareRename(
  file: OpenFile,
  position: Position,
): Promise<{ range: Range; placeholder: string }> {
  const { heading } = await conceptAt(file, position);
  return { range: rangeOn(position.line, 0, lineOf(file, position.line).length), placeholder: heading.text };
}

/** Gives a concept other words, in its heading and in each call. Its parameters may change their order or their names. */
export async function rename(
  file: OpenFile,
  position: Position,
  typed: string,
  documents: Documents,
): Promise<WorkspaceEdit> {
  const concept = await conceptAt(file, position);
  const heading = typed.trim();
  const { parameters } = concept;
  const names = readHeading(heading, file.view.registry, concept).map((arg) => ("name" in arg ? arg.name : ""));
  if (names.length !== parameters.length || names.includes("") || new Set(names).size < names.length)
    throw new Failure(`The new name must have ${count(parameters.length, "parameter")}, each as <name>.`);
  // A name that is kept follows its parameter. The new names take the places of the others, in order.
  const dropped = [...parameters.keys()].filter((at) => !names.includes(parameters[at] ?? ""));
  const order = names.map((name) => (parameters.includes(name) ? parameters.indexOf(name) : (dropped.shift() ?? 0)));

  const changes: Record<string, TextEdit[]> = {};
  const put = ({ file: name }: Span, line: number, old: string, newText: string): void => {
    const path = resolve(file.project.root, name);
    const uri = documents.uriOf(path);
    if (newText !== old) changes[uri] = [...(changes[uri] ?? []), { range: rangeOn(line - 1, 0, old.length), newText }];
  };
  const { span, text } = concept.heading;
  const renamedHeading = span.text.replace(text, () => heading);
  put(span, span.line, span.text, renamedHeading);
  for (const step of await usagesOf(concept, file))
    put(step.span, step.span.line, step.span.text, renamedCall(step, concept, heading, order));

  const renamed = new Map(order.map((old, at) => [parameters[old], names[at]]));
  const lines = await linesOf(resolve(file.project.root, span.file), file.project, documents);
  for (const step of concept.steps) {
    for (let line = step.span.line; line <= lastLineOf(step); line++) {
      const old = lines[line - 1] ?? "";
      put(span, line, old, withNames(old, line === step.span.line, renamed));
    }
  }
  return { changes };
}

async function conceptAt(file: OpenFile, position: Position): Promise<Concept> {
  const target = await targetAt(file, position);
  if (target && isConcept(target)) return target;
  throw new Failure("Only a concept can be renamed. Put the cursor on its heading, or on a step that calls it.");
}

/** The whole line, with its bullet, keyword and comment. `order` has the old place of each argument. */
function renamedCall(step: Step, concept: Concept, heading: string, order: readonly number[]): string {
  const { span, keyword } = step;
  const refuse = (why: string): Failure => new Failure(`The call at ${place(span)} ${why}.`);
  if (keyword === undefined && !span.text.includes(step.text)) throw refuse("goes on over several lines");
  // A feature's step has its row filled in, so the line itself is read.
  const start = keyword ? span.column - 1 + keyword.length : (/^\s*\*\s*/.exec(span.text)?.[0].length ?? 0);
  const [, words = "", comment = ""] = /^(.*?)(\s*(?:<!--.*-->\s*)?)$/.exec(span.text.slice(start)) ?? [];
  const { args } = keyword === undefined ? parseStepText(words) : parseFeatureStepText(words);
  const under = step.args.filter(({ kind }) => kind === "block" || kind === "table").length;
  if (args.length + under !== order.length) throw refuse("gets an argument from its row, with the quotes");
  const lastArgument = parseStepText(heading).args.at(-1);
  const endsLast = lastArgument && lastArgument.offset + lastArgument.length === heading.length;
  if (under && (!endsLast || order.slice(args.length).some((old, at) => old !== args.length + at)))
    throw refuse("has a block or a table, so that parameter must stay at the end");
  const ownKeyword = looseKey(step.key) === looseKey(concept.heading.key) ? "" : (KEYWORD.exec(words)?.[0] ?? "");
  const call = withArguments(heading, (_, at) => {
    const arg = args[order[at] ?? at];
    return arg ? typedText(words, arg) : "";
  });
  return span.text.slice(0, start) + ownKeyword + call.trimEnd() + comment;
}

/** A parameter is used as `<name>` in a step or a cell, and as `${name}` or `$name` in any text. */
function withNames(
  line: string,
  isStep: boolean,
  renamed: ReadonlyMap<string | undefined, string | undefined>,
): string {
  const now = (name: string): string => renamed.get(name) ?? name;
  const withParameters = isStep
    ? withArguments(line, (arg) =>
        "name" in arg && now(arg.name) !== arg.name ? `<${now(arg.name)}>` : typedText(line, arg),
      )
    : line.replace(/(?<=\|\s*)<([^<>|]+)>(?=\s*\|)/g, (_, name: string) => `<${now(name)}>`);
  return withParameters.replace(
    /(?<!\$)\$(?:\{([^{}.[:]+)(?=[}.[:])|([\p{L}_][\p{L}\p{M}\p{N}_]*))/gu,
    (whole, braced?: string, bare = "") =>
      braced ? `\${${now(braced)}` : now(bare) === bare ? whole : `\${${now(bare)}}`,
  );
}
