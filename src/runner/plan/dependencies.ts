import { type Problem, type Span, warningAt } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { Project } from "../../project/project.js";
import type { BoundStep } from "./bind.js";
import type { NameFinder } from "./columns.js";
import { hasTag, INDEPENDENT } from "./concurrency.js";
import { BEFORE_ALL } from "./phases.js";
import { cellOf, type PlannedScenario, type PlannedSpec } from "./plan.js";
import { type StoredName, storedNames } from "./stored-names.js";

/** One run of a scenario, with what each of its steps stores. */
interface Run {
  planned: PlannedScenario;
  steps: { bound: BoundStep; stores: StoredName[] }[];
}

/** Finds the scenarios that read what another one stores, which they will not see when they run side by side. */
export class Dependencies {
  private readonly reads = new Map<BoundStep, ReadonlySet<string>>();
  private readonly fromBeforeAll: ReadonlySet<string>;

  constructor(
    specs: readonly PlannedSpec[],
    private readonly names: NameFinder,
    private readonly project: Project,
  ) {
    const steps = specs
      .flatMap((spec) => (spec.phase === BEFORE_ALL ? this.runsOf(spec) : []))
      .flatMap((run) => run.steps);
    this.fromBeforeAll = new Set(steps.flatMap(({ stores }) => stores.map(({ name }) => name)));
  }

  /** Gives the warnings, and fills in each scenario's `storedBeside`. */
  async mark(spec: PlannedSpec): Promise<Problem[]> {
    const runs = this.runsOf(spec);
    const first = new Map<string, { at: number; span: Span; scenario: string }>();
    for (const [at, { planned, steps }] of runs.entries()) {
      for (const { name, where, span } of steps.flatMap((step) => step.stores))
        if (where !== "scenario" && !first.has(name)) first.set(name, { at, span, scenario: planned.source.name });
    }
    const problems = new Map<string, Problem>();
    for (const [at, { planned, steps }] of first.size ? runs.entries() : []) {
      const own = new Set([planned.specRow, planned.ownRow].flatMap((row) => row?.table.header ?? []));
      for (const { bound, stores } of steps) {
        // A concept may read what it has just stored.
        if (bound.concept) for (const { name } of stores) own.add(name);
        for (const name of await this.readBy(bound)) {
          const other = own.has(name) ? undefined : first.get(name);
          // What a later scenario stores is not seen in a serial run either.
          if (!other || other.at === at || (other.at > at && this.isGiven(name))) continue;
          if (other.at < at) planned.storedBeside = new Map(planned.storedBeside).set(name, other.span);
          const { span } = bound.step;
          const who = other.scenario === planned.source.name ? "another row" : `the scenario ${quote(other.scenario)}`;
          const message = `This step reads \${${name}}, which ${who} stores, but they run side by side`;
          problems.set(`${span.line} ${name}`, warningAt(span, message, hintFor(spec)));
        }
        for (const { name } of stores) own.add(name);
      }
    }
    return [...problems.values()];
  }

  private runsOf({ contexts, passes, teardown }: PlannedSpec): Run[] {
    return passes.flat().map((planned) => {
      const known = (name: string): string | undefined => cellOf(planned, name) ?? this.project.values.get(name)?.text;
      const all = [...contexts, ...planned.steps, ...teardown];
      // One that cannot start neither reads nor stores.
      const steps = planned.problems.length ? [] : all;
      return { planned, steps: steps.map((bound) => ({ bound, stores: storedNames([bound], known) })) };
    });
  }

  private async readBy(bound: BoundStep): Promise<ReadonlySet<string>> {
    const names = this.reads.get(bound) ?? (await this.names.readBy(bound));
    this.reads.set(bound, names);
    return names;
  }

  private isGiven(name: string): boolean {
    const value = this.project.values.get(name);
    return this.fromBeforeAll.has(name) || (value?.source === "session file" ? value.weaker : value) !== undefined;
  }
}

function hintFor({ source }: PlannedSpec): string {
  const way = hasTag(source, INDEPENDENT)
    ? `take the tag ${INDEPENDENT} off this spec`
    : "give this spec the tag serial";
  return `Store it in this scenario or in a ${BEFORE_ALL} spec, or ${way}.`;
}
