/** Seeds for fake data. Each scenario has a series of its own, so a run repeats in any order, in parallel, or in part. */
export class FakeSeeds {
  private readonly counts = new Map<string, number>();

  constructor(private readonly seed: number = Math.floor(Math.random() * 1e9)) {}

  /** The run's seed, once fake data has been made. */
  get used(): number | undefined {
    return this.counts.size ? this.seed : undefined;
  }

  /** A second attempt at a scenario goes on in its series, so it does not create the same record again. */
  next(series: string): string {
    const count = (this.counts.get(series) ?? 0) + 1;
    this.counts.set(series, count);
    return `${this.seed} ${count} ${series}`;
  }
}
