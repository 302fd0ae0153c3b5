import { isNumeric } from "../../base/data/numbers.js";
import { type Found, SeveralMatches } from "../../base/paths/found.js";
import { matchText } from "../../base/paths/match.js";
import { type Failure, Mismatch, Missing } from "../../base/problems/failure.js";
import { DURATIONS } from "../subjects/domains.js";
import { CHANGE_THE_BOUND } from "./amounts.js";
import { CHECK_IT, type Check, type CheckArguments, type CheckContext } from "./check.js";
import { requestFault } from "./request-fault.js";

export interface FailedCheck extends CheckContext {
  error: Failure;
  /** Undefined if the subject itself failed. */
  found: Found | undefined;
  check: Pick<Check, "phrase" | "needs">;
  args: CheckArguments;
  /** The step as a line to paste, with a quantifier, or with other arguments. */
  line(change: { quantifier?: string; args?: readonly string[] }): string;
}

/** Each gives a hint if it knows why a check failed. The first that does is shown in place of the usual one. */
const CAUSES: readonly ((failed: FailedCheck) => string | false | undefined)[] = [
  ({ error, found, check, line, written }) =>
    error instanceof Mismatch &&
    check.phrase.startsWith("has length") &&
    found?.plural &&
    (error instanceof SeveralMatches || error.message.startsWith(`${found.label} has length`)) &&
    `"has length" measures one match. To count the matches, write: * Assert ${written().subject} exists ${written().args[0]}\nTo measure each of them, write: ${line({ quantifier: "every" })}`,

  ({ error, check, line, written }) =>
    error instanceof SeveralMatches &&
    (check.needs === "matches"
      ? `To count them, write: * Assert ${written().subject} exists ">=1"\nTo check that no item lacks it, write: ${line({ quantifier: "every" })}`
      : `To check all of them, write: ${line({ quantifier: "every" })}\nIf one is enough, write: ${line({ quantifier: "some" })}`),

  (failed) =>
    rewritten(
      failed,
      /^[\d.()\s]*\d[\s)]*(?:(?:[*+]|\s[-/]\s)[\s(]*-?\d[\d.()\s]*)+$/,
      (typed) => `"#{${typed.slice(1, -1)}}"`,
      "Arithmetic is worked out only inside #{…}.",
    ),
  (failed) =>
    rewritten(
      failed,
      /^-?\d{1,3}(,\d{3})+(\.\d+)?$/,
      (typed) => typed.replaceAll(",", ""),
      "A number has no commas, and a dot before any decimals.",
    ),
  (failed) =>
    rewritten(failed, /^-?\d+,\d+$/, (typed) => typed.replace(",", "."), "Decimals follow a dot, not a comma."),

  ({ error, found, args: [bound], check, line }) =>
    error instanceof Mismatch &&
    found?.domain === DURATIONS &&
    /less|most/.test(check.phrase) &&
    /^\d\d?(\.\d+)?$/.test(bound) &&
    `A number alone means milliseconds. If you meant seconds, write: ${line({ args: [`"${bound}s"`] })}`,

  ({ error, found, args: [expected], check, written }) => {
    const [match] = found?.matches ?? [];
    if (!(error instanceof Mismatch) || !match || !/^(is|=) <\w+>$/.test(check.phrase)) return undefined;
    const [text, { subject, args }] = [matchText(match), written()];
    if (subject.startsWith("header ") && text.startsWith(`${expected};`))
      return `To leave out what follows the semicolon, write: * Assert ${subject} starts with ${args[0]}`;
    if (!/^\d{4}-\d\d-\d\d/.test(text)) return undefined;
    if (/^now$/i.test(expected)) return `For a recent time, write: * Assert ${subject} is within "1m" of "now"`;
    const day = /^today$/i.test(expected) ? '"!{utc:%Y-%m-%d}"' : text.startsWith(`${expected}T`) && args[0];
    return day && `To check only the day, write: * Assert ${subject} starts with ${day}`;
  },

  ({ error, scenario, subject }) => {
    const { next, last } = scenario.http;
    if (!(error instanceof Mismatch) || !last?.request || /^(value|claim) /.test(subject.phrase)) return undefined;
    if (!next.isEmpty()) return "A With step stands under the Request, so it was not sent. Move it above the Request.";
    return requestFault(scenario, subject.phrase === "status" || error instanceof Missing);
  },

  ({ error, check, args: [expected], written }) =>
    error instanceof Missing &&
    (/^is (null|empty)$/.test(check.phrase) || (/^(is|=) </.test(check.phrase) && /^(null|)$/.test(expected))) &&
    `${error.explanation.hint}\nMissing is neither null nor empty. If it should be missing, write: * Assert ${written().subject} does not exist`,

  ({ error, scenario: { http }, subject }) =>
    error instanceof Missing &&
    /^(jsonpath|xpath) /.test(subject.phrase) &&
    (http.last?.status ?? 0) >= 400 &&
    `${error.explanation.hint}\nThe status is ${http.last?.status}, so the body describes an error.`,

  ({ error, subject, scenario: { http } }) => {
    const { hint = "" } = error.explanation;
    if (subject.phrase === "value <value>") return hint.replace(/^If the response is/, "If the value is");
    if (subject.phrase !== "status" || ![CHECK_IT, CHANGE_THE_BOUND].includes(hint)) return undefined;
    const status = http.last?.status ?? 0;
    if (status >= 500) return "The server has failed. Its log may say why.";
    const why = http.last?.bytes.length ? ", and its answer may say why" : "";
    if (status >= 400) return `The server refused the request${why}. ${hint}`;
    return [301, 302, 303, 307, 308].includes(status) && `To follow redirects, set follow_redirects = true. ${hint}`;
  },
];

/** A hint with the line rewritten, if an argument that was compared with a number has this form. */
function rewritten(
  { args, found, check, written, line }: FailedCheck,
  form: RegExp,
  rewrite: (typed: string) => string,
  reason: string,
): string | undefined {
  const at = args.findIndex((arg) => arg.length < 200 && form.test(arg.trim()));
  const [match] = found?.matches ?? [];
  if (at < 0 || !match || !isNumeric(matchText(match).trim()) || /one of|<regex>/.test(check.phrase)) return undefined;
  const changed = written().args.map((typed, index) =>
    index === at && typed.startsWith('"') ? rewrite(typed) : typed,
  );
  return changed[at] === written().args[at] ? reason : `${reason} Write: ${line({ args: changed })}`;
}

export function likelyCause(failed: FailedCheck): string | undefined {
  for (const cause of CAUSES) {
    const hint = cause(failed);
    if (hint) return hint;
  }
  return undefined;
}
