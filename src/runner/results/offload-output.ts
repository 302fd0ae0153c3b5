import type { ScenarioResult, StepResult } from "./result.js";
import { Spool, type SpoolEntry } from "./spool.js";

/** In characters. A run that prints less has plain data as its result. */
const ON_HEAP = 4 * 1024 * 1024;
/** In characters. A shorter text takes less room than the means to fetch it. */
const MIN_OFFLOADED = 512;

const stores = new WeakMap<object, OutputStore>();
/** A result may be read long after its run, so the file is closed only when nothing can ask for it. */
const unreachable = new FinalizationRegistry<Spool>((spool) => spool.close());

/**
 * Bounds the memory that a scenario holds once the reporters have been told of it. Its steps lose their requests.
 * What it printed and the long parts of its problems read as before, but may be fetched from a spool each time.
 * Scenarios with the same `run` share one allowance.
 */
export function offloadOutput(scenario: ScenarioResult, run: object): void {
  // A list that grew has room for more, which a long run would keep for each scenario.
  scenario.steps = scenario.steps.slice();
  const store = stores.get(run) ?? new OutputStore();
  stores.set(run, store);
  store.keep(scenario, "messages");
  offloadSteps(scenario.steps, store);
  for (const problem of scenario.problems.concat(scenario.earlierProblems ?? []))
    for (const field of ["message", "hint", "details", "diff", "exchange"] as const) store.keep(problem, field);
}

function offloadSteps(steps: readonly StepResult[], store: OutputStore): void {
  for (const step of steps) {
    step.exchanges &&= undefined;
    if (step.messages) store.keep(step, "messages");
    if (step.steps) offloadSteps(step.steps, store);
  }
}

class OutputStore {
  private readonly spool = new Spool();
  private onHeap = 0;

  constructor() {
    unreachable.register(this, this.spool);
  }

  keep<Owner>(owner: Owner, field: keyof Owner): void {
    if (owner[field] === undefined) return;
    const json = JSON.stringify(owner[field]);
    if (json.length < MIN_OFFLOADED || this.onHeap + json.length <= ON_HEAP) {
      this.onHeap += json.length;
      // A copy, since a slice of a response would keep all of that response in memory.
      owner[field] = JSON.parse(json);
    } else Object.defineProperty(owner, field, { get: this.fetcher(this.spool.put(json)) });
  }

  /** A method of its own, so that the function holds on to nothing but the entry and the store. */
  private fetcher(spooled: SpoolEntry): () => unknown {
    return () => JSON.parse(this.spool.get(spooled));
  }
}
