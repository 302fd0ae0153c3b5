import { place } from "../../base/problems/problem.js";
import { listed } from "../../base/words.js";
import type { StepDefinition } from "../../runner/registry/definitions.js";
import { phraseOf } from "../../runner/registry/registry.js";
import { checks } from "../../steps/checks/checks.js";
import { assertExample, subjectExample } from "../../steps/examples.js";
import { CHECKS_GROUP, subjects } from "../../steps/subjects/subjects.js";

/** What `specrun steps` shows of a step, a subject or a check. */
export interface Entry {
  group: string;
  phrase: string;
  help: string;
  example?: string;
  /** Shown with the example, and not searched. */
  note?: string;
}

const FORMS: [phrase: string, help: string, example: string][] = [
  ["Assert SUBJECT CHECK", "Checks a part of the response.", 'Assert jsonpath "$.name" is "Ann"'],
  ["Assert every SUBJECT CHECK", "Checks each item of a list.", 'Assert every jsonpath "$[*].state" is "open"'],
  ["Assert some SUBJECT CHECK", "Checks that at least one item passes.", 'Assert some jsonpath "$[*].name" is "Ann"'],
  ["Assert no SUBJECT CHECK", "Checks that no item passes.", 'Assert no jsonpath "$[*].name" is "Ann"'],
  [
    "Save SUBJECT as <key>",
    'Stores a part of the response in the session, for ${key} to use. Add "in scenario" or "in spec" to keep it only that long.',
    'Save jsonpath "$.id" as "id"',
  ],
  ["Print SUBJECT", "Shows a part of the response.", 'Print jsonpath "$.id"'],
  [
    "For each SUBJECT as <name>",
    "Repeats the steps up to End for each, once for each item. They use the item as ${name}.",
    'For each jsonpath "$.items" as "item"',
  ],
];

/** Words that people look for, and the steps that they mean. */
const TOPICS: [word: RegExp, phrase: RegExp][] = [
  [/^(upload|attach(ment)?|multipart)s?$/, /^With (file|body from file)/],
  [/^downloads?$/, /^(Save|equals) file/],
  [/^(log-?in|sign-?in|auth|password|credentials?)$/, /authentication|bearer token|^Use (client|HTTP session)/],
  [/^(dates?|timestamps?)$/, /^is (before|after|between|within)|^has format/],
  [/^(order(ed)?|sort(ing)?)$/, /^is sorted/],
  [/^(paging|pagination)$/, /^With all pages/],
  [/^(poll(ing)?|retry)$/, /^With retries/],
  [/^(sleep|delay)$/, /^Wait/],
  [/^variables?$/, /^Store|^Save SUBJECT/],
  [/^(count|size)$/, /^has length|^exists <count>/],
];

export function stepEntry(step: StepDefinition): Entry {
  return {
    group: step.group ?? (step.origin === "project" ? "This project's steps" : step.origin),
    phrase: phraseOf(step),
    help: step.help ?? (step.span ? `Defined at ${place(step.span)}` : ""),
    example: step.example,
  };
}

/** There are thousands of such steps, which `partEntries` stands for. */
export function isCombination({ group, origin }: StepDefinition): boolean {
  return origin === "built-in" && group === CHECKS_GROUP;
}

/** Each subject and each check once, after the ways to put them together. */
export function partEntries(): Entry[] {
  const name = (phrase: string): string => phrase.replace(/ <.*/, "");
  const phrases = new Set(checks.map(({ phrase }) => phrase));
  return [
    ...FORMS.map(([phrase, help, example]) => ({
      group: "Steps that take a subject",
      phrase,
      help,
      example: `* ${example}`,
    })),
    ...subjects.map((subject) => ({
      group: "SUBJECT: where to look",
      phrase: subject.phrase,
      help: `Reads ${subject.help}.`,
      example: `* Save ${subjectExample(subject)} as "saved"`,
    })),
    ...checks
      .filter(({ phrase }) => !phrase.endsWith(" ignoring case"))
      .map((check) => {
        const others = subjects.filter(({ traits }) => !traits.includes(check.needs)).map(({ phrase }) => name(phrase));
        const folds = phrases.has(`${check.phrase} ignoring case`) ? ' It can end with "ignoring case".' : "";
        return {
          group: "CHECK: what you expect there",
          phrase: check.phrase,
          help: `Holds if the subject ${check.help}.${folds}`,
          note: others.length ? `Not for ${listed(others, "or")}.` : undefined,
          example: subjects.map((subject) => assertExample(subject, check)).find(Boolean),
        };
      }),
  ];
}

/** `words` are in lower case. */
export function hasWords({ group, phrase, help }: Entry, words: readonly string[]): boolean {
  const text = `${phrase} ${help} ${group}`.toLowerCase();
  return words.every(
    (word) => text.includes(word) || TOPICS.some(([topic, meant]) => topic.test(word) && meant.test(phrase)),
  );
}
