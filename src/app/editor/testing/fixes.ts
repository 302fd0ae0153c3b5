import { type CodeAction, CodeActionKind, type Range } from "vscode-languageserver";
import { lastLineOf } from "../../../language/model.js";
import { lineNow } from "../anchors.js";
import { type Documents, linesOf, type OpenFile } from "../documents.js";
import { rangeOn } from "../places.js";
import { linesUnder } from "../responses/checks.js";
import { type ParsedFile, stepAt } from "../source.js";
import { sectionAt } from "../step-lines.js";
import type { Fix, Results } from "./results.js";

/** The lines of the steps from one on, to the end of its scenario or concept. */
export function stepTexts(source: ParsedFile, line: number): string[] {
  return sectionAt(source, line)
    .filter(({ span }) => span.line >= line)
    .map(({ span }) => span.text.trim());
}

/** For each step of a fix: whether it has been added since the audit. `line` is the request's. */
export function addedSince({ lines, present }: Fix, source: ParsedFile, line: number): boolean[] {
  const now = stepTexts(source, line);
  const times = (texts: readonly string[], text: string): number => texts.filter((each) => each === text).length;
  const steps = lines.map((text) => text.trim()).filter((text) => text.startsWith("* "));
  return steps.map((text) => times(now, text) > times(present, text));
}

/** Adds the lines that an audit has found to be missing. */
export async function markFixes(
  file: OpenFile,
  { start, end }: Range,
  results: Results,
  documents: Documents,
): Promise<CodeAction[]> {
  const actions = new Map<string, CodeAction>();
  const source = await file.source();
  for (const { anchors, fixes = [] } of results.marks()) {
    const [anchor] = anchors;
    const line = fixes.length && anchor?.path === file.path ? lineNow(anchor, source) : undefined;
    if (line === undefined || line <= start.line || line > end.line + 1) continue;
    if (fixes.some((fix) => addedSince(fix, source, line).every(Boolean))) continue;
    const lines = await linesOf(file.path, file.project, documents);
    for (const fix of fixes) {
      const step = stepAt(source, lineNow(fix.under, source) ?? line);
      if (!step || addedSince(fix, source, line).some(Boolean)) continue;
      const edit = linesUnder(file.document.uri, lines, lastLineOf(step), fix.lines);
      const length = lines.at(-1)?.length ?? 0;
      const range = edit.line < lines.length ? rangeOn(edit.line, 0, 0) : rangeOn(edit.line - 1, length, length);
      actions.set(edit.text + edit.line, {
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        edit: { changes: { [edit.uri]: [{ range, newText: edit.text }] } },
      });
    }
  }
  return [...actions.values()];
}
