import type { Step } from "../../language/model.js";
import { isSpec, type ParsedFile, scenarioAt } from "./source.js";

const FENCE = /^\s*("""|`{3,})/;
const ROW = /^\s*\|/;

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

/** The last line of a step, with its block or table. */
export function lastLineOf({ span, text, args, keyword }: Step, lines: readonly string[]): number {
  let last = span.line;
  const next = (): string => lines[last] ?? "";
  // With allow_multiline_step, the rest of its text is on the lines below.
  if (keyword === undefined && !span.text.includes(text))
    while (next().trim() && text.includes(` ${next().trim()}`)) last++;
  for (const { kind } of args) {
    if (kind !== "block" && kind !== "table") continue;
    const starts = kind === "table" ? ROW : FENCE;
    while (last < lines.length && !starts.test(next())) last++;
    if (kind === "table") while (ROW.test(next())) last++;
    else {
      const [, fence = ""] = FENCE.exec(lines[last++] ?? "") ?? [];
      while (last < lines.length && next().trim() !== fence) last++;
      last++;
    }
  }
  return Math.min(last, lines.length);
}
