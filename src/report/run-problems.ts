import { errorAt, type Problem, place } from "../base/problems/problem.js";
import { missesScore, scoreText } from "../runner/results/audit.js";
import { percentCovered } from "../runner/results/coverage.js";
import { missesCoverage } from "../runner/results/exit-code.js";
import type { ReportedProblem, RunResult } from "../runner/results/result.js";

export function problemKey({ span, message }: Problem): string {
  return `${span && place(span)} ${message}`;
}

/** The problems from before the run, without those that are shown on the scenarios that they kept from starting. */
export function ownSetupProblems({ setupProblems, specs }: RunResult): ReportedProblem[] {
  const blocked = specs.flatMap((spec) => spec.scenarios.filter((scenario) => scenario.blocked));
  const shown = new Set(blocked.flatMap((scenario) => scenario.problems.map(problemKey)));
  return setupProblems.filter((problem) => !shown.has(problemKey(problem)));
}

/** What went wrong in a run outside its specs, so that no report looks green where the exit code is not. */
export function runProblems(run: RunResult): ReportedProblem[] {
  const problems = [...run.problems];
  if (run.interrupted) problems.push(errorAt(undefined, `The run was interrupted by ${run.interrupted}`));
  if (run.coverage && missesCoverage(run)) {
    const { file, minimum } = run.coverage;
    const percent = Math.floor(percentCovered(run.coverage) * 10) / 10;
    problems.push(errorAt(undefined, `${percent}% of the operations in ${file} were called, but ${minimum}% must be`));
  }
  if (run.audit && missesScore(run.audit))
    problems.push(
      errorAt(undefined, `The audit is below the minimum of ${run.audit.minimum}%: ${scoreText(run.audit)}`),
    );
  return problems;
}
