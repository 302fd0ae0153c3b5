import { NEVER_ABORTED, onAbort } from "../../base/abort.js";
import { messageOf } from "../../base/problems/failure.js";
import { canStart, type PlannedSpec } from "../plan/plan.js";
import type { RunResult } from "../results/result.js";
import { SpecState } from "../scenario/shared.js";
import type { ExecutionContext } from "./context.js";
import { runSpecs } from "./schedule.js";
import { StepExecutor } from "./step-executor.js";

/** Runs the planned specs between the suite's hooks, and fills in `result`. */
export async function runSuite(
  given: Omit<ExecutionContext, "unclaimed">,
  specs: readonly PlannedSpec[],
  result: RunResult,
): Promise<void> {
  const strays: unknown[] = [];
  let output = "";
  const wrote = (text: string): void => {
    output += text;
  };
  const context: ExecutionContext = { ...given, unclaimed: { wrote, onUncaught: (error) => strays.push(error) } };
  const forget = onAbort(context.interrupt, () => {
    context.halted = "the run was interrupted";
  });
  const release = context.guard?.guardProcess(context.unclaimed);
  const state = new SpecState();
  const suite = new StepExecutor(context, state);
  try {
    const hooked = !context.halted && specs.some(canStart);
    if (hooked && !(await suite.hooks("beforeSuite", () => ({})))) {
      context.halted ??= suite.failures ? "the beforeSuite hook failed" : suite.skipReason;
    }
    result.specs = await runSpecs(context, specs, state);
    suite.scenario.signal = NEVER_ABORTED;
    if (hooked) await suite.hooks("afterSuite", () => ({}));
    await suite.end();
    // A timer that the last step left behind gets one turn to go off.
    if (release) await new Promise((resume) => setTimeout(resume, 1));
  } finally {
    release?.();
    forget();
  }
  for (const error of new Map(strays.map((each) => [messageOf(each), each])).values()) {
    suite.thrown.push({ error, prefix: "Step code failed outside any running step: " });
  }
  result.problems.push(...(await suite.takeProblems()));
  const messages = output ? [...suite.messages, output.trimEnd()] : suite.messages;
  result.messages.push(...messages.map((message) => context.redactor.message(message)));
}
