import { NEVER_ABORTED } from "../../base/abort.js";
import { isIndependent, isSerial } from "../plan/concurrency.js";
import { AFTER_ALL, BEFORE_ALL, type Phase } from "../plan/phases.js";
import type { PlannedScenario, PlannedSpec } from "../plan/plan.js";
import { sum } from "../plan/timings.js";
import type { SpecResult } from "../results/result.js";
import type { SpecState } from "../scenario/shared.js";
import type { ExecutionContext } from "./context.js";
import { SpecRun } from "./run-spec.js";
import { runTasks, type Task } from "./work-queue.js";

/** Runs the specs tagged before-all, then the selected ones, then those tagged after-all. The results are in that order. */
export async function runSpecs(
  context: ExecutionContext,
  specs: readonly PlannedSpec[],
  suite: SpecState,
): Promise<SpecResult[]> {
  const inPhase = (phase?: Phase): PlannedSpec[] => specs.filter((spec) => spec.phase === phase);
  const { halted, settings } = context;
  const first = await runGroup(context, inPhase(BEFORE_ALL), suite);
  const selected = await runGroup(context, inPhase(), suite);
  suite.gather();
  // Cleaning up is not cut short by a failure or by the first interrupt. If nothing was started, none is due.
  const cleaning = { ...context, halted, interrupt: NEVER_ABORTED, settings: { ...settings, bail: false } };
  return [...first, ...selected, ...(await runGroup(cleaning, inPhase(AFTER_ALL), suite))];
}

/**
 * A spec that runs alone keeps its place: all before it have ended, and none after it has begun.
 * Between two such specs, the longest work starts first. The results are in the plan's order either way.
 */
async function runGroup(
  context: ExecutionContext,
  specs: readonly PlannedSpec[],
  suite: SpecState,
): Promise<SpecResult[]> {
  const { settings } = context;
  const { parallel } = settings;
  const runs = specs.map((spec) => new SpecRun(context, spec, parallel && !spec.phase ? suite.apart() : suite.next()));
  const together: Task[][] = [];
  const runTogether = (): Promise<void> => runTasks(together.splice(0).flat(), Math.max(parallel ?? 1, 1));
  for (const [place, run] of runs.entries()) {
    const { planned } = run;
    if (parallel && (planned.phase ? isIndependent(planned, settings) : !isSerial(planned, settings))) {
      together.push(tasksOf(context, run, place));
      if (planned.phase) await runTogether();
      continue;
    }
    if (together.length) await runTogether();
    await run.start();
    for (const pass of planned.passes) await run.runScenarios(pass, run.state);
    await run.finish();
  }
  await runTogether();
  return runs.map((run) => run.result);
}

/** A spec's parts are its scenarios if it is independent, and else the rows of its table. */
function tasksOf({ settings, hooks }: ExecutionContext, run: SpecRun, place: number): Task[] {
  const { passes } = run.planned;
  const independent = isIndependent(run.planned, settings);
  // A scenario that runs only once may set things up for every row, so its pass goes first.
  const firstAlone = !independent && (passes.length === 1 || passes[0]?.some((scenario) => !scenario.specRow));
  const lead = firstAlone ? (passes[0] ?? []) : [];
  const parts = independent ? passes.flat().map((scenario) => [scenario]) : passes.slice(firstAlone ? 1 : 0);
  const times = settings.timings?.ofScenarios(run.planned);
  const timeOf = (part: readonly PlannedScenario[]): number => sum(part.map((scenario) => times?.get(scenario) ?? 0));
  const hooked = hooks.has("beforeSpec") || hooks.has("afterSpec");

  let started: Promise<void> | undefined;
  let left = parts.length;
  const tasks = parts.map(
    (part, at): Task => ({
      // What a spec's hook has opened is closed again before further specs start.
      rank: [hooked ? 0 : 1, -timeOf(part), place, at],
      async run() {
        started ??= run.start();
        await started;
        if (independent) for (const scenario of part) await run.runIndependently(scenario);
        else await run.runScenarios(part, run.state.forRow());
        if (!--left) await run.finish();
        return [];
      },
    }),
  );
  if (tasks.length && !lead.length && !hooked) return tasks;
  const longest = parts.reduce((most, part) => Math.max(most, timeOf(part)), 0);
  const first: Task = {
    rank: [1, -timeOf(lead) - longest, place, 0],
    async run() {
      started = run.start();
      await started;
      await run.runScenarios(lead, run.state);
      if (!left) await run.finish();
      return tasks;
    },
  };
  return [first];
}
