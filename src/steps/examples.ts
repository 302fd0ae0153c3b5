import { quoteArgument } from "../language/step-text.js";
import type { Check } from "./checks/check.js";
import type { Subject } from "./subjects/subjects.js";

/** The values that examples are written for. `error` is never there. */
export const SAMPLES = {
  name: "Ann",
  total: 200,
  user: { name: "Ann", id: 7 },
  scores: [1, 2, 3],
  ranks: [3, 2, 1],
  note: "",
  manager: null,
  active: true,
  locked: false,
  created: "2024-05-06T10:00:00Z",
};

export type Sample = keyof typeof SAMPLES | "error";

/** Undefined where no sample suits both. A status has the examples for `total`. */
export function assertExample({ example, phrase }: Subject, check: Check): string | undefined {
  const sample =
    typeof example === "string" ? phrase === "status" && "total" : (Object.keys(check.examples)[0] as Sample);
  const args = sample ? check.examples[sample] : undefined;
  if (!sample || !args) return undefined;
  const rest = [...args];
  const subject = typeof example === "string" ? example : example(sample);
  return `* Assert ${subject} ${check.phrase.replace(/<\w+>/g, () => quoteArgument(rest.shift() ?? ""))}`;
}

export function subjectExample({ example }: Subject, sample: Sample = "name"): string {
  return typeof example === "string" ? example : example(sample);
}
