import { messageOf, problemOf } from "../../base/problems/failure.js";
import type { Problem } from "../../base/problems/problem.js";
import { exitCodeOf } from "./exit-code.js";
import type { Reporter } from "./reporter.js";
import type { RunResult } from "./result.js";

type Events = Required<Omit<Reporter, "wantsExchanges" | "write">>;

/** Carries a run's events to its listeners. One that throws stops neither the run nor the others. */
export class Dispatcher {
  readonly wantsExchanges: boolean;
  private readonly failed = new Set<Reporter>();

  /** What goes wrong with a listener is added to `problems`. */
  constructor(
    private readonly listeners: readonly Reporter[],
    private readonly problems: Problem[],
    private readonly redact: (problem: Problem) => Problem,
  ) {
    this.wantsExchanges = listeners.some((listener) => listener.wantsExchanges);
  }

  emit<Name extends keyof Events>(name: Name, ...args: Parameters<Events[Name]>): void {
    for (const listener of this.listeners) {
      const handler = listener[name];
      try {
        const result: unknown = handler && Reflect.apply(handler, listener, args);
        if (result instanceof Promise) result.catch((error) => this.contain(listener, name, error));
      } catch (error) {
        this.contain(listener, name, error);
      }
    }
  }

  /** A report that cannot be written, or has missed an event, changes the exit code. Those after it tell of it. */
  async writeReports(result: RunResult): Promise<void> {
    for (const listener of this.listeners) {
      if (!listener.write) continue;
      if (this.failed.has(listener)) result.exitCode = exitCodeOf(result, true);
      try {
        result.reports.push(await listener.write(result));
      } catch (error) {
        result.problems.push(this.redact(problemOf(error)));
        result.exitCode = exitCodeOf(result, true);
      }
    }
  }

  private contain(listener: Reporter, event: string, error: unknown): void {
    if (this.failed.has(listener)) return;
    this.failed.add(listener);
    const message = `A listener failed in ${event}: ${messageOf(error)}`;
    this.problems.push(this.redact({ severity: listener.write ? "error" : "warning", message }));
  }
}
