import type { Span } from "../../base/problems/problem.js";
import type { ReportedProblem } from "../../runner/results/result.js";
import { type Child, fold, h } from "./dom.js";
import { exchangeView } from "./exchange.js";

const CHANGES: Record<string, string> = { "-": "expected", "+": "actual" };

/** Under its step, a problem needs no copy of the step's line. */
export function problemView(problem: ReportedProblem, underStep = false): HTMLElement {
  const { severity, message, span, calls = [], details, diff, stack, hint, exchange } = problem;
  const place = ({ file, line }: Span): string => `${file}:${line}`;
  return h(
    "div",
    `problem ${severity}`,
    h("p", "headline", severity === "warning" && "Warning: ", message),
    span &&
      h(
        "p",
        "place",
        place(span),
        calls.map((call) => `, called from ${place(call)}`),
      ),
    !underStep && span?.text.trim() && h("pre", {}, span.text.trim()),
    details?.length ? h("pre", {}, details.join("\n")) : undefined,
    diff && diffView(diff),
    stack && fold("stack", "Stack trace", () => h("pre", {}, stack.join("\n"))),
    hint && h("p", "hint", h("b", {}, "Hint: "), hint),
    exchange && exchangeView(exchange, true),
  );
}

function diffView(diff: readonly string[]): HTMLElement {
  const summary = ["Difference ", h("span", "expected", "− expected"), " ", h("span", "actual", "+ actual")];
  const lines = (): Child =>
    h(
      "pre",
      {},
      diff.map((line) => h("span", CHANGES[line.charAt(0)] ?? "dim", `${line}\n`)),
    );
  return fold("diff", summary, lines, true);
}

export function printedView(messages: readonly string[] | undefined): Child {
  return messages?.length ? h("pre", { class: "printed", tabindex: "0" }, messages.join("\n")) : undefined;
}
