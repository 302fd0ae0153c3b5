import { isText } from "../checks/equality.js";
import type { Found } from "../checks/found.js";
import { statusOf } from "../checks/subjects.js";
import { Failure } from "../problems/failure.js";
import type { Scenario } from "../scenario/scenario.js";
import { quote } from "../support/words.js";

// The core's checks, as several dialects use them.

export function firstOf(found: Found): Found {
  return { ...found, matches: found.matches.slice(0, 1) };
}

/** A code that no response can have is refused, since "should not be" would always hold. */
export function hasStatus({ response }: Scenario, code: string, wanted = true): void {
  if (!/^[1-9]\d\d$/.test(code.trim()))
    throw new Failure(`${quote(code)} is not a status code`, { hint: "Write its three digits, like 200." });
  isText(statusOf(response), code.trim(), wanted);
}

export async function fitsSchema(scenario: Scenario, found: Found, schema: string): Promise<void> {
  await (await import("../checks/schema.js")).matchesSchema(found, schema, scenario);
}
