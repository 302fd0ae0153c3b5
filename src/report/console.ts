import { count, showTime } from "../base/words.js";
import type { Reporter, RunPlan } from "../runner/results/reporter.js";
import {
  type ReportedProblem,
  type RunResult,
  rowsOf,
  type ScenarioResult,
  type SpecResult,
  type Status,
  type StepResult,
  summaryOf,
  totalsText,
} from "../runner/results/result.js";
import { warningsOf, wasWarning } from "../runner/results/strict.js";
import { findingLines, scoreLines } from "./audit-text.js";
import { coverageLines } from "./coverage-text.js";
import { problemLines } from "./problem-text.js";
import { type Colour, type Terminal, visible, visibleLines } from "./terminal.js";

const MARKS: Record<Status, [Colour, string]> = {
  passed: ["green", "✓"],
  failed: ["red", "✗"],
  skipped: ["yellow", "-"],
};
/** A scenario's time is shown only when it is worth noticing. */
const SLOW = 500;
const MAX_FAILURES_LISTED = 20;

/** Shows a run as it goes. Under `--parallel` a spec is shown once it and those before it are over, to keep the files' order. */
export class ConsoleReporter implements Reporter {
  private plan: RunPlan = { total: 0, parallel: false };
  private readonly done = summaryOf([]);
  private messagesShown = 0;
  private readonly ended = new Map<string, SpecResult>();
  private specsShown = 0;

  constructor(
    private readonly out: Terminal,
    private readonly verbose = false,
  ) {}

  runStart(run: RunResult, plan: RunPlan): void {
    this.plan = plan;
    this.messages(run.messages, "");
    this.messagesShown = run.messages.length;
    this.problems(run.setupProblems);
  }

  specStart(spec: SpecResult): void {
    if (!this.plan.parallel) this.heading(spec);
  }

  scenarioStart(scenario: ScenarioResult): void {
    if (this.out.live) this.progress(scenario.name);
  }

  scenarioEnd(scenario: ScenarioResult): void {
    this.done[scenario.status]++;
    if (!this.plan.parallel) this.scenario(scenario);
    if (this.out.live) this.progress("");
  }

  specEnd(spec: SpecResult): void {
    const { paths } = this.plan;
    if (!paths) {
      this.showEnd(spec);
      return;
    }
    this.ended.set(spec.path, spec);
    const due = (): SpecResult | undefined => this.ended.get(paths[this.specsShown] ?? "");
    for (let next = due(); next; next = due()) {
      this.ended.delete(next.path);
      this.specsShown++;
      this.showEnd(next);
    }
  }

  private showEnd(spec: SpecResult): void {
    if (this.plan.parallel) {
      this.heading(spec);
      for (const scenario of spec.scenarios) this.scenario(scenario);
    }
    this.messages(spec.messages, "  ");
    if (spec.problems.length) this.problems(spec.problems);
    else this.out.line();
  }

  runEnd(run: RunResult): void {
    const { out } = this;
    out.setStatus("");
    this.messages(run.messages.slice(this.messagesShown), "");
    this.problems(run.problems);
    const scenarios = run.specs.flatMap((spec) => spec.scenarios);
    const failures = scenarios.filter((scenario) => scenario.status === "failed");
    if (failures.length && scenarios.length > 10) this.recap(failures);

    if (run.audit) out.lines(findingLines(run.audit, out.paint, this.verbose));
    if (run.coverage)
      out.lines([...coverageLines(run.coverage, (run.shard?.total ?? 1) > 1, this.verbose).map(visible), ""]);
    out.line(out.paint(run.exitCode || failures.length ? "red" : "green", totalsText(run.summary)));
    const errors = [run.setupProblems, run.problems, ...run.specs.map((spec) => spec.problems)]
      .flat()
      .filter((problem) => !wasWarning(problem));
    const warnings = warningsOf(run);
    const counted = warnings.some((warning) => warning.strict) ? ", and counted as errors because strict is on" : "";
    const flaky = scenarios.filter((scenario) => scenario.flaky).length;
    if (errors.length) out.line(out.paint("red", `Errors: ${errors.length}, shown above`));
    if (warnings.length) out.line(out.paint("yellow", `Warnings: ${warnings.length}, shown above${counted}`));
    if (flaky) out.line(out.paint("yellow", `Flaky: ${count(flaky, "scenario")} passed only on a retry`));
    if (run.interrupted) out.line(out.paint("yellow", `Interrupted by ${run.interrupted}`));
    if (run.fakeSeed !== undefined) out.line(`Fake data: --fake-seed ${run.fakeSeed}`);
    if (run.seed !== undefined) out.line(`Order: --sort=random --random-seed ${run.seed}`);
    out.line(out.paint("dim", `Time: ${showTime(run.duration)}`));
    for (const path of run.reports) out.line(`Report: ${visible(path)}`);
    if (run.audit) out.lines(scoreLines(run.audit, out.paint));
    out.flush();
  }

  private heading({ name, file }: SpecResult): void {
    this.out.line(`${this.out.paint("bold", `# ${visible(name)}`)}  ${this.out.paint("dim", visible(file))}`);
  }

  private scenario(scenario: ScenarioResult): void {
    const { out } = this;
    const rows = rowsOf(scenario);
    const notes = [...rows];
    if (scenario.flaky) notes.push(`flaky: passed at attempt ${scenario.attempts}`);
    else if (scenario.attempts > 1) notes.push(`${scenario.attempts} attempts`);
    if (scenario.blocked) notes.push("not started, because of an error above");
    if (scenario.skipReason) notes.push(`skipped: ${scenario.skipReason}`);
    if (scenario.duration >= SLOW) notes.push(showTime(scenario.duration));
    out.line(
      `  ${this.mark(scenario.status)} ${visible(scenario.name)}${notes.length ? out.paint("dim", ` (${visible(notes.join("; "))})`) : ""}`,
    );
    if (scenario.messages) this.messages(scenario.messages, "      ");
    if (scenario.blocked) return;
    this.steps(scenario.steps, "      ");
    if (scenario.flaky)
      this.messages(
        (scenario.earlierProblems ?? []).map((problem) => `earlier: ${problem.message}`),
        "      ",
      );
    if (!scenario.problems.length) return;
    out.line();
    this.problems(scenario.problems, rows);
  }

  private steps(steps: readonly StepResult[], margin: string): void {
    for (const step of steps) {
      if (this.verbose) this.out.line(`${margin}${this.mark(step.status)} ${visible(step.text)}`);
      const inner = this.verbose ? `${margin}  ` : margin;
      if (step.messages) this.messages(step.messages, inner);
      if (step.steps) this.steps(step.steps, inner);
    }
  }

  private messages(messages: readonly string[], margin: string): void {
    const space = this.plan.consoleSpace;
    for (const message of messages) {
      const text = space ? message.replace(/[ \t]/g, (char) => space.repeat(char === " " ? 1 : 4)) : message;
      // Never at the margin, where it could pass for one of our own lines.
      for (const line of visibleLines(text)) this.out.line((margin || "  ") + line);
    }
  }

  private problems(problems: readonly ReportedProblem[], rows?: readonly string[]): void {
    for (const problem of problems) this.out.lines([...problemLines(problem, this.out.paint, rows), ""]);
  }

  private recap(failures: readonly ScenarioResult[]): void {
    const lines = failures.slice(0, MAX_FAILURES_LISTED).map((scenario) => {
      const place = [`${scenario.file}:${scenario.line}`, ...rowsOf(scenario)].join("; ");
      return `  ${this.mark("failed")} ${visible(`${scenario.name} (${place})`)}`;
    });
    if (failures.length > lines.length) lines.push(`  … and ${failures.length - lines.length} more`);
    this.out.lines(['Failed ("specrun --failed" runs these again):', ...lines, ""]);
  }

  private progress(running: string): void {
    const { passed, failed, skipped } = this.done;
    const counts = `${passed + failed + skipped} of ${this.plan.total}${failed ? this.out.paint("red", `, ${failed} failed`) : ""}`;
    this.out.setStatus(`${counts}  ${this.out.paint("dim", visible(running))}`);
  }

  private mark(status: Status): string {
    return this.out.paint(...MARKS[status]);
  }
}
