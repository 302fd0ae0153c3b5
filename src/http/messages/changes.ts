import { abortable } from "../../base/abort.js";
import { now } from "../../base/clock.js";

/** Lets steps wait until something has come, or has ended. */
export class Changes {
  private readonly waiting = new Set<() => void>();

  notify(): void {
    if (this.waiting.size) for (const resume of this.waiting) resume();
  }

  /** Resolves once `holds` does, or with false at `deadline`, which is a `now()`. */
  async until(holds: () => boolean, deadline: number, signal: AbortSignal): Promise<boolean> {
    while (!holds()) {
      const left = deadline - now();
      if (left <= 0) return false;
      await this.next(left, signal);
    }
    return true;
  }

  private next(milliseconds: number, signal: AbortSignal): Promise<void> {
    let resume = (): void => {};
    const changed = new Promise<void>((resolve) => {
      resume = (): void => {
        this.waiting.delete(resume);
        resolve();
      };
    });
    this.waiting.add(resume);
    // Sockets are read between a timer and an immediate, so what came while we were busy still counts.
    const timer = Number.isFinite(milliseconds) ? setTimeout(() => setImmediate(resume), milliseconds) : undefined;
    return abortable(changed, signal).finally(() => {
      clearTimeout(timer);
      resume();
    });
  }
}

/** When a wait that starts now is over. A timeout of 0 is none. */
export function deadlineAfter(timeout: number): number {
  return timeout ? now() + timeout : Number.POSITIVE_INFINITY;
}
