import { listed } from "../../base/words.js";
import { type Audit, type AuditedRequest, type AuditedValue, scoreOf, scoreText } from "../../runner/results/audit.js";
import { type Child, fold, h, paged, table } from "./dom.js";

/** Each request with the values of its response. Those with the most missed changes come first. */
export function auditView(audit: Audit): HTMLElement {
  const requests = audit.requests.toSorted((a, b) => countOf(b, "missed") - countOf(a, "missed"));
  const list = h("div", "card");
  const more = paged(requests, 50, (request, at) => list.append(requestFold(request, at < 3)));
  const about = "Each value was changed in a copy of its response, and the checks were run again.";
  const minimum = audit.minimum !== undefined && ` The minimum is ${audit.minimum}%.`;
  const heading = h("h2", {}, `Audit: ${scoreText(audit)}`);
  return h("div", {}, heading, h("p", "dim", about, minimum), requests.length > 0 && list, more);
}

function countOf({ values }: AuditedRequest, which: "noticed" | "missed"): number {
  return values.reduce((sum, value) => sum + value[which].length, 0);
}

function requestFold(request: AuditedRequest, open: boolean): HTMLElement {
  const { file, line, step, values, fix } = request;
  const [noticed, missed] = [countOf(request, "noticed"), countOf(request, "missed")];
  const score = h(
    "span",
    `badge score ${!missed ? "passed" : noticed > missed ? "skipped" : "failed"}`,
    `${missed ? scoreOf({ noticed, changes: noticed + missed }) : 100}%`,
  );
  const content = (): Child => [
    table(["Part", "Value", "Checked"], values.map(valueRow), "coverage"),
    fix && [h("p", "label", "The checks that it lacks"), h("pre", {}, fix.lines.join("\n"))],
  ];
  return fold(
    "audited",
    [score, h("span", "title request", step.replace(/^\*\s*/, "")), h("span", "place", `${file}:${line}`)],
    content,
    open && missed > 0,
  );
}

function valueRow({ name, value, noticed, missed }: AuditedValue): Child[] {
  const verdict: Child = !missed.length
    ? h("span", "badge passed", "checked")
    : noticed.length
      ? [h("span", "badge skipped", "in part"), ` No check notices when it ${listed(missed, "or")}.`]
      : h("span", "badge failed", "not checked");
  return [h("span", "request", name), h("span", "request dim", value), verdict];
}
