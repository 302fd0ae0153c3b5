import { existsSync } from "node:fs";
import { join } from "node:path";
import { sameJson } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { problemsOf } from "../../base/problems/failure.js";
import type { Problem } from "../../base/problems/problem.js";
import type { Catalog } from "./catalog.js";
import { configText } from "./config.js";
import { readConfig } from "./config-file.js";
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
  ignoreTokens(catalog);
  return { configs, problems };
}

/** A process that is killed while it saves the tokens leaves a draft of their file, so git ignores that too. */
function ignoreTokens({ files, folder }: Catalog): void {
  const path = join(folder, ".gitignore");
  const lines = existsSync(path) ? files.readText(path).split("\n") : [];
  for (const pattern of ["auth.properties", ".auth.properties.*"])
    if (!lines.some((line) => line.trimEnd().replace(/^\//, "") === pattern)) files.appendLine(path, pattern);
}
