import { isObject, jsonText } from "../../base/data/json.js";
import { warningAt } from "../../base/problems/problem.js";
import { MASK } from "../../base/secrets/secrets.js";
import { count, listed } from "../../base/words.js";
import type { AuditedValue, Finding, Insertion } from "../../runner/results/audit.js";
import type { Redactor } from "../../runner/results/redactor.js";
import { type Step, stepsFor } from "./missing-checks.js";
import { bit, changesIn, isSteady, type Part, verdictOf } from "./parts.js";
import type { Request, Requests } from "./requests.js";

const MAX_PER_REQUEST = 4;
const MAX_SHOWN = 80;
const WEIGHTS = { status: 100, check: 90, header: 15 };

export type Weighed = [weight: number, finding: Finding];

/** A wrong status is the worst to miss. Then come money and state, and then what is near the top of the body. */
function weightOf(part: Part, missed: number): number {
  if (part.subject === "status" || part.subject === "header") return WEIGHTS[part.subject];
  const matters =
    /price|total|amount|cost|balance|quantity|stat(e|us)|role|error/i.test(part.name) || missed & bit("is empty");
  return (
    (missed === part.tried ? 50 : 20) + (matters ? 20 : 0) + (isSteady(part) ? 10 : 0) - Math.min(part.keys.length, 9)
  );
}

/** A few findings for a request. `place` says where steps would go, if they can be written. */
export function findingsFor({ parts, site }: Request, place: (steps: Step[]) => Insertion | undefined): Weighed[] {
  const missed = [...parts.values()]
    .map((part) => ({ part, bits: verdictOf(part).missed }))
    .filter(({ bits }) => bits)
    .map((each) => ({ ...each, weight: weightOf(each.part, each.bits) }))
    .sort((a, b) => b.weight - a.weight);
  return missed.slice(0, MAX_PER_REQUEST).map(({ part, bits, weight }, at): Weighed => {
    const what =
      { status: "the status", header: "the content type", body: "the body" }[part.subject as string] ?? part.path;
    const changes = bits === part.tried ? changesIn(bits).slice(0, 1) : changesIn(bits);
    const fix = place(stepsFor(part, parts));
    const others = at === MAX_PER_REQUEST - 1 ? missed.length - MAX_PER_REQUEST : 0;
    const hint = fix
      ? `Add:${fix.lines.length > 1 ? "\n" : " "}${fix.lines.map((line) => (fix.lines.length > 1 ? line : line.trim())).join("\n")}`
      : "Write a check for it, or name it in the setting audit_ignore.";
    const details = others
      ? [`This response has ${count(others, "more value")} that no check covers in full.`]
      : undefined;
    return [
      weight,
      { ...warningAt(site.span, `No check notices when ${what} ${listed(changes, "or")}`, hint), details, fix },
    ];
  });
}

/** The checks that passed for every other value of what they read. */
export function idleChecks({ checks }: Requests): Weighed[] {
  return [...checks.values()]
    .filter(({ canFail }) => !canFail)
    .map(({ span, reads }) => [
      WEIGHTS.check,
      warningAt(
        span,
        `This check passed for every changed value of ${reads}`,
        "Make it say what the value should be, or keep it beside a check that does.",
      ),
    ]);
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
