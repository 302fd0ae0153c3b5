import { count } from "../base/words.js";
import { type Coverage, isBelowMinimum, type OperationCoverage, percentCovered } from "../runner/results/coverage.js";

/** A longer list would bury the failures above it. */
const MAX_LISTED = 5;

/** The console's lines about coverage. They have yet to be made `visible`. One shard of several is `partial`. */
export function coverageLines(coverage: Coverage, partial = false, verbose = false): string[] {
  const { operations, minimum } = coverage;
  const called = operations.filter(({ calls }) => calls);
  const name = ({ method, path }: OperationCoverage): string => `${method} ${path}`;
  const total = (key: "seen" | "declared"): number => operations.reduce((sum, each) => sum + each[key].length, 0);
  const section = (title: string, items: string[], short = title): string[] => {
    if (items.length > MAX_LISTED && !verbose)
      return [
        `  ${short}: ${count(items.length, "operation")}. The HTML report lists them, as does a run with --verbose.`,
      ];
    return items.length ? [`  ${title}:`, ...items.map((item) => `    ${item}`)] : [];
  };
  const unseen = called.flatMap((operation) => {
    const statuses = operation.declared.filter((status) => !operation.seen.includes(status));
    return statuses.length ? `${name(operation)}: ${statuses.join(", ")}` : [];
  });
  const lines = [
    `OpenAPI: ${called.length} of ${operations.length} operations`,
    ...section("Never called", operations.filter(({ calls }) => !calls).map(name)),
    `  Statuses: ${total("seen")} of ${total("declared")} seen`,
    ...section("Called, but never answered with", unseen, "With a status that was never seen"),
  ];
  if (!isBelowMinimum(coverage)) return lines;
  if (partial) return [...lines, "  This is one shard, so --min-coverage is judged when the shards are merged."];
  // Rounded down, so that it never looks as high as the minimum.
  const percent = Math.floor(percentCovered(coverage) * 10) / 10;
  return [
    ...lines,
    `Coverage fails: ${percent}% of the operations were called, but --min-coverage asks for ${minimum}%`,
  ];
}
