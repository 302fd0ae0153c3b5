import type { RunResult, ScenarioResult, SpecResult } from "./result.js";

export interface RunPlan {
  /** The number of scenarios. */
  total: number;
  parallel: boolean;
  /** In a parallel run: the specs' paths, in the order of the result. */
  paths?: readonly string[];
  /** The setting `replace_whitespace_in_console`. */
  consoleSpace?: string;
}

/** Listens to a run. Under `--parallel`, the events of several specs and scenarios come mixed. */
export interface Reporter {
  /** Asks for each step's requests and responses. They are dropped after `scenarioEnd`, to bound memory. */
  wantsExchanges?: boolean;
  /** `run` is filled in as the run goes. */
  runStart?(run: RunResult, plan: RunPlan): void;
  specStart?(spec: SpecResult): void;
  scenarioStart?(scenario: ScenarioResult, spec: SpecResult): void;
  /** The same object stands in `spec.scenarios` from `specEnd` on, and must not be changed. */
  scenarioEnd?(scenario: ScenarioResult, spec: SpecResult): void;
  specEnd?(spec: SpecResult): void;
  /** Writes a report, and gives its path for the console. If it throws, the run says so and exits 2. */
  write?(run: RunResult): string | Promise<string>;
  /** Comes last, after all reports are written. */
  runEnd?(run: RunResult): void;
}
