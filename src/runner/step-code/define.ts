import { Failure } from "../../base/problems/failure.js";
import type { DefineHook, DefineStep, UserFunction } from "../api.js";
import type { HookName } from "../registry/definitions.js";
import type { Definer } from "../registry/library.js";

export interface Loading {
  definer: Definer;
  defineFunction(name: string, call: UserFunction): void;
}

// On the global object, since step code may import another installed copy of specrun than the one that runs it.
const LOADING = Symbol.for("specrun.loading");
const holder = globalThis as { [LOADING]?: Loading };

export function setLoading(loading: Loading | undefined): void {
  holder[LOADING] = loading;
}

function loading(): Loading {
  const current = holder[LOADING];
  if (current) return current;
  throw new Failure("Steps, hooks and functions can be defined only while specrun loads the project's step code", {
    hint: "Define them at the top level of a file in steps/.",
  });
}

/**
 * Defines a step. Each `<name>` in the phrase is an argument, and `this` is the scenario.
 *
 * @example
 * step("Sign in as <user>", async function (user) {
 *   await this.request("POST", "/session", { json: { user } });
 * });
 */
export const step: DefineStep = (...args: unknown[]): void => Reflect.apply(loading().definer.step, undefined, args);

/** Adds `!{name:TEXT}`. What it returns is data, and is never evaluated. */
export function defineFunction(name: string, call: UserFunction): void {
  loading().defineFunction(name, call);
}

/** @internal */
export function hook(name: HookName): DefineHook {
  return (run, options) => loading().definer.hook(name, run, options);
}

/** Runs once, before any spec. */
export const beforeSuite: DefineHook = hook("beforeSuite");
/** Runs once, after all specs. */
export const afterSuite: DefineHook = hook("afterSuite");
/** Runs before a spec's first scenario. */
export const beforeSpec: DefineHook = hook("beforeSpec");
/** Runs after a spec's last scenario. */
export const afterSpec: DefineHook = hook("afterSpec");
/** Runs before each scenario, and before its contexts. */
export const beforeScenario: DefineHook = hook("beforeScenario");
/** Runs after each scenario, and after its teardown. */
export const afterScenario: DefineHook = hook("afterScenario");
/** Runs before each step, also inside concepts. */
export const beforeStep: DefineHook = hook("beforeStep");
/** Runs after each step, also inside concepts. */
export const afterStep: DefineHook = hook("afterStep");
