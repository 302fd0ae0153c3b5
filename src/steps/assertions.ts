import { single } from "../base/paths/found.js";
import { matchText, savedText } from "../base/paths/match.js";
import { Failure } from "../base/problems/failure.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";
import { Matcher } from "../runner/scenario/matcher.js";
import type { Check } from "./checks/check.js";
import { checks } from "./checks/checks.js";
import { isText, textMismatch } from "./checks/equality.js";
import { assertExample, saveExample } from "./examples.js";
import { byHeader, statusOf } from "./subjects/find.js";
import { type Subject, subjects } from "./subjects/subjects.js";

export const CHECKS_GROUP = "Subjects and checks";

/** `Assert SUBJECT CHECK` and `Save SUBJECT as <key>`, for every pair that makes sense. */
export function assertionSteps({ step }: Definer): void {
  const group = "Checking the response";
  step(
    "Assert status <code>",
    { group, kind: "check", help: "Checks the status code.", example: '* Assert status "200"' },
    function (code) {
      isText(statusOf(this.response), code.trim());
    },
  );

  const help = "Checks that a header, or one comma-separated part of it, is a value.";
  step(
    "Assert header <name>: <value>",
    { group, kind: "check", help, example: '* Assert header "Content-Type": "application/json"' },
    function (name, value) {
      const found = byHeader(this.response, name);
      const values = found.matches.map(matchText);
      if (values.some((whole) => whole === value || whole.split(",").some((part) => part.trim() === value))) return;
      if (!values.length) single(found);
      const mismatch = textMismatch(found.label, values.join(", "), value);
      if (values.some((whole) => whole.includes(value)))
        mismatch.explanation.hint = `To accept a part of it, write: Assert header "${name}" contains "${value}"`;
      throw mismatch;
    },
  );

  for (const subject of subjects) {
    const taken = subject.phrase.includes("<") ? 1 : 0;
    for (const check of checks) {
      if (!subject.traits.includes(check.needs)) continue;
      step(`Assert ${subject.phrase} ${check.phrase}` as string, describe(subject, check), async function (...args) {
        const found = await subject.find(this, args[0] ?? "");
        const expected: unknown = args[taken];
        try {
          if (expected instanceof Matcher) expected.judge(found, subject.phrase);
          else await check.judge(found, [args[taken] ?? "", args[taken + 1] ?? ""], this, subject);
        } catch (error) {
          // A given value need not come from a response.
          if (error instanceof Failure && subject.phrase === "value <value>")
            error.explanation.hint = error.explanation.hint?.replace(/^If the response is/, "If the value is");
          throw error;
        }
      });
    }
    const example = saveExample(subject);
    const options: StepOptions = {
      group: CHECKS_GROUP,
      kind: "save",
      example,
      help: `Stores ${subject.help} in the session, for \${key} to use.`,
    };
    step(`Save ${subject.phrase} as <key>` as string, options, async function (...args) {
      this.store(args[taken] ?? "", savedText(single(await subject.find(this, args[0] ?? ""))), "session");
    });
  }
}

function describe(subject: Subject, check: Check): StepOptions {
  const help = `Checks that ${subject.help} ${check.help}.`;
  return { group: CHECKS_GROUP, kind: "check", reads: check.reads, help, example: assertExample(subject, check) };
}
