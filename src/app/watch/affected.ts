import { basename, sep } from "node:path";
import { isInside } from "../../project/files.js";
import { hasExtension } from "../../project/walk.js";
import { type DependencyMap, names } from "./dependency-map.js";

/** The source files of step code, and of a server that the run starts. */
const CODE = /\.([mc]?[jt]sx?|py|rb|go|java|kt|scala|cs|fs|rs|php|exs?|sh|c|cc|cpp|h|swift)$/i;

/** What is known when a file changes. */
export interface Knowledge {
  before: DependencyMap;
  now: DependencyMap;
  /** The files that rounds have read, each with the specs that were running then. */
  read: ReadonlyMap<string, ReadonlySet<string>>;
}

/** The specs, by their paths in the project, whose result a change to `path` may alter. */
export function affectedBy(path: string, { before, now, read }: Knowledge): string[] | "all" {
  if (now.outputs.some((output) => isInside(output, path))) return [];
  if (before.faulty.has(path) || now.faulty.has(path)) return "all";
  if (before.texts.has(path) || now.texts.has(path)) {
    return [...before.specs, ...now.specs].filter((spec) => spec.sources.has(path)).map((spec) => spec.name);
  }
  if (isSettings(path) || ((now.runsCode || before.runsCode) && CODE.test(path))) return "all";

  const readers = read.get(path);
  if (readers && names(now.properties, path)) return "all";
  if (now.catalog && isInside(now.catalog, path) && hasExtension(path, [".md", ".json", ".yaml", ".yml"])) return "all";
  const naming = new Set([...now.texts].filter(([, text]) => names(text, path)).map(([source]) => source));
  const users = now.specs.filter((spec) => [...spec.sources].some((source) => naming.has(source)));
  if (users.length) return [...users.map((spec) => spec.name), ...(readers ?? [])];
  // A file is read once in a run, so the spec that read it may not be the only one that uses it.
  return readers || (now.runsCode && path.includes(`${sep}resources${sep}`)) ? "all" : [];
}

/** People save these during one round after another, so they are never taken for a round's own output. */
export function isAuthored(path: string, now: DependencyMap | undefined): boolean {
  return isSettings(path) || Boolean(now?.texts.has(path) || now?.stepFiles.includes(path));
}

export function isSettings(path: string): boolean {
  return hasExtension(path, [".properties"]) || /^manifest\.json$|\.env(\.|$)/.test(basename(path));
}
