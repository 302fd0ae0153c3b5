import { showTime } from "../../base/words.js";
import { titleOf } from "../../runner/results/result.js";
import type { SpecEntry } from "../page-data.js";
import { data } from "./data.js";
import { bar, h, paged } from "./dom.js";

const PAGE = 100;
const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** A row for each spec, in the order in which they started, with a bar for each scenario. */
export function timelineView(): HTMLElement {
  const specs = data.specs.toSorted((a, b) => a.startedAt - b.startedAt);
  const start = specs[0]?.startedAt ?? 0;
  const length = specs.reduce((most, spec) => Math.max(most, spec.startedAt - start + spec.duration), 1);
  const axis = h(
    "div",
    "axis",
    TICKS.map((part) => h("span", {}, showTime(part * length))),
  );
  const rows = h("div", "card timeline", h("div", "row", h("span"), axis, h("span")));
  const more = paged(specs, PAGE, (spec) => rows.append(rowView(spec, start, length)));
  const about = "Each bar is a scenario, and bars above one another ran at the same time. Choose one to see its steps.";
  return h("div", {}, h("h2", {}, "Timeline"), h("p", "dim", about), rows, more);
}

function rowView({ name, scenarios, duration }: SpecEntry, start: number, length: number): HTMLElement {
  const bars = scenarios.map((scenario) => {
    const element = bar(scenario.status, (scenario.startedAt - start) / length, scenario.duration / length);
    element.title = `${titleOf(scenario)}: ${scenario.status}, ${showTime(scenario.duration)}`;
    element.addEventListener("click", () => location.assign(`#scenario-${scenario.id}`));
    return element;
  });
  // The name is the way in by keyboard. It leads to the spec's first failure, or else to its slowest scenario.
  const notable =
    scenarios.find((scenario) => scenario.status === "failed") ??
    scenarios.toSorted((a, b) => b.duration - a.duration)[0];
  const link = h("a", { href: notable && `#scenario-${notable.id}` }, name);
  return h("div", "row", link, h("div", "track", bars), h("span", "time", showTime(duration)));
}
