import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

test("TypeScript, modules and CommonJS load with no build, each once, and get the scenario as `this`", async () => {
  const server = await serve();
  const outcome = await project({
    "package.json": '{"type": "module"}',
    "env/default/a.properties": `base_url = ${server.url}\ncolour = blue`,
    "steps/a.ts": `import { step, defineFunction, type Table } from "specrun";
      import { twice } from "./b.mjs";
      enum Kind { Order = "order" }
      defineFunction("twice", async (text: string) => twice(text));
      step(["Order <item>", "Buy <item>"], async function (item) {
        const response = await this.request("POST", "/" + Kind.Order, { json: { item }, query: { c: await this.value("colour") } });
        this.store("url", response.json<{ url: string }>().url);
      });
      step(/I have (\\d+) (apples|pears)( left)?/, function (n, fruit, left) { this.print([n, fruit, left ?? "none"].join("/")); });
      step("Sum <table>", function (table: Table) { this.print("sum " + table.records().reduce((sum, row) => sum + Number(row.n), 0)); });`,
    "steps/b.mjs":
      'import { step } from "specrun";\nexport const twice = (text) => text + text;\nstep("Print status", function () { this.print("mine " + this.response.status); });',
    "steps/c.cjs": 'require("specrun").step("Third", () => console.log("env", process.env.colour));',
    "step_impl/d.js": 'const path = require("node:path");\nstep("Post", (body) => gauge.message(path.basename(body)));',
    "specs/a.spec": spec(
      'Buy "!{twice:ab}"',
      'Assert jsonpath "$.body" contains "abab"',
      'Print "${url}"',
      "I have 3 pears",
      "Sum",
      " |n|",
      " |#{1 + 1}|",
      " |5|",
      "Print status",
      "Third",
      "Post",
      ' """',
      " a/block",
      ' """',
    ),
  }).run();
  ends(outcome, 0, "/order?c=blue", "3/pears/none", "sum 7", "mine 200", "env blue", /^\s+block$/m);
});

test("the eight hooks run in order, by their tags, around concepts' steps too", async () => {
  const outcome = await project({
    "steps/hooks.js": `const log = [];
      for (const name of ["Suite", "Spec", "Scenario", "Step"]) for (const when of ["before", "after"]) globalThis[when + name](async () => { log.push(when + name); });
      step("Note <what>", (what) => { log.push(what); });
      beforeScenario(() => log.push("both"), { tags: ["a", "B"] });
      beforeScenario(() => log.push("never"), { tags: ["a", "c"] });
      afterScenario((context, done) => { log.push(context.currentScenario.name + context.currentScenario.isFailed); done(); }, { tags: ["c", "b"], operator: "OR" });
      afterSuite(() => console.log(log.join(" ")));`,
    "specs/a.cpt": '# Concept\n* Note "inner"',
    "specs/a.spec": '# A\ntags: a\n## One\ntags: b\n* Concept\n___\n* Note "teardown"',
  }).run();
  ends(
    outcome,
    0,
    "beforeSuite beforeSpec beforeScenario both beforeStep inner afterStep beforeStep teardown afterStep afterScenario Onefalse afterSpec afterSuite",
  );
});

for (const [hook, passed, failed, skipped] of [
  ["beforeSuite", 0, 0, 1],
  ["afterSuite", 1, 0, 0],
  ["beforeSpec", 0, 0, 1],
  ["afterSpec", 1, 0, 0],
  ["beforeScenario", 0, 1, 0],
  ["afterScenario", 0, 1, 0],
  ["beforeStep", 0, 1, 0],
  ["afterStep", 0, 1, 0],
] as const) {
  test(`a failed ${hook} hook fails the run, and its after-hook still runs`, async () => {
    const code = `${hook}(() => { throw new Error("no database"); });\n${hook.replace("before", "after")}(() => console.log("cleaned"));`;
    const outcome = await project({ "steps/a.js": code, "specs/a.spec": spec('Print "stepped"') }).run();
    ends(
      outcome,
      1,
      `steps/a.js:1:1: error: The ${hook} hook failed: no database`,
      "cleaned",
      totals(passed, failed, skipped),
    );
    assert.is(outcome.output.includes("stepped"), hook.startsWith("after"));
  });
}

test("step code that goes wrong in any way fails its scenario, and the run goes on", async () => {
  const ways = {
    throws: '() => { throw new Error("outer", { cause: new Error("inner") }); }',
    "throws nothing": "() => { throw undefined; }",
    rejects: '() => { Promise.reject(new Error("forgotten")); }',
    "throws later": '() => new Promise(() => setTimeout(() => { throw new Error("from a timer"); }))',
    stalls: "() => new Promise(() => {})",
    loops: "() => { for (;;); }",
    "never calls done": "(done) => {}",
    exits: "() => { try { process.exit(0); } catch {} }",
  };
  const outcome = await project({
    "steps/a.js": Object.entries(ways)
      .map(([name, code]) => `step("It ${name}", ${code});`)
      .join("\n"),
    "specs/a.spec": scenarios(...Object.keys(ways).map((name) => [`It ${name}`]), ['Print "fine"']),
  }).run("specs/ -D test_timeout=1000");
  ends(
    outcome,
    1,
    totals(1, 8),
    /a.spec:3:1: error: outer[\s\S]*?caused by: inner\s+at steps\/a.js:1:\d+/,
    "forgotten",
    "from a timer",
    "did not finish within 1 s",
    "process.exit(0)",
  );
});

test("an error after its scenario has ended still fails the run", async () => {
  const code =
    'let blow;\nstep("Arm", () => { new Promise((_, reject) => { blow = reject; }); });\nafterSuite(() => blow(new Error("late")));';
  ends(await project({ "steps/a.js": code, "specs/a.spec": spec("Arm") }).run(), 1, "late");
});

test("step code cannot change the exit code as the process ends", async () => {
  for (const handler of ["process.exit(0)", "{ process.exitCode = 0; }"]) {
    ends(
      await project({ "steps/a.js": `process.on("exit", () => ${handler});`, "specs/a.spec": spec('To do "x"') }).run(),
      1,
    );
  }
});

test("a gauge-js file is a plain script, is loaded once, and finds Gauge's defaults", async () => {
  const outcome = await project({
    "steps/a.js":
      'var package = require("./b.js");\nstep("Count", function () { for (i = 0; i < 2; i++); console.log(i, package.name, process.env.gauge_reports_dir); });',
    "steps/b.js": 'exports.name = "b";\nstep("Other", () => {});',
    "steps/c.js": 'require("./a.js");',
    "specs/a.spec": spec("Count", "Other"),
  }).run();
  ends(outcome, 0, "2 b reports");
});

test("continueOnFailure goes on, and teardown runs after a failure", async () => {
  const outcome = await project({
    "steps/a.js": 'step("Stumble", { continueOnFailure: true }, () => { throw new Error("soft"); });',
    "specs/a.spec":
      '# A\n## One\n* Stumble\n* Print "went on"\n* Assert value "a" is "b"\n* Print "never"\n___\n* Print "cleaned"',
  }).run();
  ends(outcome, 1, "soft", "went on", "a.spec:5:1: error:", "cleaned");
  lacks(outcome, "never");
});

test("code that does not load, a step defined twice and a spec's fault are reported together, and nothing runs", async () => {
  const outcome = await project({
    "steps/a.ts": "const fine = 1;\nconst broken = (;\n",
    "steps/b.js": '\nrequire("not-installed");',
    "steps/c.js": 'step("Twin <a>", () => {});\nstep("Twin <b>", () => {});\nstep("No function");',
    "steps/d.js": "process.exit(0);",
    "specs/a.spec": scenarios(['Print "ran"'], ["Dance"]),
  }).run();
  ends(
    outcome,
    2,
    "steps/a.ts:2:1: error: The step code does not load",
    /steps\/b.js:2:1: error: .*not-installed/,
    /steps\/c.js:2:1: error: .*defined twice/,
    "steps/c.js:3:1: error:",
    "steps/d.js:1:1: error:",
    "a.spec:5:1: error:",
    totals(0, 0),
  );
});

test("what step code prints is masked, even in pieces or at load time", async () => {
  const code =
    'console.error("load", process.env.db_password);\nstep("Leak", () => { for (const char of process.env.db_password) process.stdout.write(char); });';
  const outcome = await project({
    "env/default/a.properties": "db_password = hunter2-long",
    "steps/a.js": code,
    "specs/a.spec": spec("Leak"),
  }).run();
  ends(outcome, 0, "load ********");
  lacks(outcome, "hunter2");
});

test("a Gauge project's own step folder is used, or ignored if its code is in another language", async () => {
  const specs = { "specs/a.spec": spec("Mine") };
  ends(
    await project({ ...specs, "manifest.json": '{"Language": "js"}', "tests/a.js": 'step("Mine", () => {});' }).run(),
    0,
  );
  const python = {
    "specs/a.spec": spec('Print "x"'),
    "env/default/a.properties": "STEP_IMPL_DIR = /opt/steps, step_impl",
    "step_impl/a.py": "",
  };
  ends(await project({ ...python, "manifest.json": '{"Language": "python"}' }).run(), 0);
  ends(await project(python).run(), 2, "no such folder");
});

test.run();
