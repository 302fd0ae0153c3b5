import type { Definer } from "../../../runner/registry/library.js";
import { bodySteps } from "./body-steps.js";
import { checkSteps } from "./check-steps.js";
import { countSteps } from "./count-steps.js";
import { sendWhenNeeded } from "./late-request.js";
import { macroValue } from "./macros.js";
import { provideSteps } from "./provide-steps.js";
import { requestSteps } from "./request-steps.js";

export function define(definer: Definer): void {
  requestSteps(definer);
  provideSteps(definer);
  bodySteps(definer);
  checkSteps(definer);
  countSteps(definer);
  sendWhenNeeded(definer);
  definer.placeholder(function (name) {
    return name.startsWith("{{") && name[2] !== "." ? macroValue(this, name) : undefined;
  });
}
