import { nearest } from "../../base/problems/nearest.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { WantedSpec } from "../../runner/plan/select.js";
import { tagKey } from "../../runner/plan/tags.js";

// Mistakes that break no rule, but would let a run pass while doing something other than what was meant.

export function unknownTags(expression: string, specs: readonly WantedSpec[]): Problem[] {
  const tags = specs.flatMap(({ spec }) => [spec, ...spec.scenarios].flatMap((owner) => owner.tags));
  const known = new Set(tags.map((tag) => tagKey(tag)));
  return expression.split(/[&|,!()]/).flatMap((word) => {
    const near = word.trim() && !known.has(tagKey(word)) && nearest(word.trim(), new Set(tags), 0);
    return near
      ? [warningAt(undefined, `No scenario has the tag ${quote(word.trim())}`, `Did you mean ${quote(near)}?`)]
      : [];
  });
}
