import { NEVER_ABORTED } from "../../base/abort.js";
import { AFTER_ALL, BEFORE_ALL, type Phase } from "../plan/phases.js";
import type { PlannedSpec } from "../plan/plan.js";
import { type TagTest, tagKey } from "../plan/tags.js";
import type { SpecResult } from "../results/result.js";
import type { SpecState } from "../scenario/shared.js";
import type { ExecutionContext } from "./context.js";
import { SpecRun } from "./run-spec.js";

/** Runs the specs tagged before-all, then the selected ones, then those tagged after-all. The results are in that order. */
export async function runSpecs(
  context: ExecutionContext,
  specs: readonly PlannedSpec[],
  suite: SpecState,
): Promise<SpecResult[]> {
  const inPhase = (phase?: Phase): PlannedSpec[] => specs.filter((spec) => spec.phase === phase);
  const { halted, settings } = context;
  const first = await runGroup(context, inPhase(BEFORE_ALL), suite);
  const selected = await runGroup(context, inPhase(), suite, settings.parallel);
  suite.gather();
  // Cleaning up is not cut short by a failure or by the first interrupt. If nothing was started, none is due.
  const cleaning = { ...context, halted, interrupt: NEVER_ABORTED, settings: { ...settings, bail: false } };
  return [...first, ...selected, ...(await runGroup(cleaning, inPhase(AFTER_ALL), suite))];
}

/** Runs specs one after another, or `parallel` of them at once. The results are in the plan's order either way. */
async function runGroup(
  context: ExecutionContext,
  specs: readonly PlannedSpec[],
  suite: SpecState,
  parallel?: number,
): Promise<SpecResult[]> {
  const runs = specs.map((spec) => new SpecRun(context, spec, parallel ? suite.apart() : suite.next()));
  const slots = new Slots(parallel ?? 1);
  let running: Promise<void>[] = [];
  for (const run of runs) {
    if (parallel && !isSerial(run.planned, context.settings.parallelOnly)) {
      running.push(runBesideOthers(run, slots));
      continue;
    }
    await Promise.all(running);
    running = [];
    await run.start();
    for (const index of run.planned.passes.keys()) await run.runPass(index, run.state);
    await run.finish();
  }
  await Promise.all(running);
  return runs.map((run) => run.result);
}

function isSerial({ source, passes }: PlannedSpec, only?: TagTest): boolean {
  if (only && passes[0]?.some((scenario) => !only([...source.tags, ...scenario.source.tags]))) return true;
  return [source, ...(passes[0] ?? []).map((scenario) => scenario.source)].some(({ tags }) =>
    tags.some((tag) => tagKey(tag) === "serial"),
  );
}

async function runBesideOthers(run: SpecRun, slots: Slots): Promise<void> {
  const { passes } = run.planned;
  // A scenario that runs only once may set things up for every row, so its pass goes first.
  const firstAlone = passes.length === 1 || passes[0]?.some((scenario) => !scenario.specRow);
  const rows = [...passes.keys()].slice(firstAlone ? 1 : 0);
  let others: Promise<void>[] = [];
  await slots.use("last", async () => {
    await run.start();
    if (firstAlone) await run.runPass(0, run.state);
    if (!rows.length) await run.finish();
    others = rows.map((index) => slots.use("first", () => run.runPass(index, run.state.forRow())));
  });
  if (!rows.length) return;
  await Promise.all(others);
  await slots.use("first", () => run.finish());
}

/** Lets only so much work run at once. The rows of a spec that has started go before specs that have not. */
class Slots {
  private readonly waiting = { first: [] as (() => void)[], last: [] as (() => void)[] };

  constructor(private free: number) {}

  async use(turn: "first" | "last", work: () => Promise<void>): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resume) => this.waiting[turn].push(resume));
    try {
      await work();
    } finally {
      const next = this.waiting.first.shift() ?? this.waiting.last.shift();
      if (next) next();
      else this.free++;
    }
  }
}
