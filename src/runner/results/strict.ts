import { isError } from "../../base/problems/problem.js";
import type { ReportedProblem, RunResult, StepResult } from "./result.js";

const REASON = "This warning counts as an error, because strict is on.";

/** Under `strict` a warning becomes an error, so that reports, `--failed` and `merge` need no rule of their own. */
export function strictly(problem: ReportedProblem): ReportedProblem {
  if (isError(problem)) return problem;
  return { ...problem, severity: "error", strict: true, details: [...(problem.details ?? []), REASON] };
}

export function wasWarning(problem: ReportedProblem): boolean {
  return !isError(problem) || problem.strict === true;
}

export function warningsOf({ setupProblems, problems, specs }: RunResult): ReportedProblem[] {
  const owners = specs.flatMap((spec) => [spec, ...spec.scenarios]);
  return [...setupProblems, ...problems, ...owners.flatMap((owner) => owner.problems)].filter(wasWarning);
}

/** Marks the steps that warned as failed, with the concepts that they are in. */
export function failSteps(steps: readonly StepResult[], warned: ReadonlySet<StepResult | undefined>): boolean {
  const failed = steps.filter((step) => failSteps(step.steps ?? [], warned) || warned.has(step));
  for (const step of failed) step.status = "failed";
  return failed.length > 0;
}
