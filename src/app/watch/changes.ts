import { now } from "../../base/clock.js";
import { type RoundReport, stampOf } from "./round.js";

/** An editor's save, or a checkout, comes as several events. In milliseconds. */
const SETTLE = 100;
/** Files that never stop changing, such as a log, delay a round no longer than this. */
const MAX_SETTLE = 1000;

export interface Change {
  path: string;
  /** It changed only while a round ran, so the round may have changed it. */
  duringRound: boolean;
  /** And so it did during the round before. */
  again: boolean;
}

/** Gathers changes to files, and leaves out those that the rounds say they made. */
export class Changes {
  /** The files that rounds have read, each with the specs that were running then. */
  readonly read = new Map<string, Set<string>>();
  private readonly pending = new Map<string, boolean>();
  private readonly written = new Map<string, string>();
  /** By file: the last round during which it changed. */
  private readonly changedIn = new Map<string, number>();
  private round = 0;
  private inRound = false;
  private latest = 0;
  private wake = (): void => {};

  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener("abort", () => this.wake());
  }

  add(path: string): void {
    this.pending.set(path, this.inRound && (this.pending.get(path) ?? true));
    this.latest = now();
    this.wake();
  }

  roundBegins(): void {
    this.inRound = true;
    this.round++;
  }

  /** Resolves once the events of the round's last writes have come. */
  async roundEnds({ read, written }: Pick<RoundReport, "read" | "written">): Promise<void> {
    for (const [path, specs] of read) this.read.set(path, new Set([...(this.read.get(path) ?? []), ...specs]));
    for (const [path, stamp] of written) this.written.set(path, stamp);
    this.latest = now();
    await this.settled();
    this.inRound = false;
  }

  /** Waits for changes. It gives none if the signal comes first. */
  async next(): Promise<Change[]> {
    while (!this.signal.aborted) {
      if (!this.pending.size) {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
      await this.settled();
      const changes = [...this.pending]
        .filter(([path]) => !this.isWritten(path))
        .map(([path, duringRound]) => {
          const again = duringRound && this.changedIn.get(path) === this.round - 1;
          if (duringRound) this.changedIn.set(path, this.round);
          return { path, duringRound, again };
        });
      this.pending.clear();
      if (changes.length && !this.signal.aborted) return changes;
    }
    return [];
  }

  private isWritten(path: string): boolean {
    const stamp = this.written.get(path);
    return stamp !== undefined && (stamp === stampOf(path) || !this.read.has(path));
  }

  private async settled(): Promise<void> {
    const deadline = now() + MAX_SETTLE;
    while (!this.signal.aborted && now() < Math.min(this.latest + SETTLE, deadline))
      await new Promise((resume) => setTimeout(resume, SETTLE / 4));
  }
}
