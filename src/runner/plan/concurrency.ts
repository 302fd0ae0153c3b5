import type { PlannedSpec } from "./plan.js";
import { type TagTest, tagKey } from "./tags.js";

export const INDEPENDENT = "independent";

export interface ConcurrencyOptions {
  /** Only the specs whose scenarios all fit run beside others. */
  parallelOnly?: TagTest;
  /** Every spec counts as independent. */
  parallelScenarios?: boolean;
}

export function hasTag({ tags }: { tags: readonly string[] }, wanted: string): boolean {
  return tags.some((tag) => tagKey(tag) === wanted);
}

/** Whether a parallel run gives this spec the whole run to itself, one scenario after another. */
export function isSerial({ source, passes }: PlannedSpec, { parallelOnly }: ConcurrencyOptions): boolean {
  const scenarios = (passes[0] ?? []).map((scenario) => scenario.source);
  if (parallelOnly && scenarios.some(({ tags }) => !parallelOnly([...source.tags, ...tags]))) return true;
  return [source, ...scenarios].some((owner) => hasTag(owner, "serial"));
}

/** Whether a parallel run starts its scenarios side by side. Setting up and cleaning up keep their order unless tagged. */
export function isIndependent(spec: PlannedSpec, options: ConcurrencyOptions): boolean {
  const asked = hasTag(spec.source, INDEPENDENT) || (options.parallelScenarios === true && !spec.phase);
  return asked && !isSerial(spec, options);
}
