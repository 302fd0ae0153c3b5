import { type Failure, Mismatch } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";
import { count, showTime } from "../../base/words.js";
import { NoResponse } from "../../http/network-errors.js";
import type { RequestDraft } from "../../http/request.js";
import type { Scenario } from "../scenario/scenario.js";

interface RecordedCheck {
  span: Span;
  run(): Promise<void>;
}

/** `With retries`: when a check on the response fails, the request is sent again and all its checks are repeated. */
export class Polling {
  private readonly checks: RecordedCheck[] = [];
  private tries = 1;

  constructor(
    readonly request: RequestDraft,
    private readonly scenario: Scenario,
  ) {}

  /** Resolves once this check and the earlier ones hold on one response. */
  async check(latest: RecordedCheck): Promise<void> {
    const { count: retries = 0, interval = 0 } = this.request.retries ?? {};
    this.checks.push(latest);
    let failure = await this.firstFailure([latest]);
    while (failure && this.tries <= retries) {
      await this.scenario.wait(interval);
      this.tries++;
      failure = (await this.resend()) ?? (await this.firstFailure(this.checks));
    }
    if (!failure) return;
    failure.explanation.details = [
      ...(failure.explanation.details ?? []),
      `Tried ${count(this.tries, "time")}, ${showTime(interval)} apart. This is the last try.`,
    ];
    throw failure;
  }

  /** A server that is restarting uses up a try, and no more. */
  private async resend(): Promise<Failure | undefined> {
    try {
      await this.scenario.http.resend?.();
      return undefined;
    } catch (error) {
      if (error instanceof NoResponse) return error;
      throw error;
    }
  }

  private async firstFailure(checks: readonly RecordedCheck[]): Promise<Failure | undefined> {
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
