import {
  childPath,
  identityOf,
  isNested,
  isObject,
  type Json,
  jsonText,
  memberOf,
  sameJson,
} from "../../base/data/json.js";
import { parseJson, tryJson } from "../../base/data/parse-json.js";
import { dataOf, type Found } from "../../base/paths/found.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { CHECK_IT, type Check } from "./check.js";

/** Every given key is there with that value, and every given list item has an item of its own in the list. */
async function includes(found: Found, part: string): Promise<void> {
  const parsed = /^\s*[[{]/.test(part) ? parseJson(part, "The expected value") : tryJson(part);
  const expected = parsed === undefined ? part : parsed;
  if (isNested(expected) && !Object.keys(expected ?? {}).length) {
    throw new Failure(`Everything includes ${jsonText(expected)}, so this check could not fail`, {
      hint: 'To check that it has nothing in it, write "is empty" in place of "includes".',
    });
  }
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
  } else if (Array.isArray(expected) && expected.length && Array.isArray(actual)) {
    for (const item of unmatched(actual, expected))
      yield `${path} has no ${actual.some((each) => fits(each, item)) ? "further " : ""}item like ${jsonText(item)}`;
  } else if (!sameJson(actual, expected))
    yield `${path} is ${jsonText(actual)}, but ${jsonText(expected)} was expected`;
}

function fits(actual: Json | undefined, expected: Json): boolean {
  return lacks(actual, expected, "").next().done === true;
}

/** The expected items that are left when as many as possible have each been given an actual one. */
function* unmatched(actual: readonly Json[], expected: readonly Json[]): Generator<Json> {
  const plain = new Tally(expected.every(isNested) ? [] : actual.filter((item) => !isNested(item)));
  const takenBy = new Map<number, Json>();
  // An item that fits may be taken by one that another would fit too, which then moves on (Kuhn's algorithm).
  const place = (item: Json, tried: Set<number>): boolean => {
    let at = actual.findIndex((each, index) => !takenBy.has(index) && fits(each, item));
    for (const [index, other] of at < 0 ? takenBy : []) {
      if (tried.has(index) || !fits(actual[index], item) || !place(other, tried.add(index))) continue;
      at = index;
      break;
    }
    if (at >= 0) takenBy.set(at, item);
    return at >= 0;
  };
  for (const item of expected) if (!(isNested(item) ? place(item, new Set()) : plain.take(item))) yield item;
}

/** How many there are of each value. */
export class Tally {
  private readonly counts = new Map<string, number>();

  constructor(values: readonly Json[]) {
    for (const key of values.map(identityOf)) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  /** Takes one away, if one is left. */
  take(value: Json): boolean {
    const key = identityOf(value);
    const left = this.counts.get(key) ?? 0;
    if (left) this.counts.set(key, left - 1);
    return left > 0;
  }
}

export const includesChecks: readonly Check[] = [
  {
    phrase: "includes <json>",
    help: "has all the members and list items that you give, and maybe others too",
    needs: "shape",
    reads: { json: "json" },
    examples: { user: ['{"name": "Ann"}'] },
    judge: (found, [part]) => includes(found, part),
  },
];
