import type { Definer } from "../../../runner/registry/library.js";
import { debugSteps } from "./debug-steps.js";
import { generateSteps } from "./generate-steps.js";
import { nodeSteps } from "./node-steps.js";
import { requestSteps } from "./request-steps.js";
import { responseSteps } from "./response-steps.js";
import { saveSteps } from "./save-steps.js";
import { schemaSteps } from "./schema-steps.js";
import { templateValue } from "./templates.js";

export function define(definer: Definer): void {
  nodeSteps(definer);
  requestSteps(definer);
  responseSteps(definer);
  schemaSteps(definer);
  saveSteps(definer);
  generateSteps(definer);
  debugSteps(definer);
  definer.placeholder(function (macro) {
    return macro.startsWith("{{.") ? templateValue(this, macro) : undefined;
  });
}
