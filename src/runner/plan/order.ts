import { byText } from "../../project/walk.js";
import type { SelectedSpec } from "./select.js";

export function byPath(specs: readonly SelectedSpec[]): SelectedSpec[] {
  return specs.toSorted((a, b) => byText(a.path, b.path));
}

/** Shuffles specs, and the scenarios in each. The same seed gives the same order. */
export function shuffled(specs: readonly SelectedSpec[], seed: number): SelectedSpec[] {
  let state = seed % 2 ** 32;
  // A counter passed through an integer hash, so that neighbouring seeds give unrelated orders.
  const next = (): number => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0;
  };
  const shuffle = <T>(items: readonly T[]): T[] =>
    items
      .map((item) => ({ item, key: next() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  return shuffle(byPath(specs)).map((spec) => ({ ...spec, scenarios: shuffle(spec.scenarios) }));
}
