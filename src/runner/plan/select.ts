import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { errorAt, lineSpan, type Problem, warningAt } from "../../base/problems/problem.js";
import { count, quote } from "../../base/words.js";
import { holdsLine, type ScenarioSource, type Spec } from "../../language/model.js";
import type { Phase } from "./phases.js";
import type { TagTest } from "./tags.js";

/** A spec as the paths name it. With `lines` or `names`, only those scenarios are wanted. */
export interface WantedSpec {
  spec: Spec;
  /** From the project's root, with forward slashes: the same on every machine. */
  path: string;
  lines?: readonly number[];
  names?: readonly string[];
}

export interface Filters {
  tags?: TagTest;
  scenarios?: readonly string[];
  rows?: RowRanges;
}

export interface SelectedSpec {
  spec: Spec;
  path: string;
  scenarios: ScenarioSource[];
  /** The rows of the spec's table, counted from 0. */
  rows: number[];
  phase?: Phase;
}

export type RowRanges = readonly (readonly [first: number, last: number])[];

export function parseRows(text: string): RowRanges {
  return text.split(",").map((part) => {
    const [, first, last = first] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(part) ?? [];
    if (Number(first) >= 1 && Number(last) >= Number(first)) return [Number(first), Number(last)];
    throw new Failure(`--table-rows cannot take ${quote(text)}`, { hint: "Rows count from 1. Write 2, 2-4 or 1,3." });
  });
}

function namesOf({ name, outline }: ScenarioSource): string[] {
  return outline ? [name, outline.name] : [name];
}

/** A spec of which nothing is selected stays in the list, since its parse errors still count. */
export function select(wanted: readonly WantedSpec[], filters: Filters, problems: Problem[]): SelectedSpec[] {
  const { tags, scenarios: names, rows: ranges } = filters;
  const selected = wanted.map(({ spec, path, lines, names: only }) => {
    for (const line of lines ?? []) {
      if (spec.scenarios.some((scenario) => holdsLine(scenario, line))) continue;
      problems.push(
        errorAt(
          lineSpan(spec.file, line, ""),
          `Line ${line} is not in a scenario`,
          "Name a line at or under a scenario's heading, or the whole file.",
        ),
      );
    }
    const onlyNames = only && new Set(only);
    const present = new Set(only && spec.scenarios.map((scenario) => scenario.name));
    for (const gone of only?.filter((name) => !present.has(name)) ?? []) {
      problems.push(
        errorAt(
          spec.span,
          `The scenario ${quote(gone)} failed last time, but is no longer in this spec`,
          "Run the whole spec.",
        ),
      );
    }
    const rows = [...(spec.table?.rows.keys() ?? [])].filter(
      (at) => ranges?.some(([first, last]) => at + 1 >= first && at < last) ?? true,
    );
    const scenarios = spec.scenarios.filter(
      (scenario) =>
        (!lines || lines.some((line) => holdsLine(scenario, line))) &&
        (!onlyNames || onlyNames.has(scenario.name)) &&
        (!names?.length || namesOf(scenario).some((name) => names.includes(name))) &&
        (!tags || tags([...spec.tags, ...scenario.tags])),
    );
    return { spec, path, rows, scenarios: spec.table?.rows.length && !rows.length ? [] : scenarios };
  });

  for (const name of names ?? []) {
    const known = wanted.flatMap(({ spec }) => spec.scenarios.flatMap(namesOf));
    if (known.includes(name)) continue;
    const near = nearest(name, known);
    problems.push(
      warningAt(
        undefined,
        `No scenario is named ${quote(name)}`,
        near ? `Did you mean ${quote(near)}?` : '"specrun list --scenarios" shows the names.',
      ),
    );
  }
  const most = wanted.reduce((rows, { spec }) => Math.max(rows, spec.table?.rows.length ?? 0), 0);
  const beyond = ranges?.find(([, last]) => last > most);
  if (beyond) {
    const why = most ? `the longest spec table has ${count(most, "row")}` : "no chosen spec has a table";
    throw new Failure(`--table-rows asks for row ${beyond[1]}, but ${why}`, {
      hint: "Rows count from 1, under the header.",
    });
  }
  return selected;
}
