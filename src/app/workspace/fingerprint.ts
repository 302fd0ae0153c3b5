import { createHash } from "node:crypto";
import { byText } from "../../project/walk.js";
import type { Selection } from "./prepare.js";
import { findSpecFiles, pathInProject } from "./spec-files.js";
import type { Workspace } from "./workspace.js";

/** A hash of the specs and the filters, which decide what each shard is dealt. Every machine works out the same one. */
export async function fingerprintOf(workspace: Workspace, selection: Selection): Promise<string> {
  const { paths = [], tags, scenarios = [], tableRows, shard, group } = selection;
  const { files } = workspace;
  const hash = createHash("sha256").update(JSON.stringify([tags, scenarios, tableRows, shard && group]));
  const found = await findSpecFiles(workspace, paths);
  const named = found.map((file) => ({ ...file, name: pathInProject(file.path, files).normalize() }));
  for (const { path, name, lines } of named.sort((a, b) => byText(a.name, b.name))) {
    hash.update(JSON.stringify([name, lines]));
    try {
      hash.update(files.readText(path));
    } catch {
      // The run reports a file that cannot be read.
    }
  }
  return hash.digest("hex").slice(0, 16);
}
