import type { Span } from "../../base/problems/problem.js";
import type { HookContext, HookOptions, StepKind, StepOptions } from "../api.js";
import type { Scenario } from "../scenario/scenario.js";

export type { HookContext, Reading, StepKind, StepOptions } from "../api.js";

export type StepFunction = (this: Scenario, ...args: never[]) => unknown;

/** Where a definition comes from: "project", "built-in", or a dialect's name. */
export type Origin = string;

export interface StepDefinition extends StepOptions {
  phrase: string | RegExp;
  kind: StepKind;
  /** A phrase's words, as steps are matched by them. */
  key?: string;
  parameters: readonly string[];
  origin: Origin;
  /** Its place in the project's step code. */
  span?: Span;
  run: StepFunction;
}

/** Built-in steps that start with the same words. There are thousands, so they are defined on first use. */
export interface StepFamily {
  /** Their first words, in lower case. */
  start: string;
  steps(): readonly StepDefinition[];
}

export const HOOKS = [
  "beforeSuite",
  "afterSuite",
  "beforeSpec",
  "afterSpec",
  "beforeScenario",
  "afterScenario",
  "beforeStep",
  "afterStep",
] as const;
export type HookName = (typeof HOOKS)[number];

export type HookFunction = (this: Scenario, context: HookContext) => unknown;

export interface HookDefinition extends HookOptions {
  name: HookName;
  origin: Origin;
  span?: Span;
  run: HookFunction;
}
