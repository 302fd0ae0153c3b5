import { existsSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { wildcardSource } from "../base/words.js";
import { walk } from "./walk.js";

/** Windows has no shell that expands `*` and `?`. A file that really has such a name is no pattern. */
export function isPattern(path: string): boolean {
  return /[*?]/.test(path) && !existsSync(path);
}

/** The folder before a pattern's wildcards. Any other path stays as it is. */
export function fixedPart(path: string): string {
  return isPattern(path) && dirname(path) !== path ? fixedPart(dirname(path)) : path;
}

/** The files in a folder, or those that fit a pattern or lie in a folder that does. */
export function filesAt(pattern: string, extensions: readonly string[]): string[] {
  const base = fixedPart(pattern);
  if (base === pattern) return walk(base, { extensions });
  const names = (path: string): string[] => relative(base, path).normalize().split(sep);
  const fit = (path: string, folder: boolean): boolean => fits(names(pattern), names(path), folder);
  return walk(base, { extensions, skipFolder: (path) => !fit(path, true) }).filter((path) => fit(path, false));
}

/** `**` stands for any number of folders. A folder need only fit the pattern's start. */
function fits(parts: string[], names: string[], folder: boolean): boolean {
  const [part, name] = [parts[0], names[0]];
  if (part === undefined || name === undefined) return part === undefined || folder;
  if (part === "**") return fits(parts.slice(1), names, folder) || fits(parts, names.slice(1), folder);
  const like = new RegExp(wildcardSource(part), process.platform === "win32" ? "isu" : "su");
  return like.test(name) && fits(parts.slice(1), names.slice(1), folder);
}
