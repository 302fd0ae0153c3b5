import type { Failure } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";
import { count, showTime } from "../../base/words.js";
import { NoResponse } from "../../http/network-errors.js";
import type { RequestDraft } from "../../http/request.js";
import { retryDelay } from "../../http/retry-after.js";
import type { Scenario } from "../scenario/scenario.js";
import { ResponseChecks } from "./response-checks.js";

/** `With retries`: when a check on the response fails, the request is sent again and all its checks are repeated. */
export class Polling {
  private readonly checks: ResponseChecks;
  private tries = 1;
  private delayed = false;

  constructor(
    readonly request: RequestDraft,
    private readonly scenario: Scenario,
  ) {
    this.checks = new ResponseChecks(scenario);
  }

  /** Resolves once this check and the earlier ones hold on one response. */
  async check(span: Span, invoke: () => unknown): Promise<void> {
    const { count: retries = 0, interval = 0, reasonToGiveUp } = this.request.retries ?? {};
    let failure = await this.checks.firstMismatch([this.checks.add(span, invoke)]);
    let reason: string | undefined;
    while (failure && this.tries <= retries) {
      const { last, lastClient } = this.scenario.http;
      reason = last && (await reasonToGiveUp?.(last));
      if (reason) break;
      const delay = retryDelay(last, interval, lastClient?.timeout);
      this.delayed ||= delay > interval;
      await this.scenario.wait(delay);
      this.tries++;
      failure = (await this.resend()) ?? (await this.checks.firstMismatch());
    }
    if (!failure) return;
    failure.explanation.details = [
      ...(failure.explanation.details ?? []),
      reason
        ? `Gave up after ${count(this.tries, "try", "tries")}, because ${reason}.`
        : `Tried ${count(this.tries, "time")}, ${showTime(interval)} apart${this.delayed ? " or as Retry-After asked" : ""}. This is the last try.`,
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
}
