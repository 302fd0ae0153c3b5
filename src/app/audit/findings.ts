import { isObject, jsonText } from "../../base/data/json.js";
import { type Span, warningAt } from "../../base/problems/problem.js";
import { MASK } from "../../base/secrets/secrets.js";
import { count, listed } from "../../base/words.js";
import type { AuditedValue, Finding, Insertion } from "../../runner/results/audit.js";
import type { Redactor } from "../../runner/results/redactor.js";
import { type Step, stepsFor } from "./missing-checks.js";
import { bit, changesIn, isSteady, type Part, verdictOf } from "./parts.js";
import type { Requests } from "./requests.js";

const MAX_PER_REQUEST = 4;
const MAX_SHOWN = 80;
const WEIGHTS = { status: 100, check: 90, header: 15 };

/** A finding that is worded only if it is shown, since a large suite has thousands. */
export interface Weighed {
  weight: number;
  span: Span;
  worded(): Finding;
}

/** A wrong status is the worst to miss. Then come money and state, and then what is near the top of the body. */
function weightOf(part: Part, missed: number): number {
  if (part.subject === "status" || part.subject === "header") return WEIGHTS[part.subject];
  const matters =
    /price|total|amount|cost|balance|quantity|stat(e|us)|role|error/i.test(part.name) || missed & bit("is empty");
  return (
    (missed === part.tried ? 50 : 20) + (matters ? 20 : 0) + (isSteady(part) ? 10 : 0) - Math.min(part.keys.length, 9)
  );
}

/** What findings need of a request. Its parts are read again for those that are shown. */
export interface FindingSource {
  span: Span;
  parts(): ReadonlyMap<string, Part>;
  /** Where steps would go, if they can be written. */
  place(steps: Step[]): Insertion | undefined;
}

/** A few findings for a request. */
export function findingsFor(source: FindingSource, parts: ReadonlyMap<string, Part>): Weighed[] {
  const missed = [...parts.values()]
    .filter((part) => verdictOf(part).missed)
    .map((part) => ({ path: part.path, weight: weightOf(part, verdictOf(part).missed) }))
    .sort((a, b) => b.weight - a.weight);
  const others = missed.length - MAX_PER_REQUEST;
  return missed.slice(0, MAX_PER_REQUEST).map(({ path, weight }, at) => ({
    weight,
    span: source.span,
    worded: findingFor.bind(undefined, source, path, at === MAX_PER_REQUEST - 1 ? others : 0),
  }));
}

function findingFor(source: FindingSource, path: string, others: number): Finding {
  const parts = source.parts();
  const part = parts.get(path) as Part;
  const fix = source.place(stepsFor(part, parts));
  const header = part.name === "Content-Type" ? "the content type" : `the header ${part.name}`;
  const what = { status: "the status", header, body: "the body" }[part.subject as string] ?? part.path;
  const { missed } = verdictOf(part);
  const changes = changesIn(missed).slice(0, missed === part.tried ? 1 : undefined);
  let hint = "Write a check for it, or name it in the setting audit_ignore.";
  if (fix) hint = fix.lines.length > 1 ? `Add:\n${fix.lines.join("\n")}` : `Add: ${fix.lines[0]?.trim()}`;
  const details =
    others > 0 ? [`This response has ${count(others, "more value")} that no check covers in full.`] : undefined;
  return { ...warningAt(source.span, `No check notices when ${what} ${listed(changes, "or")}`, hint), details, fix };
}

/** The checks that passed for every other value of what they read. */
export function idleChecks({ checks }: Requests): Weighed[] {
  const hint = "Make it say what the value should be, or keep it beside a check that does.";
  return [...checks.values()]
    .filter(({ canFail }) => !canFail)
    .map(({ span, reads }) => ({
      weight: WEIGHTS.check,
      span,
      worded: () => warningAt(span, `This check passed for every changed value of ${reads}`, hint),
    }));
}

export function auditedValue(part: Part, redactor: Redactor): AuditedValue {
  const { noticed, missed } = verdictOf(part);
  const { value, path, secret } = part;
  const isFilled = isObject(value) || (Array.isArray(value) && value.length > 0);
  const text = secret ? MASK : isFilled ? (isObject(value) ? "{…}" : "[…]") : redactor.text(jsonText(value));
  return {
    name: redactor.text(path),
    value: text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN).toWellFormed()}…` : text,
    noticed: changesIn(noticed),
    missed: changesIn(missed),
  };
}
