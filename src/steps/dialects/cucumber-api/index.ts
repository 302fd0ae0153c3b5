import type { Definer } from "../../../runner/registry/library.js";
import { checkSteps } from "./check-steps.js";
import { requestSteps } from "./request-steps.js";
import { logExchange } from "./verbose.js";

export function define(definer: Definer): void {
  requestSteps(definer);
  checkSteps(definer);
  definer.onResponse(logExchange);
}
