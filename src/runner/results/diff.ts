import { structuredPatch } from "diff";

const MAX_LINES = 60;

/** The lines that differ, with a little around them. "-" is expected and "+" is actual. */
export function diffLines(expected: string, actual: string): string[] {
  const patch = structuredPatch("", "", `${expected}\n`, `${actual}\n`, "", "", {
    context: 3,
    maxEditLength: 2000,
    timeout: 1000,
  });
  const lines =
    patch?.hunks.flatMap((hunk, at) => (at ? [" …", ...hunk.lines] : hunk.lines)) ?? firstDifference(expected, actual);
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), " …"] : lines;
}

/** For texts that differ too much for a diff to be found quickly. */
function firstDifference(expected: string, actual: string): string[] {
  const [old, now] = [expected.split("\n"), actual.split("\n")];
  const found = old.findIndex((line, at) => line !== now[at]);
  const at = found < 0 ? old.length : found;
  const some = (lines: string[], sign: string): string[] => lines.slice(at, at + 10).map((line) => sign + line);
  return [...some(old, "-"), ...some(now, "+"), " …"];
}
