import { MAX_TIMER } from "../project/units.js";
export const TIMED_OUT = new Error("The timeout has passed");

/** Aborts an exchange at its timeout. Signals and timers are slow to make, so one that was not aborted is used again. */
export class ExchangeTimer {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  readonly abort: (reason: unknown) => void = (reason) => this.controller.abort(reason);
  private timer: NodeJS.Timeout | undefined;
  private timeout = 0;
  private running = false;

  /** `timeout` is in milliseconds, and 0 for none. A timer that is running keeps its time. */
  start(timeout: number): void {
    if (this.running || !timeout) return;
    this.running = true;
    if (timeout === this.timeout) this.timer?.refresh().ref();
    else {
      clearTimeout(this.timer);
      this.timeout = timeout;
      this.timer = setTimeout(() => this.running && this.abort(TIMED_OUT), Math.min(timeout, MAX_TIMER));
    }
  }

  stop(): void {
    this.running = false;
    this.timer?.unref();
  }
}

/** The timers of one network. */
export class ExchangeTimers {
  private all: ExchangeTimer[] = [];
  private readonly idle: ExchangeTimer[] = [];

  take(): ExchangeTimer {
    let timer = this.idle.pop();
    if (!timer) {
      timer = new ExchangeTimer();
      this.all.push(timer);
    }
    return timer;
  }

  /** For when nothing listens to its signal any more. */
  release(timer: ExchangeTimer): void {
    timer.stop();
    if (timer.signal.aborted) this.all = this.all.filter((each) => each !== timer);
    else this.idle.push(timer);
  }

  abortAll(reason: Error): void {
    this.idle.length = 0;
    for (const timer of this.all.splice(0)) timer.abort(reason);
  }
}
