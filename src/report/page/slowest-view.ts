import { showTime } from "../../base/words.js";
import { titleOf } from "../../runner/results/result.js";
import { data, entries } from "./data.js";
import { bar, h } from "./dom.js";
import { statusBadge } from "./exchange.js";

export function slowestView(): HTMLElement {
  const longest = data.slowest[0]?.duration || 1;
  const rows = data.slowest.map(({ id, method, url, status, duration }) => {
    const entry = entries[id - 1];
    const request = h(
      "p",
      "request",
      h("b", "method", method),
      " ",
      url,
      " ",
      status !== undefined && statusBadge(status),
    );
    const link = entry && h("a", { href: `#scenario-${id}` }, `${entry.spec.name}: ${titleOf(entry.scenario)}`);
    const track = h("div", "track", bar("", 0, duration / longest));
    return h("li", "row", h("div", {}, request, link), track, h("span", "time", showTime(duration)));
  });
  const list = rows.length ? h("ol", "card slowest", rows) : h("p", "empty", "No request was answered in this run.");
  return h("div", {}, h("h2", {}, "Slowest requests"), list);
}
