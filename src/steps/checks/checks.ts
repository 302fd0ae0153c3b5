import { amountChecks } from "./amounts.js";
import type { Check } from "./check.js";
import { countChecks } from "./counts.js";
import { documentChecks } from "./documents.js";
import { equalityChecks } from "./equality.js";
import { includesChecks } from "./includes.js";
import { listChecks } from "./lists.js";
import { textChecks } from "./text.js";
import { typeChecks } from "./types.js";

/** Every check, in the order in which they are listed. Each is an entry in the file that judges it. */
export const checks: readonly Check[] = [
  ...equalityChecks,
  ...includesChecks,
  ...textChecks,
  ...amountChecks,
  ...countChecks,
  ...listChecks,
  ...typeChecks,
  ...documentChecks,
];
