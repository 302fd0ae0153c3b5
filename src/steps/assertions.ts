import { type Found, single } from "../base/paths/found.js";
import { matchText } from "../base/paths/match.js";
import { Failure } from "../base/problems/failure.js";
import { parseStepText } from "../language/step-text.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";
import { Matcher, SavedText } from "../runner/scenario/matcher.js";
import type { Scenario } from "../runner/scenario/scenario.js";
import type { Check, CheckArguments, CheckContext, Doubt } from "./checks/check.js";
import { checks } from "./checks/checks.js";
import { isText, textMismatch } from "./checks/equality.js";
import { likelyCause } from "./checks/likely-cause.js";
import { judgeItems, QUANTIFIERS, type Quantifier } from "./checks/quantifiers.js";
import { subjectDoubt } from "./checks/subject-doubts.js";
import { quoteLiteral } from "./checks/write-check.js";
import { assertExample } from "./examples.js";
import { CHECKS_GROUP, parameterCount, type Subject, subjects } from "./subjects/subjects.js";

const PARAMETER = /<\w+>/g;
const group = "Checking the response";

/** The two short forms, as checks of one subject each. */
const SHORT_FORMS: [subject: string, check: Check, options: StepOptions][] = [
  [
    "status",
    { phrase: "<code>", help: "", needs: "text", examples: {}, judge: (found, [code]) => isText(found, code) },
    { group, help: 'Checks the status code, or its class, such as "2xx".', example: '* Assert status "200"' },
  ],
  [
    "header <name>",
    { phrase: ": <value>", help: "", needs: "text", examples: {}, judge: hasPart },
    {
      group,
      help: "Checks that a header, or one comma-separated part of it, is a value.",
      example: '* Assert header "Content-Type": "application/json"',
    },
  ],
];

function hasPart(found: Found, [value]: CheckArguments, { written }: CheckContext): void {
  const values = found.matches.map(matchText);
  if (values.some((whole) => whole === value || whole.split(",").some((part) => part.trim() === value))) return;
  if (!values.length) single(found);
  const mismatch = textMismatch(found.label, values.join(", "), value);
  if (values.some((whole) => whole.includes(value)))
    mismatch.explanation.hint = `To accept a part of it, write: * Assert ${written().subject} contains ${written().args[0]}`;
  throw mismatch;
}

/** `Assert QUANTIFIER SUBJECT CHECK`, for all that make sense together. */
export function assertionSteps({ step, family }: Definer): void {
  for (const [phrase, check, options] of SHORT_FORMS) {
    const subject = subjects.find((each) => each.phrase === phrase) as Subject;
    step(phraseOf(subject, check), { ...options, kind: "check" }, assertion(subject, check));
  }
  for (const quantifier of [undefined, ...(Object.keys(QUANTIFIERS) as Quantifier[])]) {
    for (const subject of subjects) {
      family(`Assert ${quantifier ? `${quantifier} ` : ""}${subject.phrase.replace(/ <.*/, "")} `, (define) => {
        for (const check of checks.filter(({ needs }) => subject.traits.includes(needs))) {
          const options: StepOptions = {
            group: CHECKS_GROUP,
            kind: "check",
            reads: check.reads,
            help: `Checks that ${quantifier ? `${QUANTIFIERS[quantifier]} ` : ""}${subject.help} ${check.help}.`,
            example: quantifier ? undefined : assertExample(subject, check),
          };
          define(phraseOf(subject, check, quantifier), options, assertion(subject, check, quantifier));
        }
      });
    }
  }
}

function phraseOf(subject: Subject, { phrase }: Check, quantifier?: string): string {
  return `Assert ${quantifier ? `${quantifier} ` : ""}${subject.phrase}${phrase.startsWith(":") ? "" : " "}${phrase}`;
}

function filled(phrase: string, args: readonly string[]): string {
  let at = 0;
  return phrase.replace(PARAMETER, () => args[at++] ?? "");
}

function assertion(
  subject: Subject,
  check: Check,
  quantifier?: Quantifier,
): (this: Scenario, ...args: string[]) => Promise<void> {
  const taken = parameterCount(subject);
  return async function (...given) {
    const expected: unknown = given[taken];
    if (expected instanceof Matcher && (quantifier || check.phrase.startsWith("!="))) throw expected;
    const mayBeString = expected instanceof SavedText;
    const args: CheckArguments = [mayBeString ? expected.text : (given[taken] ?? ""), given[taken + 1] ?? ""];
    const written: CheckContext["written"] = () => {
      const typed = typedArguments(this, given, taken, args);
      return { subject: filled(subject.phrase, typed), args: typed.slice(taken) };
    };
    const context: CheckContext = { scenario: this, subject, quantifier, mayBeString, written };
    let found: Found | undefined;
    try {
      const finding = subject.find(this, given[0] ?? "", given[1] ?? "");
      found = finding instanceof Promise ? await finding : finding;
      if (expected instanceof Matcher) return expected.judge(found, subject.phrase);
      const judged = quantifier
        ? judgeItems(quantifier, found, check, args, context)
        : check.judge(found, args, context);
      const result = judged instanceof Promise ? await judged : undefined;
      if (this.dryRun) return;
      const doubt =
        subjectDoubt(found, check, context) ??
        (quantifier ? (result as Doubt | undefined) : check.doubt && (await check.doubt(found, args, context)));
      if (doubt) this.warn(doubt.message, doubt.hint);
    } catch (error) {
      if (!(error instanceof Failure) || this.dryRun || expected instanceof Matcher) throw error;
      const typed = typedArguments(this, given, taken, args);
      const line = (change: { quantifier?: string; args?: readonly string[] }): string =>
        `* ${filled(phraseOf(subject, check, change.quantifier ?? quantifier), [...typed.slice(0, taken), ...(change.args ?? typed.slice(taken))])}`;
      error.explanation.hint = likelyCause({ ...context, error, found, check, args, line }) ?? error.explanation.hint;
      throw error;
    }
  };
}

/** The running step's arguments as its line has them. If it has them in another form, their values. */
function typedArguments({ log }: Scenario, given: readonly string[], taken: number, own: CheckArguments): string[] {
  const values = [...given.slice(0, taken), ...own].slice(0, given.length);
  const text = log.span?.text ?? "";
  const { args } = parseStepText(text);
  // Another wording may have them in another order.
  const isMoved = args.some((arg, at) => arg.kind === "text" && arg.text !== values[at] && values.includes(arg.text));
  if (args.length !== values.length || isMoved) return values.map((value) => quoteLiteral(String(value)));
  return args.map(({ offset, length }) => text.slice(offset, offset + length));
}
