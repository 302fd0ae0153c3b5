import type { Scenario } from "../scenario/scenario.js";

/** The endpoints of the setting `catalog`, for the editor to complete. It never throws. */
export async function endpointNames(_scenario: Scenario): Promise<{ name: string; summary: string }[]> {
  return [];
}
