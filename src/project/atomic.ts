import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf } from "../base/problems/failure.js";
import { isRunning } from "./processes.js";

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;

/**
 * Replaces a file in one move, so that it is whole, old or new, whenever the process is killed.
 * Folders are created, a link is followed, and the file keeps its permissions unless `mode` is given.
 */
export function writeAtomically(path: string, content: FileContent, mode?: number): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  const permissions = mode ?? statSync(target, { throwIfNoEntry: false })?.mode;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.specrun-${process.pid}.tmp`);
  mkdirSync(dirname(target), { recursive: true });
  removeStaleTemporaryFiles(dirname(target));
  try {
    const file = openSync(draft, "wx", permissions);
    try {
      const chunks = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
      for (const chunk of chunks) writeFileSync(file, chunk);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    rename(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

const swept = new Set<string>();

/** A run that was killed while writing leaves its draft behind. */
function removeStaleTemporaryFiles(folder: string): void {
  if (swept.size === swept.add(folder).size) return;
  for (const name of readdirSync(folder)) {
    const pid = Number(/^\..*\.specrun-(\d+)\.tmp$/.exec(name)?.[1]);
    if (pid === process.pid || (pid && !isRunning(pid))) rmSync(join(folder, name), { force: true });
  }
}

/** Windows refuses the move while a virus scanner or another run has the file open, which soon passes. */
function rename(from: string, to: string, triesLeft: number = process.platform === "win32" ? 20 : 0): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (!triesLeft || !["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "")) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    rename(from, to, triesLeft - 1);
  }
}
