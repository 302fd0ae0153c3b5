import type { Scenario } from "../../runner/scenario/scenario.js";
import { summaryOf } from "./endpoint.js";

/** The endpoints of the setting `catalog`, for the editor to complete. It never throws. */
export async function endpointNames(scenario: Scenario): Promise<{ name: string; summary: string }[]> {
  try {
    const { openCatalog } = await import("./catalog.js");
    const { endpoints } = await (await openCatalog(scenario)).list();
    return endpoints.map((endpoint) => ({ name: endpoint.name, summary: summaryOf(endpoint) }));
  } catch {
    // The step says what is wrong with the catalog when it runs.
    return [];
  }
}
