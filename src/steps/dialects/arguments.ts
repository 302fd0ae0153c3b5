import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { count, quote } from "../../base/words.js";
import type { Table } from "../../runner/scenario/table.js";

// Reads the arguments that several dialects' steps take.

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
