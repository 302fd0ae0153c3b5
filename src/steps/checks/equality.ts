import { andThen } from "../../base/and-then.js";
import { isNested, type Json, jsonText, sameJson, textOf, typeOf } from "../../base/data/json.js";
import { compareNumbers, isNumber, isNumeric } from "../../base/data/numbers.js";
import { parseJson, tryJson } from "../../base/data/parse-json.js";
import { xpathEngine } from "../../base/paths/content.js";
import { type Found, shown, shownText, single } from "../../base/paths/found.js";
import { type BodyMatch, type Match, matchText } from "../../base/paths/match.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { CHECK_IT, type Check, type CheckArguments, type CheckContext, type Doubt } from "./check.js";
import { exactly, type Fold, foldCase, ignoringCase, inBothCases } from "./letter-case.js";
import { typeDoubt, unequalDoubt } from "./near-misses.js";
import { pythonText } from "./python-text.js";

interface Comparison {
  same: boolean;
  /** The failure, if they should have been the same. */
  explain(): Mismatch;
}

/** `=`: typed for JSON, by structure for an XML element, and as text otherwise. */
export function equals(found: Found, expected: string, wanted = true, mayBeString = false): void | Promise<void> {
  const match = single(found);
  if (found.domain?.is || (mayBeString && match.kind === "json" && match.value === expected))
    return isText(found, expected, wanted);
  const comparison =
    match.kind === "element"
      ? compareElement(found.label, match, expected)
      : compare(found.label, match, expected, wanted);
  return andThen(comparison, ({ same, explain }) => {
    if (same === wanted) return;
    throw wanted
      ? explain()
      : new Mismatch(`${found.label} is ${shown(match)}, but any other value was expected`, { hint: CHECK_IT });
  });
}

/** As text, so that 5 and "5" are both 5. A JSON number, list or object is the same in any spelling. */
export function standsFor({ domain }: Found, match: Match, expected: string, fold: Fold = exactly): boolean {
  const text = matchText(match);
  if (domain?.is) return domain.is(text, expected);
  if (fold(text) === fold(expected)) return true;
  if (match.kind !== "json") return pythonText(match) === expected;
  const { value } = match;
  if (isNumber(value)) return isNumeric(expected.trim()) && compareNumbers(value, expected.trim()) === 0;
  return typeof value === "object" && sameJson(fold === exactly ? value : tryJson(fold(text)), tryJson(fold(expected)));
}

export function isText(found: Found, expected: string, wanted = true, fold = exactly): void {
  const match = single(found);
  if (standsFor(found, match, expected, fold) === wanted) return;
  throw wanted
    ? textMismatch(found.label, matchText(match), expected)
    : new Mismatch(`${found.label} is ${shownText(matchText(match))}, but any other value was expected`, {
        hint: CHECK_IT,
      });
}

function itemsIn(list: string): string[] {
  return list.trimStart().startsWith("[")
    ? [parseJson(list, "The list")].flat().map(textOf)
    : list.split(",").map((item) => item.trim());
}

function isOneOf(found: Found, list: string, wanted: boolean, fold: Fold): void {
  const items = itemsIn(list);
  if (!list.trim() || !items.length)
    throw new Failure("The list is empty", { hint: 'Write it like "200, 201", or as a JSON array.' });
  const match = single(found);
  // All are asked, so that a mistyped one is refused whatever the response is.
  if (items.map((item) => standsFor(found, match, item, fold)).includes(true) === wanted) return;
  throw new Mismatch(
    `${found.label} is ${shownText(matchText(match))}, but ${wanted ? "one" : "none"} of ${items.map(shownText).join(", ")} was expected`,
    { hint: CHECK_IT },
  );
}

function compare(label: string, match: Match, expected: string, wanted: boolean): Comparison {
  const actual = match.kind === "json" ? match.value : match.kind === "body" ? bodyData(match, expected) : undefined;
  let parsed = actual === undefined ? undefined : tryJson(expected, "The expected value");
  // Mistyped JSON would be taken for a string, which differs from everything.
  if (
    parsed === undefined &&
    typeof actual === "object" &&
    /^\s*[[{]/.test(expected) &&
    (!wanted || match.kind === "json")
  ) {
    parsed = parseJson(expected, "The expected value");
  }
  if (actual === undefined || (parsed === undefined && match.kind === "body")) {
    const text = matchText(match);
    return {
      same: text === expected || pythonText(match) === expected,
      explain: () => textMismatch(label, text, expected),
    };
  }
  const value = parsed === undefined ? expected : parsed;
  return { same: sameJson(actual, value), explain: () => jsonMismatch(label, actual, value) };
}

/** One line of JSON lines is a list of one item, and also that item. */
function bodyData(match: BodyMatch, expected: string): Json | undefined {
  return (expected.trimStart().startsWith("[") ? match.lines?.() : undefined) ?? match.json();
}

async function compareElement(
  label: string,
  match: Extract<Match, { kind: "element" }>,
  expected: string,
): Promise<Comparison> {
  const byText = match.text === expected || match.text.trim() === expected;
  if (byText || !expected.trimStart().startsWith("<"))
    return { same: byText, explain: () => textMismatch(label, match.text, expected) };
  const compared = {
    expected: (await xpathEngine()).canonicalOf(expected, "The expected value"),
    actual: match.canonical(),
  };
  return {
    same: compared.expected === compared.actual,
    explain: () => new Mismatch(`${label} is not the expected XML`, { compared, hint: CHECK_IT }),
  };
}

export function jsonMismatch(label: string, actual: Json, expected: Json): Mismatch {
  const [came, wanted] = [jsonText(actual), jsonText(expected)];
  if (typeof actual === "string" && typeof expected === "string" && (actual + expected).includes("\n"))
    return textMismatch(label, actual, expected);
  const nested = [actual, expected].every(isNested);
  const message =
    nested && came.length + wanted.length > 120
      ? `${label} is not as expected`
      : `${label} is ${came}, but ${wanted} was expected`;
  if (nested)
    return new Mismatch(message, {
      compared: { expected: jsonText(expected, 2, true), actual: jsonText(actual, 2, true) },
      hint: CHECK_IT,
    });
  const types = `The response has the type ${typeOf(actual)}, and the expected value has the type ${typeOf(expected)}.`;
  return new Mismatch(message, {
    hint:
      textOf(actual) === textOf(expected) ? `${types} To compare them as text, write "is" in place of "=".` : CHECK_IT,
  });
}

export function textMismatch(label: string, actual: string, expected: string): Mismatch {
  if (actual.trim().includes("\n") || expected.trim().includes("\n")) {
    return new Mismatch(`${label} is not the expected text`, { compared: { expected, actual }, hint: CHECK_IT });
  }
  let hint = CHECK_IT;
  if (actual.trim() === expected.trim()) hint = "They differ only in the space at their ends.";
  else if (foldCase(actual) === foldCase(expected)) hint = "They differ only in letter case.";
  return new Mismatch(`${label} is ${shownText(actual)}, but ${shownText(expected)} was expected`, { hint });
}

/** `is not "empty"` compares with the word, and so passes on what is empty. */
function wordDoubt(found: Found, [text]: CheckArguments, { written }: CheckContext): Doubt | undefined {
  const [match] = found.matches;
  if (!text && match?.kind === "json" && match.value === null) {
    return {
      message: `${found.label} is null, which is not the empty text`,
      hint: `If that should fail, write: * Assert ${written().subject} is not empty\nIf null is right, use "!=".`,
    };
  }
  if (found.domain?.values && /^5\d\d$/.test(matchText(single(found))) && /^[23]\d\d$/.test(text)) {
    return {
      message: `The status is ${matchText(single(found))}, a fault of the server, which passes for not being ${text}`,
      hint: 'Check the status that you expect, as in: * Assert status is "4xx"',
    };
  }
  if (!/^(empty|blank)$/i.test(text) || !/^(|null|\[\]|\{\})$/.test(matchText(single(found)).trim())) return undefined;
  return {
    message: `${found.label} is ${shown(single(found))}, and was only compared with the word ${text}`,
    hint: `To check that it is not empty, write: * Assert ${written().subject} is not empty`,
  };
}

const equal: Check = {
  phrase: "= <expected>",
  help: "equals a value. JSON and XML must have the same type and structure, and anything else the same text",
  needs: "text",
  reads: { expected: "expected" },
  examples: { name: ["Ann"], total: ["200"] },
  judge: (found, [value], { mayBeString }) => equals(found, value, true, mayBeString),
};

const unequal: Check = {
  phrase: "!= <expected>",
  help: "is there, and does not equal a value",
  needs: "text",
  reads: { expected: "expected" },
  examples: { name: ["Bob"], total: ["500"] },
  judge: (found, [value], { mayBeString }) => equals(found, value, false, mayBeString),
  doubt: (found, [value], context) => typeDoubt(found, value, context),
};

export const equalityChecks: readonly Check[] = [
  equal,
  unequal,
  ...[equal, unequal].map((check) =>
    ignoringCase({
      ...check,
      doubt: undefined,
      judge: (found, [text]) => isText(found, text, check === equal, foldCase),
    }),
  ),
  ...inBothCases((fold) => [
    {
      phrase: "is <text>",
      help: 'is this text or number, so that 5, 5.0 and "5" are all 5',
      needs: "text",
      reads: { text: "expected" },
      examples: { name: ["Ann"], total: ["200"] },
      judge: (found, [text]) => isText(found, text, true, fold),
      negatedDoubt: (found, [text], context) => unequalDoubt(found, [text], fold, context, "is"),
    },
    {
      phrase: "is not <text>",
      help: "is there, and is not this text or number",
      needs: "text",
      examples: { name: ["Bob"], total: ["500"] },
      judge: (found, [text]) => isText(found, text, false, fold),
      doubt: (found, args, context) =>
        wordDoubt(found, args, context) ?? unequalDoubt(found, [args[0]], fold, context, "is not"),
    },
    {
      phrase: "is one of <list>",
      help: "is in a JSON array or a list separated by commas",
      needs: "text",
      examples: { name: ["Ann, Bob"], total: ["200, 201"] },
      judge: (found, [list]) => isOneOf(found, list, true, fold),
      negatedDoubt: (found, [list], context) => unequalDoubt(found, itemsIn(list), fold, context, "is one of"),
    },
    {
      phrase: "is not one of <list>",
      help: "is there, and is not in a list",
      needs: "text",
      examples: { name: ["Bob, Cy"], total: ["404, 500"] },
      judge: (found, [list]) => isOneOf(found, list, false, fold),
      doubt: (found, [list], context) => unequalDoubt(found, itemsIn(list), fold, context, "is not one of"),
    },
  ]),
];
