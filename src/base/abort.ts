import { setMaxListeners } from "node:events";

/** For work that many scenarios share a signal for. Node would warn of a leak at the eleventh listener. */
export function sharedController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/** For work that nothing cuts short, such as teardown. */
export const NEVER_ABORTED: AbortSignal = sharedController().signal;

/** Node's own listeners are slow to add and remove, so each signal gets one, which calls these. */
const listenersOf = new WeakMap<AbortSignal, (() => void)[]>();

function listenTo(signal: AbortSignal): (() => void)[] {
  const listeners: (() => void)[] = [];
  listenersOf.set(signal, listeners);
  signal.addEventListener("abort", () => {
    while (listeners.length) listeners.shift()?.();
  });
  return listeners;
}

/** Calls `listener` at the abort, or at once if that has come. Returns a function that removes it. */
export function onAbort(signal: AbortSignal, listener: (reason: Error) => void): () => void {
  const call = (): void => listener(signal.reason);
  const listeners = listenersOf.get(signal) ?? listenTo(signal);
  if (signal.aborted) call();
  else listeners.push(call);
  return () => {
    const at = listeners.indexOf(call);
    if (at >= 0) listeners.splice(at, 1);
  };
}

/** Rejects with the signal's reason at the abort, leaving `work` to itself. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    work.then(resolve, reject).finally(onAbort(signal, reject));
  });
}

export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const elapsed = new Promise<void>((resume) => {
    timer = setTimeout(resume, milliseconds);
  });
  return abortable(elapsed, signal).finally(() => clearTimeout(timer));
}
