import type { Found } from "../../base/paths/found.js";
import type { Reading } from "../../runner/registry/definitions.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Sample, Subject, Trait } from "../subjects/subjects.js";

export interface Check {
  phrase: string;
  /** Ends a sentence that starts "Checks that" and a subject. */
  help: string;
  needs: Trait;
  /** Arguments with which it holds, by sample. */
  examples: Partial<Record<Sample, string[]>>;
  reads?: Record<string, Reading>;
  judge(found: Found, args: readonly [string, string], scenario: Scenario, subject: Subject): unknown;
}
