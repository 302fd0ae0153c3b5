import { jsonText } from "../../base/data/json.js";
import { PICK_ONE, single } from "../../base/paths/found.js";
import { itemsOf, noItems } from "../../base/paths/items.js";
import { matchText, savedText } from "../../base/paths/match.js";
import { Missing } from "../../base/problems/failure.js";
import { isCredentialHeader, MASK } from "../../base/secrets/secrets.js";
import type { StoreIn } from "../../runner/api.js";
import type { StepOptions } from "../../runner/registry/definitions.js";
import type { Definer } from "../../runner/registry/library.js";
import { subjectExample } from "../examples.js";
import { CHECKS_GROUP, parameterCount, type Subject, subjects } from "./subjects.js";

const LASTS: [words: string, where: StoreIn, help: string][] = [
  ["", "session", "in the session, for ${key} to use"],
  [" in scenario", "scenario", "for the rest of this scenario"],
  [" in spec", "spec", "for the rest of this spec"],
  [" in session", "session", "for later scenarios and later runs"],
];

/** The subjects that may have many matches. */
const LISTABLE = ["jsonpath", "xpath", "regex"];

function saveEverySteps(step: Definer["step"], subject: Subject): void {
  const written = subjectExample(subject, "scores");
  for (const [words, where, help] of LASTS) {
    const options: StepOptions = {
      // One of them stands for all in the list of steps.
      group: !words && subject.phrase.startsWith("jsonpath") ? "Values and files" : CHECKS_GROUP,
      kind: "save",
      example: `* Save every ${written} as "saved"${words}`,
      help: `Makes a JSON list of all the items that it finds, and stores that ${help}. It takes jsonpath, xpath or regex.`,
    };
    step(`Save every ${subject.phrase} as <key>${words}` as string, options, async function (path = "", key = "") {
      const found = await subject.find(this, path, "");
      const items = itemsOf(found).map((match) => (match.kind === "json" ? match.value : matchText(match)));
      if (!items.length) throw new Missing(`${found.label} has no items to save`, noItems(found).explanation);
      this.bind(key, { text: jsonText(items), mayBeString: false, authored: false, source: "stored" }, where);
    });
  }
}

/** `Save SUBJECT as <key>` and `Print SUBJECT`. */
export function subjectSteps({ family }: Definer): void {
  const group = CHECKS_GROUP;
  for (const subject of subjects) {
    const start = subject.phrase.replace(/ <.*/, "");
    const listable = LISTABLE.includes(start);
    if (listable) family(`Save every ${start} `, (step) => saveEverySteps(step, subject));
    family(`Save ${start} `, (step) => {
      for (const [words, where, help] of LASTS) {
        const example = `* Save ${subjectExample(subject)} as "saved"${words}`;
        const options = { group, kind: "save", example, help: `Stores ${subject.help} ${help}.` } as const;
        step(`Save ${subject.phrase} as <key>${words}` as string, options, async function (...args) {
          const found = await subject.find(this, args[0] ?? "", args[1] ?? "");
          const match = single(
            listable
              ? { ...found, pickHint: `${found.pickHint ?? PICK_ONE}, keep them all with "Save every ${start}"` }
              : found,
          );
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
