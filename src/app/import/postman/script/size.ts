import { Chain } from "./chai.js";
import { Scope } from "./scope.js";

const sizes = new WeakMap<object, number>();

/** Roughly how long a value is when it is written out. A part that it holds twice counts twice, and is visited once. */
export function sizeOf(value: unknown): number {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? value.length + 1 : 1;
  // A function is not written out.
  if (value instanceof Scope || value instanceof Chain || ("sourceFile" in value && "start" in value)) return 1;
  let size = sizes.get(value);
  if (size === undefined) {
    const parts = value instanceof Map ? [...value.values()] : Object.values(value);
    size = parts.reduce<number>((sum, part) => sum + sizeOf(part), 1);
    sizes.set(value, size);
  }
  return size;
}
