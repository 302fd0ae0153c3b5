import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";

/** Starts specrun again, in a process of its own. */
export function startOwnCommand(
  args: readonly string[],
  options: SpawnOptions,
  nodeFlags: string[] = [],
): ChildProcess {
  return spawn(process.execPath, [...process.execArgv, ...nodeFlags, process.argv[1] ?? "", ...args], options);
}

/** Sends a message to the process that started this one, and resolves once it is on its way. */
export function tellParent(message: object): Promise<unknown> {
  return new Promise((sent) => (process.connected ? process.send?.(message, sent) : sent(undefined)));
}
