import type { Json } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { asNumber } from "../../../base/data/order.js";
import type { Found } from "../../../base/paths/found.js";
import { Failure } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { byGPath } from "../../subjects/gpath.js";
import { stateOf } from "./consumer.js";

/** Gives text the type that a step names. */
export type Read = (value: Json) => Json;

export function valueAt(scenario: Scenario, path: string): Promise<Found> {
  return byGPath(scenario.response.content, path, stateOf(scenario).consumer.format);
}

export function asFlag(value: Json): Json {
  return value === "TRUE" || value === "FALSE" ? value === "TRUE" : value;
}

/** How to read a number, once `text` is known to be one. */
export function checkedNumber(text: string): Read {
  if (isNumber(asNumber(text))) return asNumber;
  throw new Failure(`${quote(text)} is not a number`, { hint: "Write it in digits." });
}

/** Markup has only text, so there a node is read as the expected value is. */
export function asRead({ response }: Scenario, value: Json, read: Read): Json {
  return /^\s*</.test(response.text) ? read(value) : value;
}
