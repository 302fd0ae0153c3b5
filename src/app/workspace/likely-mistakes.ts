import { nearest } from "../../base/problems/nearest.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import { hasTag, INDEPENDENT } from "../../runner/plan/concurrency.js";
import type { WantedSpec } from "../../runner/plan/select.js";
import { tagKey } from "../../runner/plan/tags.js";

// Mistakes that break no rule, but would let a run pass while doing something other than what was meant.

export function misplacedIndependentTags(specs: readonly WantedSpec[]): Problem[] {
  const hint = "To run all of a spec's scenarios side by side, put the tag under the # heading.";
  return specs
    .flatMap(({ spec }) => (hasTag(spec, INDEPENDENT) ? [] : spec.scenarios))
    .filter((scenario) => hasTag(scenario, INDEPENDENT))
    .map(({ span }) => warningAt(span, `The tag ${INDEPENDENT} does nothing on a scenario`, hint));
}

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
