import { Mismatch } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";
import type { Scenario } from "../scenario/scenario.js";

export interface RecordedCheck {
  span: Span;
  /** Runs the step again, with the row and the concept's arguments that it had. */
  run(): Promise<void>;
}

/** The steps that have checked or saved from the answer to one request. */
export class ResponseChecks {
  readonly all: RecordedCheck[] = [];

  constructor(private readonly scenario: Scenario) {}

  add(span: Span, invoke: () => unknown): RecordedCheck {
    const { values } = this.scenario;
    const { frame } = values;
    const run = async (): Promise<void> => {
      const current = values.frame;
      values.frame = frame;
      try {
        await invoke();
      } finally {
        values.frame = current;
      }
    };
    const check = { span, run };
    this.all.push(check);
    return check;
  }

  /** Runs them on the scenario's last response, until one does not hold. */
  async firstMismatch(checks: readonly RecordedCheck[] = this.all): Promise<Mismatch | undefined> {
    for (const { span, run } of checks) {
      try {
        await run();
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        error.explanation.span ??= span;
        return error;
      }
    }
    return undefined;
  }
}
