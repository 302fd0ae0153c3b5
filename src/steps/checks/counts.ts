import { isNested, isObject } from "../../base/data/json.js";
import { countable, type Found, parseCount, shown, single } from "../../base/paths/found.js";
import { listOf } from "../../base/paths/items.js";
import { jsonOf } from "../../base/paths/match.js";
import { Mismatch, WrongType } from "../../base/problems/failure.js";
import { characterCount, count } from "../../base/words.js";
import type { Check, CheckContext, Doubt } from "./check.js";
import { patternCaseDoubt } from "./near-misses.js";
import { slashDoubt } from "./text.js";
import { quoteLiteral } from "./write-check.js";

function hasMatches(found: Found, amount: string): void {
  const wanted = parseCount(amount);
  const { length } = found.matches;
  if (wanted.holds(length)) return;
  throw new Mismatch(
    `${found.label} has ${count(length, "match", "matches")}, but the number expected was ${wanted.words}`,
    {
      hint:
        (length ? undefined : found.absentHint?.()) ??
        'This counts matches. For the size of one list, use "has length".',
    },
  );
}

export function isAbsent(found: Found): void {
  const [first] = found.matches;
  if (!first) return;
  const isNull = first.kind === "json" && first.value === null;
  throw new Mismatch(`${found.label} is ${shown(first)}, but it was expected not to exist`, {
    hint: isNull
      ? "A null is a value too. To accept it, write: is null"
      : "If the response is right, remove this check.",
  });
}

/** Of a string, a list or an object. Text that is a JSON list or object counts as that, and binary data by its bytes. */
export function lengthOf(found: Found): number {
  const match = single(found);
  const value = jsonOf(match);
  if (Array.isArray(value)) return value.length;
  if (isObject(value)) return Object.keys(value).length;
  if (match.kind === "body" && match.bytes && isBinary(match.mediaType, match.text)) return match.bytes.length;
  if (match.kind !== "json") return characterCount(match.text);
  if (typeof value === "string") return characterCount(value);
  throw new WrongType(`${found.label} is ${shown(match)}, which has no length`, {
    hint: "Only text, a list or an object has one.",
  });
}

export function isBinary(mediaType: string | undefined, text: string): boolean {
  if (mediaType) return !/^text\/|json|[/+]xml|ya?ml|script|urlencoded|graphql|csv/.test(mediaType);
  return /[\0-\b]/.test(text);
}

function isEmpty(found: Found, wanted: boolean): void {
  const match = single(found);
  const value = jsonOf(match);
  if (value === null) {
    throw new WrongType(`${found.label} is null, but ${wanted ? "an empty value" : "a value"} was expected`, {
      hint: 'A null is neither empty nor filled. If the response is right, write "is null".',
    });
  }
  let empty = value === "" || (isNested(value) && lengthOf(found) === 0);
  if (match.kind !== "json" && value === undefined)
    empty = !match.text.trim() && (match.kind !== "element" || !/.<[^/!?]/s.test(match.xml()));
  if (empty === wanted) return;
  const message = wanted
    ? `${found.label} is ${shown(match)}, but it was expected to be empty`
    : `${found.label} is empty, but it was expected to hold something`;
  throw new Mismatch(message, { hint: "Check the request, and the data that the scenario needs." });
}

export function hasLength(found: Found, amount: string): void {
  const wanted = parseCount(amount);
  const length = lengthOf(found);
  if (wanted.holds(length)) return;
  throw new Mismatch(`${found.label} has length ${length}, but the length expected was ${wanted.words}`, {
    hint: "If the response is right, change the length.",
  });
}

/** A check that passes on no match proves little if the way to the match was wrong already. */
export async function absentDoubt(
  found: Found,
  _: unknown,
  { subject, scenario, written }: CheckContext,
): Promise<Doubt | undefined> {
  if (found.matches.length) return undefined;
  const name = subject.phrase.endsWith("<attribute>") ? /(?<= attribute ).*$/ : /"(?:[^"\\]|\\.)*"|<.*?>/;
  const line = (other: string): string => `* Assert ${written().subject.replace(name, () => other)} does not exist`;
  if (subject.phrase === "regex <pattern>") {
    const [source, { text }] = [found.label.replace("The pattern ", ""), scenario.response];
    return (
      slashDoubt(source, text.replaceAll("</", "<"), line) ?? patternCaseDoubt(source, { kind: "text", text }, line)
    );
  }
  const doubt = await found.absentDoubt?.();
  if (!doubt) return undefined;
  const hint = `${doubt.advice}: ${line(quoteLiteral(doubt.path))}`;
  return { message: doubt.message, hint: doubt.otherwise ? `${hint}\n${doubt.otherwise}` : hint };
}

function countDoubt(found: Found, count: string, { written, quantifier }: CheckContext): Doubt | undefined {
  const { words } = parseCount(count);
  if (!quantifier && /^(at least 1|(more|other) than 0)$/.test(words) && listOf(found)?.length === 0) {
    return {
      message: `${found.label} is an empty list, which counts as one match`,
      hint: `To count its items, write: * Assert ${written().subject} has length ">=1"\nIf it may be empty, leave out the count.`,
    };
  }
  if (words !== "at least 0") return undefined;
  return {
    message: "Every count is at least 0, so this check cannot fail",
    hint: `For at least one match, write: * Assert ${written().subject} exists ">=1"`,
  };
}

/** `$.users[*].email` has its one match when all the other users lack an email. */
async function gapDoubt(found: Found, _: unknown, { written, quantifier }: CheckContext): Promise<Doubt | undefined> {
  const [gap] = (!quantifier && found.label.includes("[*]") && (await found.gaps?.())) || [];
  if (gap === undefined) return undefined;
  const { subject } = written();
  return {
    message: `${found.label} exists in only one item, and ${gap} is missing`,
    hint: `For all items, write: * Assert every ${subject} exists\nFor exactly one, write: * Assert ${subject} exists "1"`,
  };
}

function blankDoubt({ label, matches: [match] }: Found, _: unknown, { written }: CheckContext): Doubt | undefined {
  if (match?.kind !== "json" || typeof match.value !== "string" || match.value.trim()) return undefined;
  return {
    message: `${label} is ${shown(match)}, which has only white space`,
    hint: `If that should fail, write: * Assert ${written().subject} matches "\\S"\nIf it is right, use: has length ">0"`,
  };
}

export const countChecks: readonly Check[] = [
  {
    phrase: "exists",
    help: "is there exactly once, even if it is null",
    needs: "matches",
    examples: { name: [] },
    judge: (found) => single(countable(found)),
    doubt: gapDoubt,
    negatedDoubt: absentDoubt,
  },
  {
    phrase: "exists <count>",
    help: "has this number of matches, such as 3, >=1, <5 or !=0",
    needs: "matches",
    examples: { name: [">=1"] },
    judge: (found, [count]) => hasMatches(countable(found), count),
    doubt: (found, [count], context) => countDoubt(found, count, context) ?? absentDoubt(found, count, context),
  },
  {
    phrase: "does not exist",
    help: "has no match",
    needs: "matches",
    examples: { error: [] },
    judge: (found) => isAbsent(found),
    doubt: absentDoubt,
  },
  {
    phrase: "has length <count>",
    help: "is a text, list or object with this length, such as 3, >=1, <5 or !=0",
    needs: "shape",
    examples: { name: ["3"] },
    judge: (found, [count]) => hasLength(found, count),
  },
  {
    phrase: "is empty",
    help: "is a text, list, object or element with nothing in it",
    needs: "shape",
    examples: { note: [] },
    judge: (found) => isEmpty(found, true),
  },
  {
    phrase: "is not empty",
    help: "is there, and is neither empty nor null",
    needs: "shape",
    examples: { name: [] },
    judge: (found) => isEmpty(found, false),
    doubt: blankDoubt,
  },
];
