/** Ends waiting work early. It is an AbortSignal without the cost of an event target for each request. */
export class Stop {
  reason: Error | undefined;
  private listeners: Set<(reason: Error) => void> | undefined;

  trigger(reason: Error): void {
    if (this.reason) return;
    this.reason = reason;
    for (const listener of this.listeners ?? []) listener(reason);
  }

  /** Returns a function that removes the listener. If the stop has come already, the listener is called at once. */
  listen(listener: (reason: Error) => void): () => void {
    if (this.reason) listener(this.reason);
    this.listeners ??= new Set();
    this.listeners.add(listener);
    return () => this.listeners?.delete(listener);
  }

  /** Rejects at the stop, leaving `work` to itself. */
  race<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      work.then(resolve, reject).finally(this.listen(reject));
    });
  }

  async sleep(milliseconds: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    try {
      await this.race(
        new Promise((resume) => {
          timer = setTimeout(resume, milliseconds);
        }),
      );
    } finally {
      clearTimeout(timer);
    }
  }
}
