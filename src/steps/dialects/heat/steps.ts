import { fromForeignPattern } from "../../../base/paths/foreign-pattern.js";
import { patternOf } from "../../../base/paths/pattern.js";
import { Failure, Mismatch } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import type { Definer } from "../../../runner/registry/library.js";
import { preparing, saving } from "../phrases.js";
import { stateOf } from "./state.js";

function hitsOf(pattern: string, text: string): string[] {
  if (pattern) return patternOf(fromForeignPattern(pattern)).hits(text);
  throw new Failure("The pattern is empty", { hint: 'Write one like "order-(\\d+)".' });
}

export function heatSteps({ step }: Definer): void {
  step(
    "Before step <name> = <value>",
    preparing(
      "Gives ${preload[NAME]} a value for the next request and the checks under it.",
      'Before step "CITY" = "Oslo"',
    ),
    function (name, text) {
      const { beforeStep, lastRead, requests } = stateOf(this);
      const fields = lastRead?.text === text ? lastRead.fields : undefined;
      this.noteSecret(name.trim(), text);
      beforeStep.set(name.trim(), { text, fields, requestsBefore: requests.size });
    },
  );
  step(
    "Save regexp <pattern> in <text> as <key>",
    saving(
      "Stores, for this scenario, the first group of a pattern's first match in a text.",
      'Save regexp "T-(\\d+)" in "T-11 T-25" as "TICKET"',
    ),
    function (pattern, text, key) {
      const [first] = hitsOf(pattern, text);
      if (first !== undefined) return this.store(key, first);
      throw new Mismatch(`The pattern ${pattern} finds nothing in ${quote(text)}`, {
        hint: "Letter case and spaces count.",
      });
    },
  );
  step(
    "Save occurrences of <pattern> in <text> as <key>",
    saving(
      "Stores, for this scenario, how often a pattern matches in a text.",
      'Save occurrences of "T-" in "T-11 T-25" as "TICKETS"',
    ),
    function (pattern, text, key) {
      this.store(key, hitsOf(pattern, text).length);
    },
  );
}
