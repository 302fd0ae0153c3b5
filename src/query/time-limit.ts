import { createContext, Script } from "node:vm";
import { codeOf, Failure } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { once } from "../support/once.js";
import { showTime } from "../support/words.js";

const watchdog = once(() => ({ script: new Script("work()"), context: createContext({}) }));

/** Stops synchronous work, such as a pattern that backtracks, which no timer could interrupt. */
export function stoppedAfter<T>(milliseconds: number, work: () => T, late: () => Error): T {
  const { script, context } = watchdog();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.ceil(milliseconds), displayErrors: false });
  } catch (error) {
    throw codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? late() : error;
  } finally {
    context.work = undefined;
  }
}

/** For one evaluation of a pattern or a path. */
export function withTimeLimit<T>(what: string, work: () => T): T {
  const late = (): Failure =>
    new Failure(`${what} took longer than the limit of ${showTime(limits.evaluationTime)}`, {
      hint: "Make it simpler. A repeat inside a repeat, such as (a+)+, can take for ever.",
    });
  return stoppedAfter(limits.evaluationTime, work, late);
}
