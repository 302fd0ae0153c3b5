import type { Step } from "../../language/model.js";

// Postman writes a value as {{id}}, and API docs write {id}. Here both are plain text, and would be sent as they are.

export interface BracedName {
  /** As in `{{ id }}`. */
  typed: string;
  name: string;
}

/** After $, # or !, a brace starts an expression. */
const BRACED = /(?<![$#!{])(?:\{\{ *([\p{L}_][\p{L}\d_.[\]-]*) *\}\}|\{([\p{L}_][\p{L}\d_.-]*)\})/gu;
const GRAPHQL = /\b(?:query|mutation|subscription|fragment)\b|^\s*\{\s*[\w.]+\s*[{(]/;

/** The names in braces that `isKnown`. It is told whether the braces are double. */
export function bracedMistakes(text: string, isKnown: (name: string, double: boolean) => boolean): BracedName[] {
  const found = new Map<string, BracedName>();
  let isGraphql: boolean | undefined;
  for (const { 0: typed, 1: double, 2: single = "", index } of text.matchAll(BRACED)) {
    const name = double ?? single;
    if (found.has(typed) || !isKnown(name, double !== undefined)) continue;
    const before = text.slice(Math.max(0, index - 12), index);
    // Straight after a word, it selects fields, as in user{id}, or is part of a pattern, as in \p{L}.
    if (!double && /(?:[\p{L}\d)\]\\]|[?&]query=)$/u.test(before)) continue;
    isGraphql ??= GRAPHQL.test(text);
    if (!double && isGraphql && /(?:[\w)](?:\s|\\[nt])+|"query"\s*:\s*")$/.test(before)) continue;
    found.set(typed, { typed, name });
  }
  return [...found.values()];
}

/** `all` are the mistakes in the step, so that one line mends them all. */
export function bracedHint({ typed, name }: BracedName, all: readonly BracedName[], step: Step): string {
  const mended = all.reduce(
    (text, each) => text.replaceAll(new RegExp(plain(each.typed), "g"), () => `\${${each.name}}`),
    step.text,
  );
  const mend = step.text.includes(typed) ? `write: * ${mended}` : `write \${${name}} in its place.`;
  return `For the value, ${mend}\nIf the braces are meant, write ${typed.replace(name, () => `\${:-${name}}`)}.`;
}

function plain(typed: string): string {
  return `(?<![$#!{])${typed.replace(/[{}.[\]]/g, "\\$&")}`;
}
