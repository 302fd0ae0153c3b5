import type { Coverage } from "../run/coverage.js";
import type { Workspace } from "./workspace.js";

/** Holds responses to the `openapi` setting's file. The coverage is filled in as the run goes. */
export async function addContract(_workspace: Workspace, _minimum: number | undefined): Promise<Coverage | undefined> {
  return undefined;
}
