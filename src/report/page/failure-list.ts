import { grouped } from "../../base/words.js";
import { titleOf } from "../../runner/results/result.js";
import { entries } from "./data.js";
import { type Child, h } from "./dom.js";
import { mark } from "./marks.js";

const LISTED = 10;

/** A line for each of the first failures, with a link to it. */
export function failureList(): Child {
  const failed = entries.filter(({ scenario }) => scenario.status === "failed");
  const lines = failed
    .slice(0, LISTED)
    .map(({ spec, scenario }) =>
      h(
        "li",
        {},
        mark("failed"),
        h("a", { href: `#scenario-${scenario.id}` }, `${spec.name}: ${titleOf(scenario)}`),
        scenario.note && h("span", "dim", ` ${scenario.note}`),
      ),
    );
  const more = failed.length > LISTED && h("li", "dim", `… and ${grouped(failed.length - LISTED)} more`);
  return failed.length > 0 && h("ul", { class: "card failure-list", "aria-label": "Failures" }, lines, more);
}
