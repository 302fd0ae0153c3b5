import { nearest } from "../../base/problems/nearest.js";
import { type Problem, startOf, warningAt } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { Project } from "../../project/project.js";
import type { WantedSpec } from "../../runner/plan/select.js";
import { tagKey } from "../../runner/plan/tags.js";

// Mistakes that break no rule, but would let a run pass while doing something other than what was meant.

/** `baseurl` beside `base_url` is most likely an attempt to change it. */
export function misspeltSettings({ values }: Project): Problem[] {
  if (!values.has("base_url")) return [];
  return [...values].flatMap(([name, { authored, span }]) =>
    authored && name !== "base_url" && /^base[-._]?url$/i.test(name) && !values.get("base_url")?.text.includes(name)
      ? [
          warningAt(
            span,
            `${name} is not the setting base_url, so it does not change where requests go`,
            "Rename it, if that was meant.",
          ),
        ]
      : [],
  );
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

/** Notepad adds .txt to a name that it does not know. */
export function savedAsText(file: string): Problem {
  return warningAt(startOf(file), "This file is not read, since its name ends in .txt", "Rename it without the .txt.");
}
