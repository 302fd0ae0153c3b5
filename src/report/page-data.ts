import type { Audit } from "../runner/results/audit.js";
import type { Coverage } from "../runner/results/coverage.js";
import type { ReportedProblem, ScenarioResult, SpecResult, Summary } from "../runner/results/result.js";
import type { TimedRequest } from "./slowest.js";

// What the HTML report's script reads on opening. The rest of a scenario is in an element of its own, read on demand.

export interface ScenarioEntry
  extends Pick<ScenarioResult, "name" | "tags" | "specRow" | "ownRow" | "status" | "flaky" | "startedAt" | "duration"> {
  /** Counted from 1 through the whole run. The element `data-ID` holds the whole scenario. */
  id: number;
  /** Its first error, or why it was skipped. */
  note?: string;
}

export interface SpecEntry extends Omit<SpecResult, "scenarios"> {
  scenarios: ScenarioEntry[];
  /** Where its first scenario starts. Prose below that belongs to the teardown. */
  firstScenarioLine: number;
}

export interface PageData {
  summary: Summary;
  startedAt: number;
  duration: number;
  specs: SpecEntry[];
  /** Those that belong to no spec. */
  problems: ReportedProblem[];
  messages: string[];
  /** Each with the id of its scenario. */
  slowest: (TimedRequest & { id: number })[];
  coverage?: Coverage;
  audit?: Audit;
}
