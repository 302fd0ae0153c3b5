import { isObject, type Json, jsonText, textOf } from "../../base/data/json.js";
import { type Found, shown, single } from "../../base/paths/found.js";
import { jsonOf, type Match, matchText } from "../../base/paths/match.js";
import { patternOf } from "../../base/paths/pattern.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { Check, CheckArguments, CheckContext, Doubt } from "./check.js";
import { exactly, type Fold, inBothCases } from "./letter-case.js";
import { digitsDoubt, missedDoubt, oppositeDoubt } from "./near-misses.js";
import { pythonText } from "./python-text.js";
import { quoteLiteral } from "./write-check.js";

interface TextTest {
  holds(text: string): boolean;
  /** Ends the sentence "… was expected to". */
  claim: string;
  hint: string;
  /** It is also sought in the strings of JSON without their escapes, and in Python's spelling of the value. */
  part?: string;
}

function judge(found: Found, { holds, claim, hint, part }: TextTest, wanted = true): void {
  const match = single(found);
  if (found.domain?.values?.().some(holds) === false) {
    throw new Failure(`${found.label} can never ${claim}`, {
      hint: 'It is three digits. For a class of them, write: is "2xx", or is not "5xx"',
    });
  }
  const text = matchText(match);
  const inOtherSpelling = (): boolean =>
    (text.includes("\\") && textsIn(match).some(holds)) || holds(pythonFor(match, part ?? ""));
  if ((holds(text) || (part !== undefined && inOtherSpelling())) === wanted) return;
  const what = match.kind === "body" ? `${found.label} was` : `${found.label} is ${shown(match)}, but was`;
  throw new Mismatch(`${what} expected ${wanted ? "to" : "not to"} ${claim}`, { hint });
}

/** Python writes a count of 2 as 2.0, in which a 0 alone must not be found. */
function pythonFor(match: Match, part: string): string {
  const isCount = match.kind === "text" && match.computed === "number";
  return isCount && !part.includes(".") ? "" : (pythonText(match) ?? "");
}

/** The names and plain values in a match that is JSON. */
function textsIn(match: Match): string[] {
  const texts = (value: Json): string[] => {
    if (Array.isArray(value)) return value.flatMap(texts);
    return isObject(value) ? [...Object.keys(value), ...Object.values(value).flatMap(texts)] : [textOf(value)];
  };
  const json = jsonOf(match);
  return json === undefined ? [] : texts(json);
}

/** Every text holds the empty text, so a value that came out empty would make the check pass. */
function notEmpty(text: string): string {
  if (text) return text;
  throw new Failure("The text to look for is empty, so this check could not fail", {
    hint: 'To check that a value is there, use "exists".',
  });
}

function looksFor(part: string, verb: string, method: "includes" | "startsWith" | "endsWith", fold: Fold): TextTest {
  const sought = fold(notEmpty(part));
  return {
    holds: (text) => fold(text)[method](sought),
    claim: `${verb} ${quote(part)}`,
    hint: fold === exactly ? "Letter case and spaces count." : "Spaces and accents count.",
    part: method === "includes" ? part : undefined,
  };
}

export function contains(found: Found, part: string, wanted = true, fold = exactly): void {
  judge(found, looksFor(part, "contain", "includes", fold), wanted);
}

export function startsWith(found: Found, start: string, fold = exactly): void {
  judge(found, looksFor(start, "start with", "startsWith", fold));
}

export function endsWith(found: Found, end: string, fold = exactly): void {
  judge(found, looksFor(end, "end with", "endsWith", fold));
}

export function matches(found: Found, source: string, wanted = true, fold = exactly): void {
  notEmpty(source);
  const pattern = patternOf(fold === exactly ? source : source.replace(/^(?:\(\?([ims]+)\))?/, "(?i$1)"));
  const hint = "A pattern may match anywhere in the text, unless ^ and $ tie it to the ends.";
  judge(found, { holds: (text) => pattern.test(text), claim: `match the pattern ${source}`, hint }, wanted);
}

/** gauge-api-steps looks in a list's text, where "admin" is found in "superadmin". */
function pieceDoubt(found: Found, part: string, fold: Fold, { written }: CheckContext): Doubt | undefined {
  const match = single(found);
  if (match.kind === "body" || /["'[\]{}]/.test(part) || !Array.isArray(jsonOf(match))) return undefined;
  const texts = textsIn(match);
  const piece = texts.find((text) => fold(text).includes(fold(part)));
  if (piece === undefined || texts.some((text) => fold(text) === fold(part))) return undefined;
  const { subject, args } = written();
  return {
    message: `${found.label} has no item ${quote(part)}. That is only a piece of ${jsonText(piece)}`,
    hint: `For a whole item, write: * Assert ${subject} includes ${args[0]}\nFor a piece, write: * Assert some ${subject} contains ${args[0]}`,
  };
}

/** In `/error/` the slashes are sought too. In an address they are likely meant, so there only a match counts. */
export function slashDoubt(source: string, text: string, line: (pattern: string) => string): Doubt | undefined {
  const [, inner, flags = ""] = /^\/(.+)\/([gimsu]*)$/s.exec(source) ?? [];
  if (!inner) return undefined;
  const kept = flags.replace(/[gu]/g, "");
  const plain = kept ? `(?${kept})${inner}` : inner;
  if (text.includes("/") && !patternOf(plain).test(text)) return undefined;
  return {
    message: `The slashes around ${source} are part of the pattern, so it is unlikely ever to match`,
    hint: `Write it without them: ${line(quoteLiteral(plain))}\nIf the slashes are meant, write [/] for the first.`,
  };
}

function loosePatternDoubt(source: string): Doubt | undefined {
  if (/^\^?\[[\w ]{2,}(\|[\w ]{2,})+\]$/.test(source)) {
    return {
      message: `Square brackets stand for one character, so ${source} matches nearly any text`,
      hint: `For a choice of words, use round brackets: ${source.replace("[", "(").replace("]", ")")}`,
    };
  }
  if (!/[*?|]|\{0/.test(source) || /(?<!\[)\^|\$|\(\?<?!|\\B/.test(source) || !patternOf(source).test(""))
    return undefined;
  return {
    message: `The pattern ${source} matches any text, since it is content with no characters at all`,
    hint: "Write + in place of *, or tie the pattern to the ends with ^ and $.",
  };
}

function patternDoubt(start: string, verb: string): Check["doubt"] {
  return (found: Found, [source]: CheckArguments, { written }: CheckContext) =>
    slashDoubt(source, matchText(single(found)), (pattern) => `* ${start} ${written().subject} ${verb} ${pattern}`);
}

export const textChecks: readonly Check[] = inBothCases((fold) => [
  {
    phrase: "contains <text>",
    help: "contains a text",
    needs: "text",
    examples: { name: ["nn"], total: ["20"] },
    judge: (found, [text]) => contains(found, text, true, fold),
    doubt: (found, [text], context) =>
      pieceDoubt(found, text, fold, context) ??
      oppositeDoubt(found, text, fold, context) ??
      digitsDoubt(found, text, context),
    negatedDoubt: (found, [text], context) => missedDoubt(found, text, fold, context),
  },
  {
    phrase: "does not contain <text>",
    help: "is there, and does not contain a text",
    needs: "text",
    examples: { name: ["Bob"], total: ["5"] },
    judge: (found, [text]) => contains(found, text, false, fold),
    doubt: (found, [text], context) => missedDoubt(found, text, fold, context),
  },
  {
    phrase: "starts with <text>",
    help: "starts with a text",
    needs: "text",
    examples: { name: ["A"], total: ["2"] },
    judge: (found, [text]) => startsWith(found, text, fold),
  },
  {
    phrase: "ends with <text>",
    help: "ends with a text",
    needs: "text",
    examples: { name: ["n"], total: ["00"] },
    judge: (found, [text]) => endsWith(found, text, fold),
  },
  {
    phrase: "matches <regex>",
    help: "matches a regular expression, anywhere in its text",
    needs: "text",
    examples: { name: ["^[A-Z][a-z]+$"], total: ["^2\\d\\d$"] },
    judge: (found, [pattern]) => matches(found, pattern, true, fold),
    doubt: (found, [pattern], context) => loosePatternDoubt(pattern) ?? oppositeDoubt(found, pattern, fold, context),
    negatedDoubt: patternDoubt("Assert no", "matches"),
  },
  {
    phrase: "does not match <regex>",
    help: "is there, and does not match a regular expression",
    needs: "text",
    examples: { name: ["\\d"], total: ["^5"] },
    judge: (found, [pattern]) => matches(found, pattern, false, fold),
    doubt: patternDoubt("Assert", "does not match"),
  },
]);
