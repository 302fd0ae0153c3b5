import { dottedChild, type Json, textOf } from "../../../base/data/json.js";
import { tryJson } from "../../../base/data/parse-json.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { nodeSteps } from "./node-steps.js";
import { requestSteps } from "./request-steps.js";
import { responseSteps } from "./response-steps.js";
import { saveSteps } from "./save-steps.js";
import { schemaSteps } from "./schema-steps.js";
import { godogSetting } from "./settings.js";

export function define(definer: Definer): void {
  nodeSteps(definer);
  requestSteps(definer);
  responseSteps(definer);
  schemaSteps(definer);
  saveSteps(definer);
  definer.placeholder(function (macro) {
    return macro.startsWith("{{.") ? templateValue(this, macro.slice(3, -2)) : undefined;
  });
}

/** `{{.NAME}}`, or `{{.NAME.field}}` for a part of a value that is JSON. */
async function templateValue(scenario: Scenario, name: string): Promise<string | undefined> {
  if (scenario.settings.has(name)) return scenario.value(name);
  if (name === "CWD") return scenario.files.root;
  if (name === "MY_APP_URL") return godogSetting(scenario, "GODOG_MY_APP_URL");
  const [first = "", ...fields] = name.split(".");
  if (!scenario.settings.has(first)) return undefined;
  const part = fields.reduce<Json | undefined>(dottedChild, tryJson(await scenario.value(first)));
  if (part === undefined) return undefined;
  scenario.noteSecret(name, textOf(part));
  return textOf(part);
}
