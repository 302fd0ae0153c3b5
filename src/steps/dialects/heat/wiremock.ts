import { memberOf, textOf } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { chosen } from "../arguments.js";
import { sendLateRequest } from "../bdd-for-all/late-request.js";
import { stateOf } from "./state.js";

type AdminRequest = readonly [method: string, path: string];

/** A later call is tried if the server does not know an earlier one: WireMock 3 resets its requests with DELETE. */
const OPERATIONS: Record<string, readonly [AdminRequest, ...AdminRequest[]]> = {
  requests: [["GET", "/__admin/requests"]],
  resetRequests: [
    ["POST", "/__admin/requests/reset"],
    ["DELETE", "/__admin/requests"],
  ],
  resetScenarios: [["POST", "/__admin/scenarios/reset"]],
};

async function addressOf({ settings }: Scenario, name: string): Promise<string> {
  const environment = (await settings.text("environment")) ?? (await settings.text("gauge_environment"));
  const address = (await settings.text(`wiremock.${name}`)) ?? (await settings.text(`${name}.${environment}.path`));
  if (address) return address;
  throw new Failure(`The WireMock instance ${name} has no address`, {
    hint: `Put wiremock.${name} = http://localhost:8080 in a properties file.`,
  });
}

/** Gives the response's body. A value that it is stored in keeps the other fields. */
export async function callWireMock(scenario: Scenario, name = "", operation = ""): Promise<string> {
  const [first, second] = chosen(operation, OPERATIONS, "a WireMock operation");
  const address = await addressOf(scenario, name.trim());
  await sendLateRequest(scenario);
  let response = await scenario.sendUnrelated(...first, address);
  if (response.status === 404 && second) response = await scenario.sendUnrelated(...second, address);
  if (response.status >= 300) {
    throw new Failure(`The WireMock instance ${name} answered ${operation} with the status ${response.status}`, {
      hint: `Check that ${address} is its address, without /__admin.`,
    });
  }
  const fields = new Map([["status", String(response.status)]]);
  const total = memberOf(memberOf(response.content.tryJson(), "meta"), "total");
  if (total !== undefined) fields.set("total", textOf(total));
  stateOf(scenario).lastRead = { text: response.text, fields };
  return response.text;
}
