import { type Json, jsonText, textOf } from "../../base/data/json.js";
import { type Found, shown, single } from "../../base/paths/found.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { isText } from "../checks/equality.js";
import { matchValue } from "../checks/values.js";
import { statusOf } from "../subjects/find.js";

// The core's checks, as several dialects use them.

export function firstOf(found: Found): Found {
  return { ...found, matches: found.matches.slice(0, 1) };
}

/** A code that no response can have is refused, since "should not be" would always hold. */
export function hasStatus(scenario: Scenario, code: string, wanted = true): void {
  if (!/^[1-9]\d\d$/.test(code.trim()))
    throw new Failure(`${quote(code)} is not a status code`, { hint: "Write its three digits, like 200." });
  isText(statusOf(scenario.response), code.trim(), wanted);
}

/** For a negative check that has held: says so if only the types of the values kept them apart. */
export function warnOfTypes(scenario: Scenario, found: Found, unwanted: readonly Json[]): void {
  const actual = matchValue(single(found));
  const alike = unwanted.find((value) => textOf(value) === textOf(actual));
  if (alike === undefined) return;
  scenario.warn(
    `${found.label} is ${jsonText(actual)}, which differs from ${jsonText(alike)} only in its type`,
    "If this check should fail, give the expected value the same type.",
  );
}

export async function fitsSchema(scenario: Scenario, found: Found, schema: string): Promise<void> {
  await (await import("../schema/matches-schema.js")).matchesSchema(found, schema, scenario);
}

/** Unlike `exists`, it takes a null for nothing. */
export function isPresent(found: Found, wanted: boolean): void {
  const there = found.matches.find((match) => match.kind !== "json" || match.value !== null);
  if ((there !== undefined) === wanted) return;
  const match = there ?? found.matches[0] ?? single(found);
  const claim = wanted ? "a value was expected" : "it was expected to be missing or null";
  throw new Mismatch(`${found.label} is ${shown(match)}, but ${claim}`, {
    hint: "If the response is right, change this check.",
  });
}
