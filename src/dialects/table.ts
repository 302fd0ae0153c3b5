import { Failure } from "../problems/failure.js";
import { choiceHint } from "../problems/nearest.js";
import type { StepOptions } from "../registry/definitions.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Table } from "../scenario/table.js";
import { count, quote } from "../support/words.js";

// What the dialects' tables of phrases share.

/** `example` is a step without its bullet; further lines are its block or table. */
export function about(help: string, example: string, options: StepOptions = {}): StepOptions {
  return { help, example: `* ${example.replaceAll("\n", "\n  ")}`, ...options };
}

export function checking(help: string, example: string, options?: StepOptions): StepOptions {
  return about(help, example, { repeats: true, ...options });
}

export function preparing(help: string, example: string, options?: StepOptions): StepOptions {
  return about(help, example, { prepares: true, ...options });
}

export function block(text: string): string {
  return `\n"""\n${text}\n"""`;
}

/** The two forms of a phrase with an optional "not". */
export const BOTH_WAYS = [
  ["", true],
  ["not ", false],
] as const;

/** What a word stands for, in any letter case. `what` ends the sentence "… is not". */
export function chosen<T>(word: string, choices: Readonly<Record<string, T>>, what: string): T {
  const found = Object.entries(choices).find(([name]) => name.toLowerCase() === word.trim().toLowerCase());
  if (found) return found[1];
  throw new Failure(`${quote(word)} is not ${what}`, { hint: choiceHint(word, Object.keys(choices)) });
}

/** A table of names and values that has no header. */
export function rowsOf(table: Table): [name: string, value: string][] {
  const { length } = table.headers.cells;
  if (length === 2) return table.lines().map(([name = "", value = ""]) => [name, value]);
  throw new Failure(`This table has ${count(length, "column")}, but 2 were expected`, {
    hint: "Put one name and its value on each line.",
  });
}

/** Joins a URL that has no scheme to a tool's own base address. Without one, base_url applies. */
export function joinedTo(base: string | undefined, url: string): string {
  if (!base || /^\s*[a-z][a-z\d+.-]*:\/\//i.test(url)) return url;
  return `${base.replace(/\/$/, "")}/${url.trim().replace(/^\//, "")}`;
}

/** Gives a function that finds a dialect's own state in a scenario. */
export function perScenario<T>(make: () => T): (scenario: Scenario) => T {
  return ({ state }) => (state.get(make) ?? state.set(make, make()).get(make)) as T;
}
