import { type Json, jsonText, sameJson } from "../../../base/data/json.js";
import { type Found, parseCount, single } from "../../../base/paths/found.js";
import { Failure, Mismatch } from "../../../base/problems/failure.js";
import { count } from "../../../base/words.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { CHECK_IT } from "../../checks/check.js";
import { allHold, matchValue } from "../../checks/values.js";
import { chosen } from "../arguments.js";
import { BOTH_WAYS, checking } from "../phrases.js";
import { asFlag, asRead, checkedNumber, valueAt } from "./values.js";

const SIGNS = { only: "", "more than": ">", "at least": ">=", "less than": "<", "at most": "<=" };
const TIMES = `must occur (?<comparison>${Object.keys(SIGNS).join("|")}) (?<count>\\S+) times`;

/** A list's items, or the one value. */
function itemsOf(found: Found): Json[] {
  const value = matchValue(single(found));
  return Array.isArray(value) ? value : value === null ? [] : [value];
}

function occurs(what: string, amount: number, comparison: string, times: string): void {
  if (parseCount(chosen(comparison, SIGNS, "a comparison") + times).holds(amount)) return;
  throw new Mismatch(`${what} occurs ${count(amount, "time")}, but ${comparison} ${times} was expected`, {
    hint: CHECK_IT,
  });
}

/** A path that finds nothing passes only a check that asks for none, since "at most 5" would hide a mistyped one. */
async function pathOccurs(scenario: Scenario, path: string, comparison: string, times: string): Promise<void> {
  const found = await valueAt(scenario, path);
  const asksForNone = /^(?:(?:only|at most) 0|less than 1)$/i.test(`${comparison} ${times}`);
  occurs(path, asksForNone && !found.matches.length ? 0 : itemsOf(found).length, comparison, times);
}

export function countSteps({ step }: Definer): void {
  const comparisons = "The comparison is only, more than, at least, less than or at most.";
  step(
    new RegExp(`path "(?<path>.*)" ${TIMES}`, "i"),
    checking(`Counts what a GPath finds. ${comparisons}`, 'path "books.id" must occur at least 2 times', {
      shownAs: "path <path> must occur <comparison> <count> times",
    }),
    function (path: string, comparison: string, times: string) {
      return pathOccurs(this, path, comparison, times);
    },
  );
  for (const type of ["value", "integer", "long", "float"] as const) {
    const [sample, where] = type === "value" ? ["sea", "books.tag"] : ["1", "books.id"];
    step(
      new RegExp(`the ${type} "(?<value>.*)" ${TIMES} for "(?<path>.*)"`, "i"),
      checking(
        `Counts a ${type === "value" ? "text" : "number"} among what a GPath finds. ${comparisons}`,
        `the ${type} "${sample}" must occur only 1 times for "${where}"`,
        { shownAs: `the ${type} <value> must occur <comparison> <count> times for <path>` },
      ),
      async function (text: string, comparison: string, times: string, path: string) {
        const read = type === "value" ? asFlag : checkedNumber(text);
        const items = itemsOf(await valueAt(this, path)).map((item) => asRead(this, item, read));
        const wanted = read(text);
        const amount = items.filter((item) => sameJson(item, wanted)).length;
        occurs(`In ${path}, ${jsonText(wanted)}`, amount, comparison, times);
      },
    );
  }
  for (const [not, wanted] of BOTH_WAYS) {
    step(
      `path <path> does ${not}contain duplicates`,
      checking(
        `Checks that a GPath finds ${wanted ? "some" : "no"} value twice.`,
        `path "books.id" does ${not}contain duplicates`,
      ),
      async function (path) {
        const seen = new Set<string>();
        const texts = itemsOf(await valueAt(this, path)).map((item) => jsonText(item, 0, true));
        const twice = texts.find((text) => seen.size === seen.add(text).size);
        if ((twice !== undefined) === wanted) return;
        throw new Mismatch(`${path} has ${wanted ? "no duplicates" : `${twice} more than once`}`, { hint: CHECK_IT });
      },
    );
    const words = `the response should ${not}contain the following elements` as const;
    step(
      `${words} <table>`,
      checking(`Checks that each GPath finds ${wanted ? "a" : "no"} value.`, `${words}\n| books[0].id |`, {
        headerless: true,
      }),
      function (table) {
        const paths = table.lines().flat().filter(Boolean);
        if (!paths.length) throw new Failure("This table names no path", { hint: "Put one path on each line." });
        return allHold(paths.map((path) => () => pathOccurs(this, path, wanted ? "more than" : "only", "0")));
      },
    );
  }
}
