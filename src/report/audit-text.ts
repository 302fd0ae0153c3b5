import { count, grouped } from "../base/words.js";
import { type Audit, missesScore, scoreText } from "../runner/results/audit.js";
import { problemLines } from "./problem-text.js";
import { type Paint, visible } from "./terminal.js";

const MAX_FINDINGS = 40;

/** An audit's findings and notes, as the console shows them above the totals. */
export function findingLines({ findings, notes }: Audit, paint: Paint, all: boolean): string[] {
  return [findings, notes].flatMap((list) => {
    const shown = all ? list : list.slice(0, MAX_FINDINGS);
    const more =
      list.length > shown.length
        ? [`… and ${grouped(list.length - shown.length)} more, which --verbose shows.`, ""]
        : [];
    return [...shown.flatMap((problem) => [...problemLines(problem, paint), ""]), ...more];
  });
}

/** The last lines of an audit. */
export function scoreLines(audit: Audit, paint: Paint): string[] {
  const { fixed, requests, minimum } = audit;
  const lines = (fixed ?? []).map(({ file, checks }) => `Wrote ${count(checks, "check")} into ${visible(file)}`);
  if (fixed?.length)
    lines.push("They say what the server does today, so read them. The score is that of the specs before the fix.");
  else if (!fixed && requests.some((request) => request.fix))
    lines.push('"specrun audit --fix" writes the missing checks into the specs.');
  if (missesScore(audit)) lines.push(paint("red", `The score is below the minimum of ${minimum}%.`));
  const score = requests.length ? scoreText(audit) : "no score, since no scenario with a response passed";
  return [...lines, paint("bold", `Audit: ${score}`)];
}
