import { limits } from "../../base/problems/limits.js";
import { errorAt, isError, type Problem, type Span } from "../../base/problems/problem.js";
import { grouped } from "../../base/words.js";
import type { ScenarioSource, Spec, TableData } from "../../language/model.js";
import type { Binder, BoundStep } from "./bind.js";
import type { NameFinder } from "./columns.js";
import type { Phase } from "./phases.js";
import type { SelectedSpec } from "./select.js";

export interface Row {
  table: TableData;
  /** Counted from 0. */
  index: number;
}

/** One run of a scenario. */
export interface PlannedScenario {
  source: ScenarioSource;
  steps: readonly BoundStep[];
  specRow?: Row;
  ownRow?: Row;
  /** Why it cannot start. */
  problems: readonly Problem[];
  /** In an independent spec: the names that it reads and an earlier scenario stores, with the steps that do. */
  storedBeside?: ReadonlyMap<string, Span>;
}

export interface PlannedSpec {
  source: Spec;
  /** From the project's root. */
  path: string;
  phase?: Phase;
  contexts: readonly BoundStep[];
  teardown: readonly BoundStep[];
  /** The scenarios for each row of the spec's table; one pass if there is none. */
  passes: PlannedScenario[][];
  /** All that is wrong in it, warnings included. */
  problems: Problem[];
}

/** Every scenario of a broken file carries the file's errors, so only the first few. */
const MAX_SHARED_PROBLEMS = 10;

/** Binds a spec's selected scenarios, and lays out their runs. Rows are the outer loop. */
export async function planSpec(
  { spec, path, scenarios, rows, phase }: SelectedSpec,
  binder: Binder,
  names: NameFinder,
): Promise<PlannedSpec> {
  const contexts = binder.bind(scenarios.length ? spec.contexts : []);
  const teardown = binder.bind(scenarios.length ? spec.teardown : []);
  const problems = [
    ...spec.problems,
    ...binder.lookalikeWarnings(spec.lookalikes),
    ...contexts.problems,
    ...teardown.problems,
  ];
  const shared = problems.filter(isError).slice(0, MAX_SHARED_PROBLEMS);
  const { table } = spec;
  const allPerRow =
    table &&
    (names.settingsUseColumn(table.header) ||
      (await names.usesColumn([...contexts.steps, ...teardown.steps], table.header)));
  const passes: PlannedScenario[][] = [[]];

  for (const source of scenarios) {
    const bound = binder.bind(source.steps);
    let own = bound.problems;
    if (!own.length && contexts.size + bound.size + teardown.size > limits.stepsInScenario) {
      const message = `With its concepts expanded, this scenario passes the limit of ${grouped(limits.stepsInScenario)} steps`;
      own = [errorAt(source.span, message, "Look for concepts that each call another many times.")];
    }
    for (const problem of own) problems.push(problem);
    const blockers = shared.length ? [...shared, ...own] : own;
    const perRow =
      table && rows.length && (allPerRow || (await names.usesColumn(bound.steps, table.header, source.table)));
    const specRows = perRow ? rows.map((index) => ({ table, index })) : [undefined];
    const ownTable = source.table;
    const ownRows = ownTable?.rows.length ? ownTable.rows.map((_, index) => ({ table: ownTable, index })) : [undefined];
    specRows.forEach((specRow, at) => {
      passes[at] ??= [];
      for (const ownRow of ownRows)
        passes[at].push({ source, steps: bound.steps, specRow, ownRow, problems: blockers });
    });
  }
  return { source: spec, path, phase, contexts: contexts.steps, teardown: teardown.steps, passes, problems };
}

/** The text in this column of a scenario's rows. Its own table hides the spec's. */
export function cellOf({ specRow, ownRow }: PlannedScenario, column: string): string | undefined {
  const cell = (row: Row | undefined): string | undefined =>
    row?.table.rows[row.index]?.[row.table.header.indexOf(column)];
  return cell(ownRow) ?? cell(specRow);
}

export function runsIn(specs: readonly PlannedSpec[]): number {
  return specs.reduce((sum, spec) => spec.passes.reduce((runs, pass) => runs + pass.length, sum), 0);
}

export function canStart(spec: PlannedSpec): boolean {
  return spec.passes.some((pass) => pass.some((scenario) => !scenario.problems.length));
}
