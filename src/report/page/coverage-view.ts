import { count, grouped } from "../../base/words.js";
import { type Coverage, percentCovered } from "../../runner/results/coverage.js";
import { h, table } from "./dom.js";

/** The operations that were never called come first. */
export function coverageView(coverage: Coverage): HTMLElement {
  const { file, operations, minimum } = coverage;
  const called = operations.filter((operation) => operation.calls);
  const rows = [...operations.filter((operation) => !operation.calls), ...called].map(
    ({ method, path, calls, declared, seen }) => [
      h("span", "request", h("b", "method", method), " ", path),
      calls ? grouped(calls) : h("span", "badge failed", "never"),
      seen.map((status) => [h("span", "badge passed", status), " "]),
      declared.filter((status) => !seen.includes(status)).map((status) => [h("span", "badge", status), " "]),
    ],
  );
  const share = `${grouped(called.length)} of ${count(operations.length, "operation")} in ${file}`;
  const about = `The run called ${share} (${Math.floor(percentCovered(coverage))}%).`;
  return h(
    "div",
    {},
    h("h2", {}, "OpenAPI coverage"),
    h("p", "dim", about, minimum !== undefined && ` The minimum is ${minimum}%.`),
    h("div", "card", table(["Operation", "Calls", "Statuses seen", "Not seen"], rows, "coverage")),
  );
}
