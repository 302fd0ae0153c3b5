import { problemOf } from "../../base/problems/failure.js";
import type { Workspace } from "./workspace.js";

/** Whether warnings count as errors. An older project may have a value of its own under this name, so that only warns. */
export async function isStrict({ settings, project, files }: Workspace, flag = false): Promise<boolean> {
  if (flag) return true;
  try {
    return await settings.flag("strict");
  } catch (error) {
    files.warn({ ...problemOf(error, project.values.get("strict")?.span), severity: "warning" });
    return false;
  }
}
