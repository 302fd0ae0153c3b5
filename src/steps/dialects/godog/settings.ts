import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Scenario } from "../../../runner/scenario/scenario.js";

/** A setting, or else its line in the project's `.env` file. `name` holds only capitals and underscores. */
export async function godogSetting({ settings, files }: Scenario, name: string): Promise<string | undefined> {
  const path = join(files.root, ".env");
  if (settings.has(name) || !existsSync(path)) return settings.text(name);
  const line = new RegExp(`^[ \\t]*(?:export +)?${name}[ \\t]*=[ \\t]*(?:"(.*?)"|'(.*?)'|(.*?)(?:[ \\t]#.*)?$)`, "m");
  return line.exec(files.readText(path))?.slice(1).find(Boolean)?.trim();
}
