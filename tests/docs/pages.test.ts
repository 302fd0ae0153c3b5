import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { flagDocs, flagDocsPath } from "../../scripts/flag-docs.js";
import { stepDocs, stepDocsPath } from "../../scripts/step-docs.js";
import { builtInFunctions } from "../../src/language/expression/functions.js";
import { SETTINGS } from "../../src/project/setting-names.js";
import { repository } from "../support/project.js";

const pages = readdirSync(join(repository, "docs"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => join(repository, "docs", name));
const readme = join(repository, "README.md");

function linksOf(page: string) {
  const prose = readFileSync(page, "utf8").replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(page), target));
}

test("the page of steps is what their definitions say", () => {
  assert.fixture(readFileSync(stepDocsPath, "utf8"), stepDocs(), "run: npm run docs");
});

test("the page of flags is what the commands say", async () => {
  assert.fixture(
    readFileSync(flagDocsPath, "utf8"),
    await flagDocs(),
    "a flag or a command has changed, so run: npm run docs",
  );
});

test("every function is on the page about expressions", () => {
  const page = readFileSync(join(repository, "docs/expressions.md"), "utf8");
  assert.equal(
    builtInFunctions.filter(({ name }) => !page.includes(`!{${name.replace(/md5|sha1|sha512/, "sha256")}`)),
    [],
  );
});

test("every setting is on the page of settings", () => {
  const page = readFileSync(join(repository, "docs/settings.md"), "utf8");
  assert.equal(
    SETTINGS.filter((name) => !page.includes(`\`${name}\``)),
    [],
  );
});

test("every file that the architecture page names is there", () => {
  const page = readFileSync(join(repository, "docs/architecture.md"), "utf8");
  const files = ["src", "tests"].flatMap((folder) =>
    readdirSync(join(repository, folder), { recursive: true, encoding: "utf8" }).map(
      (name) => `/${folder}/${name.replaceAll("\\", "/")}`,
    ),
  );
  const named = [...page.matchAll(/`([\w/.-]+\.ts)`/g)].map(([, name]) => name);
  assert.ok(named.length);
  assert.equal(
    named.filter((name) => !files.some((file) => file.endsWith(`/${name}`))),
    [],
  );
});

test("every link leads to a file, and the README leads to every page", () => {
  assert.equal(
    [readme, ...pages].flatMap(linksOf).filter((path) => !existsSync(path)),
    [],
  );
  assert.equal(
    pages.filter((page) => !linksOf(readme).includes(page)),
    [],
  );
});

test("every link to a heading leads to one", () => {
  const prose = (page: string) => readFileSync(page, "utf8").replace(/^(`{3,})[\s\S]*?^\1$/gm, "");
  const anchorsOf = (page: string) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [readme, ...pages].flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)]
      .filter(([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor))
      .map(([link]) => `${page}: ${link}`),
  );
  assert.equal(broken, []);
});

test.run();
