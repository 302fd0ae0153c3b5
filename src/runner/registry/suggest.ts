import { nearest } from "../../base/problems/nearest.js";
import { errorAt, type Problem } from "../../base/problems/problem.js";
import type { Step } from "../../language/model.js";
import { parseStepText, SLOT } from "../../language/step-text.js";
import { isConcept, KEYWORD, phraseOf, type Registry, type Target } from "./registry.js";

const nearestByKey = new WeakMap<Registry, Map<string, [key: string, target: Target] | undefined>>();

/** Names the nearest known step, and gives a definition to paste. */
export function unknownStep(step: Step, registry: Registry, suggests = true): Problem {
  const [key, near] = (suggests && nearestStep(step.key, registry)) || [];
  const paste = `To add it, write a concept in a .cpt file, or put this in steps/steps.ts:\n${definitionFor(step)}`;
  const mistake = suggests && likelyMistake(step, registry);
  const first = near ? `Did you mean: ${phraseOf(near)}\n` : '"specrun steps" lists the known steps. ';
  const hint = `${mistake ? `${mistake}\n` : ""}${first}${paste}`;
  const problem = errorAt(step.span, `No step matches: ${step.text}`, hint);
  // A pattern may want its arguments written in a way of its own.
  const isPattern = near && !isConcept(near) && near.key === undefined;
  return { ...problem, replacement: key === undefined || isPattern ? undefined : rewritten(step, key) };
}

/** The usual reasons why a step with the right words does not match. */
function likelyMistake({ text: whole, keyword = "", key, args }: Step, registry: Registry): string | undefined {
  const text = whole.slice(keyword.length);
  const known = (other: string): boolean => registry.match({ text: other, ...parseStepText(other) }).length > 0;
  const under = args.at(-1)?.kind;
  if (under === "table" && known(text))
    return "The table under it became its last argument. A table of rows to run goes right under the heading.";
  if (under === "block" && known(text)) return "This step takes no block.";
  if (known(text.replace(/[.;,]$/, ""))) return "Remove the punctuation at its end.";
  if (known(text.replaceAll("'", '"'))) return "Put arguments in double quotes, not single ones.";
  if (/"\s*[[{]\s*"/.test(text))
    return 'Inside an argument, write a quote as \\". JSON is easier in a """ block under the step.';
  const words = text.split(/\s+/);
  for (let plain = words.length - 1; !key.includes(SLOT) && plain > Math.max(0, words.length - 4); plain--) {
    const quoted = words.map((word, at) => (at < plain ? word : `"${word}"`)).join(" ");
    if (known(quoted)) return `Put each argument in double quotes: ${keyword || "* "}${quoted}`;
  }
  return undefined;
}

function nearestStep(key: string, registry: Registry): [string, Target] | undefined {
  const known = nearestByKey.get(registry) ?? new Map();
  nearestByKey.set(registry, known);
  if (!known.has(key)) {
    const targets = new Map<string, Target>();
    for (const target of [...registry.definitions, ...registry.concepts]) {
      const words = isConcept(target) ? target.heading.key : (target.key ?? parseStepText(target.shownAs ?? "").key);
      if (words) targets.set(words, target);
    }
    const words = key.replace(KEYWORD, "").replace(/ (equals|is equal to|should be|==) /i, " is ");
    // Arguments that were left unquoted make a step look far from its phrase, but it still starts with its words.
    const starts = [...targets.keys()].filter((each) =>
      words.toLowerCase().startsWith((each.split(SLOT)[0] || SLOT).toLowerCase()),
    );
    const near =
      nearest(words, targets.keys(), 0.25) ?? nearest(words, starts, 1) ?? nearest(words, targets.keys(), 0.6);
    known.set(key, near === undefined ? undefined : [near, targets.get(near)]);
  }
  return known.get(key);
}

/** The step's own arguments in the words of `key`, if they are as many. */
function rewritten(step: Step, key: string): string | undefined {
  const words = key.split(SLOT);
  if (words.length !== step.args.length + 1) return undefined;
  const typed = step.args.map((arg) => ("offset" in arg ? step.text.slice(arg.offset, arg.offset + arg.length) : ""));
  return `${step.keyword || "* "}${words
    .map((word, at) => word + (typed[at] ?? ""))
    .join("")
    .trim()}`;
}

function definitionFor({ key, args }: Step): string {
  const names = args.map((arg, at) => {
    const number = args.length > 1 ? at + 1 : "";
    return arg.kind === "table" || arg.kind === "table file"
      ? number
        ? `rows${number}Table`
        : "table"
      : `value${number}`;
  });
  const phrase = key
    .split(SLOT)
    .map((word, at) => word.replace(/["<]/g, "\\$&") + (names[at] ? `<${names[at]}>` : ""))
    .join("");
  return `step(${JSON.stringify(phrase)}, async function (${names.join(", ")}) { throw new Error("Not written yet"); });`;
}
