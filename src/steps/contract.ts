import type { Definer } from "../registry/library.js";

export function contractSteps(_definer: Definer): void {}
