import { Missing } from "../../../base/problems/failure.js";
import { choiceHint } from "../../../base/problems/nearest.js";
import { quote } from "../../../base/words.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { fieldsOf, stateOf } from "./state.js";

/** Any value. A WireMock result has fields; any other field is the value itself. */
export async function preloaded(scenario: Scenario, typed = "", field = ""): Promise<string> {
  const name = typed.trim();
  const own = stateOf(scenario).beforeStep.get(name);
  if (own) return own.fields?.get(field.trim()) ?? own.text;
  const text = await scenario.value(name);
  const { lastRead } = stateOf(scenario);
  const value = scenario.values.get(name);
  // A property is worked out at each use, so its fields come from the call that was just made.
  const fields = value?.authored && lastRead?.text === text ? lastRead.fields : value && fieldsOf.get(value);
  return fields?.get(field.trim()) ?? text;
}

export function outputOf(scenario: Scenario, number = "", name = ""): string {
  const stored = stateOf(scenario).storedAfter[Number(number)];
  const text = stored?.get(name.trim().normalize());
  if (text !== undefined) return text;
  throw new Missing(`Nothing was stored as ${quote(name)} after request ${number} of this scenario`, {
    hint: stored ? choiceHint(name, [...stored.keys()]) : "Put a Save or Store step between that request and the next.",
  });
}

/** Only what `-D` gave. */
export async function systemProperty(scenario: Scenario, typed = "", fallback?: string): Promise<string> {
  const name = typed.trim().normalize();
  const value = scenario.run.project.values.get(name);
  const text = value?.source === "flag" ? await scenario.evaluate(value.text) : fallback;
  if (text === undefined) {
    throw new Missing(`\${SysProp[${name}]} has no value`, {
      hint: `Run with -D ${name}=…, or give a default, as in \${SysProp[${name},none]}.`,
    });
  }
  scenario.noteSecret(name, text);
  return text;
}
