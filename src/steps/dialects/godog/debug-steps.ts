import { Failure } from "../../../base/problems/failure.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { printPlaceholders } from "../../print.js";
import { about } from "../phrases.js";
import { godogSetting } from "./settings.js";

function setDebugMode(scenario: Scenario, on: boolean): void {
  scenario.store("report_request", on);
  scenario.store("report_response", on);
}

export function debugSteps({ step, hook }: Definer): void {
  const local = { kind: "local" } as const;
  for (const verb of ["start", "stop"] as const) {
    const words = `I ${verb} debug mode` as const;
    const help = `${verb === "start" ? "Starts" : "Stops"} showing this scenario's requests and responses.`;
    step(words, about(help, words, local), function () {
      setDebugMode(this, verb === "start");
    });
  }
  hook("beforeScenario", async function () {
    if ((await godogSetting(this, "GODOG_DEBUG"))?.toLowerCase() === "true") setDebugMode(this, true);
  });
  step("I print cache data", about("Shows every known value.", "I print cache data", local), function () {
    printPlaceholders(this);
  });
  step("I stop scenario execution", about("Fails the scenario here.", "I stop scenario execution"), () => {
    throw new Failure("The scenario was stopped", { hint: "Remove this step to let it go on." });
  });
}
