import { Failure } from "../../base/problems/failure.js";
import { HOOKS } from "../registry/definitions.js";
import type { Scenario } from "../scenario/scenario.js";
import { hook, step } from "./define.js";
import { currentOwner } from "./user-code-guard.js";

interface DataStore {
  put(key: unknown, value: unknown): void;
  get(key: unknown): unknown;
  clear(): void;
}

/** Each call finds the scenario that is running it, so a store that was taken at load time works under --parallel. */
function dataStore(stateOf: (scenario: Scenario) => Map<unknown, unknown>): DataStore {
  const state = (): Map<unknown, unknown> => {
    const scenario = currentOwner()?.scenario;
    if (scenario) return stateOf(scenario);
    throw new Failure("gauge.dataStore can be used only inside a step or a hook", {
      hint: "Move this into beforeSuite.",
    });
  };
  // Keys are text, as in gauge-js. Built-in steps use other keys, so clear() leaves their state alone.
  return {
    put: (key, value) => void state().set(String(key), value),
    get: (key) => state().get(String(key)) ?? null,
    clear: () => {
      for (const key of state().keys()) if (typeof key === "string") state().delete(key);
    },
  };
}

/** The globals that gauge-js gives step code. */
export function installGaugeGlobals(): void {
  const hooks = Object.fromEntries(HOOKS.map((name) => [name, hook(name)]));
  const gauge = {
    step,
    hooks,
    message: (text: unknown): void => currentOwner()?.scenario?.print(String(text)),
    screenshot: (): void => currentOwner()?.scenario?.warn("specrun takes no screenshots"),
    dataStore: {
      suiteStore: dataStore((scenario) => scenario.run.state),
      specStore: dataStore((scenario) => scenario.spec.state),
      scenarioStore: dataStore((scenario) => scenario.state),
    },
  };
  Object.assign(globalThis, { step, ...hooks, gauge });
}
