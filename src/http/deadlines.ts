export interface Deadline {
  at: number;
  expire(): void;
}

/** One timer for all of a run's requests. Starting and clearing one for each is a notable part of a quick request. */
export class Deadlines {
  private readonly pending = new Set<Deadline>();
  private timer: NodeJS.Timeout | undefined;
  private wakesAt = Number.POSITIVE_INFINITY;

  /** Calls `expire` after this many milliseconds, unless the deadline is dropped first. */
  add(milliseconds: number, expire: () => void): Deadline {
    const deadline = { at: performance.now() + milliseconds, expire };
    this.pending.add(deadline);
    this.wakeBy(deadline.at);
    return deadline;
  }

  drop(deadline: Deadline | undefined): void {
    if (deadline) this.pending.delete(deadline);
  }

  /** The timer is left running between requests, so it must not keep the process alive. A request's socket does. */
  private wakeBy(at: number): void {
    if (at >= this.wakesAt) return;
    clearTimeout(this.timer);
    this.wakesAt = at;
    this.timer = setTimeout(() => this.wake(), Math.max(0, at - performance.now())).unref();
  }

  private wake(): void {
    this.wakesAt = Number.POSITIVE_INFINITY;
    const now = performance.now();
    for (const deadline of this.pending) {
      if (deadline.at > now) this.wakeBy(deadline.at);
      else if (this.pending.delete(deadline)) deadline.expire();
    }
  }
}
