import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { isFolder, walk } from "./walk.js";
import { filesAt, isPattern } from "./wildcards.js";

/** The nearest folder upwards from `path`, or from its first match, with a manifest.json or with properties in env/; else `cwd`. */
export function findRoot(path: string, cwd: string): string {
  const [start = path] = isPattern(path) ? filesAt(path, [""]) : [];
  for (let folder = isFolder(start) ? start : dirname(start); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "manifest.json")) || holdsProperties(join(folder, "env"))) return folder;
    if (dirname(folder) === folder) return cwd;
  }
}

function holdsProperties(env: string): boolean {
  // A Python virtual environment is often called env too, so this looks no deeper than it must.
  const skipFolder = (path: string): boolean => relative(env, path).split(sep).length > 2;
  return isFolder(env) && walk(env, { extensions: [".properties"], skipFolder, skipUnreadable: true }).length > 0;
}
