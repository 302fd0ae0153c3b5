import { readdirSync } from "node:fs";
import { join } from "node:path";
import { findRoot } from "../../../project/root.js";
import { isFolder } from "../../../project/walk.js";

/** How far under an editor's folder a project is sought. One that lies deeper is found when a file of it is opened. */
const MAX_DEPTH = 3;
const MAX_FOLDERS = 2000;
const PASSED_OVER = /^(\.|node_modules$|specs$|features$|env$|reports$|resources$)/;

/** The roots of the projects in an editor's folder. The folder itself may be one, or lie inside one. */
export function rootsIn(folder: string): string[] {
  const roots = new Set([findRoot(folder, folder)]);
  const queue = [{ path: folder, depth: 0 }];
  for (const { path, depth } of queue) {
    if (isFolder(join(path, "env"))) roots.add(findRoot(path, folder));
    if (depth < MAX_DEPTH && queue.length < MAX_FOLDERS)
      for (const name of foldersIn(path)) queue.push({ path: join(path, name), depth: depth + 1 });
  }
  return [...roots];
}

function foldersIn(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => entry.isDirectory() && !PASSED_OVER.test(entry.name)).map(({ name }) => name);
  } catch {
    return [];
  }
}
