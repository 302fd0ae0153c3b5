import { jsonText } from "../../base/data/json.js";
import { single } from "../../base/paths/found.js";
import { savedText } from "../../base/paths/match.js";
import { isCredentialHeader, MASK } from "../../base/secrets/secrets.js";
import type { StoreIn } from "../../runner/api.js";
import type { Definer } from "../../runner/registry/library.js";
import { subjectExample } from "../examples.js";
import { CHECKS_GROUP, parameterCount, subjects } from "./subjects.js";

const LASTS: [words: string, where: StoreIn, help: string][] = [
  ["", "session", "in the session, for ${key} to use"],
  [" in scenario", "scenario", "for the rest of this scenario"],
  [" in spec", "spec", "for the rest of this spec"],
  [" in session", "session", "for later scenarios and later runs"],
];

/** `Save SUBJECT as <key>` and `Print SUBJECT`. */
export function subjectSteps({ family }: Definer): void {
  const group = CHECKS_GROUP;
  for (const subject of subjects) {
    const start = subject.phrase.replace(/ <.*/, "");
    family(`Save ${start} `, (step) => {
      for (const [words, where, help] of LASTS) {
        const example = `* Save ${subjectExample(subject)} as "saved"${words}`;
        const options = { group, kind: "save", example, help: `Stores ${subject.help} ${help}.` } as const;
        step(`Save ${subject.phrase} as <key>${words}` as string, options, async function (...args) {
          const match = single(await subject.find(this, args[0] ?? "", args[1] ?? ""));
          const mayBeString = match.kind !== "json" || typeof match.value === "string";
          const value = { text: savedText(match), mayBeString, authored: false, source: "stored" } as const;
          this.bind(args[parameterCount(subject)] ?? "", value, where);
        });
      }
    });
    // These two are shown in ways of their own.
    if (start === "status" || start === "body") continue;
    family(`Print ${start}`, (step) => {
      const options = { group, example: `* Print ${subjectExample(subject)}`, help: `Shows ${subject.help}.` };
      step(`Print ${subject.phrase}` as string, options, async function (first = "", second = "") {
        const found = await subject.find(this, first, second);
        if (!found.matches.length)
          return this.print(`${found.label} has no match. ${found.absentHint?.() ?? ""}`.trim());
        const hidden = start === "header" && isCredentialHeader(first.trim());
        const name = /[\w-]+(?=\W*$)/.exec(second || first)?.[0] ?? "";
        for (const match of found.matches) {
          if (start !== "value") this.noteSecret(name, savedText(match));
          this.print(
            `${found.label}: ${hidden ? MASK : match.kind === "json" ? jsonText(match.value, 4) : savedText(match)}`,
          );
        }
      });
    });
  }
}
