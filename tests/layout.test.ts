import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { repository } from "./support/project.js";

const ORDER = ["base", "project", "language", "http", "runner", "report", "steps", "apis", "app"];
const src = join(repository, "src");
const sources = readdirSync(src, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));

const rankOf = (path: string) => ORDER.indexOf(path.split(sep)[0]);

/** What a file imports from a folder below its own: values, types, and on first use. */
function upwardImports(name: string, text: string) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith(".") && !fileName.endsWith("package.json"))
    .map(({ fileName }) => relative(src, join(src, dirname(name), fileName)))
    .filter((target) => rankOf(target) < 0 || rankOf(target) > rankOf(name))
    .map((target) => `${name} imports ${target}`);
}

test("src/ holds the nine folders and the package's entry, in the order of the architecture page", () => {
  assert.equal(readdirSync(src).sort(), [...ORDER, "index.ts"].sort());
  const page = readFileSync(join(repository, "docs", "architecture.md"), "utf8");
  assert.equal(
    [...page.matchAll(/^\| `(\w+)\/` \|/gm)].map(([, name]) => name),
    ORDER,
  );
});

test("a folder imports only from those above it", () => {
  assert.equal(
    sources
      .filter((name) => name !== "index.ts")
      .flatMap((name) => upwardImports(name, readFileSync(join(src, name), "utf8"))),
    [],
  );
});

for (const line of [
  'import { a } from "../app/a.js";',
  'import type { A } from "../app/a.js";',
  'export * from "../index.js";',
  'const a = () => import("../steps/a.js");',
  'type A = import("../runner/a.js").A;',
])
  test(`the order is broken by: ${line}`, () => assert.is(upwardImports(join("http", "b.ts"), line).length, 1));

test("tests/ follows the layout", () => {
  const folders = readdirSync(join(repository, "tests"), { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  assert.equal(
    folders.map(({ name }) => name).filter((name) => !ORDER.includes(name)),
    ["docs", "real", "support"],
  );
});

test.run();
