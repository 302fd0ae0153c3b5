import type { Scenario } from "../../runner/scenario/scenario.js";

/** Gives a function that finds a dialect's own state in a scenario. */
export function perScenario<T>(make: () => T): (scenario: Scenario) => T {
  return ({ state }) => (state.get(make) ?? state.set(make, make()).get(make)) as T;
}
