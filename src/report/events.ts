import { resolve } from "node:path";
import { isError } from "../base/problems/problem.js";
import type { Reporter, RunPlan } from "../runner/results/reporter.js";
import {
  everyStep,
  printedBy,
  type ReportedProblem,
  type RunResult,
  type ScenarioResult,
  type SpecResult,
  type Status,
  type StepResult,
  totalsText,
} from "../runner/results/result.js";
import { problemLines } from "./problem-text.js";
import { runProblems } from "./run-problems.js";
import { type Terminal, visible } from "./terminal.js";

const STATUS: Record<Status, string> = { passed: "pass", failed: "fail", skipped: "skip" };
/** What JSON leaves as it is, though a terminal or a CI server's log would act on it. */
const ACTIVE = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]|#(?=#\w*\[)/g;

/** `-m`: the run as lines of JSON, in the shape that Gauge gives them. */
export class EventReporter implements Reporter {
  private parallel = false;
  private messagesShown = 0;
  /** Under `--parallel`, the running specs. Each has the first place that was free when it started. */
  private readonly streams: (SpecResult | undefined)[] = [];

  constructor(
    private readonly out: Terminal,
    private readonly cwd: string,
  ) {}

  runStart(run: RunResult, plan: RunPlan): void {
    this.parallel = plan.parallel;
    this.emit({ type: "suiteStart" });
    this.print(run.messages, run.setupProblems);
    this.messagesShown = run.messages.length;
  }

  specStart(spec: SpecResult): void {
    const free = this.streams.indexOf(undefined);
    if (this.parallel) this.streams[free < 0 ? this.streams.length : free] = spec;
    this.emit({ type: "specStart", ...this.specFields(spec) });
  }

  scenarioStart(scenario: ScenarioResult, spec: SpecResult): void {
    const result = { time: 0, table: tableOf(scenario) };
    this.emit({ type: "scenarioStart", ...this.scenarioFields(scenario, spec), result });
  }

  scenarioEnd(scenario: ScenarioResult, spec: SpecResult): void {
    const { status, duration, problems, steps } = scenario;
    this.print(
      printedBy(scenario),
      problems.filter((problem) => !isError(problem)),
    );
    const result = { ...outcome(status, duration, problems, "Scenario", everyStep(steps)), table: tableOf(scenario) };
    this.emit({ type: "scenarioEnd", ...this.scenarioFields(scenario, spec), result });
  }

  specEnd(spec: SpecResult): void {
    const { scenarios, problems, duration, messages } = spec;
    const has = (status: Status): boolean => scenarios.some((scenario) => scenario.status === status);
    const status = has("failed") || problems.some(isError) ? "failed" : has("passed") ? "passed" : "skipped";
    this.print(messages, problems);
    this.emit({ type: "specEnd", ...this.specFields(spec), result: outcome(status, duration, problems, "Spec") });
    if (this.parallel) this.streams[this.streams.indexOf(spec)] = undefined;
  }

  runEnd(run: RunResult): void {
    const problems = [...run.setupProblems, ...runProblems(run)];
    this.print(run.messages.slice(this.messagesShown), problems.slice(run.setupProblems.length));
    this.print([totalsText(run.summary), ...run.reports.map((path) => `Report: ${visible(path)}`)], []);
    // With --fail-safe the exit code says nothing.
    const bad = run.summary.failed || [{ problems }, ...run.specs].some((part) => part.problems.some(isError));
    this.emit({ type: "suiteEnd", result: outcome(bad ? "failed" : "passed", run.duration, problems, "Suite") });
    this.out.flush();
  }

  private specFields(spec: SpecResult): { id: string; name: string; filename: string; line: number; stream?: number } {
    const filename = resolve(this.cwd, spec.file);
    return {
      id: filename,
      name: spec.name,
      filename,
      line: spec.line,
      stream: this.streams.indexOf(spec) + 1 || undefined,
    };
  }

  private scenarioFields({ name, line }: ScenarioResult, spec: SpecResult): object {
    const { id, filename, stream } = this.specFields(spec);
    return { id: `${id}:${line}`, parentId: id, name, filename, line, stream };
  }

  private print(messages: readonly string[], problems: readonly ReportedProblem[]): void {
    for (const message of [...messages, ...problems.map((problem) => problemLines(problem).join("\n"))])
      this.emit({ type: "out", message });
  }

  private emit(event: object): void {
    const json = JSON.stringify(event, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
    this.out.verbatim(json.replace(ACTIVE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`));
  }
}

function outcome(
  status: Status,
  duration: number,
  problems: readonly ReportedProblem[],
  level: "Suite" | "Spec" | "Scenario",
  steps: readonly StepResult[] = [],
): object {
  const all = problems.filter(isError);
  const [before, after] = ["before", "after"].map((when) => all.find((problem) => problem.hook === when + level));
  const stepAt = ({ span }: ReportedProblem): string =>
    steps.find((step) => step.file === span?.file && step.line === span.line)?.text ?? span?.text.trim() ?? "";
  const errors = all.filter((each) => each !== before && each !== after).map((each) => errorOf(each, stepAt(each)));
  const word = level === "Spec" ? "Specification" : level;
  return {
    status: STATUS[status],
    time: Math.round(duration),
    errors: errors.length ? errors : undefined,
    beforeHookFailure: before && errorOf(before, `Before ${word}`),
    afterHookFailure: after && errorOf(after, `After ${word}`),
  };
}

function errorOf(problem: ReportedProblem, text: string): object {
  const { span, message } = problem;
  const stackTrace = problemLines(problem).slice(1).join("\n");
  return { text, filename: span?.file ?? "", message, lineNo: String(span?.line ?? ""), stackTrace };
}

function tableOf({ specRow, ownRow }: ScenarioResult): { text: string; rowIndex: number } | undefined {
  const row = specRow ?? ownRow;
  if (!row) return undefined;
  const cells = [...(specRow?.cells ?? []), ...(ownRow?.cells ?? [])];
  const lines = [cells.map(([column]) => column), cells.map(() => "---"), cells.map(([, value]) => value)];
  const text = lines.map((line) => `|${line.map((cell) => cell.replaceAll("|", "\\|")).join("|")}|`).join("\n");
  return { text, rowIndex: row.number - 1 };
}
