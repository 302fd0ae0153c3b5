import { readElements } from "../../../language/elements.js";
import type { Step } from "../../../language/model.js";
import { looseKey, SLOT } from "../../../language/step-text.js";
import { Binder } from "../../../runner/plan/bind.js";
import type { StepDefinition } from "../../../runner/registry/definitions.js";
import {
  isConcept,
  KEYWORD,
  phraseOf,
  type Registry,
  type StepMatch,
  type Target,
} from "../../../runner/registry/registry.js";

/** Text to insert, in which the user fills in each `{ blank }`. */
export type Template = (string | { blank: string })[];

/** A step that completion can insert. */
export interface StepCompletion {
  target: Target;
  label: string;
  /** Its words, with a slot for each argument. */
  key: string;
  /** The key in the form in which it is compared. */
  words: string;
  /** The step, given the arguments that are typed already. */
  template(typed: readonly string[]): Template;
}

const BLOCK_START = /^\s*("""|```)/m;

const completions = new WeakMap<Target, Promise<StepCompletion | undefined>>();

const lists = new WeakMap<Registry, Promise<StepCompletion[]>>();

/** Every step and concept, once, the project's own first. */
export function stepCompletions(registry: Registry): Promise<StepCompletion[]> {
  const list = lists.get(registry) ?? listOf(registry);
  lists.set(registry, list);
  return list;
}

async function listOf(registry: Registry): Promise<StepCompletion[]> {
  const own = registry.definitions.filter(({ origin }) => origin === "project");
  const targets = new Set([...registry.concepts, ...own, ...registry.definitions]);
  const byKey = new Map<string, StepCompletion>();
  for (const target of targets) {
    if (!completions.has(target)) completions.set(target, completionOf(target, registry));
    const completion = await completions.get(target);
    const identity = isConcept(target) || target.key ? completion?.key : completion?.label;
    if (completion && identity && !byKey.has(identity)) byKey.set(identity, completion);
  }
  return [...byKey.values()];
}

export function plainText(template: Template): string {
  return template.map((part) => (typeof part === "string" ? part : part.blank)).join("");
}

export function snippetText(template: Template, emptyBlanks: boolean): string {
  const escaped = (text: string): string => text.replace(/[$}\\]/g, "\\$&");
  let number = 0;
  return template
    .map((part) =>
      typeof part === "string" ? escaped(part) : `\${${++number}:${emptyBlanks ? "" : escaped(part.blank)}}`,
    )
    .join("");
}

async function completionOf(target: Target, registry: Registry): Promise<StepCompletion | undefined> {
  if (isConcept(target)) return phraseCompletion(target, target.heading.key, false);
  if (target.key !== undefined) return phraseCompletion(target, target.key, await showsBlock(target, registry));
  const template = (await fromExample(target, registry)) ?? fromPattern(target);
  if (!template) return undefined;
  const [label = ""] = plainText(template).split("\n");
  return { target, label, key: label, words: looseKey(label), template: () => template };
}

function phraseCompletion(target: Target, key: string, takesBlock: boolean): StepCompletion {
  const words = key.split(SLOT).map((text) => text.replace(/"|<(?![\s=]|$)/g, "\\$&"));
  const names = target.parameters;
  const template = (typed: readonly string[]): Template =>
    words.flatMap((text, at): Template => {
      const name = names[at];
      if (name === undefined || at === words.length - 1) return [text];
      if (typed[at]) return [text, typed[at]];
      if (takesBlock && at === names.length - 1)
        return [text.trimEnd(), '\n   """\n   ', { blank: name || "text" }, '\n   """'];
      if (!/table$/i.test(name)) return [text, '"', { blank: name || "text" }, '"'];
      if (at < names.length - 1 || words[at + 1]) return [text, "<table:", { blank: "file.csv" }, ">"];
      const header = !isConcept(target) && target.headerless ? "" : "\n   |name|value|\n   |----|-----|";
      return [text.trimEnd(), `${header}\n   |`, { blank: "name" }, "|", { blank: "value" }, "|"];
    });
  return { target, label: phraseOf(target), key, words: looseKey(key), template };
}

/** A step of an example, which may have other steps around it. */
interface Shown {
  step: Step;
  match: StepMatch;
  /** The lines up to the next step. */
  under: string[];
}

async function shownBy(definition: StepDefinition, registry: Registry): Promise<Shown | undefined> {
  const example = definition.example?.trim() ?? "";
  const lines = (/^\*/m.test(example) ? example : `* ${example}`).split("\n");
  const { elements } = await readElements(lines.join("\n"), "");
  const steps = elements.flatMap((element) => (element.kind === "step" ? [element.step] : []));
  const binder = new Binder(registry);
  for (const [at, step] of steps.entries()) {
    const match = binder.isKnown(step) && registry.match(step).find(({ target }) => target === definition);
    if (match)
      return { step, match, under: lines.slice(step.span.line, (steps[at + 1]?.span.line ?? lines.length + 1) - 1) };
  }
  return undefined;
}

/** Any last argument may be a block. It is offered as one where the step's example has one. */
async function showsBlock(definition: StepDefinition, registry: Registry): Promise<boolean> {
  if (!BLOCK_START.test(definition.example ?? "")) return false;
  const [next = ""] = (await shownBy(definition, registry))?.under ?? [];
  return BLOCK_START.test(next);
}

/** What the pattern's groups match is left to fill in. */
async function fromExample(definition: StepDefinition, registry: Registry): Promise<Template | undefined> {
  const shown = await shownBy(definition, registry);
  if (!shown) return undefined;
  const ranges = shown.match.args.flatMap((arg) => (arg && "offset" in arg && arg.length ? [arg] : []));
  return [...withBlanks(shown.step, ranges, definition), ...shown.under.map((line) => `\n${line}`)];
}

function withBlanks(
  { text }: Step,
  ranges: { offset: number; length: number }[],
  { phrase }: StepDefinition,
): Template {
  const template: Template = [];
  // Given, When or Then is the author's to choose, unless the pattern asks for one.
  let at = /^\W*(given|when|then|and|but)\b/i.test(String(phrase)) ? 0 : (KEYWORD.exec(text)?.[0].length ?? 0);
  for (const { offset, length } of ranges.sort((a, b) => a.offset - b.offset)) {
    const quoted = Number(/^".*"$/s.test(text.slice(offset, offset + length)));
    const [from, to] = [offset + quoted, offset + length - quoted];
    if (from < at) continue;
    template.push(text.slice(at, from), { blank: text.slice(from, to) });
    at = to;
  }
  return [...template, text.slice(at)];
}

/** Without an example, only a pattern of plain words and groups can be turned into text. */
function fromPattern({ phrase, parameters }: StepDefinition): Template | undefined {
  const source = typeof phrase === "string" ? phrase : phrase.source.replace(/^\^|(?<!\\)\$$/g, "");
  const parts = source.split(/(?<!\\)\((?!\?[:=!]|\?<[=!])(?:\\.|\[(?:\\.|[^\]\\])*\]|[^()[\\])*\)/);
  if (parts.some((part) => /[[\]()|?*+{}.^$\\]/.test(part.replace(/\\\W/g, "")))) return undefined;
  return parts.flatMap((part, at): Template => {
    const name = parameters[at];
    const blank = name === undefined ? [] : [{ blank: /^\d+$/.test(name) ? "value" : name }];
    return [part.replace(/\\(\W)/g, "$1"), ...blank];
  });
}
