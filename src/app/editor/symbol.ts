import type { Position, Range } from "vscode-languageserver";
import { argumentSpan } from "../../language/elements.js";
import { Binder } from "../../runner/plan/bind.js";
import type { Target } from "../../runner/registry/registry.js";
import { lineOf, type OpenFile } from "./documents.js";
import { rangeOf, rangeOn } from "./places.js";
import { stepAt } from "./source.js";
import { parametersAt, type ValueSource, valuesAt } from "./values.js";

/** What the cursor is on. */
export type SymbolAtCursor = { range: Range } & (
  | { kind: "value"; name: string; sources: ValueSource[] }
  | { kind: "function"; name: string }
  | { kind: "file"; path: string }
  | { kind: "step"; targets: Target[] }
);

/** Only an expression's opening is matched, so the inner one is found where they nest. */
const NAMES =
  /(?<!\$)\$\{\s*(?<value>(?:[^{}$:"]|:(?!-))+)\}?|(?<!!)!\{\s*(?<call>[\p{L}_][\p{L}\p{N}_.-]*)\}?|(?<!\$)\$(?<bare>[\p{L}_][\p{L}\p{M}\p{N}_]*)|(?<=\|\s{0,40})<(?<cell>[^<>|]+)>/gu;

export async function symbolAt(file: OpenFile, { line, character }: Position): Promise<SymbolAtCursor | undefined> {
  const source = await file.source();
  const text = lineOf(file, line);
  const named = (all: ValueSource[], name: string): ValueSource[] =>
    all.filter((each) => each.name === name.normalize());

  const tableFile = /^\s*table\s*:\s*(.*\.(?:[ct]sv|json|ya?ml))\s*$/i.exec(text)?.[1];
  if (tableFile) return { kind: "file", path: tableFile, range: rangeOn(line, 0, text.length) };
  for (const { 0: whole, index, groups = {} } of text.matchAll(NAMES)) {
    if (character < index || character >= index + whole.length) continue;
    const range = rangeOn(line, index, index + whole.length);
    if (groups.call) return { kind: "function", name: groups.call, range };
    const name = (groups.value ?? groups.bare ?? groups.cell ?? "").trim();
    const sources = named(valuesAt(file, source, line + 1, (await file.project.index()).stored()), name);
    if (sources.length || groups.value) return { kind: "value", name, sources, range };
  }

  const step = stepAt(source, line + 1);
  if (!step) return undefined;
  for (const arg of step.args) {
    if (arg.kind !== "parameter" && arg.kind !== "file" && arg.kind !== "table file") continue;
    const range = rangeOf(argumentSpan(step, arg));
    if (character < range.start.character || character >= range.end.character) continue;
    if (arg.kind !== "parameter") return { kind: "file", path: arg.path, range };
    const sources = named(parametersAt(source, line + 1), arg.name);
    if (sources.length) return { kind: "value", name: arg.name, sources, range };
  }
  const { registry } = file.view;
  if (!new Binder(registry).isKnown(step)) return undefined;
  return { kind: "step", targets: registry.match(step).map(({ target }) => target), range: rangeOf(step.span) };
}
