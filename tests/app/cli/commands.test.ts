import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

test("a failure shows its place, source line, diff, request, response and hint, and a response stays text", async () => {
  const server = await serve({
    "/user": (_, response) => void response.end('{"name": "Bob", "note": "\u009b2J"}\r\n'),
  });
  const files = project({
    "specs/a.spec": spec(
      `Request "GET" "${server.url}/user"`,
      'Print "\u001b[31mred"',
      'Assert body = "{\\"name\\": \\"Ann\\"}"',
    ),
  });
  const outcome = await files.run("specs/ -v");
  ends(outcome, 1);
  assert.snapshot(
    outcome.stdout.replaceAll(server.url, "URL").replace(/Time: .*| \([\d.]+ m?s\)/g, ""),
    String.raw`# A  specs/a.spec
  ✗ One
      ✓ Request "GET" "URL/user"
      ✓ Print "\x1b[31mred"
        \x1b[31mred
      ✗ Assert body = "{\"name\": \"Ann\"}"

specs/a.spec:5:1: error: The body is {"name":"Bob","note":"\x9b2J"}, but {"name":"Ann"} was expected
    5 | * Assert body = "{\"name\": \"Ann\"}"
    - expected + actual
     {
    -  "name": "Ann"
    +  "name": "Bob",
    +  "note": "\x9b2J"
     }
    > GET URL/user
    < 200 OK
    < {"name": "Bob", "note": "\x9b2J"}
    hint: If the response is right, change the expected value.


Scenarios: 0 passed, 1 failed, 0 skipped

`
      .replaceAll("\\u2717", "✗")
      .replaceAll("\\u2713", "✓"),
  );
});

test("check binds every step, and sends nothing", async () => {
  const server = await serve();
  const files = project({ "specs/a.spec": spec(`Request "GET" "${server.url}"`) });
  ends(await files.run("validate"), 0, "Checked 1 scenario in 1 spec: 0 errors");
  files.write("specs/b.spec", spec("Dance", "Sing"));
  ends(await files.run("check specs/"), 2, "b.spec:3:1", "b.spec:4:1", "2 errors");
  assert.equal(server.sent(), []);
});

test("list needs no step code, and lists what it can read of a project with errors", async () => {
  const files = project({
    "steps/a.js": "throw 1;",
    "specs/a.spec": "# Shop\ntags: b, a\n## Pay\ntags: a\n* Dance\n",
    "specs/b.spec": '# Broken\n## Open\n* Say "x\n',
  });
  const outcome = await files.run("list --specs --scenarios --tags");
  assert.equal([outcome.code, outcome.stdout], [2, "[specs]\nBroken\nShop\n[scenarios]\nOpen\nPay\n[tags]\na\nb\n"]);
  assert.match(outcome.stderr, "specs/b.spec:3:7: error:");
  ends(await files.run("list specs/a.spec"), 0, "Pay  specs/a.spec:3");
});

test("steps shows help for built-in and own steps and concepts, narrowed by words", async () => {
  const files = project({
    "steps/a.js": 'step("Bake <cake>", { help: "Heats a cookie." }, () => {});',
    "specs/a.cpt": '# Eat a cookie\n* Print "x"',
  });
  const outcome = await files.run("steps COOKIE");
  ends(outcome, 0, "With cookie <name>: <value>", "Bake <cake>", "Eat a cookie", "specs/a.cpt:1");
  lacks(outcome, "Assert status");
  ends(await files.run("steps nothing-like-it"), 2, "No step has the words");
});

test("steps shows each subject and check once, and list --steps keeps every combination", async () => {
  const files = project({ "specs/a.spec": spec('Print "x"') });
  const [all, both, upload, date, list] = await Promise.all(
    ["steps", "steps header contains", "steps upload", "steps date", "list --steps"].map((args) => files.run(args)),
  );
  ends(all, 0, "Assert SUBJECT CHECK", "Save SUBJECT as <key>", "\n  xpath <path>\n", "\n  has length <count>\n");
  assert.is(all.stdout.split("starts with <text>").length, 2);
  assert.ok(all.stdout.split("\n").length < 500);
  ends(both, 0, "Assert header <name> contains <text>");
  ends(upload, 0, "With file <field>: <path>");
  ends(date, 0, "is before <time>", '* Assert jsonpath "$.created" is before', "Not for status");
  ends(list, 0, "\nAssert xpath <path> starts with <text>\n", "\nSave header <name> as <key> in spec\n");
});

test("format tidies specs and concepts, keeps their encoding, and leaves documents and broken files alone", async () => {
  const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const untouched = { "specs/README.md": "#About\n\n\n", "specs/bad.spec": '#A\n##B\n*Print "open' };
  const files = project({
    ...untouched,
    "specs/a.spec": saved(
      'É\n=\nTAGS:a ,b\nprose  \n\n\n##One\n*With query\n|name|value|\n|:-|--|\n|名前|a\\|b|\n*Print\n """\n  x\n """',
    ),
    "concepts/a.cpt": '#Go\n  *Print "x"',
  });
  ends(await files.run("format --check specs/a.spec"), 1, "Would format specs/a.spec");
  ends(await files.run("format"), 2, "bad.spec:3:8: error:", "2 files changed");
  const tidy =
    '# É\ntags: a, b\nprose  \n\n## One\n\n* With query\n   | name | value |\n   |:-----|-------|\n   | 名前 | a\\|b  |\n* Print\n """\n  x\n """\n';
  assert.is(readFileSync(files.path("specs/a.spec"), "utf16le"), saved(tidy).toString("utf16le"));
  assert.is(files.read("concepts/a.cpt"), '# Go\n\n* Print "x"\n');
  for (const [name, text] of Object.entries(untouched)) assert.is(files.read(name), text);
  ends(await files.run("format --check specs/a.spec concepts"), 0);
});

test("init makes a project that passes and is tidy, and overwrites nothing", async () => {
  const files = project({ "new/.gitignore": "mine\n" });
  ends(
    await files.run("init new"),
    0,
    "Kept    new/.gitignore",
    "Add .env, session.properties and reports/",
    "specrun new/specs/",
  );
  assert.is(files.read("new/.gitignore"), "mine\n");
  ends(await files.run("new/specs/"), 0, totals(1, 0));
  ends(await files.run("format --check new/specs"), 0);
});

test("every command's help has an example", async () => {
  const overview = await project().run("--help");
  const names = [
    ...overview.stdout
      .split("Commands:")[1]
      .split("\n\n")[0]
      .matchAll(/^ {2}(\w+)/gm),
  ].map((match) => match[1]);
  assert.equal(names.toSorted(), [
    "api",
    "audit",
    "check",
    "format",
    "import",
    "init",
    "list",
    "lsp",
    "merge",
    "run",
    "steps",
  ]);
  for (const name of names) ends(await project().run([name, "--help"]), 0, /Example:\n {2}.*specrun /);
});

test.run();
