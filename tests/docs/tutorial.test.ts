import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, type Outcome, project, repository, scenarios, totals } from "../support/project.js";
import { startBookshop } from "./bookshop.js";
import { blocksOf, page, shows } from "./page.js";

const { version } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
/** tests/real/package.test.ts packs and installs. */
const INSTALL = ["npm ci", "npm pack", `npm install --global specrun-${version}.tgz`];
const PASSWORD = "open-the-shop";

test("the tutorial works when it is followed from top to bottom", async () => {
  const made = project();
  const hosts = new Map<string, string>();
  const here = (text: string) =>
    text.replace(/localhost:(\d+)/g, (_, port) => hosts.get(port) ?? assert.unreachable(`nothing is at ${port}`) ?? "");
  let cwd = ".";
  let last: Outcome | undefined;
  let saved = "";

  async function type(line: string) {
    const [program, ...words] = line.split(" ");
    if (program === "cd") cwd = join(cwd, words[0]);
    else if (program === "node") hosts.set(words[1], await startBookshop(words[0]));
    else if (program !== "specrun") assert.ok(INSTALL.includes(line), line);
    else {
      last = await made.run(words.map(here), { cwd });
      ends(last, line.includes("wrong") ? 1 : 0);
      lacks(last, "warning", PASSWORD);
    }
  }

  for (const { above, language, content } of blocksOf(page("tutorial.md"))) {
    for (const [, from, to] of above.startsWith("Change ") ? above.matchAll(/`(\w+)` to `(\w+)`/g) : [])
      made.write(saved, made.read(saved).replace(from, to));
    if (language === "sh") for (const line of content.trim().split("\n")) await type(line);
    else if (language === "text") shows(last?.output ?? "", here(content));
    else {
      saved = join(cwd, above.match(/^Save this as `(.*)`:\n$/)?.[1] ?? assert.unreachable(above) ?? "");
      made.write(saved, here(content));
    }
  }
  assert.match(made.read(join(cwd, ".gitignore")), /^\.env$/m);

  const { steps } = (load(made.read(saved)) as { jobs: { test: { steps: { run?: string; env: object }[] } } }).jobs
    .test;
  const [install, { run = "", env }] = steps.filter((step) => step.run);
  assert.is(install.run, `npm install --global ./specrun-${version}.tgz`);
  for (const ignored of [".env", "env/default/session.properties"]) rmSync(made.path(join(cwd, ignored)));
  const job = run.split(" ").slice(1);
  ends(await made.run(job, { cwd }), 1, totals(5, 1), "has no value", "Set it in the file .env");
  const secrets = Object.fromEntries(Object.keys(env).map((name) => [name, PASSWORD]));
  ends(
    await made.run([...job, "-D", "report_request=true"], { cwd, env: secrets }),
    0,
    totals(6, 0),
    here("localhost:8081"),
  );
  assert.match(made.read(join(cwd, "reports/junit.xml")), "Ann signs in");
  assert.not.match(made.read(join(cwd, "reports/index.html")), PASSWORD);
});

test("the README's project, spec and audit are as it shows them", async () => {
  const readme = readFileSync(join(repository, "README.md"), "utf8");
  const blocks = blocksOf(readme);
  const first = (language: string) => blocks.find((block) => block.language === language)?.content ?? "";
  const host = await startBookshop();
  const made = project();
  assert.match(readme, INSTALL[2]);
  const commands = [...readme.matchAll(/^specrun (\S*my-tests.*|init .*)$/gm)];
  assert.is(commands.length, 2);
  for (const [, words] of commands) ends(await made.run(words.replace("localhost:8080", host)), 0);

  const run = (args: string) => made.run(args, { cwd: "my-tests" });
  made.write("my-tests/specs/books.spec", first("markdown"));
  shows((await run("audit specs/books.spec")).output, first("text"));
  ends(await run("audit specs/books.spec --fix"), 0);
  ends(await run("audit specs/books.spec --min-score 100"), 0, totals(1, 0));

  const get = 'Request "GET" "/books/1"';
  made.write(
    "my-tests/specs/mistakes.spec",
    scenarios(
      [get, 'Asert status "200"'],
      ['Request "GET" "/${bok}"'],
      [get, 'Assert jsonpath "$.nothing" is not "x"'],
    ),
  );
  const mistakes = await run("specs/mistakes.spec");
  ends(mistakes, 2, totals(0, 3));
  assert.is(mistakes.output.match(/mistakes\.spec:\d+:\d+: error/g)?.length, 3);
  assert.is(mistakes.output.match(/hint: /g)?.length, 3);

  made.write("my-tests/specs/doubt.spec", scenarios([get, 'Assert status "200"', 'With header "A": "b"']));
  ends(await run("specs/doubt.spec"), 1, totals(0, 1));
  ends(await run("specs/doubt.spec -D strict=false"), 0, "warning", totals(1, 0));
});

test.run();
