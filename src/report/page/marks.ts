import type { Status } from "../../runner/results/result.js";
import { type Child, h } from "./dom.js";

const SIGNS: Record<Status, string> = { passed: "✓", failed: "✕", skipped: "–" };

/** A status has a shape and a name as well as a colour. */
export function mark(status: Status): HTMLElement {
  return h("span", { class: `mark ${status}`, role: "img", "aria-label": status }, SIGNS[status]);
}

export function tagList(tags: readonly string[]): Child {
  return tags.map((tag) => [" ", h("span", "tag", tag)]);
}
