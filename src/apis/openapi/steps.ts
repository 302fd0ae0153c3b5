import type { RequestDraft } from "../../http/request.js";
import type { Definer } from "../../runner/registry/library.js";

const exempt = new WeakSet<RequestDraft>();

/** Whether `Without contract check` came before this request. */
export function isExempt(request: RequestDraft): boolean {
  return exempt.has(request);
}

export function contractSteps({ step }: Definer): void {
  step(
    "Without contract check",
    {
      group: "Preparing the next request",
      kind: "prepare",
      help: "The response is not held to the OpenAPI file in the setting openapi.",
      example: "* Without contract check",
    },
    function () {
      exempt.add(this.http.next);
    },
  );
}
