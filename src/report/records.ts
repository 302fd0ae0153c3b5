import type { Reporter } from "../runner/results/reporter.js";
import type { ScenarioResult } from "../runner/results/result.js";
import { Spool, type SpoolEntry } from "../runner/results/spool.js";
import { Slowest } from "./slowest.js";

/** These hold our own words and paths, which a short secret must not garble. */
const NOT_MASKED = new Set([
  "status",
  "section",
  "kind",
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
  readonly slowest = new Slowest();
  private readonly spool = new Spool();
  private readonly spooledScenarios = new Map<ScenarioResult, SpoolEntry>();
  /** Those whose JSON has been found to need no cleaning, which the next report need not find again. */
  private readonly cleared = new Set<ScenarioResult>();

  constructor(
    private readonly mask: (text: string) => string,
    readonly wantsExchanges: boolean,
  ) {}

  scenarioEnd(scenario: ScenarioResult): void {
    if (!this.wantsExchanges) return;
    this.spooledScenarios.set(scenario, this.spool.put(JSON.stringify(scenario)));
    this.slowest.note(scenario);
  }

  runEnd(): void {
    this.spool.close();
    this.spooledScenarios.clear();
    this.cleared.clear();
  }

  /** A scenario with its requests and responses, as `clean` JSON. */
  json(scenario: ScenarioResult): string {
    const spooled = this.spooledScenarios.get(scenario);
    const json = spooled ? this.spool.get(spooled) : JSON.stringify(scenario);
    if (this.cleared.has(scenario)) return json;
    // With no escapes but quotes, every string stands in this text as it is, and one search can clear them all.
    const plain = json.replaceAll('\\"', '"');
    if (plain.includes("\\") || this.mask(plain) !== plain) return JSON.stringify(this.clean(JSON.parse(json)));
    this.cleared.add(scenario);
    return json;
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
