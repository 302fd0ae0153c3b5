import { createContext, Script } from "node:vm";
import { once } from "./once.js";
import { codeOf, Failure } from "./problems/failure.js";
import { limits } from "./problems/limits.js";
import { showTime } from "./words.js";

const watchdog = once(() => ({ script: new Script("work()"), context: createContext({}) }));
let watching = false;

/** Stops synchronous work, such as a pattern that backtracks, which no timer could interrupt. */
export function stoppedAfter<T>(milliseconds: number, work: () => T, late: () => Error): T {
  const { script, context } = watchdog();
  const outer = watching;
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.ceil(milliseconds), displayErrors: false });
  } catch (error) {
    throw codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? late() : error;
  } finally {
    context.work = undefined;
    // Stopped work runs none of its own finally blocks.
    watching = outer;
  }
}

/** For one evaluation of a pattern or a path. */
export function withTimeLimit<T>(what: string, work: () => T): T {
  const late = (): Failure =>
    new Failure(`${what} took longer than the limit of ${showTime(limits.evaluationTime)}`, {
      hint: "Make it simpler. A repeat inside a repeat, such as (a+)+, can take for ever.",
    });
  // A pattern in a path is covered by the path's limit, and each watchdog costs a thread.
  if (watching) return work();
  watching = true;
  try {
    return stoppedAfter(limits.evaluationTime, work, late);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Failure(`${what} needs more memory than its limit allows`, { hint: "Make it simpler." });
  } finally {
    watching = false;
  }
}
