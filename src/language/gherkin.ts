import { AstBuilder, dialects, Errors, GherkinClassicTokenMatcher, Parser } from "@cucumber/gherkin";
import type { Feature } from "@cucumber/messages";
import { errorAt, type Problem, type Span } from "../base/problems/problem.js";
import { listed } from "../base/words.js";

// The Gherkin parser and its keywords. Only a run that has a feature file loads this.

const LANGUAGE = /^\s*#\s*language\s*:\s*([\w-]+)\s*$/;
const START = 'Start the file with a line such as "Feature: Orders".';

/** Text from a web page may have a no-break space after a step's keyword, and aligned text a tab. */
class TokenMatcher extends GherkinClassicTokenMatcher {
  override match_StepLine(token: Parameters<GherkinClassicTokenMatcher["match_StepLine"]>[0]): boolean {
    if (super.match_StepLine(token)) return true;
    const { line } = token;
    const typed = line.trimmedLineText;
    Object.assign(line, { trimmedLineText: typed.replace(/[\t\u00a0\u202f]/, " ") });
    const matches = super.match_StepLine(token);
    Object.assign(line, { trimmedLineText: typed });
    return matches;
  }
}

/** Undefined if the text has errors, which go to `problems`. */
export function readGherkin(text: string, spanAt: (line: number) => Span, problems: Problem[]): Feature | undefined {
  try {
    const { feature } = new Parser(new AstBuilder(() => ""), new TokenMatcher()).parse(text);
    if (!feature) problems.push(errorAt(spanAt(1), "This file has no feature", START));
    return feature;
  } catch (error) {
    if (!(error instanceof Errors.GherkinException)) throw error;
    // One mistake makes the lines after it unexpected too.
    const [first = error] = (error.errors ?? []) as (typeof error)[];
    problems.push(syntaxProblem(first, text, spanAt));
    return undefined;
  }
}

/** The language that a feature's first comment names. */
export function languageOf(text: string): string {
  for (const line of text.split("\n", 100)) {
    if (!/^\s*(#|$)/.test(line)) break;
    const language = LANGUAGE.exec(line)?.[1];
    if (language) return language;
  }
  return "en";
}

/** The words that start a step, each with its space if it needs one, the longest first. */
export function stepKeywords(language: string): string[] {
  const { given = [], when = [], then = [], and = [], but = [] } = dialects[language] ?? {};
  return [...new Set([...given, ...when, ...then, ...and, ...but])].sort((a, b) => b.length - a.length);
}

export function isOutlineKeyword(keyword: string, language: string): boolean {
  return dialects[language]?.scenarioOutline.includes(keyword) ?? false;
}

function syntaxProblem(error: Errors.GherkinException, text: string, spanAt: (line: number) => Span): Problem {
  const reason = error.message.replace(/^\(.*?\): /, "");
  const [, expected = ""] = /expected: (.*?)(?:, got '|$)/.exec(reason) ?? [];
  const span = spanAt(Math.max(error.location?.line ?? 1, 1));
  if (reason.startsWith("unexpected end of file")) {
    const lines = text.trimEnd().split("\n");
    if (!expected.includes("#Other"))
      return errorAt(spanAt(lines.length), "Nothing follows this line", "Tags go above a feature or a scenario.");
    const opening = lines.findLastIndex((line) => /^\s*("""|```)/.test(line)) + 1;
    return errorAt(spanAt(opening), "A doc string is never closed", 'Close each one with """ on a line of its own.');
  }
  if (reason.startsWith("inconsistent cell count")) {
    const hint = "End each row with |. To put a | in a cell, write \\|.";
    return errorAt(span, "This row does not have as many cells as the table's first row", hint);
  }
  if (reason.startsWith("Language not supported"))
    return errorAt(span, "Gherkin has no language of this name", 'Write its code, as in "# language: fr".');
  if (!expected) return errorAt(span, reason, "Write tags as @smoke @slow.");
  if (expected.includes("#FeatureLine")) {
    const hint = `${START} For another language, put a line such as "# language: fr" first.`;
    return errorAt(span, "Only tags and comments may stand above the feature's heading", hint);
  }
  if (!expected.includes("#StepLine"))
    return errorAt(span, "This line cannot stand here", 'A heading such as "Scenario: Its name" is missing above it.');
  const message = "This line is not a step, and nothing else that can stand here";
  if (/^\s*["“”„]{3}/.test(span.text)) return errorAt(span, message, 'Start a doc string with three plain quotes: """');
  if (/^\s*(\p{L}+[\u00a0\u202f])+\p{L}*:/u.test(span.text))
    return errorAt(span, message, "It has a no-break space. Type the heading again, with no space before its colon.");
  const keywords = stepKeywords(languageOf(text)).flatMap((word) => (word === "* " ? [] : word.trim()));
  const hint = `A step starts with ${listed(keywords, "or")}. A heading has a colon, as in "Scenario: Its name", and a comment starts with #.`;
  return errorAt(span, message, hint);
}
