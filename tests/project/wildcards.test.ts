import { symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec, totals } from "../support/project.js";

const SPECS = ["a.spec", "ab.spec", "b (1) [old].spec", "c.md", "deep/a.spec", "deep/er/smoke/d.spec"];

function suite() {
  return project({
    ...Object.fromEntries(SPECS.map((name) => [`shop/specs/${name}`, spec('Print "${town}"')])),
    "shop/specs/.hidden.spec": "",
    "shop/specs/README.md": "Only words.\n",
    "shop/specs/words.cpt": '# Greet\n* Print "hello"\n',
    "shop/env/default/a.properties": "town = Oslo\n",
  });
}

for (const [pattern, chosen] of Object.entries({
  "shop/specs/*.spec": SPECS.slice(0, 3),
  "shop\\specs\\?.spec": ["a.spec"],
  "shop/specs/* (1) [old].spec": ["b (1) [old].spec"],
  "shop/specs/*": SPECS,
  "shop/specs/d*/": SPECS.slice(4),
  "shop/**/a.spec": ["a.spec", "deep/a.spec"],
  "**/smoke/*.spec": ["deep/er/smoke/d.spec"],
  "s*/specs/*.md": ["c.md"],
}))
  test(`${pattern} chooses ${chosen.join(", ")}`, async () => {
    const files = suite();
    symlinkSync(files.path("shop/specs/deep"), files.path("shop/specs/deep/loop"), "junction");
    ends(await files.run([pattern, "--reporter", "json"]), 0, "Oslo");
    assert.equal(
      JSON.parse(files.read("shop/reports/result.json")).specs.map(({ path }: { path: string }) => path),
      chosen.map((name) => `specs/${name}`),
    );
  });

test("a pattern that matches no spec is an error, also beside one that does", async () => {
  for (const pattern of ["shop/specs/z*.spec", "shop/specs/*.cpt", "shop/none/*.spec"])
    ends(await suite().run(["shop/specs/a.spec", pattern, "--allow-empty"]), 2, `No spec matches ${pattern}`);
});

test("--repeat matches the pattern anew", async () => {
  const files = suite();
  ends(await files.run("shop/specs/a*.spec"), 0, totals(2, 0));
  files.write("shop/specs/ac.spec", spec('Print "x"'));
  ends(await files.run("--repeat", { cwd: "shop" }), 0, totals(3, 0));
});

test("merge takes a pattern for files or for folders", async () => {
  const files = suite();
  for (const part of [1, 2]) {
    ends(await files.run(`shop/specs --shard ${part}/2 --reporter json`), 0);
    for (const name of [`out/part-${part}/result.json`, `shard-${part}.json`])
      files.write(name, files.read("shop/reports/result.json"));
    files.write(`out/part-${part}/other.json`, "{}");
  }
  for (const pattern of ["out/part-*", "out/*/result.json", "shard-?.json"])
    ends(await files.run(["merge", pattern]), 0, totals(SPECS.length, 0));
  ends(await files.run("merge none-*"), 2, "There is no result.json in none-*");
});

test.run();
