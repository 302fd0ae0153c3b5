import { childPath, isObject, type Json, jsonText, memberOf, sameJson, textOf, typeOf } from "../../base/data/json.js";
import { parseJson, tryJson } from "../../base/data/parse-json.js";
import { xpathEngine } from "../../base/paths/content.js";
import { dataOf, type Found, shown, shownText, single } from "../../base/paths/found.js";
import { type Match, matchText } from "../../base/paths/match.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import type { Check } from "./check.js";

interface Comparison {
  same: boolean;
  /** The failure, if they should have been the same. */
  explain(): Mismatch;
}

export const CHECK_IT = "If the response is right, change the expected value.";

/** `=`: typed for JSON, by structure for an XML element, and as text otherwise. */
export async function equals(found: Found, expected: string, wanted = true): Promise<void> {
  const match = single(found);
  const { same, explain } =
    match.kind === "element"
      ? await compareElement(found.label, match, expected)
      : compare(found.label, match, expected, wanted);
  if (same === wanted) return;
  throw wanted
    ? explain()
    : new Mismatch(`${found.label} is ${shown(match)}, but any other value was expected`, { hint: CHECK_IT });
}

/** `is`: as text, so that 5 and "5" are both 5. */
export function isText(found: Found, expected: string, wanted = true): void {
  const text = matchText(single(found));
  if ((text === expected) === wanted) return;
  throw wanted
    ? textMismatch(found.label, text, expected)
    : new Mismatch(`${found.label} is ${shownText(text)}, but any other value was expected`, { hint: CHECK_IT });
}

export function isOneOf(found: Found, list: string, wanted = true): void {
  const items = list.trimStart().startsWith("[")
    ? [parseJson(list, "The list")].flat().map(textOf)
    : list.split(",").map((item) => item.trim());
  if (!list.trim() || !items.length)
    throw new Failure("The list is empty", { hint: 'Write it like "200, 201", or as a JSON array.' });
  const text = matchText(single(found));
  if (items.includes(text) === wanted) return;
  throw new Mismatch(
    `${found.label} is ${shownText(text)}, but ${wanted ? "one" : "none"} of ${items.map(shownText).join(", ")} was expected`,
    { hint: CHECK_IT },
  );
}

/** Every given key is there with that value, and every given list item is in the list. */
export async function includes(found: Found, part: string): Promise<void> {
  const parsed = /^\s*[[{]/.test(part) ? parseJson(part, "The expected value") : tryJson(part);
  const expected = parsed === undefined ? part : parsed;
  const actual = await dataOf(found);
  const faults = [...lacks(actual, Array.isArray(actual) && !Array.isArray(expected) ? [expected] : expected, "$")];
  if (faults.length)
    throw new Mismatch(`${found.label} does not include all that was expected`, { details: faults, hint: CHECK_IT });
}

function* lacks(actual: Json | undefined, expected: Json, path: string): Generator<string> {
  if (actual === undefined) yield `${path} is missing, but ${jsonText(expected)} was expected`;
  else if (isObject(expected) && isObject(actual)) {
    for (const [key, value] of Object.entries(expected))
      yield* lacks(memberOf(actual, key), value, childPath(path, key));
  } else if (Array.isArray(expected) && Array.isArray(actual)) {
    for (const item of expected) {
      if (!actual.some((each) => lacks(each, item, path).next().done))
        yield `${path} has no item like ${jsonText(item)}`;
    }
  } else if (!sameJson(actual, expected))
    yield `${path} is ${jsonText(actual)}, but ${jsonText(expected)} was expected`;
}

function compare(label: string, match: Match, expected: string, wanted: boolean): Comparison {
  const actual = match.kind === "json" ? match.value : match.kind === "body" ? match.json() : undefined;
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
    return { same: text === expected, explain: () => textMismatch(label, text, expected) };
  }
  const value = parsed === undefined ? expected : parsed;
  return { same: sameJson(actual, value), explain: () => jsonMismatch(label, actual, value) };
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
  const nested = [actual, expected].every((value) => isObject(value) || Array.isArray(value));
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
  const hint = actual.trim() === expected.trim() ? "They differ only in the space at their ends." : CHECK_IT;
  return new Mismatch(`${label} is ${shownText(actual)}, but ${shownText(expected)} was expected`, { hint });
}

export const equalityChecks: readonly Check[] = [
  {
    phrase: "= <expected>",
    help: "equals a value: by type and structure for JSON and XML, else as text",
    needs: "text",
    reads: { expected: "expected" },
    examples: { text: ["Ann"], number: ["200"] },
    judge: (found, [value]) => equals(found, value),
  },
  {
    phrase: "!= <expected>",
    help: "is there, and does not equal a value",
    needs: "text",
    examples: { text: ["Bob"], number: ["500"] },
    judge: (found, [value]) => equals(found, value, false),
  },
  {
    phrase: "is <text>",
    help: 'is this text, so that 5 and "5" are both 5',
    needs: "text",
    reads: { text: "expected" },
    examples: { text: ["Ann"], number: ["200"] },
    judge: (found, [text]) => isText(found, text),
  },
  {
    phrase: "is not <text>",
    help: "is there, and is not this text",
    needs: "text",
    examples: { text: ["Bob"], number: ["500"] },
    judge: (found, [text]) => isText(found, text, false),
  },
  {
    phrase: "is one of <list>",
    help: "is in a JSON array or a list separated by commas, as text",
    needs: "text",
    examples: { text: ["Ann, Bob"], number: ["200, 201"] },
    judge: (found, [list]) => isOneOf(found, list),
  },
  {
    phrase: "is not one of <list>",
    help: "is there, and is not in a list",
    needs: "text",
    examples: { text: ["Bob, Cy"], number: ["404, 500"] },
    judge: (found, [list]) => isOneOf(found, list, false),
  },
  {
    phrase: "includes <json>",
    help: "has every given key with that value, and every given list item",
    needs: "shape",
    reads: { json: "json" },
    examples: { object: ['{"name": "Ann"}'] },
    judge: (found, [part]) => includes(found, part),
  },
];
