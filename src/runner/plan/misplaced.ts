import { type Problem, warningAt } from "../../base/problems/problem.js";
import { quoteArgument } from "../../language/step-text.js";
import type { BoundStep } from "./bind.js";
import type { PlannedSpec } from "./plan.js";

// Steps that match, but cannot be doing what their author meant.

const PATH = /^\$[.[]/;
const SIGN_IN = /^Use (bearer token|basic authentication|header|client) /;

/** `willRun` leaves out what the run itself will warn of. */
export function misplacedSteps({ contexts, passes, teardown }: PlannedSpec, willRun: boolean): Problem[] {
  const lists = new Set([contexts, ...(passes[0] ?? []).map((scenario) => scenario.steps), teardown]);
  const problems: Problem[] = [];
  for (const steps of lists) problems.push(...underTheirRequest(steps, willRun), ...storedPaths(steps.filter(isStore)));
  if (!teardown.length) for (const { steps } of passes[0] ?? []) problems.push(...lateSignIn(steps));
  return problems;
}

/** A sign-in between the scenario's last request and its checks serves no request. */
function lateSignIn(steps: readonly BoundStep[]): Problem[] {
  const at = steps.findLastIndex((bound) => /^(send|other)$/.test(kindOf(bound)));
  const [request, next, check] = [steps[at], steps[at + 1], steps[at + 2]];
  if (!request || !next || !check || kindOf(request) !== "send" || kindOf(check) !== "check") return [];
  // One that reads the response is about later requests.
  if (!SIGN_IN.test(next.definition?.key ?? "") || next.step.text.includes("[")) return [];
  const message = "This step is under the last request, so no request is sent with it";
  return [warningAt(next.step.span, message, `Move it above line ${request.step.span.line}.`)];
}

function kindOf({ definition }: BoundStep): string {
  return definition?.origin === "built-in" ? definition.kind : "other";
}

/** With steps that stand between a request and its checks. */
function underTheirRequest(steps: readonly BoundStep[], willRun: boolean): Problem[] {
  const problems: Problem[] = [];
  let request: BoundStep | undefined;
  let waiting: BoundStep | undefined;
  for (let at = 0; at < steps.length; at++) {
    const bound = steps[at] as BoundStep;
    const kind = kindOf(bound);
    if (kind === "send" || kind === "other") {
      request = kind === "send" ? bound : undefined;
      waiting = undefined;
    } else if (kind === "prepare") waiting ??= bound;
    else if (kind !== "local" && request) {
      // If no other request takes it, the run says so.
      if (waiting && (!willRun || steps.slice(at).some((later) => later.concept || kindOf(later) === "send"))) {
        const message = "This step is under its request, so that request is sent without it";
        problems.push(warningAt(waiting.step.span, message, `Move it above line ${request.step.span.line}.`));
      }
      request = undefined;
    }
  }
  return problems;
}

function isStore({ definition }: BoundStep): boolean {
  return definition?.origin === "built-in" && Boolean(definition.key?.startsWith("Store "));
}

/** `Store "id" "$.id"` keeps the path itself, and reads nothing from the response. */
function storedPaths(steps: readonly BoundStep[]): Problem[] {
  return steps.flatMap(({ step, definition, args: [first, second] }) => {
    if (first?.kind !== "text" || second?.kind !== "text" || !(PATH.test(first.text) || PATH.test(second.text)))
      return [];
    const [name, path] = PATH.test(first.text) ? [second.text, first.text] : [first.text, second.text];
    // A path may be stored on purpose, but then it is not named after the value that it leads to.
    const member = /(\w+)\W*$/.exec(path)?.[1]?.toLowerCase() ?? "";
    if (path === second.text && (!name.toLowerCase().endsWith(member) || /path/i.test(name))) return [];
    const where = / in \w+$/.exec(definition?.key ?? "")?.[0] ?? "";
    const line = `${step.keyword ?? "* "}Save jsonpath ${quoteArgument(path)} as ${quoteArgument(name)}${where}`;
    const message = `This step takes ${path} for plain text, and reads nothing from the response`;
    return { ...warningAt(step.span, message, `Did you mean: ${line}`), replacement: line };
  });
}
