import { AsyncLocalStorage } from "node:async_hooks";
import { abortable, onAbort, sharedController } from "../../base/abort.js";
import { Failure } from "../../base/problems/failure.js";
import { stoppedAfter } from "../../base/time-limit.js";
import { showTime } from "../../base/words.js";
import { MAX_TIMER } from "../../project/units.js";
import type { Scenario } from "../scenario/scenario.js";

/** Whoever answers for what a piece of the project's code does on the side. */
export interface OutputOwner {
  scenario?: Scenario;
  /** What it wrote to standard output or error. */
  wrote(text: string): void;
  /** An error that nothing caught, or a call of `process.exit`. */
  onUncaught(error: unknown): void;
}

const owners = new AsyncLocalStorage<OutputOwner>();
/** Answers for code that belongs to no scenario, such as a timer that was started at load time. */
let general: OutputOwner | undefined;
const GENERAL: OutputOwner = {
  wrote: (text) => general?.wrote(text),
  onUncaught: (error) => general?.onUncaught(error),
};

export function currentOwner(): OutputOwner | undefined {
  return owners.getStore();
}

/**
 * Until the returned function is called, the project's code cannot end the process, write past the masking, or
 * lose an error. What cannot be traced to a scenario goes to `unclaimed`.
 */
export function guardProcess(unclaimed: OutputOwner): () => void {
  general = unclaimed;
  const { exit } = process;
  process.exit = (code): never => {
    const owner = currentOwner();
    if (!owner) return exit(code);
    const error = new Error(`The step code called process.exit(${code ?? ""})`);
    owner.onUncaught(error);
    throw error;
  };
  const writes = [process.stdout, process.stderr].map((stream) => {
    const { write } = stream;
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const owner = currentOwner();
      if (!owner) return Reflect.apply(write, stream, [chunk, ...rest]);
      owner.wrote(typeof chunk === "string" ? chunk : Buffer.from(chunk).toString());
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
    return { stream, write };
  });
  const stray = (error: unknown): void => (currentOwner() ?? unclaimed).onUncaught(error);
  process.on("uncaughtException", stray).on("unhandledRejection", stray);
  return () => {
    process.exit = exit;
    for (const { stream, write } of writes) stream.write = write;
    process.off("uncaughtException", stray).off("unhandledRejection", stray);
  };
}

export interface CallOptions {
  /** In milliseconds; 0 for none. */
  timeout: number;
  signal?: AbortSignal;
  owner?: OutputOwner;
  /** How much of its time so far does not count, given the signal that the work got. */
  excused?(signal: AbortSignal): number;
}

/** Calls the project's code, and fails if it throws, leaves an error uncaught, or does not finish in time. */
export async function callGuarded<T>(
  work: (signal: AbortSignal) => T | Promise<T>,
  { timeout, signal, owner = GENERAL, excused }: CallOptions,
): Promise<T> {
  const end = sharedController();
  const time = Math.min(timeout || MAX_TIMER, MAX_TIMER);
  const late = (): Failure =>
    new Failure(`The step code did not finish within ${showTime(timeout)}`, {
      hint: "Look for a promise that never settles, or a done() that is never called. The setting test_timeout (ms) gives it longer.",
    });
  let granted = 0;
  const expire = (): void => {
    const more = Math.floor(excused?.(end.signal) ?? 0) - granted;
    granted += more;
    if (more > 0) timer = setTimeout(expire, more);
    else end.abort(late());
  };
  let timer = setTimeout(expire, time);
  const forget = signal && onAbort(signal, (reason) => end.abort(reason));
  let running = true;
  const onUncaught = (error: unknown): void => {
    if (running) end.abort(error instanceof Error ? error : new Error(String(error)));
    else if (error !== end.signal.reason) owner.onUncaught(error);
  };
  try {
    const started = owners.run({ ...owner, onUncaught }, async () => stoppedAfter(time, () => work(end.signal), late));
    const result = await abortable(started, end.signal);
    // Node reports a rejection that nothing handles only once the current task is over.
    await new Promise((resume) => setImmediate(resume));
    end.signal.throwIfAborted();
    return result;
  } finally {
    running = false;
    clearTimeout(timer);
    forget?.();
  }
}

/** gauge-js gives a function that declares one parameter more than it is passed a `done` callback. */
export function withDone(run: (...args: never[]) => unknown, self: unknown, args: readonly unknown[]): unknown {
  if (run.length <= args.length) return Reflect.apply(run, self, args);
  return new Promise<void>((resolve, reject) => {
    const done = (error?: unknown): void => (error ? reject(error) : resolve());
    Promise.resolve(Reflect.apply(run, self, [...args, done])).catch(reject);
  });
}
