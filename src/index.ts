export { type RunOptions, run } from "./app/workspace/run.js";
export { type Explanation, Failure, Mismatch } from "./base/problems/failure.js";
export type { Problem, Span } from "./base/problems/problem.js";
export type { Response } from "./http/response.js";
export type { Shard } from "./runner/plan/shard.js";
export type { HookContext, HookOptions, StepOptions } from "./runner/registry/definitions.js";
export type { Reporter, RunPlan } from "./runner/results/reporter.js";
export type {
  Exchange,
  ReportedProblem,
  RunResult,
  ScenarioResult,
  SpecResult,
  Status,
  StepResult,
  Summary,
} from "./runner/results/result.js";
export type { RequestOptions, Scenario, StoreIn } from "./runner/scenario/scenario.js";
export { Table } from "./runner/scenario/table.js";
export {
  afterScenario,
  afterSpec,
  afterStep,
  afterSuite,
  beforeScenario,
  beforeSpec,
  beforeStep,
  beforeSuite,
  defineFunction,
  step,
} from "./runner/step-code/define.js";
