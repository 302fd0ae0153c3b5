import { identityOf, type Json, jsonText, memberOf, textOf } from "../../base/data/json.js";
import { isNumber } from "../../base/data/numbers.js";
import { asNumber, orderOf } from "../../base/data/order.js";
import { parseJson, tryJson } from "../../base/data/parse-json.js";
import { calendarTime } from "../../base/data/times.js";
import { type Found, shown, single } from "../../base/paths/found.js";
import { itemNames, itemsOf, listOf, noItems } from "../../base/paths/items.js";
import { Failure, Mismatch, WrongType } from "../../base/problems/failure.js";
import { count } from "../../base/words.js";
import { CHECK_IT, type Check, type Doubt } from "./check.js";
import { Tally } from "./includes.js";
import { type Fold, foldCase, inBothCases } from "./letter-case.js";
import { matchValue } from "./values.js";

const MAX_NAMED = 10;

/** One value that is no list would pass all of these checks. */
function valuesOf(found: Found): Json[] {
  const list = listOf(found);
  if (!list && !found.plural && found.matches.length === 1) {
    throw new WrongType(`${found.label} is ${shown(single(found))}, which is not a list`, {
      hint: "Give a list, or a path with several matches, such as $.items[*].id.",
    });
  }
  const values = list ?? itemsOf(found).map(matchValue);
  if (values.length) return values;
  throw noItems(found);
}

/** As numbers if all are numbers, else as times if all are times, else as text. Undefined if they are not all text. */
function sortKeys(values: readonly Json[], fold: Fold): readonly Json[] | undefined {
  if (values.every((value) => isNumber(asNumber(value)))) return values.map(asNumber);
  if (!values.every((value) => typeof value === "string")) return undefined;
  const times: number[] = [];
  for (const value of values) {
    const time = calendarTime(value.trim());
    if (time === undefined) return values.map(fold);
    times.push(time);
  }
  return times;
}

async function isSorted(found: Found, descending: boolean, fold: Fold): Promise<void> {
  const values = valuesOf(found);
  const keys = sortKeys(values, fold);
  if (!keys) {
    const at = Math.max(
      0,
      values.findIndex((value) => typeof value !== "string" && !isNumber(value)),
    );
    const details = [`${(await itemNames(found))(at)} is ${jsonText(values[at] ?? null)}`];
    throw new WrongType(`${found.label} has items that cannot be put in order`, {
      details,
      hint: "They must all be numbers, or all be text. For objects, name the member to sort by, as in $.items[*].price.",
    });
  }
  const firstOutOfOrder = (list: readonly Json[]): number =>
    list.findIndex((key, at) => at > 0 && (orderOf(list[at - 1], key) ?? 0) * (descending ? -1 : 1) > 0);
  const at = firstOutOfOrder(keys);
  if (at < 0) return;
  const name = await itemNames(found);
  throw new Mismatch(`${found.label} is not sorted${descending ? " descending" : ""}`, {
    details: [at - 1, at].map((index) => `${name(index)} is ${jsonText(values[index] ?? null)}`),
    hint:
      firstOutOfOrder(sortKeys(values, foldCase) ?? keys) < 0
        ? 'Capitals come before small letters. If the server ignores letter case, add "ignoring case".'
        : "Check that the request asks for this order.",
  });
}

async function hasNoDuplicates(found: Found): Promise<void> {
  const values = valuesOf(found);
  const firstAt = new Map<string, number>();
  const repeats: [first: number, again: number][] = [];
  for (const [at, key] of values.map(identityOf).entries()) {
    const first = firstAt.get(key);
    if (first === undefined) firstAt.set(key, at);
    else repeats.push([first, at]);
  }
  if (!repeats.length) return;
  const name = await itemNames(found);
  throw new Mismatch(`${found.label} has ${count(repeats.length, "duplicate")}`, {
    details: repeats
      .slice(0, MAX_NAMED)
      .map(([first, at]) => `${name(first)} and ${name(at)} are both ${jsonText(values[at] ?? null)}`),
    hint: "Check whether an earlier run has left items behind.",
  });
}

/** Whole items are compared, and two that share an id usually differ in something else. */
function sameIdDoubt(found: Found): Doubt | undefined {
  const ids = (found.places ? (listOf(found) ?? []) : []).flatMap((item) => memberOf(item, "id") ?? []);
  if (new Set(ids.map(identityOf)).size === ids.length) return undefined;
  return {
    message: `The items of ${found.label} all differ, but some have the same id`,
    hint: `To compare the ids, write the path as ${found.label}[*].id\nTo compare whole items, write it as ${found.label}[*]`,
  };
}

function hasSameItems(found: Found, json: string): void {
  const given = json.trimStart().startsWith("[") ? parseJson(json, "The expected list") : tryJson(json);
  if (!Array.isArray(given))
    throw new Failure("The expected items are not a JSON list", { hint: 'Write them like [1, 2, 3] or ["a", "b"].' });
  const actual = valuesOf(found);
  // XML and headers have only text.
  const expected = listOf(found) || found.matches[0]?.kind === "json" ? given : given.map(textOf);
  const leftOver = (items: Json[], others: Json[], words: string): string[] => {
    const tally = new Tally(others);
    return items.filter((item) => !tally.take(item)).map((item) => `${jsonText(item)} ${words}`);
  };
  const missing = leftOver(expected, actual, "is missing");
  if (!missing.length && expected.length === actual.length) return;
  const details = [missing, leftOver(actual, expected, "was not expected")].flatMap((lines) =>
    lines.length > MAX_NAMED ? [...lines.slice(0, MAX_NAMED), `… and ${lines.length - MAX_NAMED} more`] : lines,
  );
  throw new Mismatch(`${found.label} does not have the same items`, { details, hint: CHECK_IT });
}

export const listChecks: readonly Check[] = [
  ...inBothCases((fold) => [
    {
      phrase: "is sorted",
      help: "has numbers, times or texts that never go down",
      needs: "shape",
      examples: { scores: [] },
      judge: (found) => isSorted(found, false, fold),
    },
    {
      phrase: "is sorted descending",
      help: "has numbers, times or texts that never go up",
      needs: "shape",
      examples: { ranks: [] },
      judge: (found) => isSorted(found, true, fold),
    },
  ]),
  {
    phrase: "has no duplicates",
    help: "has items that all differ",
    needs: "shape",
    examples: { scores: [] },
    judge: hasNoDuplicates,
    doubt: sameIdDoubt,
  },
  {
    phrase: "has the same items as <json>",
    help: "has the items of a JSON list and no others, in any order",
    needs: "shape",
    reads: { json: "json" },
    examples: { scores: ["[3, 1, 2]"] },
    judge: (found, [json]) => hasSameItems(found, json),
  },
];
