import { problemOf } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { errorAt, type Problem, place } from "../../base/problems/problem.js";
import type { Argument, Concept, Step } from "../../language/model.js";
import { parseStepText } from "../../language/step-text.js";
import { headerProblems } from "../../language/tables.js";
import { argumentFault } from "../registry/argument-kinds.js";
import type { StepDefinition } from "../registry/definitions.js";
import { isInFirstRelease } from "../registry/first-release.js";
import { isConcept, phraseOf, type Registry, type StepMatch, spanOfTarget } from "../registry/registry.js";
import { lookalikeWarning, mayBeProse, nearStepWarning, withLine } from "./lookalikes.js";
import { pairLoops } from "./loops.js";

/** A step with what it means. It has neither a definition nor a concept if it has a problem. */
export interface BoundStep {
  step: Step;
  args: readonly (Argument | undefined)[];
  definition?: StepDefinition;
  concept?: BoundConcept;
  /** For a `For each`: how many of the steps after it are repeated. */
  loopLength?: number;
}

export interface BoundSteps {
  steps: BoundStep[];
  /** How many steps run, with concepts expanded. */
  size: number;
  /** How deep its concepts nest. */
  depth: number;
  /** Why it cannot run. */
  problems: readonly Problem[];
}

/** A concept is bound once and shared by its calls, so that its size is known without expanding it. */
export interface BoundConcept extends BoundSteps {
  source: Concept;
}

const NONE: readonly Problem[] = [];

/** Gives steps their definitions and concepts. */
export class Binder {
  /** The steps that match nothing, by their problems. */
  readonly unknown = new Map<Problem, Step>();
  /** The list items that are nearly steps, by their warnings. */
  private readonly nearSteps = new Map<Problem, Step>();
  private readonly concepts = new Map<Concept, BoundConcept>();
  private readonly open: Concept[] = [];

  constructor(private readonly registry: Registry) {}

  bind(source: readonly Step[]): BoundSteps {
    const problems: Problem[] = [];
    let size = 0;
    let depth = 0;
    const steps = source.map((step) => {
      const bound = this.bindStep(step, problems);
      size += bound.concept?.size ?? 1;
      depth = Math.max(depth, bound.concept?.depth ?? 0);
      return bound;
    });
    pairLoops(steps, problems);
    return { steps, size, depth, problems: problems.length ? [...new Set(problems)] : NONE };
  }

  bindConcept(source: Concept): BoundConcept {
    let bound = this.concepts.get(source);
    if (bound) return bound;
    const tooDeep = (): Problem =>
      errorAt(
        source.heading.span,
        `Concepts are nested deeper than the limit of ${limits.conceptNesting}`,
        "Let them call each other less deeply.",
      );
    // Well past the limit, which is judged below, this only spares the call stack.
    if (this.open.length > 5 * limits.conceptNesting)
      return { source, steps: [], size: 0, depth: 0, problems: [tooDeep()] };
    this.open.push(source);
    const body = this.bind(source.steps);
    this.open.pop();
    bound = { ...body, source, depth: body.depth + 1 };
    if (bound.depth > limits.conceptNesting && !bound.problems.length) bound.problems = [tooDeep()];
    this.concepts.set(source, bound);
    return bound;
  }

  /** Warns of list items that are known steps, or nearly so, but will not run. */
  lookalikeWarnings(lookalikes: readonly Step[]): Problem[] {
    return lookalikes.flatMap((step) => {
      if (this.isKnown(step)) return mayBeProse(step) && this.isNewlyKnown(step) ? [] : lookalikeWarning(step);
      const warning = nearStepWarning(step, this.registry);
      if (warning) this.nearSteps.set(warning, step);
      return warning ?? [];
    });
  }

  get lacksHints(): boolean {
    return this.unknown.size + this.nearSteps.size > 0;
  }

  /** Gives the problems of unknown steps their hints, once all steps are bound. */
  async explainUnknown(): Promise<void> {
    const { explainUnknown } = await import("../registry/hints/suggest.js");
    explainUnknown(new Map([...this.unknown, ...this.nearSteps]), this.registry);
    for (const [warning, { span }] of this.nearSteps) Object.assign(warning, withLine(span, warning.replacement ?? ""));
  }

  /** Whether a known step is known only by a wording or a built-in step that the first release lacked. */
  isNewlyKnown(step: Step): boolean {
    const [{ target } = {}] = this.registry.matchMain(step);
    return !target || (!isConcept(target) && target.origin === "built-in" && !isInFirstRelease(target.key ?? ""));
  }

  isKnown(step: Step): boolean {
    return this.matches(step).length > 0;
  }

  /** None if a definition's pattern fails on it, which is then added to `problems`. */
  matches(step: Step, problems: Problem[] = []): StepMatch[] {
    try {
      return this.registry.match(step);
    } catch (error) {
      problems.push(problemOf(error, step.span));
      return [];
    }
  }

  private bindStep(step: Step, problems: Problem[]): BoundStep {
    const matches = this.matches(step, problems);
    const match = matches[0];
    const refuse = (problem?: Problem): BoundStep => {
      if (problem) problems.push(problem);
      return { step, args: step.args };
    };
    if (!match) {
      // The parser has said what is wrong with these.
      if (step.keyword === undefined && (!step.text || parseStepText(step.text).unclosedAt !== undefined))
        return refuse();
      const problem = errorAt(step.span, `No step matches: ${step.text}`);
      this.unknown.set(problem, step);
      return refuse(problem);
    }
    if (matches.length > 1) return refuse(ambiguous(step, matches));
    const { target, args } = match;
    if (!isConcept(target)) {
      for (let at = 0; at < args.length; at++) {
        const arg = args[at];
        if (!arg || arg.kind === "parameter") continue;
        const fault = argumentFault(
          target,
          at,
          arg.kind === "table" || arg.kind === "table file",
          "text" in arg ? arg.text : "",
        );
        if (fault) return refuse(problemOf(fault, step.span));
        if (arg.kind === "table" && !target.headerless) problems.push(...headerProblems(arg.table));
      }
      return { step, args, definition: target };
    }
    if (target.broken) {
      return refuse(
        errorAt(step.span, "This step's concept has an error", `Mend the concept at ${place(target.heading.span)}.`),
      );
    }
    if (this.open.includes(target)) {
      const cycle = [...this.open.slice(this.open.indexOf(target)), target].map((concept) => concept.heading.text);
      return refuse(
        errorAt(
          step.span,
          `These concepts call each other without end: ${cycle.join(" → ")}`,
          "Remove one of the calls.",
        ),
      );
    }
    const concept = this.bindConcept(target);
    for (const problem of concept.problems) problems.push(problem);
    return { step, args, concept };
  }
}

function ambiguous(step: Step, matches: readonly StepMatch[]): Problem {
  const details = matches.map(({ target }) => {
    const span = spanOfTarget(target);
    return `${phraseOf(target)}${span ? ` (${place(span)})` : ""}`;
  });
  return {
    ...errorAt(step.span, "This step matches more than one definition", "Remove or reword all but one."),
    details,
  };
}
