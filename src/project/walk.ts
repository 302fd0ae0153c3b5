import { type Dirent, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../base/problems/failure.js";
import { fileFailure } from "./file-errors.js";

export interface WalkOptions {
  /** Lower case, with the dot. */
  extensions: readonly string[];
  skipFolder?: (path: string) => boolean;
  /** Pass over folders that may not be read, where they are unlikely to hold what is sought. */
  skipUnreadable?: boolean;
}

export function hasExtension(path: string, extensions: readonly string[]): boolean {
  const name = path.toLowerCase();
  return extensions.some((extension) => name.endsWith(extension));
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** Whether writing there would replace something. A link counts, even one that leads nowhere. */
export function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Compares by code unit, so that every machine finds the same order. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Files under a folder, in name order. Hidden entries, editors' lock files and `node_modules` are left out. */
export function walk(folder: string, options: WalkOptions): string[] {
  const found: string[] = [];
  const seen = new Set<string>();
  const visit = (current: string): void => {
    for (const entry of entriesOf(current, seen, options)) {
      if (/^(\.|~\$|node_modules$|__MACOSX$)/.test(entry.name)) continue;
      const path = join(current, entry.name);
      if (!(entry.isSymbolicLink() ? isFolder(path) : entry.isDirectory())) {
        if (hasExtension(entry.name, options.extensions)) found.push(path);
      } else if (!options.skipFolder?.(path)) visit(path);
    }
  };
  visit(folder);
  return found;
}

function entriesOf(folder: string, seen: Set<string>, options: WalkOptions): Dirent[] {
  try {
    // A link may lead back to a folder above it.
    const real = realpathSync.native(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => byText(a.name, b.name));
  } catch (error) {
    if (options.skipUnreadable || codeOf(error) === "ENOENT") return [];
    throw fileFailure("read", folder, error);
  }
}
