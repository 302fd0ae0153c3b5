import { tagKey } from "./tags.js";

export const BEFORE_ALL = "before-all";
export const AFTER_ALL = "after-all";

/** When a spec runs, if not among the selected ones. It is also the spec's tag. */
export type Phase = typeof BEFORE_ALL | typeof AFTER_ALL;

/** A spec with both tags runs twice, as one that clears test data away may. */
export function phasesOf({ tags }: { tags: readonly string[] }): Phase[] {
  return ([BEFORE_ALL, AFTER_ALL] as const).filter((phase) => tags.some((tag) => tagKey(tag) === phase));
}
