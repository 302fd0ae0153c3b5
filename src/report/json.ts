import { version } from "../base/version.js";
import type { RunResult } from "../runner/results/result.js";
import type { Records } from "./records.js";

/** Fields may be added within a version. It rises when one is removed or changes its meaning. */
export const RESULT_VERSION = 1;

/** The content of result.json. */
export interface SavedResult extends Omit<RunResult, "reports"> {
  version: number;
  /** The release that wrote it. */
  specrun?: string;
}

/** The run's own fields are indented. Each spec and each scenario then has a line. */
export function* jsonReport({ specs, reports: _, ...run }: RunResult, records: Records): Iterable<string> {
  const head: Omit<SavedResult, "specs"> = { version: RESULT_VERSION, specrun: version, ...records.clean(run) };
  yield `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "specs": [`;
  for (const [index, { scenarios, ...spec }] of specs.entries()) {
    yield `${index ? "," : ""}\n    ${JSON.stringify(records.clean(spec)).slice(0, -1)},"scenarios":[`;
    for (const [at, scenario] of scenarios.entries()) yield `${at ? "," : ""}\n      ${records.json(scenario)}`;
    yield "\n    ]}";
  }
  yield "\n  ]\n}\n";
}
