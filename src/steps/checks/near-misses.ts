import { isNested, type Json } from "../../base/data/json.js";
import { compareNumbers, isNumber } from "../../base/data/numbers.js";
import { type Found, shown } from "../../base/paths/found.js";
import { jsonOf, type Match, matchText } from "../../base/paths/match.js";
import { commaList, literalSource, quote } from "../../base/words.js";
import type { CheckContext, Doubt } from "./check.js";
import { exactly, type Fold, foldCase } from "./letter-case.js";
import { quoteLiteral } from "./write-check.js";

// Checks that pass only because what was typed just misses what came.

/** The step with another check. */
function lineWith({ written, quantifier }: CheckContext, check: string): string {
  return `* Assert ${quantifier ? `${quantifier} ` : ""}${written().subject} ${check}`;
}

/** For `is not` and `is not one of`, and for `is` and `is one of` under `Assert no`. */
export function unequalDoubt(
  found: Found,
  unwanted: readonly string[],
  fold: Fold,
  context: CheckContext,
  verb: string,
): Doubt | undefined {
  const [match] = found.matches;
  if (!match || found.domain) return undefined;
  const actual = fold(matchText(match));
  const typed = (): string => context.written().args[0] ?? "";
  const doubt = (why: string, check: string, otherwise = ""): Doubt => ({
    message: `${found.label} is ${shown(match)}, ${why}`,
    hint: `If that should fail, write: ${lineWith(context, check)}${otherwise}`,
  });
  const exact = `\nTo compare exactly, use "${context.quantifier === "no" ? "=" : "!="}".`;
  const value = match.kind === "json" ? match.value : null;
  if (isNested(value) && unwanted.every((text) => !/^\s*([[{]|(null|None|empty|blank)?$)/.test(text))) {
    const isList = Array.isArray(value) && !context.quantifier;
    return {
      message: `${found.label} is ${Array.isArray(value) ? "a list" : "an object"}, which never equals a plain value`,
      hint: isList
        ? `To check its items, write: * Assert no ${context.written().subject} ${verb.replace(" not", "")} ${typed()}`
        : "End the path with the member to compare, as in $.items[*].state.",
    };
  }
  for (const text of unwanted) {
    if (fold === exactly && foldCase(actual) === foldCase(text))
      return doubt(`which differs from ${quote(text)} only in letter case`, `${verb} ${typed()} ignoring case`, exact);
    const bare = text.trim().replace(/^(['"])(.*)\1$/s, "$2");
    if (bare && fold(bare) === actual.trim())
      return doubt(
        `which differs from ${quote(text)} only in quotes or spaces`,
        `${verb} ${quoteLiteral(matchText(match))}`,
        exact,
      );
    const parts = text.split(/,|\||\sor\s/).map((part) => part.trim());
    if (parts.length > 1 && actual && !/^\s*[[{]/.test(text) && parts.some((part) => fold(part) === actual)) {
      const check = `${verb.replace(/( one of)?$/, " one of")} ${quoteLiteral(commaList(parts.join()).join(", "))}`;
      return doubt(`and was compared with all of ${quote(text)} as one text`, check, exact);
    }
    if (actual.startsWith(`${fold(text)};`) && /^[\w.+-]+\/[\w.+-]+$/.test(text))
      return doubt(
        `which is ${quote(text)} with a parameter`,
        `${context.quantifier === "no" ? "contains" : "does not contain"} ${quoteLiteral(text)}`,
        exact,
      );
    if (context.subject.phrase === "header <name>" && commaList(actual).includes(fold(text)))
      return doubt(
        `which has ${quote(text)} among its parts`,
        `${context.quantifier === "no" ? "contains" : "does not contain"} ${quoteLiteral(text)}`,
        exact,
      );
    if (/^-?\d+\.\d0$/.test(actual) && /^-?\d+(\.\d)?$/.test(text) && compareNumbers(actual, text) === 0)
      return doubt(`which is a text, and differs from ${text} only in its zeros`, `${verb} ${quote(actual)}`, exact);
    const named = context.scenario.values.get(text);
    if (named && named.source !== "os" && fold(named.text) === actual && typed() === quote(text))
      return doubt(`and was compared with the word ${text}, not with its value`, `${verb} "\${${text}}"`);
  }
  return undefined;
}

/** For `!=` and `is not null`, which tell the text "true" from true. */
export function typeDoubt(
  { label, matches: [match] }: Found,
  unwanted: string,
  context: CheckContext,
): Doubt | undefined {
  if (match?.kind !== "json" || match.value !== unwanted) return undefined;
  return {
    message: `${label} is ${shown(match)}, which differs from ${unwanted} only in its type`,
    hint: `If that should fail, write: ${lineWith(context, `is not ${quoteLiteral(unwanted)}`)}\nIf it should be text, check that with: type "string"`,
  };
}

/** For `does not contain`, and for `contains` under `Assert no`. */
export function missedDoubt(found: Found, part: string, fold: Fold, context: CheckContext): Doubt | undefined {
  const [match] = found.matches;
  if (!match || found.domain) return undefined;
  const text = matchText(match);
  const [contain, fit] = context.quantifier === "no" ? ["contains", "matches"] : ["does not contain", "does not match"];
  const doubt = (what: string, check: string, otherwise = ""): Doubt => ({
    message: `${found.label} ${what}`,
    hint: `If that should fail, write: ${lineWith(context, check)}${otherwise}`,
  });
  const asPattern = (source: string): string =>
    `${fit} ${quoteLiteral(source)}${fold === exactly ? "" : " ignoring case"}`;
  if (part.length > 200) return undefined;
  if (fold === exactly && text.toLowerCase().includes(part.toLowerCase()) && hasWordInAnyCase(match, part)) {
    const check = `${contain} ${context.written().args[0]} ignoring case`;
    return doubt(`has ${quote(part)} in other letter case`, check, `\nIf letter case counts, use "${fit}".`);
  }
  if (/"\s*:/.test(part) && fold(text.replace(/\s+/g, "")).includes(fold(part.replace(/\s+/g, ""))))
    return doubt(
      `has ${part} with other spacing`,
      asPattern(literalSource(part).replace(/\s*([:,])\s*/g, "\\s*$1\\s*")),
    );
  const pieces = /^[\p{L}\d_ *]+$/u.test(part) && !part.includes("**") ? part.split("*").filter(Boolean) : [];
  if (part.includes("*") && pieces.length && hasInOrder(fold(text), pieces.map(fold)))
    return doubt(`fits ${quote(part)}, but the * was sought as it is`, asPattern(pieces.join(".*")));
  // Two words around a comma are often one text, such as a name.
  const isList = /^[\p{L}\d_ ]+((\|[\p{L}\d_ ]+)+|(, *[\p{L}_]{3,}){2,})$/u.test(part);
  const choices = isList ? part.split(/\||, */) : [];
  const there = choices.find((choice) => fold(text).includes(fold(choice)));
  return there
    ? doubt(`has ${quote(there)}, but all of ${quote(part)} was sought as one text`, asPattern(choices.join("|")))
    : undefined;
}

/** "active" is in "inactive", and "valid" in "not valid". */
export function oppositeDoubt(found: Found, part: string, fold: Fold, context: CheckContext): Doubt | undefined {
  const [match] = found.matches;
  if (!match || !/^[a-z]{4,30}$/i.test(part)) return undefined;
  const [text, sought] = [fold(matchText(match)), fold(part)];
  let opposite: string | undefined;
  for (let at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + 1)) {
    const [prefix] = /(?<![a-z])(?:un|in|dis|de|non-?|not[ _-])$/i.exec(text.slice(Math.max(0, at - 5), at)) ?? [];
    if (!prefix) return undefined;
    opposite ??= prefix + sought;
  }
  if (!opposite) return undefined;
  return {
    message: `${found.label} has ${quote(part)} only as a piece of ${quote(opposite)}`,
    hint: `For the word alone, write: ${lineWith(context, wholeWord(match, part))}\nIf ${quote(opposite)} is right, look for all of it.`,
  };
}

function wholeWord(match: Match, word: string): string {
  const isOneValue = match.kind !== "body" && /^[\w -]*$/.test(matchText(match));
  return isOneValue ? `is ${quote(word)}` : `matches "(?<!non-|not )\\b${word}"`;
}

/** 404 is in 1404, and 5.00 in 105.00. A text of digits alone may be a card's number, whose end is sought. */
export function digitsDoubt(
  { label, matches: [match] }: Found,
  part: string,
  context: CheckContext,
): Doubt | undefined {
  if (!match || !/^\d+(\.\d+)?$/.test(part) || matchText(match).startsWith(part)) return undefined;
  if (!(match.kind === "json" && isNumber(match.value)) && !/^-?\d+\.\d+$/.test(matchText(match))) return undefined;
  return {
    message: `${label} is the number ${shown(match)}, of which ${part} is only some digits`,
    hint: `For the whole number, write: ${lineWith(context, `is ${quote(part)}`)}\nFor some digits, use "matches".`,
  };
}

/** A pattern that is plain words, and finds nothing only because of their letter case. */
export function patternCaseDoubt(source: string, body: Match, line: (pattern: string) => string): Doubt | undefined {
  if (!/^[\p{L} ]{3,100}$/u.test(source) || !hasWordInAnyCase(body, source)) return undefined;
  return {
    message: `The body has ${quote(source)} in other letter case`,
    hint: `If that should fail, write: ${line(quote(`(?i)${source}`))}\nIf letter case counts, write the pattern as (${source})`,
  };
}

/** Names are left out: "error": null is no ERROR. */
function hasWordInAnyCase(match: Match, text: string): boolean {
  const word = new RegExp(`(?<![\\p{L}\\d])${literalSource(text)}(?![\\p{L}\\d])`, "iu");
  return valuesIn(match).some((each) => word.test(each));
}

function hasInOrder(text: string, pieces: readonly string[]): boolean {
  let from = 0;
  return pieces.every((piece) => {
    const at = text.indexOf(piece, from);
    from = at + piece.length;
    return at >= 0;
  });
}

function valuesIn(match: Match): string[] {
  const texts = (value: Json): string[] =>
    isNested(value) ? Object.values(value).flatMap(texts) : typeof value === "string" ? [value] : [];
  const json = jsonOf(match);
  return json === undefined ? [matchText(match).replace(/<[^<>]*>/g, " ")] : texts(json);
}
