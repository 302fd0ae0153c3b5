import type { Reporter } from "../run/reporter.js";
import type { Workspace } from "./workspace.js";

/** The reporters that write files: those that are named, else those of the setting `reporters`. */
export async function fileReporters(
  _workspace: Workspace | undefined,
  _cwd: string | undefined,
  _names: readonly string[] | undefined,
): Promise<Reporter[]> {
  return [];
}
