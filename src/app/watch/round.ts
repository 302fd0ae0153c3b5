import { isError } from "../../base/problems/problem.js";
import { ProjectFiles } from "../../project/files.js";
import { statOf } from "../../project/walk.js";
import { problemLines } from "../../report/problem-text.js";
import type { Reporter } from "../../runner/results/reporter.js";
import type { SpecResult } from "../../runner/results/result.js";
import { run } from "../workspace/run.js";
import type { RunOptions } from "../workspace/run-options.js";
import { startOwnCommand, tellParent } from "./own-command.js";

// Node loads step code once in a process, so each round is the same command again, in a process of its own.

const IN_ROUND = "SPECRUN_WATCH_ROUND";

/** What a round tells the watcher. */
export interface RoundReport {
  /** The files that it read or looked for, each with the specs that were running then. */
  read: [path: string, specs: string[]][];
  written: [path: string, stamp: string][];
  /** For each spec that ran, the first lines of its errors. */
  errors: [spec: string, lines: string[]][];
}

/** Specs are named by their paths in the project. */
type Order = { skip: readonly string[] } | { stop: string };

/** It differs once the file has been written again. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.mtimeMs} ${stats.size}` : "";
}

/** Runs all but the specs in `skip`. If the process dies before it reports, `ended` says how. */
export function startRound(skip: readonly string[], signal: AbortSignal): Promise<RoundReport | { ended: string }> {
  const child = startOwnCommand(process.argv.slice(2), {
    env: { ...process.env, [IN_ROUND]: "1" },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const order = (message: Order): void => void (child.connected && child.send(message, () => {}));
  // A message, since on Windows a signal would end the round before its teardown.
  const stop = (): void => order({ stop: String(signal.reason) });
  signal.addEventListener("abort", stop);
  let report: RoundReport | undefined;
  child.on("message", (message: { ready?: true; report?: RoundReport } | null) => {
    if (message?.ready && signal.aborted) stop();
    if (message?.ready) order({ skip });
    report ??= message?.report;
  });
  return new Promise<RoundReport | { ended: string }>((resolve) => {
    child.on("error", (error) => resolve({ ended: error.message }));
    child.on("close", (code, killer) => resolve(report ?? { ended: killer ?? `exit code ${code}` }));
  }).finally(() => signal.removeEventListener("abort", stop));
}

export function isRound(): boolean {
  return Boolean(process.env[IN_ROUND] && process.send);
}

/** The round's own side of `startRound`. */
export async function runRound(options: RunOptions, signal: AbortSignal): Promise<number> {
  delete process.env[IN_ROUND];
  const end = new AbortController();
  signal.addEventListener("abort", () => end.abort(signal.reason));
  // The watcher is gone: killed, or ended at once by a second signal.
  process.on("disconnect", () => (end.signal.aborted ? process.exit(2) : end.abort("SIGHUP")));
  const skip = await new Promise<readonly string[]>((resolve) => {
    process.on("message", (order: Order) => ("skip" in order ? resolve(order.skip) : end.abort(order.stop)));
    void tellParent({ ready: true });
  });
  const use = new FileUse();
  const result = await run({
    ...options,
    ...(skip.length && { only: Object.fromEntries(skip.map((spec) => [spec, []])), allowEmpty: true }),
    listeners: [...(options.listeners ?? []), use],
    signal: end.signal,
    remember: true,
  });
  const report: RoundReport = {
    read: [...use.read].map(([path, specs]) => [path, [...specs]]),
    written: [...use.written],
    errors: result.specs.map((spec) => [spec.path, errorLines(spec)]),
  };
  await tellParent({ report });
  return result.exitCode;
}

function errorLines(spec: SpecResult): string[] {
  const problems = [...spec.problems, ...spec.scenarios.flatMap((scenario) => scenario.problems)];
  return [...new Set(problems.filter(isError).flatMap((problem) => problemLines(problem).slice(0, 1)))];
}

/** Notes what this process reads and writes. Steps, snapshots, reports and the session all use `ProjectFiles`. */
class FileUse implements Reporter {
  readonly read = new Map<string, Set<string>>();
  readonly written = new Map<string, string>();
  private readonly running = new Set<string>();

  constructor() {
    after("sizeOf", (path) => this.read.set(path, new Set([...(this.read.get(path) ?? []), ...this.running])));
    for (const method of ["write", "appendLine"] as const)
      after(method, (path) => this.written.set(path, stampOf(path)));
  }

  specStart({ path }: SpecResult): void {
    this.running.add(path);
  }

  specEnd({ path }: SpecResult): void {
    this.running.delete(path);
  }
}

function after(method: "sizeOf" | "write" | "appendLine", note: (path: string) => void): void {
  const original = ProjectFiles.prototype[method];
  Object.defineProperty(ProjectFiles.prototype, method, {
    value(this: ProjectFiles, path: string, ...rest: unknown[]): unknown {
      try {
        return Reflect.apply(original, this, [path, ...rest]);
      } finally {
        note(path);
      }
    },
  });
}
