import type { StepDefinition } from "../registry/definitions.js";

/** A request that a step has named, but that later steps may still add to. */
export interface DeferredRequest {
  send(): Promise<unknown>;
  /** The running step is adding to it, so a placeholder in that step reads the response before it. */
  preparing?: boolean;
}

/** Whether a deferred request goes out before a step. In doubt it does, as for the project's own code. */
export function needsRequestSent({ prepares, leavesDeferred }: StepDefinition): boolean {
  return !prepares && !leavesDeferred;
}
