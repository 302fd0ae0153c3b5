import { existsSync, type Stats } from "node:fs";
import { join, relative, sep } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { codeOf, messageOf } from "../../base/problems/failure.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { isInside } from "../../project/files.js";

/** Hidden entries, editors' lock files and installed packages, none of which holds a project's own files. */
export function isOutOfSight(root: string, path: string): boolean {
  const parts = isInside(root, path) ? relative(root, path).split(sep) : [];
  // But for .env files, which hold values.
  if (/^\.env(\.|$)/.test(parts.at(-1) ?? "")) parts.pop();
  return parts.some((part) => /^(\.|~\$|node_modules$|__pycache__$)/.test(part));
}

/**
 * Tells of each file that is added, changed or removed under `root`. Resolves once none can be missed.
 * With `since`, it also tells of the files that it finds to have changed from that time on.
 */
export function watchFolder(
  root: string,
  changed: (path: string) => void,
  warn: (problem: Problem) => void,
  since?: number,
): Promise<FSWatcher> {
  const ignored = (path: string, stats?: Stats): boolean =>
    isOutOfSight(root, path) || Boolean(stats?.isDirectory() && existsSync(join(path, "pyvenv.cfg")));
  const watcher = watch(root, { ignored, ignoreInitial: since === undefined, ignorePermissionErrors: true });
  let ready = since === undefined;
  let warned = false;
  watcher.on("change", changed).on("unlink", changed);
  watcher.on("add", (path, stats) => {
    if (ready || (stats?.ctimeMs ?? 0) >= (since ?? 0)) changed(path);
  });
  watcher.on("error", (error) => {
    // A link that leads in a circle holds nothing to watch.
    if (warned || codeOf(error) === "ELOOP") return;
    warned = true;
    const hint =
      "If the system's limit on watched files is reached, set the environment variable CHOKIDAR_USEPOLLING=1.";
    warn(warningAt(undefined, `Some changes to files will be missed: ${messageOf(error)}`, hint));
  });
  return new Promise((resolve) => {
    watcher.once("ready", () => {
      ready = true;
      resolve(watcher);
    });
  });
}
