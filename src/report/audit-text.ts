import type { Problem } from "../base/problems/problem.js";
import { count, grouped } from "../base/words.js";
import { type Audit, MAX_SHOWN_FINDINGS, missesScore, totalText } from "../runner/results/audit.js";
import { problemLines } from "./problem-text.js";
import { type Paint, visible } from "./terminal.js";

/** An audit's findings and notes, as the console shows them above the totals. */
export function findingLines({ findings, findingCount, notes }: Audit, paint: Paint, all: boolean): string[] {
  const lines = (problems: readonly Problem[], total: number): string[] => {
    const shown = all ? problems : problems.slice(0, MAX_SHOWN_FINDINGS);
    const more =
      total > shown.length ? [`… and ${grouped(total - shown.length)} more, which --verbose shows.`, ""] : [];
    return [...shown.flatMap((problem) => [...problemLines(problem, paint), ""]), ...more];
  };
  return [...lines(findings, findingCount), ...lines(notes, notes.length)];
}

/** The last lines of an audit. */
export function scoreLines(audit: Audit, paint: Paint): string[] {
  const { fixed, findings, minimum } = audit;
  const lines = (fixed ?? []).map(({ file, checks }) => `Wrote ${count(checks, "check")} into ${visible(file)}`);
  if (fixed?.length)
    lines.push(
      "They say what the server does today, so read them and run the specs again. The score is from before the fix.",
    );
  else if (!fixed && findings.some((finding) => finding.fix))
    lines.push('"specrun audit --fix" writes the missing checks into the specs.');
  if (missesScore(audit)) lines.push(paint("red", `The score is below the minimum of ${minimum}%.`));
  return [...lines, paint("bold", totalText(audit))];
}
