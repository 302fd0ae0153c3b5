import { Failure } from "../problems/failure.js";
import type { RunOptions } from "../workspace/run.js";
import type { Arguments } from "./command.js";

/** Runs, and runs again on each change, until it is interrupted. */
export async function watch(_options: RunOptions, _args: Arguments): Promise<number> {
  throw new Failure("--watch is not built yet");
}
