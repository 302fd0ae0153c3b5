import { isError } from "../../base/problems/problem.js";
import { count, grouped } from "../../base/words.js";
import type { ScenarioEntry, SpecEntry } from "../page-data.js";
import { data, type Entry, entries } from "./data.js";
import { append, button, type Child, fold, h, paged } from "./dom.js";
import { failureList } from "./failure-list.js";
import { type Filter, matching, tagKey } from "./filter.js";
import { printedView, problemView } from "./problem.js";
import { scenarioView } from "./scenario.js";
import { specView } from "./spec.js";

const PAGE = 100;
/** Later failures are folded, and show only their first line. */
const OPEN_FAILURES = 10;
const STATUSES = { all: "All", failed: "Failed", passed: "Passed", skipped: "Skipped", flaky: "Flaky" } as const;

/** A spec whose own hook failed is among the failures even if none of its scenarios is. */
interface Row {
  spec: SpecEntry;
  scenario?: ScenarioEntry;
}

export function scenariosView(): HTMLElement {
  const filter: Filter = { status: "all", tag: "", search: "" };
  const shown = h("p", { class: "shown", role: "status" });
  const list = h("div");
  let unfolded = false;
  const show = (): void => {
    const found = matching(entries, filter);
    shown.textContent =
      found.length < entries.length ? `${grouped(found.length)} of ${count(entries.length, "scenario")}` : "";
    list.replaceChildren();
    append(
      list,
      listView(found, filter, () => unfolded),
    );
  };
  const unfold = button("plain", "Unfold all", () => {
    unfolded = !unfolded;
    unfold.textContent = unfolded ? "Fold all" : "Unfold all";
    for (const each of list.querySelectorAll<HTMLDetailsElement>("details.scenario")) each.open = unfolded;
  });
  show();
  const tools = h(
    "div",
    "tools",
    searchBox(filter, show),
    statusButtons(filter, show),
    tagChoice(filter, show),
    unfold,
  );
  return h("div", {}, outsideSpecs(), failureList(), entries.length > 0 && [tools, shown, list]);
}

export function oneScenarioView({ spec, scenario }: Entry): HTMLElement {
  const { card, list } = specView(spec, true);
  list.append(scenarioView(scenario, true));
  return h("div", {}, h("p", "back", h("a", { href: "#scenarios" }, "← All scenarios")), card);
}

function outsideSpecs(): Child {
  const { problems, messages } = data;
  const [errors, warnings] = [problems.filter(isError), problems.filter((problem) => !isError(problem))];
  const listed = (some: typeof problems): Child => {
    const list = h("div");
    return [list, paged(some, PAGE, (problem) => list.append(problemView(problem)))];
  };
  return [
    errors.length > 0 &&
      h("section", "outside", h("h2", {}, count(errors.length, "error"), " outside the scenarios"), listed(errors)),
    warnings.length > 0 && fold("outside", count(warnings.length, "warning"), () => listed(warnings)),
    messages.length > 0 && fold("outside", "Printed outside the specs", () => printedView(messages)),
  ];
}

function listView(found: readonly Entry[], filter: Filter, unfolded: () => boolean): Child {
  const wantsHooks = !filter.tag && !filter.search.trim() && (filter.status === "all" || filter.status === "failed");
  const onlyHookFailed = ({ problems, scenarios }: SpecEntry): boolean =>
    problems.some(isError) && scenarios.every((scenario) => scenario.status !== "failed");
  const failed: Row[] = [
    ...(wantsHooks ? data.specs.filter(onlyHookFailed).map((spec) => ({ spec })) : []),
    ...found.filter(({ scenario }) => scenario.status === "failed"),
  ];
  const rows: Row[] = [...failed, ...found.filter(({ scenario }) => scenario.status !== "failed")];
  if (!rows.length) return h("p", "empty", "No scenario matches.");

  const cards = h("div");
  const introduced = new Set<SpecEntry>();
  let list: HTMLElement | undefined;
  const more = paged(rows, PAGE, ({ spec, scenario }, at) => {
    const startsPart = at === 0 || at === failed.length;
    if (startsPart)
      cards.append(h("h2", {}, at < failed.length ? "Failures" : failed.length ? "The other scenarios" : "Specs"));
    if (startsPart || spec !== rows[at - 1]?.spec) {
      const view = specView(spec, !introduced.has(spec));
      introduced.add(spec);
      cards.append(view.card);
      list = view.list;
    }
    const open = unfolded() || rows.length === 1 || at < Math.min(failed.length, OPEN_FAILURES);
    if (scenario) list?.append(scenarioView(scenario, open));
  });
  return [cards, more];
}

function searchBox(filter: Filter, show: () => void): HTMLElement {
  const box = h("input", {
    type: "search",
    placeholder: "Search names, steps, responses",
    "aria-label": "Search",
    "aria-keyshortcuts": "/",
  });
  box.addEventListener("input", () => {
    filter.search = box.value;
    show();
  });
  return box;
}

function statusButtons(filter: Filter, show: () => void): HTMLElement {
  const amounts = {
    ...data.summary,
    all: entries.length,
    flaky: entries.filter(({ scenario }) => scenario.flaky).length,
  };
  const statuses = (Object.keys(STATUSES) as Filter["status"][]).filter(
    (status) => status !== "flaky" || amounts.flaky,
  );
  const buttons = statuses.map((status, own) =>
    button(
      { "aria-pressed": String(status === filter.status) },
      [STATUSES[status], " ", h("b", {}, grouped(amounts[status]))],
      () => {
        for (const [at, each] of buttons.entries()) each.setAttribute("aria-pressed", String(at === own));
        filter.status = status;
        show();
      },
    ),
  );
  return h("div", { class: "statuses", role: "group", "aria-label": "Status" }, buttons);
}

function tagChoice(filter: Filter, show: () => void): Child {
  const all = entries.flatMap(({ spec, scenario }) => [...spec.tags, ...scenario.tags]);
  const tags = [...new Map(all.reverse().map((tag) => [tagKey(tag), tag]))].sort(([a], [b]) => a.localeCompare(b));
  if (!tags.length) return undefined;
  const options = [["", "All tags"], ...tags].map(([value, label]) => h("option", { value }, label));
  const choice = h("select", { "aria-label": "Tag" }, options);
  choice.addEventListener("change", () => {
    filter.tag = choice.value;
    show();
  });
  return choice;
}
