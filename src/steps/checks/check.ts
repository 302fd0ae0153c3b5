import type { Found } from "../../base/paths/found.js";
import type { Reading } from "../../runner/registry/definitions.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Sample } from "../examples.js";
import type { Subject, Trait } from "../subjects/subjects.js";

export type CheckArguments = readonly [string, string];

/** The step that a check is part of. */
export interface CheckContext {
  scenario: Scenario;
  subject: Subject;
  /** `every`, `some` or `no`. */
  quantifier?: string;
  /** The first argument may have been saved from a JSON string. */
  mayBeString?: boolean;
  /** The subject, and the check's arguments, as the step has them: with their quotes, and not evaluated. */
  written(): { subject: string; args: readonly string[] };
}

/** Why a pass proves little. It becomes a warning. */
export interface Doubt {
  message: string;
  hint: string;
}

type Doubter = (
  found: Found,
  args: CheckArguments,
  context: CheckContext,
) => Doubt | undefined | Promise<Doubt | undefined>;

export interface Check {
  phrase: string;
  /** Ends a sentence that starts "Checks that" and a subject. */
  help: string;
  needs: Trait;
  /** Arguments with which it holds, by sample. The first is the main one. */
  examples: Partial<Record<Sample, string[]>>;
  reads?: Record<string, Reading>;
  /** It throws a Mismatch if the check does not hold. */
  judge(found: Found, args: CheckArguments, context: CheckContext): unknown;
  /** Asked when it holds. */
  doubt?: Doubter;
  /** Asked when it does not hold, and `Assert no` passes for that. */
  negatedDoubt?: Doubter;
}

export const CHECK_IT = "If the response is right, change the expected value.";
