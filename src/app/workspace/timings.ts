import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure, messageOf } from "../../base/problems/failure.js";
import type { ProjectFiles } from "../../project/files.js";
import type { PlannedSpec } from "../../runner/plan/plan.js";
import { sum, type Times, Timings, timesOf } from "../../runner/plan/timings.js";
import type { RunResult } from "../../runner/results/result.js";
import { recordPath, writeRecord } from "./records-folder.js";

const FILE = "times.json";
/** A spec's times are kept anew only if they differ by both of these, since a write costs more than a quick run. */
const NOTICEABLE = { milliseconds: 10, share: 0.1 };

/** The times in the result.json of `--timings`. A shard that went on without them would deal differently, so it throws. */
export async function givenTimings(files: ProjectFiles, typed: string): Promise<Timings> {
  const { readResult } = await import("../../report/read-result.js");
  const path = resolve(files.cwd, typed);
  try {
    const { shard, specs } = readResult(files, path, () => {});
    if (!shard || shard.total === 1) return new Timings(timesOf(specs));
    throw new Failure(`${files.display(path)} holds only shard ${shard.index}/${shard.total}`);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new Failure(`--timings cannot be used: ${messageOf(error)}`, {
      hint: "Give every shard the same result.json, from a whole run or from specrun merge. Or leave --timings out on all of them.",
    });
  }
}

/** The times of this project's earlier runs, if there were any. */
export function recalledTimings(files: ProjectFiles): Timings | undefined {
  const times = readTimes(files);
  return times.size ? new Timings(times) : undefined;
}

/** What did not run keeps its times, so that a run of one scenario does not spoil the order of the next whole one. */
export function rememberTimes(files: ProjectFiles, specs: readonly PlannedSpec[], result: RunResult): void {
  const times = readTimes(files);
  const latest = timesOf(result.specs);
  let changed = false;
  for (const { path, source } of specs) {
    const [before, now] = [times.get(path.normalize()), latest.get(path.normalize())];
    if (!now || (before && !differs(before, now))) continue;
    for (const { name } of source.scenarios) {
      const kept = before?.get(name);
      if (kept && !now.has(name)) now.set(name, kept);
    }
    times.set(path.normalize(), now);
    changed = true;
  }
  if (!changed) return;
  const present = [...times].filter(([path]) => latest.has(path) || existsSync(join(files.root, path)));
  writeRecord(files, FILE, JSON.stringify(present.map(([path, own]) => [path, [...own]])));
}

function differs(before: ReadonlyMap<string, number[]>, now: ReadonlyMap<string, number[]>): boolean {
  let [total, change] = [0, 0];
  for (const [name, runs] of now) {
    const earlier = before.get(name);
    if (!earlier) return true;
    total += sum(runs);
    change += sum(runs.map((time, at) => Math.abs(time - (earlier[at] ?? 0))));
  }
  return change > Math.max(NOTICEABLE.milliseconds, total * NOTICEABLE.share);
}

/** They decide only the order, so a file that is missing or damaged counts as empty. */
function readTimes(files: ProjectFiles): Times {
  const path = recordPath(files, FILE);
  if (!existsSync(path)) return new Map();
  try {
    const saved: [string, [string, number[]][]][] = JSON.parse(files.readBytes(path).toString());
    const whole = saved.every(
      ([spec, own]) => typeof spec === "string" && own.every(([, runs]) => runs.every(Number.isSafeInteger)),
    );
    return new Map(whole ? saved.map(([spec, own]) => [spec, new Map(own)]) : []);
  } catch {
    return new Map();
  }
}
