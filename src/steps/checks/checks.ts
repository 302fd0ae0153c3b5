import { amountChecks } from "./amounts.js";
import type { Check } from "./check.js";
import { documentChecks } from "./documents.js";
import { equalityChecks } from "./equality.js";
import { textChecks } from "./text.js";
import { typeChecks } from "./types.js";

/** Every check, in the order in which they are listed. Each is an entry in the file that judges it. */
export const checks: readonly Check[] = [
  ...equalityChecks,
  ...textChecks,
  ...amountChecks,
  ...typeChecks,
  ...documentChecks,
];
