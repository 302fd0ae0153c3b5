import type { Step } from "../language/model.js";
import type { Problem } from "../problems/problem.js";
import type { Library } from "../registry/library.js";
import type { Scenario } from "../scenario/scenario.js";

/** Adds the dialects that the setting `dialects` names. */
export async function addDialects(_library: Library, _scenario: Scenario): Promise<void> {}

/** Rewords, in place, the problems of unknown steps that belong to a dialect that is off. */
export async function explainDialectSteps(_unknown: ReadonlyMap<Problem, Step>, _library: Library): Promise<void> {}
