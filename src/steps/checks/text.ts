import { type Found, shown, single } from "../../base/paths/found.js";
import { matchText } from "../../base/paths/match.js";
import { patternOf } from "../../base/paths/pattern.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { Check } from "./check.js";

function judge(found: Found, holds: (text: string) => boolean, wanted: boolean, claim: string, hint: string): void {
  const match = single(found);
  if (holds(matchText(match)) === wanted) return;
  const what = match.kind === "body" ? `${found.label} was` : `${found.label} is ${shown(match)}, but was`;
  throw new Mismatch(`${what} expected ${wanted ? "to" : "not to"} ${claim}`, { hint });
}

/** Every text holds the empty text, so a value that came out empty would make the check pass. */
function notEmpty(text: string): string {
  if (text) return text;
  throw new Failure("The text to look for is empty, so this check could not fail", {
    hint: 'To check that a value is there, use "exists".',
  });
}

const EXACT = "Letter case and spaces count.";

export function contains(found: Found, part: string, wanted = true): void {
  judge(found, (text) => text.includes(notEmpty(part)), wanted, `contain ${quote(part)}`, EXACT);
}

export function startsWith(found: Found, start: string): void {
  judge(found, (text) => text.startsWith(notEmpty(start)), true, `start with ${quote(start)}`, EXACT);
}

export function endsWith(found: Found, end: string): void {
  judge(found, (text) => text.endsWith(notEmpty(end)), true, `end with ${quote(end)}`, EXACT);
}

export function matches(found: Found, source: string, wanted = true): void {
  const pattern = patternOf(notEmpty(source));
  judge(
    found,
    (text) => pattern.test(text),
    wanted,
    `match the pattern ${source}`,
    "A pattern may match anywhere in the text, unless ^ and $ tie it to the ends.",
  );
}

export const textChecks: readonly Check[] = [
  {
    phrase: "contains <text>",
    help: "contains a text",
    needs: "text",
    examples: { text: ["nn"], number: ["20"] },
    judge: (found, [text]) => contains(found, text),
  },
  {
    phrase: "does not contain <text>",
    help: "is there, and does not contain a text",
    needs: "text",
    examples: { text: ["Bob"], number: ["5"] },
    judge: (found, [text]) => contains(found, text, false),
  },
  {
    phrase: "starts with <text>",
    help: "starts with a text",
    needs: "text",
    examples: { text: ["A"], number: ["2"] },
    judge: (found, [text]) => startsWith(found, text),
  },
  {
    phrase: "ends with <text>",
    help: "ends with a text",
    needs: "text",
    examples: { text: ["n"], number: ["00"] },
    judge: (found, [text]) => endsWith(found, text),
  },
  {
    phrase: "matches <regex>",
    help: "matches a regular expression, anywhere in its text",
    needs: "text",
    examples: { text: ["^[A-Z][a-z]+$"], number: ["^2\\d\\d$"] },
    judge: (found, [pattern]) => matches(found, pattern),
  },
  {
    phrase: "does not match <regex>",
    help: "is there, and does not match a regular expression",
    needs: "text",
    examples: { text: ["\\d"], number: ["^5"] },
    judge: (found, [pattern]) => matches(found, pattern, false),
  },
];
