import { errorAt, type Problem } from "../../base/problems/problem.js";
import type { StepDefinition } from "../registry/definitions.js";
import type { BoundStep } from "./bind.js";

export const LOOP_START = "For each ";
export const LOOP_END = "End for each";

export function startsLoop({ origin, key }: StepDefinition): boolean {
  return origin === "built-in" && key !== undefined && key.startsWith(LOOP_START);
}

/** Gives each `For each` its length. The steps stay in one list, so that whatever reads them need not know of loops. */
export function pairLoops(steps: readonly BoundStep[], problems: Problem[]): void {
  const open: [start: BoundStep, at: number][] = [];
  for (let at = 0; at < steps.length; at++) {
    const bound = steps[at] as BoundStep;
    const { definition, concept, step } = bound;
    // One that is mistyped has its error already, and its end should not get another.
    if (definition ? startsLoop(definition) : !concept && /^for ?each\b/i.test(step.key)) open.push([bound, at]);
    else if (definition?.origin === "built-in" && definition.key === LOOP_END) {
      const [start, from = 0] = open.pop() ?? [];
      if (!start)
        problems.push(
          errorAt(
            step.span,
            "There is no For each for this to end",
            'Delete this line, or write above the steps to repeat: * For each jsonpath "$.items" as "item"',
          ),
        );
      else if (at - from > 1) start.loopLength = at - from - 1;
      else
        problems.push(errorAt(start.step.span, "This For each has no steps", `Put them between it and ${LOOP_END}.`));
    }
  }
  for (const [{ step, definition }] of open) {
    if (definition)
      problems.push(
        errorAt(step.span, "This For each has no end", `Under the last step to repeat, write: * ${LOOP_END}`),
      );
  }
}
