import { nearest } from "../../base/problems/nearest.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { isStepLine } from "../../language/markdown-ranges.js";
import type { Step } from "../../language/model.js";
import { SLOT } from "../../language/step-text.js";
import { isConcept, type Registry } from "../registry/registry.js";

const MESSAGE = "This looks like a step, but it will not run";
const BULLET = /^\s*(?:[-+•–]|\d+[.)])\s/;
/** No sentence for a reader starts like this. */
const CHECK_START = new RegExp(`^assert (?:\\w+ ){1,3}${SLOT}|^assert status (?:\\w+ ){0,2}\\d{3}$`, "i");
const SENTENCE = /^assert (?:that|the|an?|if|whether)\b/i;
const keysOf = new WeakMap<Registry, string[]>();

/** For a line that would be a known step, had it stood elsewhere or started with a star. */
export function lookalikeWarning({ span, text, keyword }: Step): Problem {
  if (keyword !== undefined) {
    const hint =
      'A step starts with a keyword such as When, with its capital, under a line such as "Scenario: Its name".';
    return warningAt(span, MESSAGE, hint);
  }
  if (isStepLine(span.text.trim()))
    return warningAt(
      span,
      "This step stands above the spec's heading, so it will not run",
      "Move it under the heading.",
    );
  return withLine(span, `* ${text}`);
}

/** Other wordings make steps of list items such as `- GET /users` and `- Status "paid"`, which describe an API. */
export function mayBeProse({ text, args, span }: Step): boolean {
  return (
    BULLET.test(span.text) &&
    (args.length ? /^status "\D/i.test(text) : !/^(assert|end for|print|status should)\b/i.test(text))
  );
}

/** For an item of a list that is no known step, but is nearer to one than prose would be. */
export function nearStepWarning(step: Step, registry: Registry): Problem | undefined {
  const { key, span, text } = step;
  if (!BULLET.test(span.text) || SENTENCE.test(key)) return undefined;
  const isNear = CHECK_START.test(key) || (step.args.length > 0 && isMistyped(key, registry));
  return isNear ? withLine(span, `* ${text}`) : undefined;
}

function isMistyped(key: string, registry: Registry): boolean {
  const keys =
    keysOf.get(registry) ??
    [...registry.definitions, ...registry.concepts].flatMap((each) =>
      isConcept(each) ? each.heading.key : (each.key ?? []),
    );
  keysOf.set(registry, keys);
  const near = nearest(key, keys, 0.2);
  // Two letters are much of a short line: "Point _" is not "Print _".
  return near !== undefined && key.length > 9 && near.split(SLOT).length === key.split(SLOT).length;
}

export function withLine(span: Step["span"], line: string): Problem {
  return {
    ...warningAt(span, MESSAGE, `Only a line that starts with "*" is a step. Write: ${line}`),
    replacement: line,
  };
}
