export type { Response } from "./http/response.js";
export type { Shard } from "./plan/shard.js";
export { type Explanation, Failure, Mismatch } from "./problems/failure.js";
export type { Problem, Span } from "./problems/problem.js";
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
} from "./registry/api.js";
export type { HookContext, HookOptions, StepOptions } from "./registry/definitions.js";
export type { Reporter, RunPlan } from "./run/reporter.js";
export type {
  Exchange,
  ReportedProblem,
  RunResult,
  ScenarioResult,
  SpecResult,
  Status,
  StepResult,
  Summary,
} from "./run/result.js";
export type { RequestOptions, Scenario, StoreIn } from "./scenario/scenario.js";
export { Table } from "./scenario/table.js";
export { type RunOptions, run } from "./workspace/run.js";
