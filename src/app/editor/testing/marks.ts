import { type Diagnostic, DiagnosticSeverity, type Range } from "vscode-languageserver";
import { isError } from "../../../base/problems/problem.js";
import { type Anchor, lineNow } from "../anchors.js";
import type { Documents } from "../documents.js";
import { rangeOn } from "../places.js";
import { addedSince } from "./fixes.js";
import { problemText } from "./problems.js";
import type { Mark } from "./results.js";

const MAX_MARKS = 5000;

/** What runs have found, by path. A failure in a concept marks its own line, and each line that called it. */
export async function markDiagnostics(
  marks: readonly Mark[],
  documents: Documents,
): Promise<Map<string, Diagnostic[]>> {
  const found = new Map<string, Diagnostic[]>();
  const seen = new Set<string>();
  for (const mark of marks.slice(0, MAX_MARKS)) {
    const { problem, anchors, blocked, fixes } = mark;
    const ranges = await Promise.all(anchors.map((anchor) => rangeNow(anchor, mark)));
    const [[origin], [originRange]] = [anchors, ranges];
    if (!origin || !originRange || (blocked && documents.isOpen(origin.path))) continue;
    const source = fixes && (await mark.project.source(origin.path));
    if (source && fixes.some((fix) => addedSince(fix, source, originRange.start.line + 1).every(Boolean))) continue;
    const location = { uri: documents.uriOf(origin.path), range: originRange };
    for (const [at, { path }] of anchors.entries()) {
      const range = ranges[at];
      const identity = `${path}:${range?.start.line}:${problem.message}`;
      if (!range || seen.has(identity)) continue;
      seen.add(identity);
      const list = found.get(path) ?? [];
      found.set(path, list);
      list.push({
        range,
        severity: isError(problem) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        source: fixes ? "specrun audit" : "specrun run",
        message: problemText(problem),
        relatedInformation: at ? [{ location, message: "It happened here, in the concept" }] : undefined,
      });
    }
  }
  return found;
}

/** The whole step. An editor cuts a range at the line's end. */
async function rangeNow(anchor: Anchor, { project }: Pick<Mark, "project">): Promise<Range | undefined> {
  const line = anchor.key ? lineNow(anchor, await project.source(anchor.path)) : anchor.line;
  return line === undefined ? undefined : rangeOn(line - 1, 0, 10_000);
}
