import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { project, repository } from "../support/project.js";

export function page(name: string) {
  return readFileSync(join(repository, "docs", name), "utf8");
}

/** The project that a recipe shows: each fenced block, in the file that is named above it, with test servers' addresses. */
export function recipe(name: string, addresses: Record<string, string>) {
  const text = Object.entries(addresses).reduce(
    (all, [shown, used]) => all.replaceAll(shown, used),
    page(`recipes/${name}.md`),
  );
  const blocks = text.matchAll(/`([\w/.-]+)`:\n\n(`{3,})\w*\n(.*?\n)\2\n/gs);
  const files = Object.fromEntries([...blocks].map(([, file, , content]) => [file, content]));
  assert.not.match(
    JSON.stringify(files),
    "example.com",
    "every address must be replaced, or the run would leave this machine",
  );
  return project(files);
}

/** A page's fenced blocks in order, each with the paragraph above it. */
export function blocksOf(text: string) {
  const found = text.matchAll(/((?:[^\n`].*\n|`[^`].*\n)*)\n(`{3,})(\w*)\n([\s\S]*?\n)\2(?=\n)/g);
  return [...found].map(([, above, , language, content]) => ({ above, language, content }));
}

/** Checks that the lines which a page shows are whole lines of the output, in that order. */
export function shows(output: string, excerpt: string) {
  const lines = output.split(/\r?\n/);
  let from = 0;
  for (const line of excerpt.split("\n").filter(Boolean)) {
    from = lines.indexOf(line, from) + 1;
    assert.ok(from, `the output should have the line\n${line}\nbut is:\n${output}`);
  }
}
