import { existsSync } from "node:fs";
import { join } from "node:path";
import { problemsOf } from "../problems/failure.js";
import type { Problem } from "../problems/problem.js";
import { sameJson } from "../query/json.js";
import { tryJson } from "../query/parse-json.js";
import type { Catalog } from "./catalog.js";
import { configText, readConfig } from "./config.js";
import type { Endpoint } from "./endpoint.js";

export interface Generated {
  path: string;
  change: "created" | "updated" | "unchanged";
}

/** Writes a config for each endpoint. One that cannot be read is left as it is. */
export function generate(
  catalog: Catalog,
  endpoints: readonly Endpoint[],
): { configs: Generated[]; problems: Problem[] } {
  const { files } = catalog;
  const configs: Generated[] = [];
  const problems: Problem[] = [];
  for (const endpoint of endpoints) {
    try {
      const path = catalog.configPath(endpoint.name);
      const old = readConfig(files, path);
      const text = configText(endpoint, old);
      const same = sameJson(old?.whole, tryJson(text));
      if (!same) files.write(path, text);
      configs.push({ path, change: same ? "unchanged" : old ? "updated" : "created" });
    } catch (error) {
      problems.push(...problemsOf(error));
    }
  }
  const ignore = join(catalog.folder, ".gitignore");
  if (!existsSync(ignore) || !/^\/?auth\.properties\s*$/m.test(files.readText(ignore)))
    files.appendLine(ignore, "auth.properties");
  return { configs, problems };
}
