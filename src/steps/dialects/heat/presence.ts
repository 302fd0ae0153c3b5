import { type Found, single } from "../../../base/paths/found.js";
import { matchText } from "../../../base/paths/match.js";
import { Matcher } from "../../../runner/scenario/matcher.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { isPresent } from "../checks.js";
import { stateOf } from "./state.js";

/** `${Present}` and `${NotPresent}`. */
export function presence(scenario: Scenario, name = ""): never {
  throw new Matcher(name, (found, subject) => isPresent(fieldOf(found, subject, scenario), name === "Present"));
}

/** A value is always there as text. What counts is the field that it was read from, or else that it is not empty. */
function fieldOf(found: Found, subject: string, scenario: Scenario): Found {
  if (subject !== "value <value>" && subject !== "body") return found;
  const { lastRead } = stateOf(scenario);
  const text = matchText(single(found));
  if (subject !== "body" && lastRead?.found && lastRead.text === text) return lastRead.found;
  return text ? found : { ...found, matches: [] };
}
