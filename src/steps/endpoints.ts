import type { Definer } from "../registry/library.js";

export function endpointSteps(_definer: Definer): void {}
