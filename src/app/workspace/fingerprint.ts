import { createHash } from "node:crypto";
import type { ProjectFiles } from "../../project/files.js";
import { byText } from "../../project/walk.js";
import type { RunOptions } from "./run-options.js";
import { pathInProject, type SpecFile } from "./spec-files.js";

/**
 * A hash of the specs, the filters and the specs' `times`, which decide what each shard is dealt.
 * Every machine works out the same one.
 */
export function fingerprintOf(
  texts: ReadonlyMap<SpecFile, string>,
  options: RunOptions,
  files: ProjectFiles,
  times: readonly number[] = [],
): string {
  const { tags, scenarios = [], tableRows, shard, group } = options;
  const hash = createHash("sha256").update(JSON.stringify([tags, scenarios, tableRows, shard && group]));
  const named = [...texts].map(([{ path, lines }, text]) => ({
    name: pathInProject(path, files).normalize(),
    lines,
    text,
  }));
  for (const { name, lines, text } of named.sort((a, b) => byText(a.name, b.name)))
    hash.update(JSON.stringify([name, lines])).update(text);
  return hash.update(times.join()).digest("hex").slice(0, 16);
}
