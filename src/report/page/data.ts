import type { ScenarioResult } from "../../runner/results/result.js";
import type { PageData, ScenarioEntry, SpecEntry } from "../page-data.js";

export interface Entry {
  spec: SpecEntry;
  scenario: ScenarioEntry;
}

function read<T>(id: string): T {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

export const data: PageData = read("data");

/** In the order of the specs. A scenario's id is its place here, counted from 1. */
export const entries: Entry[] = data.specs.flatMap((spec) => spec.scenarios.map((scenario) => ({ spec, scenario })));

export function wholeScenario({ id }: ScenarioEntry): ScenarioResult {
  return read(`data-${id}`);
}
