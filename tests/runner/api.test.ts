import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openWorkspace } from "../../src/app/workspace/workspace.js";
import { Mismatch } from "../../src/base/problems/failure.js";
import { startOf } from "../../src/base/problems/problem.js";
import { Response } from "../../src/http/response.js";
import { ResponseChecks } from "../../src/runner/execute/response-checks.js";
import { ends, type Project, project, repository, scenarios, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

/** Runs a program that calls run(), and gives its result. */
async function runFrom(user: Project, options: string) {
  const index = JSON.stringify(join(repository, "dist", "index.cjs"));
  const program = `const seen = []; require(${index}).run(${options}).then((result) => console.log(JSON.stringify({ ...result, seen })))`;
  return JSON.parse((await promisify(execFile)(process.execPath, ["-e", program], { cwd: user.dir })).stdout);
}

for (const event of ["runStart", "specStart", "scenarioStart", "scenarioEnd", "specEnd", "runEnd"])
  for (const kind of ["", "async "])
    test(`a listener whose ${kind}${event} throws stops neither the run, the other listeners nor the reports`, async () => {
      const user = project({ "specs/a.spec": scenarios(['Print "a"'], ['Print "b"']) });
      const listeners = `[{ ${kind}${event}() { throw new Error("broken") } }, { ${event}() { seen.push(1) } }]`;
      const result = await runFrom(user, `{ reporters: ["junit"], listeners: ${listeners} }`);
      assert.equal([result.exitCode, result.summary.passed], [0, 2]);
      assert.is(result.seen.length, event.startsWith("scenario") ? 2 : 1);
      assert.equal(
        result.problems.map(({ message }) => message),
        [`A listener failed in ${event}: broken`],
      );
      assert.match(user.read(result.reports[0]), "Case 2");
    });

test("run() warns of an option that it does not know", async () => {
  const result = await runFrom(project({ "specs/a.spec": spec('Print "a"') }), '{ environment: ["staging"] }');
  const [{ severity, message, hint }] = result.setupProblems;
  assert.equal([result.exitCode, severity, message], [0, "warning", 'run() has no option "environment"']);
  assert.match(hint, "environments");
});

test("this.signal aborts when a step's time is up, and the next step has a fresh one", async () => {
  const user = project({
    "specs/a.spec": scenarios(["Hang"], ["Look"]),
    "steps/a.js": `let first;
      step("Hang", function () { first = this.signal; return new Promise(() => {}); });
      step("Look", function () { this.print([first.aborted, this.signal.aborted].join()); });`,
  });
  ends(await user.run("specs -D test_timeout=1000"), 1, "true,false", totals(1, 1));
});

const OPENING = `step("Open <name>", function (name) {
  this.onEnd(() => { if (name === "bad") throw new Error("stuck"); this.print("closed " + name); });
});
step("Hang", function () {
  require("node:fs").writeFileSync("started", "");
  return new Promise((done) => this.signal.addEventListener("abort", done));
});`;

test("a scenario closes what it opened, last first, after a failure and its teardown", async () => {
  const steps = spec('Open "a"', 'Open "b"', 'To do "fail"');
  const user = project({ "specs/a.spec": `${steps}___\n* Open "c"\n`, "steps/a.js": OPENING });
  ends(await user.run(), 1, /closed c\s+closed b\s+closed a/);
});

test("a failure to close fails the scenario, and the rest is still closed", async () => {
  const user = project({ "specs/a.spec": spec('Open "a"', 'Open "bad"'), "steps/a.js": OPENING });
  ends(await user.run(), 1, "Closing what was opened failed: stuck", "closed a");
});

(process.platform === "win32" ? test.skip : test)("an interrupted scenario closes what it opened", async () => {
  const user = project({ "specs/a.spec": spec('Open "a"', "Hang"), "steps/a.js": OPENING });
  const { child, done } = user.start();
  await until(() => user.has("started"));
  child.kill("SIGINT");
  ends(await done, 130, "closed a");
});

for (const [options, code] of [
  ['{ kind: "check" }', 0],
  ['{ kind: "save" }', 0],
  ["{ repeats: true }", 0],
  ["{}", 1],
] as const)
  test(`a step with ${options} is ${code ? "not " : ""}polled`, async () => {
    let calls = 0;
    const { url } = await serve({ "/job": () => ++calls });
    const user = project({
      "specs/a.spec": spec('With retries "3" every "1ms"', `Request "GET" "${url}/job"`, "It is done"),
      "steps/a.ts": `import { Mismatch, step } from "specrun";
        step("It is done", ${options}, function () { if (this.response.text !== "3") throw new Mismatch("not yet"); });`,
    });
    ends(await user.run(), code);
  });

test("a kind that does not exist is refused", async () => {
  const user = project({ "specs/a.spec": spec("A"), "steps/a.js": 'step("A", { kind: "chek" }, () => {});' });
  ends(await user.run(), 2, '"chek" is not a kind of step', "check");
});

test("checks tried on another response leave no trace", async () => {
  const { scenario } = await openWorkspace({ cwd: project({ "specs/a.spec": "" }).dir });
  const checks = new ResponseChecks(scenario);
  scenario.http.last = Response.simulated("real");
  await checks.add(startOf("a.spec"), () => scenario.store("kept", scenario.response.text, "spec")).run();
  checks.add(startOf("a.spec"), async () => {
    if ((await scenario.value("kept")) !== "real") throw new Mismatch("changed");
  });
  const tryOn = (body) => scenario.withResponse(Response.simulated(body), () => checks.firstMismatch());
  assert.is((await tryOn("other"))?.message, "changed");
  assert.equal(
    [scenario.response.text, await scenario.value("kept"), scenario.spec.stored.values.get("kept")?.text],
    ["real", "real", "real"],
  );
  assert.is(await tryOn("real"), undefined);
});

test.run();
