import type { Definer } from "../../registry/library.js";
import { checkSteps } from "./check-steps.js";
import { macroValue } from "./macros.js";
import { requestSteps } from "./request-steps.js";

export function define(definer: Definer): void {
  requestSteps(definer);
  checkSteps(definer);
  definer.placeholder(function (name) {
    return name.startsWith("{{") && name[2] !== "." ? macroValue(this, name) : undefined;
  });
}
