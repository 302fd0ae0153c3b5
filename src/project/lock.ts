import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf } from "../base/problems/failure.js";
import { isRunning } from "./processes.js";

/** A holder keeps touching its lock, so an older one was left by a run that died. */
const STALE_AFTER = 5_000;

/** Runs `work` while no other specrun process changes the file at `path`. */
export async function withLock<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  const lock = join(dirname(path), `.${basename(path)}.lock`);
  mkdirSync(dirname(path), { recursive: true });
  while (!take(lock)) {
    if (isAbandoned(lock)) rmSync(lock, { force: true });
    else await new Promise((resume) => setTimeout(resume, 5 + Math.random() * 20));
  }
  const heartbeat = setInterval(() => utimes(lock, new Date(), new Date(), () => {}), STALE_AFTER / 5).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(lock, { force: true });
  }
}

function take(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    // Windows refuses to create a file that is still being deleted.
    if (codeOf(error) === "EEXIST" || (codeOf(error) === "EPERM" && existsSync(lock))) return false;
    // A full disk lets the file be created, but not filled.
    if (["ENOSPC", "EDQUOT", "EFBIG"].includes(codeOf(error) ?? "")) rmSync(lock, { force: true });
    throw error;
  }
}

function isAbandoned(lock: string): boolean {
  const holder = holderOf(lock);
  if (!holder) return false;
  if (Math.abs(Date.now() - holder.since) > STALE_AFTER) return true;
  // Read it again: the holder may have finished normally, and another run may hold the lock by now.
  return holder.pid > 0 && !isRunning(holder.pid) && holderOf(lock)?.pid === holder.pid;
}

function holderOf(lock: string): { pid: number; since: number } | undefined {
  try {
    return { since: statSync(lock).mtimeMs, pid: Number(readFileSync(lock, "utf8")) };
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}
