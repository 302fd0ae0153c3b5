import { isError } from "../../../base/problems/problem.js";
import { count } from "../../../base/words.js";
import { type Finding, type Insertion, totalText } from "../../../runner/results/audit.js";
import type { AuditOutcome, AuditParams } from "../protocol.js";
import { stepsOf } from "../source.js";
import { stepTexts } from "./fixes.js";
import type { Fix, Mark } from "./results.js";
import type { RunContext } from "./run-tests.js";
import type { SavedFiles } from "./saved-files.js";
import { selectTests } from "./selection.js";
import { startWorker } from "./start-worker.js";
import type { WorkerMessage } from "./worker.js";

type Audited = Extract<WorkerMessage, { kind: "audited" }>;

/** Audits specs for the editor. The findings take the place of those of the project's last audit. */
export async function auditTests(
  { ids, all }: AuditParams,
  { documents, results, token, event }: RunContext,
): Promise<AuditOutcome> {
  const total = { changes: 0, noticed: 0 };
  const notes: string[] = [];
  let findings = 0;
  for (const { files, paths } of await selectTests(ids, documents)) {
    if (token.isCancellationRequested) break;
    const { root } = files.project;
    // With no path, the audit knows that it has seen every caller of a concept.
    const job = { paths: all ? [] : paths, environments: documents.environments, rows: {}, values: {}, audit: true };
    const note = async ({ audit, failed }: Audited): Promise<void> => {
      const marks: Mark[] = [];
      for (const finding of [...audit.findings, ...audit.notes]) marks.push(await markOf(finding, audit, files));
      results.others.set(`audit of ${root}`, marks);
      findings += marks.length;
      total.changes += audit.changes;
      total.noticed += audit.noticed;
      if (failed) notes.push(`${count(failed, "scenario")} failed and got no score.`);
    };
    const ended = await startWorker(root, job, token, {
      event,
      async message(message) {
        if (message.kind === "audited") await note(message);
        if (message.kind === "done")
          notes.push(
            ...message.problems
              .filter(isError)
              .slice(0, 1)
              .map((each) => each.message),
          );
      },
    });
    if (!ended || token.isCancellationRequested) notes.push("It ended before it was done.");
    results.changed();
  }
  return { summary: [`${totalText(total)}.`, ...notes].join(" "), findings };
}

async function markOf(finding: Finding, { requests }: Audited["audit"], files: SavedFiles): Promise<Mark> {
  const { span, fix } = finding;
  const request = requests.find(({ file, line }) => file === span?.file && line === span.line);
  const fixOf = async (insertion: Insertion | undefined, title: string): Promise<Fix[]> => {
    if (!insertion || !span) return [];
    const source = await files.source(files.pathOf(span.file));
    const lines = stepsOf(source).map((step) => step.span.line);
    const line = lines.reduce((last, each) => (each <= insertion.line ? Math.max(last, each) : last), span.line);
    const under = await files.anchor({ file: span.file, line });
    return [{ title, under, lines: insertion.lines, present: stepTexts(source, span.line) }];
  };
  const first = fix?.lines[0]?.replace(/^\s*\* /, "");
  const fixes = [
    ...(await fixOf(fix && request?.fix, "Add all the checks that this request lacks")),
    ...(await fixOf(fix, `Add: ${first}${fix?.lines.length === 1 ? "" : " …"}`)),
  ];
  return { ...(await files.mark(finding)), fixes };
}
