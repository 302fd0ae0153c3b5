import type { Reporter } from "../run/reporter.js";
import type { ScenarioResult } from "../run/result.js";
import { Spool, type Ticket } from "./spool.js";

/** These hold our own words and paths, which a short secret must not garble. */
const NOT_MASKED = new Set([
  "status",
  "section",
  "severity",
  "hook",
  "interrupted",
  "fingerprint",
  "file",
  "path",
  "method",
  "declared",
  "seen",
]);

/** What the report files are made from. It keeps each scenario's requests, which the run itself lets go of. */
export class Records implements Reporter {
  private readonly spool = new Spool();
  private readonly tickets = new Map<ScenarioResult, Ticket>();

  constructor(
    private readonly mask: (text: string) => string,
    readonly wantsExchanges: boolean,
  ) {}

  scenarioEnd(scenario: ScenarioResult): void {
    if (this.wantsExchanges) this.tickets.set(scenario, this.spool.put(JSON.stringify(scenario)));
  }

  runEnd(): void {
    this.spool.close();
    this.tickets.clear();
  }

  /** A scenario with its requests and responses, fit for a report. */
  whole(scenario: ScenarioResult): ScenarioResult {
    const ticket = this.tickets.get(scenario);
    return this.clean(ticket ? JSON.parse(this.spool.get(ticket)) : scenario);
  }

  /**
   * A copy that is valid Unicode, and masked once more:
   * a value in an early response may have turned out to be a secret only in a later scenario.
   */
  clean<T>(value: T): T {
    if (typeof value === "string") return this.mask(value).toWellFormed() as T;
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.clean(item)) as T;
    const copy = { ...value };
    for (const key in copy) if (!NOT_MASKED.has(key)) copy[key] = this.clean(copy[key]);
    return copy;
  }
}
