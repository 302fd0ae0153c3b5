import type { SpecResult } from "../results/result.js";
import type { PlannedScenario, PlannedSpec } from "./plan.js";
import type { SelectedSpec } from "./select.js";

/** By a spec's path and a scenario's name: the milliseconds of each of its runs, one for each row. */
export type Times = Map<string, Map<string, number[]>>;

/** A scenario that never started has no time. */
export function timesOf(specs: readonly SpecResult[]): Times {
  const times: Times = new Map();
  for (const { path, scenarios } of specs) {
    const own = new Map<string, number[]>();
    for (const { name, attempts, duration } of scenarios) {
      if (!attempts) continue;
      const time = Math.max(1, Math.round(duration));
      if (!own.get(name)?.push(time)) own.set(name, [time]);
    }
    if (own.size) times.set(path.normalize(), own);
  }
  return times;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

/** How long work will take, going by an earlier run. What that run did not have is taken to be average. */
export class Timings {
  private readonly average: number;

  constructor(private readonly times: Times) {
    const all = [...times.values()].flatMap((own) => [...own.values()].flat());
    this.average = all.length ? Math.round(sum(all) / all.length) : 1;
  }

  /** A whole number, so that every machine adds them up alike. */
  ofSpec({ path, scenarios, rows }: SelectedSpec): number {
    const own = this.times.get(path.normalize());
    const known = [...new Set(scenarios.map(({ name }) => name))].flatMap((name) => own?.get(name) ?? []);
    const unknown = scenarios.filter(({ name }) => !own?.has(name));
    return sum(known) + unknown.length * Math.max(rows.length, 1) * this.average;
  }

  ofScenarios({ path, passes }: PlannedSpec): Map<PlannedScenario, number> {
    const own = this.times.get(path.normalize());
    const seen = new Map<string, number>();
    return new Map(
      passes.flat().map((planned) => {
        const { name } = planned.source;
        const at = seen.get(name) ?? 0;
        seen.set(name, at + 1);
        return [planned, own?.get(name)?.[at] ?? own?.get(name)?.[0] ?? this.average];
      }),
    );
  }
}
