import type { ReportedProblem } from "../../../runner/results/result.js";
import type { TestProblem } from "../protocol.js";

const VALUE = String.raw`"(?:[^"\\]|\\.)*"|[-+.\deE]+|true|false|null|[[{].*[\]}]`;
const MISMATCH = new RegExp(` is (${VALUE}), but (${VALUE}) was expected$`, "s");

export function problemText({ message, details = [], hint }: ReportedProblem): string {
  return [message, ...details, ...(hint ? [hint] : [])].join("\n");
}

/** The two sides of a failed comparison, from what the problem shows of them, which is masked. */
export function comparedIn({ message, diff }: ReportedProblem): TestProblem["compared"] {
  const side = (other: string): string =>
    (diff ?? [])
      .filter((line) => line[0] !== other)
      .map((line) => line.slice(1))
      .join("\n");
  if (diff) return { expected: side("+"), actual: side("-") };
  const [, actual, expected] = MISMATCH.exec(message) ?? [];
  return actual === undefined || expected === undefined ? undefined : { expected, actual };
}
