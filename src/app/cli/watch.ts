import { resolve } from "node:path";
import { ProjectFiles } from "../../project/files.js";
import { findRoot } from "../../project/root.js";
import { SIGNAL_CODES } from "../../runner/results/exit-code.js";
import type { Signal } from "../../runner/results/result.js";
import { Announcer } from "../watch/announce.js";
import { isRound, runRound } from "../watch/round.js";
import type { RunOptions } from "../workspace/run-options.js";
import { splitLine } from "../workspace/spec-files.js";
import type { Arguments } from "./command.js";
import { listenersFor } from "./listeners.js";
import { printProblems } from "./output.js";
import { interruption } from "./signals.js";

/** Runs, and runs again on each change, until it is interrupted. */
export async function watch(options: RunOptions, args: Arguments): Promise<number> {
  const signal = interruption();
  if (isRound()) return runRound({ ...options, listeners: await listenersFor(args) }, signal);

  const cwd = resolve(options.cwd ?? ".");
  const files = new ProjectFiles(findRoot(splitLine(options.paths?.[0] ?? ".", cwd).path, cwd), cwd);
  // With -m, standard output holds only events.
  const stream = args.has("machine-readable") ? process.stderr : process.stdout;
  const announcer = new Announcer(files, stream, args.has("simple-console"));
  const { Watcher } = await import("../watch/watcher.js");
  await new Watcher(options, files, announcer, (problem) => printProblems([problem]), signal).run();
  return SIGNAL_CODES[signal.reason as Signal];
}
