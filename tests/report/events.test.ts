import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";
import { sample } from "./sample.js";

/** Throws unless every line is JSON. */
function eventsOf({ stdout }) {
  return stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("-m gives Gauge's events and nothing else", async () => {
  const own = await sample();
  const outcome = await own.run("specs/ -m -v -c 2 --reporter json", { env: { GITHUB_ACTIONS: "true" } });
  ends(outcome, 1);
  lacks(outcome, "hunter2", "\u001b", "\\ud800");
  const events = eventsOf(outcome);
  const order = events.flatMap(({ type }) => (type === "out" ? [] : type)).join(" ");
  assert.match(order, /^suiteStart (specStart (scenarioStart scenarioEnd )+specEnd ){3}suiteEnd$/);
  const end = (name) => events.findLast((event) => event.name === name);
  const file = own.path("specs/b.spec");
  const { result, ...fields } = end("Wrong name");
  assert.equal(fields, {
    type: "scenarioEnd",
    id: `${file}:4`,
    parentId: file,
    name: "Wrong name",
    filename: file,
    line: 4,
  });
  assert.equal([result.status, result.errors[0].filename, result.errors[0].lineNo], ["fail", "specs/b.cpt", "3"]);
  assert.match(result.errors[0].text, /^Assert jsonpath/);
  assert.equal(
    ["Flaky", "Not today", "Accounts", "Users"].map((name) => end(name).result.status),
    ["pass", "skip", "pass", "fail"],
  );
  assert.equal(end("Rows").result.table, { text: "|fruit|\n|---|\n|fig|", rowIndex: 1 });
  for (const message of ["hello there", totals(6, 2, 1), "Report: reports/result.json"])
    assert.ok(
      events.some((event) => event.type === "out" && event.message === message),
      message,
    );
});

test("-m has failed hooks, errors before the run, streams, and what step code writes", async () => {
  const own = project({
    "specs/a.spec": spec("Talk"),
    "specs/b.spec": '# B\n## Two\n* Print "##[error]x"\n',
    "specs/c.spec": "# Broken\n",
    "steps/steps.js": `console.log("loading");
step("Talk", () => { console.log("talking"); process.stdout.write("raw"); });
afterScenario(() => { throw new Error("scenario trouble"); });
afterSuite(() => { throw new Error("suite trouble"); });`,
  });
  const outcome = await own.run("specs/ -m -p");
  ends(outcome, 2, "loading", "talking", "raw");
  lacks(outcome, "##[");
  const events = eventsOf(outcome);
  assert.ok(events.some((event) => event.message === "##[error]x"));
  assert.equal(
    events.filter((event) => event.type === "specStart").map((event) => event.stream),
    [1, 2],
  );
  assert.match(
    events.find((event) => event.type === "scenarioEnd").result.afterHookFailure.message,
    "scenario trouble",
  );
  const { status, errors, afterHookFailure } = events.at(-1).result;
  assert.equal([status, errors[0].filename, afterHookFailure.text], ["fail", "specs/c.spec", "After Suite"]);

  const unopened = eventsOf(await own.run("-m --env nope"));
  assert.equal(
    unopened.map((event) => event.type),
    ["suiteStart", "out", "out", "suiteEnd"],
  );
});

test("in GitHub Actions each problem is an annotation, with its path from the checkout", async () => {
  const own = project({
    "api/specs/a,b.spec": scenarios(['Simulate response body: "50%"', 'Assert body is "x"'], ['Asert status "200"']),
  });
  const outcome = await own.run("specs/", { cwd: "api", env: { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: own.dir } });
  ends(outcome, 2, totals(0, 2));
  const commands = outcome.stdout.match(/^::.*/gm);
  assert.is(commands.length, 2);
  assert.match(commands[0], /^::error file=api\/specs\/a%2Cb\.spec,line=4,col=1,title=A%3A Case 1::.*50%25.*%0A/);
  assert.match(commands[1], /^::error file=api\/specs\/a%2Cb\.spec,line=6,col=1,.*::No step matches/);
  lacks(await own.run("specs/", { cwd: "api" }), "::error");
});

test("a flaky pass is a warning", async () => {
  const own = await sample();
  const outcome = await own.run("specs/a.spec -c 2", { env: { GITHUB_ACTIONS: "true" } });
  ends(outcome, 0, /^::warning file=specs\/a\.spec,line=\d+,col=1,title=Flaky%3A Accounts%3A Flaky::/m);
});

test("a server's text is never a workflow command", async () => {
  const body = "::notice::a\n  ::notice::b\r::notice::c\n\u200b:\u200b:notice::d\nx ##[notice]e\n%0A::notice::f";
  const server = await serve({ "/": (_, response) => void response.end(body) });
  const own = project({ "specs/a.spec": spec(`Request "GET" "${server.url}/"`, "Print body", 'Assert body is "x"') });
  const outcome = await own.run("specs/ -v --reporter json", { env: { GITHUB_ACTIONS: "true" } });
  for (const each of [outcome, await own.run("merge reports", { env: { GITHUB_ACTIONS: "true" } })]) {
    ends(each, 1, "\\::notice::a", "%250A::notice::f");
    lacks(each, "##[", "\r");
    assert.equal(each.output.replaceAll("\u200b", "").match(/^[ \t]*::\w+/gm), ["::error"]);
  }
});

test("nor is it in the other commands that show a response", async () => {
  const server = await serve({ "/": (_, response) => void response.end("::notice::a\nx ##[notice]b") });
  const paths = { "/": { get: { operationId: "home", responses: { 200: { description: "" } } } } };
  const own = project({
    "api.json": JSON.stringify({ openapi: "3.0.3", info: { title: "A", version: "1" }, paths }),
    "env/default/default.properties": `catalog = api.json\nbase_url = ${server.url}`,
  });
  for (const command of ["api run home", "api run-all"])
    ends(await own.run(command, { env: { GITHUB_ACTIONS: "true" } }), 0, "\n\\::notice::a\nx ##\\[notice]b");
  ends(await own.run("api run home"), 0, "\n::notice::a\nx ##[notice]b");
});

test.run();
