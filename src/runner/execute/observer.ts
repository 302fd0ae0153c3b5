import type { Span } from "../../base/problems/problem.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { BoundStep } from "../plan/bind.js";
import type { StepDefinition } from "../registry/definitions.js";
import type { StepResult } from "../results/result.js";
import type { Scenario } from "../scenario/scenario.js";

/** Where a step runs. */
export interface StepSite {
  span: Span;
  section: StepResult["section"];
  inConcept: boolean;
}

export interface PassedStep extends StepSite {
  bound: BoundStep;
  definition: StepDefinition;
  /** Runs it again with its arguments evaluated afresh, or with the values that they had. */
  again(afresh: boolean): unknown;
}

/** Follows one attempt at a scenario, for the audit. */
export interface ScenarioObserver {
  received(response: Response, request: RequestDraft, site: StepSite): void;
  /** A check of the last response that is a part of a larger step. */
  checked(run: () => unknown, site: StepSite): void;
  passed(step: PassedStep): Promise<void>;
  end(passed: boolean): Promise<void>;
}

export type Observe = (scenario: Scenario) => ScenarioObserver;
