import type { SpecEntry } from "../page-data.js";
import { append, h } from "./dom.js";
import { tagList } from "./marks.js";
import { printedView, problemView } from "./problem.js";
import { proseView } from "./prose.js";

/** A spec's card, and the element in it that takes the scenarios. With `introduce`, it has the spec's own text. */
export function specView(spec: SpecEntry, introduce: boolean): { card: HTMLElement; list: HTMLElement } {
  const { name, file, tags, prose, problems, messages, firstScenarioLine } = spec;
  const head = h("header", {}, h("h3", {}, name), h("p", "place", file, tagList(tags)));
  const list = h("div");
  const card = h("section", "card spec", head, list);
  if (!introduce) return { card, list };
  const closing = proseView(prose.filter(({ line }) => line > firstScenarioLine));
  append(head, [
    proseView(prose.filter(({ line }) => line <= firstScenarioLine)),
    problems.map((problem) => problemView(problem)),
    printedView(messages),
  ]);
  append(card, closing && h("footer", {}, closing));
  return { card, list };
}
