export interface Task {
  /** Of two tasks, the one with the lower number at the first place where they differ starts first. */
  rank: readonly number[];
  /** Resolves to the tasks that had to wait for this one. */
  run(): Promise<readonly Task[]>;
}

/** Runs the tasks, and those that they lead to, at most `limit` at once. */
export function runTasks(tasks: readonly Task[], limit: number): Promise<void> {
  // The next one is last, where it is cheap to take.
  let waiting: Task[] = [];
  let running = 0;
  return new Promise((resolve, reject) => {
    const add = (more: readonly Task[]): void => {
      if (more.length) waiting = waiting.concat(more).sort((a, b) => byRank(b, a));
      while (running < limit && waiting.length) {
        running++;
        waiting.pop()?.run().then(ended, reject);
      }
      if (!running) resolve();
    };
    const ended = (more: readonly Task[]): void => {
      running--;
      add(more);
    };
    add(tasks);
  });
}

function byRank(a: Task, b: Task): number {
  for (let at = 0; at < a.rank.length; at++) {
    const difference = (a.rank[at] ?? 0) - (b.rank[at] ?? 0);
    if (difference) return difference;
  }
  return 0;
}
