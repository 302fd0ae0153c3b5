import { nearest } from "../../../base/problems/nearest.js";
import type { Problem } from "../../../base/problems/problem.js";
import type { Argument, Step } from "../../../language/model.js";
import { looseKey, parseStepText, SLOT } from "../../../language/step-text.js";
import { argumentFault } from "../argument-kinds.js";
import { isConcept, KEYWORD, keyOf, phraseOf, type Registry, type Target } from "../registry.js";
import { withNumbersQuoted } from "../wordings/line.js";
import { type Guess, Guesser, shownStep } from "./guess.js";

/** Guessing is slow, and nobody reads a longer list of errors. */
const MAX_GUESSES = 300;
const MAX_GUESSED_LENGTH = 2000;
const DOCS =
  '"specrun steps" and docs/steps.md list the known steps. To make a step of your own, see docs/concepts.md.';
const CHECKS =
  "An Assert takes a subject and a check. docs/steps.md lists both, and docs/checking-responses.md has examples.";
/** Two steps that differ in these words may be opposites, however alike they look. */
const DIRECTIONS =
  /\b(?:not|no|never|without|unless|(?:un|non|dis|in(?=valid|active|correct|complete))\w+|less|fewer|more|greater|least|most|above|below|under|over|before|after|first|last|min|max|on|off|true|false|ascending|descending)\b|n't|[<>]|!=/g;

/** Gives each unknown step's problem its hint, in place. */
export function explainUnknown(unknown: ReadonlyMap<Problem, Step>, registry: Registry): void {
  const guesser = new Guesser(registry);
  const hasStepCode = registry.definitions.some(({ origin }) => origin === "project");
  let left = MAX_GUESSES;
  for (const [problem, whole] of unknown) {
    const step = withoutKeyword(whole);
    const guess =
      left-- > 0 && step.text.length <= MAX_GUESSED_LENGTH
        ? (misplacedArgument(step, registry) ?? guesser.guess(step, step.text) ?? nearestStep(step, registry))
        : undefined;
    const { steps = [], notes = [/^(assert|verify|check|expect)\b/i.test(step.text) ? CHECKS : DOCS] } = guess ?? {};
    const lines = steps.map((each) => `${whole.keyword || "* "}${each}`).join("\n");
    const isOneLine = lines !== "" && !lines.includes("\n");
    problem.hint = [
      ...(lines ? [`Did you mean:${isOneLine ? " " : "\n"}${lines}`] : []),
      ...notes,
      ...(hasStepCode ? [`To write it in code, add this to your steps:\n${definitionFor(step)}`] : []),
    ].join("\n");
    if (isOneLine) problem.replacement = lines;
  }
}

function withoutKeyword(step: Step): Step {
  const { length } = step.keyword ?? KEYWORD.exec(step.text)?.[0] ?? "";
  return {
    ...step,
    text: step.text.slice(length),
    key: step.keyword === undefined ? step.key.replace(KEYWORD, "") : step.key,
    args: step.args.map((arg) => ("offset" in arg ? { ...arg, offset: arg.offset - length } : arg)),
    keyword: step.keyword === undefined ? undefined : "",
  };
}

/** The step has the right words, but lacks the block that it needs, or has a block or table that it does not take. */
function misplacedArgument(step: Step, registry: Registry): Guess | undefined {
  const { text, key, args } = step;
  const under = args.at(-1)?.kind;
  const note = (words: string): Guess => ({ steps: [], notes: [words] });
  if (under === "table" || under === "block") {
    const [match] = registry.match({ text, key: key.slice(0, -2), args: args.slice(0, -1) });
    if (!match) return undefined;
    if (under === "table")
      return note("The table under it became its last argument. A table of rows to run goes right under the heading.");
    // Under a request, it is meant as the body.
    return !isConcept(match.target) && match.target.kind === "send" ? undefined : note("This step takes no block.");
  }
  const [{ target } = {}] = registry.match({
    text,
    key: `${key} ${SLOT}`,
    args: [...args, { kind: "block", text: "" }],
  });
  const last = target?.parameters.at(-1) ?? "";
  if (/table$/i.test(last)) return note("This step needs a table right under it, with the header |name|value|.");
  if (!/^(json|body|query|schema|yaml|expected)$/.test(last) && !/^simulate/i.test(key)) return undefined;
  const block = ['"""', '{"name": "Ann"}', '"""'].map((line) => `\n  ${line}`).join("");
  const example = `${step.keyword === undefined ? "* " : ""}${text}${block}`;
  return note(`This step lacks its text. Put that between two lines of """, right under the step, as in:\n${example}`);
}

/** By spelling alone. Built-in checks are left out: they all look alike, and a wrong one would weaken a test. */
function nearestStep(step: Step, registry: Registry): Guess | undefined {
  const directions = (key: string): string => String(key.toLowerCase().match(DIRECTIONS));
  const { key, args } = withNumbersQuoted(step);
  const targets = new Map<string, Target>();
  for (const target of [...registry.definitions, ...registry.concepts]) {
    if (!isConcept(target) && target.origin === "built-in" && target.kind === "check") continue;
    const words = keyOf(target) || parseStepText(phraseOf(target)).key;
    if (directions(words) === directions(key)) targets.set(words, target);
  }
  const starting = [...targets.keys()].filter((each) =>
    looseKey(key).startsWith(looseKey(each.split(SLOT)[0] || SLOT)),
  );
  const isOwn = (target: Target | undefined): boolean =>
    !!target && (isConcept(target) || target.origin !== "built-in");
  const own = [...targets.keys()].filter((each) => isOwn(targets.get(each)));
  const close = nearest(key, own, 0.4) ?? nearest(key, targets.keys(), 0.2);
  const near = nearest(key, starting, 0.3) ?? close ?? nearest(key, starting, 1);
  const target = near === undefined ? undefined : targets.get(near);
  if (!target) return undefined;
  const fits = (arg: Argument, at: number): boolean =>
    isConcept(target) || !argumentFault(target, at, arg.kind.startsWith("table"));
  if (close && close === near && keyOf(target) && close.split(SLOT).length === args.length + 1 && args.every(fits))
    return { steps: [shownStep(close, args, step.text)], notes: [] };
  const example = isConcept(target) || target.origin !== "built-in" ? undefined : target.example;
  return {
    steps: [],
    notes: [example ? `The nearest step is written like this:\n${example}` : `Did you mean: ${phraseOf(target)}`],
  };
}

function definitionFor({ key, args }: Step): string {
  const names = args.map((arg, at) => {
    const number = args.length > 1 ? at + 1 : "";
    const isTable = arg.kind === "table" || arg.kind === "table file";
    return isTable ? (number ? `rows${number}Table` : "table") : `value${number}`;
  });
  const phrase = key
    .split(SLOT)
    .map((word, at) => word.replace(/["<]/g, "\\$&") + (names[at] ? `<${names[at]}>` : ""))
    .join("");
  return `step(${JSON.stringify(phrase)}, async function (${names.join(", ")}) { throw new Error("Not written yet"); });`;
}
