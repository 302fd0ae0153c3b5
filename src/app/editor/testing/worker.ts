import { Failure } from "../../../base/problems/failure.js";
import { limits } from "../../../base/problems/limits.js";
import { isError } from "../../../base/problems/problem.js";
import { ConsoleReporter } from "../../../report/console.js";
import { Records } from "../../../report/records.js";
import { ownSetupProblems, runProblems } from "../../../report/run-problems.js";
import { Terminal } from "../../../report/terminal.js";
import type { PlannedScenario, PlannedSpec } from "../../../runner/plan/plan.js";
import type { Audit } from "../../../runner/results/audit.js";
import type { Reporter } from "../../../runner/results/reporter.js";
import type { ReportedProblem, RunResult, ScenarioResult } from "../../../runner/results/result.js";
import { tellParent } from "../../watch/own-command.js";
import { runAdjusted } from "../../workspace/run.js";
import type { Workspace } from "../../workspace/workspace.js";
import { rowNumber } from "./nodes.js";

// A run gets a process of its own, so that it loads fresh step code, and so that a debugger can stop it.

export interface Job {
  /** Files and `file:line`, from the working folder, which is the project's root. */
  paths: string[];
  environments: readonly string[];
  reporters?: string[];
  /** By `file:line` of a scenario: those of its rows that run, as "SPEC_ROW.OWN_ROW". Without an entry, all do. */
  rows: Record<string, string[]>;
  /** Steps of this file below this line are left out, but for its teardown. */
  upTo?: { file: string; line: number };
  values: Record<string, string>;
  debug?: boolean;
  audit?: boolean;
}

export type Outline = Pick<ScenarioResult, "file" | "line" | "specRow" | "ownRow">;
export type Verdict = Outline & Pick<ScenarioResult, "status" | "duration" | "problems" | "blocked">;

export type WorkerMessage =
  | { kind: "ready" }
  | { kind: "started"; scenario: Outline }
  | { kind: "ended"; scenario: Verdict }
  | { kind: "spec failed"; file: string; problems: ReportedProblem[] }
  /** A whole scenario as JSON. It comes after the run, since a later scenario may show that a value is a secret. */
  | { kind: "record"; json: string }
  | { kind: "audited"; audit: Audit; failed: number }
  | { kind: "done"; problems: ReportedProblem[]; report?: string };

/** The other side of `startWorker`. */
export async function work(): Promise<number> {
  if (!process.send) throw new Failure("Only the language server itself uses --run-for-editor");
  const interrupt = new AbortController();
  // A signal would end the process on Windows, before its teardown.
  process.on("disconnect", () => interrupt.abort());
  const job = await new Promise<Job>((resolve) => {
    process.on("message", (message: Job | "interrupt") =>
      message === "interrupt" ? interrupt.abort() : resolve(message),
    );
    void tell({ kind: "ready" });
  });
  const result = await (job.audit ? auditJob : runJob)(job, interrupt.signal);
  const problems = [...ownSetupProblems(result), ...runProblems({ ...result, interrupted: undefined })].filter(isError);
  await tell({ kind: "done", problems, report: result.reports.find((path) => path.endsWith(".html")) });
  return result.exitCode;
}

async function runJob(job: Job, signal: AbortSignal): Promise<RunResult> {
  let workspace: Workspace | undefined;
  const records = new Records((text) => workspace?.redactor.text(text) ?? text, true);
  const whole = !job.upTo && !job.debug;
  const result = await runAdjusted(
    {
      paths: job.paths,
      environments: job.environments,
      reporters: job.reporters,
      values: job.values,
      listeners: [new ConsoleReporter(new Terminal(process.stdout, true), false), listener(records)],
      signal,
      remember: whole,
    },
    (specs, opened) => {
      workspace = opened;
      opened.redactor.bodyLimit = limits.viewedBody;
      return specs.map((spec) => narrowed(spec, job));
    },
  );
  for (const { scenarios } of result.specs)
    for (const scenario of scenarios) await tell({ kind: "record", json: records.json(scenario) });
  records.runEnd();
  return result;
}

async function auditJob({ paths, environments }: Job, signal: AbortSignal): Promise<RunResult> {
  const { audit } = await import("../../audit/audit.js");
  const result = await audit({ paths, environments, signal }, { fix: false, detailed: true });
  if (result.audit) await tell({ kind: "audited", audit: result.audit, failed: result.summary.failed });
  return result;
}

function tell(message: WorkerMessage): Promise<unknown> {
  return tellParent(message);
}

function listener(records: Records): Reporter {
  const outline = ({ file, line, specRow, ownRow }: ScenarioResult): Outline => ({ file, line, specRow, ownRow });
  return {
    wantsExchanges: true,
    scenarioStart: (scenario) => void tell({ kind: "started", scenario: outline(scenario) }),
    scenarioEnd(scenario) {
      records.scenarioEnd(scenario);
      const { status, duration, problems, blocked } = scenario;
      void tell({ kind: "ended", scenario: { ...outline(scenario), status, duration, problems, blocked } });
    },
    specEnd({ file, problems }) {
      if (problems.some(isError)) void tell({ kind: "spec failed", file, problems });
    },
  };
}

function narrowed(spec: PlannedSpec, { rows, upTo }: Job): PlannedSpec {
  const { file } = spec.source;
  const isWanted = ({ source: { span }, specRow, ownRow }: PlannedScenario): boolean =>
    rows[`${file}:${span.line}`]?.includes(`${rowNumber(specRow)}.${rowNumber(ownRow)}`) ??
    // A before-all spec is planned whole, whichever of its scenarios was chosen.
    (upTo?.file !== file || span.line <= upTo.line);
  const passes = spec.passes.map((pass) => pass.filter(isWanted)).filter((pass) => pass.length);
  if (upTo?.file !== file) return { ...spec, passes };
  const cut = (steps: PlannedSpec["contexts"]): PlannedSpec["contexts"] =>
    steps.filter(({ step }) => step.span.line <= upTo.line);
  return {
    ...spec,
    contexts: cut(spec.contexts),
    passes: passes.map((pass) => pass.map((planned) => ({ ...planned, steps: cut(planned.steps) }))),
  };
}
