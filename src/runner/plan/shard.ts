import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { OsEnvironment } from "../../project/project.js";
import { byText } from "../../project/walk.js";
import type { SelectedSpec } from "./select.js";
import type { Timings } from "./timings.js";

/** Part `index` of `total`, counted from 1. */
export interface Shard {
  index: number;
  total: number;
}

export function parseShard(text: string, os: OsEnvironment): Shard {
  const [, part, total] = /^(auto|\d{1,9})\/(\d{1,9})$/.exec(text.trim()) ?? [];
  const job = os.JOB_COMPLETION_INDEX ?? "";
  if (part === "auto" && !/^\d+$/.test(job)) {
    throw new Failure("--shard auto needs a number in JOB_COMPLETION_INDEX", {
      hint: "A Kubernetes Indexed Job sets it. Elsewhere, write --shard 1/4.",
    });
  }
  const index = part === "auto" ? Number(job) + 1 : Number(part);
  if (index >= 1 && index <= Number(total)) return { index, total: Number(total) };
  throw new Failure(
    `--shard cannot take ${quote(text)}${part === "auto" ? ` when JOB_COMPLETION_INDEX is ${job}` : ""}`,
    {
      hint: "Write K/N with K from 1 to N, as in --shard 2/4.",
    },
  );
}

/**
 * Whole specs are dealt out, the largest first, each to the shard that has least so far.
 * Only paths and sizes decide, so every machine deals alike. With `timings`, a spec's size is its time.
 */
export function takeShard(specs: readonly SelectedSpec[], { index, total }: Shard, timings?: Timings): SelectedSpec[] {
  const sizes = new Map(
    specs.map((spec) => [spec, timings?.ofSpec(spec) ?? spec.scenarios.length * Math.max(spec.rows.length, 1)]),
  );
  const size = (spec: SelectedSpec): number => sizes.get(spec) ?? 0;
  const loads: number[] = Array(Math.min(total, specs.length)).fill(0);
  const mine = new Set<SelectedSpec>();
  for (const spec of specs.toSorted((a, b) => size(b) - size(a) || byText(a.path, b.path))) {
    const lightest = loads.indexOf(loads.reduce((least, load) => Math.min(least, load)));
    loads[lightest] = (loads[lightest] ?? 0) + size(spec);
    if (lightest === index - 1) mine.add(spec);
  }
  return specs.filter((spec) => mine.has(spec));
}

/** Gauge's `-g`: the selected specs are dealt in turn. Those with nothing selected go to the first group. */
export function takeGroup(specs: readonly SelectedSpec[], { index, total }: Shard): SelectedSpec[] {
  let dealt = 0;
  return specs.filter((spec) => (spec.scenarios.length ? dealt++ % total : 0) === index - 1);
}
