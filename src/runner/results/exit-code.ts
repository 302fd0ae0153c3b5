import { isError } from "../../base/problems/problem.js";
import { missesScore } from "./audit.js";
import { isBelowMinimum } from "./coverage.js";
import type { RunResult, Signal } from "./result.js";

export const SIGNAL_CODES: Record<Signal, number> = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** `unsaved` means that the session or a report could not be written. */
export function exitCodeOf(result: RunResult, unsaved: boolean, failSafe = false): number {
  if (result.interrupted) return SIGNAL_CODES[result.interrupted];
  if (unsaved || result.setupProblems.some(isError)) return 2;
  const failed =
    result.summary.failed > 0 ||
    missesCoverage(result) ||
    missesScore(result.audit) ||
    [result, ...result.specs].some(({ problems }) => problems.some(isError));
  return failed && !failSafe ? 1 : 0;
}

/** One shard covers only its part, so coverage is judged when the shards are merged. */
export function missesCoverage({ coverage, shard }: Pick<RunResult, "coverage" | "shard">): boolean {
  return coverage !== undefined && (shard?.total ?? 1) === 1 && isBelowMinimum(coverage);
}
