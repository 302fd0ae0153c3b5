import { CompletionItemKind } from "vscode-languageserver";
import { place } from "../../../base/problems/problem.js";
import { looseKey, parseStepText } from "../../../language/step-text.js";
import { isConcept, KEYWORD, type Registry, spanOfTarget } from "../../../runner/registry/registry.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { lineOf } from "../documents.js";
import type { Choice, Choices, Cursor } from "./cursor.js";
import { plainText, type StepCompletion, stepCompletions, type Template } from "./step-templates.js";

/** There are thousands. The editor asks again at each letter, and so comes to any of them. */
const MAX_STEPS = { unfiltered: 400, filtered: 100 };
/** What people type when they look for the steps that sign in, whose own words are others. */
const SIGN_IN = { typed: /^(sign[ -]?in?|log[ -]?in?)$/, words: /^use (basic authentication|bearer token)/ };
const BLOCK_OR_ROW = /^\s*("""|```|\|)/;

/** A choice takes the place of the whole step, and keeps its arguments, on either side of the cursor. */
export async function stepChoices({ file, line, before, after, bullet }: Cursor): Promise<Choices | undefined> {
  const [, space, whole] = (bullet && /^(\s*)(.*)$/.exec(before.slice(bullet.length))) || [];
  if (whole === undefined || parseStepText(whole).unclosedAt !== undefined) return undefined;
  const { registry } = file.view;
  const steps = await stepCompletions(registry);
  const [keyword = ""] = KEYWORD.exec(whole) ?? [];
  const withKeyword = looseKey(parseStepText(whole).key);
  const typed =
    keyword && !steps.some(({ words }) => words.startsWith(withKeyword)) ? whole.slice(keyword.length) : whole;
  const rest = after.replace(/\s*(<!--.*-->\s*)?$/, "");
  const { key, args } = parseStepText(typed);
  const finished = !rest && isKnown(typed.trim(), registry);
  // With a list open, Enter would choose from it, and start no new line.
  if (finished && typed === typed.trimEnd()) return { typed, choices: [], partial: true };

  const all = parseStepText(typed + rest);
  const given = all.args.map(({ offset, length }) => (typed + rest).slice(offset, offset + length));
  const start = looseKey(key);
  // Once an argument is typed, it has to be kept, and so do the words before it.
  const fitting =
    args.length || finished
      ? steps.filter(({ words }) => words.startsWith(finished ? `${start} ` : start) && words.length > start.length)
      : likeTyped(steps, start);
  const ending = looseKey(parseStepText(rest).key);
  const keepsRest = ({ words }: StepCompletion): number => Number(words.endsWith(ending));
  const hasUnder = BLOCK_OR_ROW.test(lineOf(file, line));
  const choices = (ending ? fitting.toSorted((a, b) => keepsRest(b) - keepsRest(a)) : fitting)
    .slice(0, start ? MAX_STEPS.filtered : MAX_STEPS.unfiltered)
    .map(({ target, label, words, template }): Choice => {
      const span = spanOfTarget(target);
      const insert = hasUnder ? firstLineOf(template(given)) : template(given);
      return {
        label,
        kind: isConcept(target) ? CompletionItemKind.Module : CompletionItemKind.Method,
        detail: span ? place(span) : isConcept(target) ? undefined : (target.group ?? target.origin),
        documentation: isConcept(target) ? undefined : target.help,
        filterText: signsIn(start, words) ? typed : plainText(template(given.slice(0, args.length))).split("\n")[0],
        insert: space || whole || isFeaturePath(file.path) ? insert : [" ", ...insert],
      };
    });
  return { typed, rest, choices, partial: true };
}

/** The steps that start with the typed words, then those that hold them, then those that hold their letters in order. */
function likeTyped(steps: readonly StepCompletion[], typed: string): StepCompletion[] {
  const hasLetters = (words: string): boolean => {
    let at = -1;
    for (const letter of typed) {
      at = words.indexOf(letter, at + 1);
      if (at < 0) return false;
    }
    return true;
  };
  const ranks: [StepCompletion[], StepCompletion[], StepCompletion[]] = [[], [], []];
  for (const step of steps) {
    const { words } = step;
    if (words.startsWith(typed)) ranks[0].push(step);
    else if (words.includes(typed) || signsIn(typed, words)) ranks[1].push(step);
    else if (hasLetters(words)) ranks[2].push(step);
  }
  return ranks.flat();
}

function signsIn(typed: string, words: string): boolean {
  return SIGN_IN.typed.test(typed) && SIGN_IN.words.test(words);
}

function isKnown(text: string, registry: Registry): boolean {
  try {
    return text !== "" && registry.match({ text, ...parseStepText(text) }).length > 0;
  } catch {
    // A diagnostic tells of the pattern that is at fault.
    return false;
  }
}

function firstLineOf(template: Template): Template {
  const at = template.findIndex((part) => typeof part === "string" && part.startsWith("\n"));
  return at < 0 ? template : template.slice(0, at);
}
