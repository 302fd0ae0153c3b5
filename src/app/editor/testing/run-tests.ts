import type { CancellationToken } from "vscode-languageserver";
import { errorAt, isError } from "../../../base/problems/problem.js";
import { type ReportedProblem, type ScenarioResult, titleOf } from "../../../runner/results/result.js";
import { lineNow } from "../anchors.js";
import type { Documents } from "../documents.js";
import { uriOf } from "../places.js";
import type { RunEvent, RunOutcome, RunParams, TestProblem } from "../protocol.js";
import { comparedIn, problemText } from "./problems.js";
import { recordedIn } from "./record.js";
import { lastBeforeTeardown, type Mark, type Results } from "./results.js";
import { type Selection, selectTests, selectUpTo } from "./selection.js";
import { startWorker } from "./start-worker.js";
import type { Verdict, WorkerMessage } from "./worker.js";

export interface RunContext {
  documents: Documents;
  results: Results;
  token: CancellationToken;
  event(event: RunEvent): void;
}

/** Runs tests for the editor, one project after another. */
export async function runTests({ ids = [], upTo, debug = false }: RunParams, context: RunContext): Promise<RunOutcome> {
  const { documents, token } = context;
  const outcome: RunOutcome = { problems: [] };
  for (const selection of upTo ? [await selectUpTo(upTo, documents)] : await selectTests(ids, documents))
    if (!token.isCancellationRequested) await new ProjectRun(selection, context, outcome).run(debug);
  return outcome;
}

class ProjectRun {
  private readonly outside: Mark[] = [];
  /** A spec may run both before and after the others, and a pass there must not hide a failure. */
  private readonly failed = new Set<string>();

  constructor(
    private readonly selection: Selection,
    private readonly context: RunContext,
    private readonly outcome: RunOutcome,
  ) {}

  async run(debug: boolean): Promise<void> {
    const { files, paths, rows, upTo } = this.selection;
    const { documents, token, event, results } = this.context;
    const { root } = files.project;
    const { settings } = (await files.project.ready()).workspace;
    // The report of a whole run must not give way to that of half a scenario.
    const reporters = upTo ? [] : [...(await settings.list("reporters").catch(() => [])), "html"];
    const values: Record<string, string> = {};
    // A step that waits at a breakpoint is not late, and half a scenario is bound to look careless.
    if (debug) values.test_timeout = "0";
    if (upTo && (await settings.flag("strict").catch(() => false))) values.strict = "false";
    const job = { paths, rows, upTo, debug, values, reporters, environments: documents.environments };
    const ended = await startWorker(root, job, token, { event, message: (message) => this.handle(message) });
    if (!ended && !token.isCancellationRequested)
      await this.noteOutside([errorAt(undefined, "The run ended before it was done", "Its output may say why.")]);
    const current = files.idsBySpec();
    results.deleteIf((id) => current.get(id.split("#", 1)[0] ?? "")?.has(id) === false);
    results.others.set(root, this.outside);
    results.changed();
  }

  private async handle(message: WorkerMessage): Promise<void> {
    const { files } = this.selection;
    if (message.kind === "started") {
      const id = await files.idOf(message.scenario);
      if (id && !this.selection.upTo && !this.failed.has(id)) this.context.event({ kind: "started", id });
    } else if (message.kind === "ended") await this.ended(message.scenario);
    else if (message.kind === "record") await this.record(JSON.parse(message.json));
    else if (message.kind === "spec failed") {
      const marks = await Promise.all(message.problems.filter(isError).map((problem) => files.mark(problem)));
      this.outside.push(...marks);
      const problems = await Promise.all(marks.map(testProblem));
      this.context.event({ kind: "errored", id: uriOf(files.pathOf(message.file)), duration: 0, problems });
    } else if (message.kind === "done") {
      await this.noteOutside(message.problems);
      if (message.report) this.outcome.report = files.pathOf(message.report);
    }
  }

  private async noteOutside(problems: readonly ReportedProblem[]): Promise<void> {
    for (const problem of problems) {
      const mark = await this.selection.files.mark(problem, !problem.hook);
      this.outside.push(mark);
      this.outcome.problems.push(await testProblem(mark));
    }
  }

  private async ended(scenario: Verdict): Promise<void> {
    const { files, upTo } = this.selection;
    const { status, duration, blocked } = scenario;
    const id = await files.idOf(scenario);
    if (!id) return status === "failed" ? this.noteOutside(scenario.problems.filter(isError)) : undefined;
    if (status === "failed") this.failed.add(id);
    // Half a scenario can fail, but it cannot pass.
    else if (upTo || this.failed.has(id)) return;
    const marks = await this.marksOf(scenario);
    const problems = await Promise.all(marks.filter(({ problem }) => isError(problem)).map(testProblem));
    this.context.event({ kind: blocked ? "errored" : status, id, duration, problems });
  }

  private async record(scenario: ScenarioResult): Promise<void> {
    const { files, upTo } = this.selection;
    const { results } = this.context;
    const id = await files.idOf(scenario);
    // One that never started, as after an interrupt, has nothing to put in place of its last result.
    if (!id || (!scenario.attempts && !scenario.blocked)) return;
    if (this.failed.has(id) && scenario.status !== "failed") return;
    const isCut = upTo?.file === scenario.file;
    const notReached = async ({ anchors }: Mark): Promise<boolean> => {
      const call = anchors.at(-1);
      return Boolean(call && upTo && (lineNow(call, await files.source(call.path)) ?? 0) > upTo.line);
    };
    const marks = await this.marksOf(scenario);
    const earlier = isCut ? results.get(id) : undefined;
    for (const old of earlier?.marks ?? []) if (await notReached(old)) marks.push(old);
    const exchanges = await recordedIn(scenario, files);
    const failed = scenario.status === "failed";
    const cells = [scenario.ownRow, scenario.specRow].flatMap((row) => row?.cells ?? []);
    const result = { id, project: files.project, title: titleOf(scenario), cells, failed, marks, exchanges };
    results.set(result);
    const ref = { test: id, exchange: lastBeforeTeardown(result)?.id ?? "" };
    if (isCut && (ref.exchange || failed)) this.outcome.response = ref;
    if (failed) this.outcome.failure ??= ref;
    // What failed has been mended. That is no pass yet, but the red cross must go.
    else if (earlier && hasErrors(earlier.marks) && !hasErrors(marks))
      this.context.event({ kind: "skipped", id, duration: scenario.duration, problems: [] });
  }

  private marksOf({ problems, blocked }: Verdict): Promise<Mark[]> {
    const { files, upTo } = this.selection;
    return Promise.all(problems.filter((each) => !upTo || isError(each)).map((each) => files.mark(each, blocked)));
  }
}

function hasErrors(marks: readonly Mark[]): boolean {
  return marks.some(({ problem }) => isError(problem));
}

/** It is placed on the spec's own line, where the reader is, and names the line in the concept. */
async function testProblem({ problem, anchors, project }: Mark): Promise<TestProblem> {
  const anchor = anchors.at(-1);
  const line = anchor?.key ? lineNow(anchor, await project.source(anchor.path)) : undefined;
  const inside =
    anchors.length > 1 && problem.span ? `\nIn the concept, at ${problem.span.file}:${problem.span.line}` : "";
  return {
    text: problemText(problem) + inside,
    place: anchor && { uri: uriOf(anchor.path), line: (line ?? anchor.line) - 1 },
    compared: comparedIn(problem),
  };
}
