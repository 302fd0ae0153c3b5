import type { Step } from "../../language/model.js";
import { isSpec, type ParsedFile, scenarioAt } from "./source.js";

/** The steps that run one after another with the one on this line. Lines count from 1, here and below. */
export function sectionAt(source: ParsedFile, line: number): readonly Step[] {
  const holds = (steps: readonly Step[]): boolean => steps.some(({ span }) => span.line === line);
  const sections = isSpec(source)
    ? [source.contexts, source.teardown, ...source.scenarios.map(({ steps }) => steps)]
    : source.concepts.map(({ steps }) => steps);
  return sections.find(holds) ?? [];
}

/** The steps that have run when a line is reached, the nearest first. */
export function stepsAbove(source: ParsedFile, line: number): Step[] {
  const inTeardown = isSpec(source) && line > (source.teardown[0]?.span.line ?? line);
  const steps = !isSpec(source)
    ? (source.concepts.findLast(({ heading }) => heading.span.line <= line)?.steps ?? [])
    : inTeardown
      ? source.teardown
      : [...source.contexts, ...(scenarioAt(source, line)?.steps ?? [])];
  return steps.filter(({ span }) => span.line < line).reverse();
}
