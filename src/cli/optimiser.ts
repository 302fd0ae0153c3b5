import { createRequire } from "node:module";
import type { Reporter } from "../run/reporter.js";

/** A shorter run ends before V8 starts to optimise, and changing a flag makes Node's own modules slower to load. */
const MANY_SCENARIOS = 100;

/**
 * A run has much code that is warm, and little that is hot. Node 20 optimises all of it on four threads, which take
 * more from the server under test than they give back. This leaves the optimiser only what runs for long.
 * Later versions of V8 do not have the flag.
 */
export const calmOptimiser: Reporter = {
  runStart(_, { total }) {
    if (total < MANY_SCENARIOS || !process.versions.node.startsWith("20.")) return;
    const v8: typeof import("node:v8") = createRequire(__filename)("node:v8");
    v8.setFlagsFromString("--interrupt-budget=2000000");
  },
};
