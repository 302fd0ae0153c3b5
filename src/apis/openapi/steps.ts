import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { Definer } from "../../runner/registry/library.js";
import type { Scenario } from "../../runner/scenario/scenario.js";

const exempt = new WeakSet<RequestDraft>();

/** Whether `Without contract check` came before this request. */
export function isExempt(request: RequestDraft): boolean {
  return exempt.has(request);
}

export type ContractCheck = (response: Response, draft: RequestDraft, scenario: Scenario) => Promise<void>;

/** The key of the `ContractCheck` in a run's state. */
export const CONTRACT_CHECK = Symbol("the OpenAPI check");

export function contractCheckOf({ run }: Scenario): ContractCheck | undefined {
  return run.state.get(CONTRACT_CHECK) as ContractCheck | undefined;
}

export function contractSteps({ step }: Definer): void {
  step(
    "Without contract check",
    {
      group: "Preparing the next request",
      kind: "prepare",
      help: "Does not check the next response against the OpenAPI file that the setting openapi names.",
      example: "* Without contract check",
    },
    function () {
      exempt.add(this.http.next);
    },
  );
}
