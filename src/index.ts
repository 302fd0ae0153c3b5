export { run } from "./app/workspace/run.js";
export type { RunOptions } from "./app/workspace/run-options.js";
export { type Explanation, Failure, Mismatch } from "./base/problems/failure.js";
export type { Problem, Span } from "./base/problems/problem.js";
export type {
  HookContext,
  HookOptions,
  RequestOptions,
  Response,
  Scenario,
  StepKind,
  StepOptions,
  StoreIn,
} from "./runner/api.js";
export type { Shard } from "./runner/plan/shard.js";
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
