import { quoteArgument } from "../language/step-text.js";
import type { Check } from "./checks/check.js";
import type { Sample, Subject } from "./subjects/subjects.js";

/** The first of the subject's samples for which the check has arguments that hold. */
export function assertExample(subject: Subject, check: Check): string {
  const sample = (Object.keys(subject.examples) as Sample[]).find((each) => check.examples[each]) ?? "text";
  const args = [...(check.examples[sample] ?? [])];
  return `* Assert ${subject.examples[sample]} ${check.phrase.replace(/<\w+>/g, () => quoteArgument(args.shift() ?? ""))}`;
}

export function saveExample({ examples }: Subject): string {
  return `* Save ${examples.text ?? examples.number} as "saved"`;
}
