import { onAbort } from "../base/abort.js";
import { now } from "../base/clock.js";
import { Failure } from "../base/problems/failure.js";
import { limits } from "../base/problems/limits.js";
import { quote } from "../base/words.js";

/** A little more than a second, since requests do not all take equally long to arrive. */
const SECOND = 1020;
/** Timers fire late, and this much of that is made up for. It must stay below the margin in `SECOND`. */
const CATCH_UP = 5;

export function parseRate(text: string): number {
  if (/^\d*\.?\d+$/.test(text.trim()) && Number(text) >= limits.lowestRate) return Number(text);
  throw new Failure(`--rate is ${quote(text)}, which is not a number from ${limits.lowestRate} up`, {
    hint: "Write how many requests a second may go out: 10, or 0.5 for 30 a minute.",
  });
}

/** For how long at least one request of a caller has been waiting. */
interface Waits {
  open: number;
  since: number;
  total: number;
}

/** Lets requests go evenly spaced, in the order in which they ask. An idle time earns no burst. */
export class RateLimit {
  private readonly waiting = new Set<() => void>();
  private readonly waits = new WeakMap<object, Waits>();
  private next = Number.NEGATIVE_INFINITY;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly perSecond: number) {}

  /** Resolves when a request may go. One that is aborted gives up its turn. */
  async turn(signal: AbortSignal, caller: object = signal): Promise<void> {
    const waits = this.waits.get(caller) ?? { open: 0, since: 0, total: 0 };
    this.waits.set(caller, waits);
    if (!waits.open++) waits.since = now();
    let forget: (() => void) | undefined;
    try {
      await new Promise<void>((resume, reject) => {
        this.waiting.add(resume);
        forget = onAbort(signal, (reason) => {
          this.waiting.delete(resume);
          reject(reason);
          this.release();
        });
        this.release();
      });
    } finally {
      forget?.();
      if (!--waits.open) waits.total += now() - waits.since;
    }
  }

  /** In milliseconds, for a timeout that must not count them. */
  waitedBy(caller: object): number {
    const waits = this.waits.get(caller);
    return waits ? waits.total + (waits.open ? now() - waits.since : 0) : 0;
  }

  private release(): void {
    clearTimeout(this.timer);
    for (const resume of this.waiting) {
      const time = now();
      if (time < this.next) {
        this.timer = setTimeout(() => this.release(), Math.ceil(this.next - time));
        return;
      }
      this.next = Math.max(this.next, time - CATCH_UP) + SECOND / this.perSecond;
      this.waiting.delete(resume);
      resume();
    }
  }
}
