import { rmSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ExtensionClient, edited, stopServers } from "../../support/extension-client.js";
import { project, spec, until } from "../../support/project.js";
import { serve } from "../../support/server.js";

const server = await serve({ "/user": () => ({ name: "Bob", tags: ["a"] }), "/slow": () => undefined });
const A = "specs/a.spec";
const SPEC = `# Shop
tags: shop

|city|password|
|-|-|
|Oslo|hunter2-long|
|Rome|hunter3-long|

## By city
tags: smoke
* Request "GET" "/\${city}"
* Assert jsonpath "$.url" is "/Oslo"

## Wrong name
* Check the user
* Print "after"

## Waits
* Request "GET" "/first"
* Request "GET" "/slow"

___
* Request "DELETE" "/mess"
`;
const shop = project({
  "env/default/default.properties": `base_url = ${server.url}\n`,
  "env/test/test.properties": "a = 1\n",
  [A]: SPEC,
  "specs/user.cpt": '# Check the user\n* Request "GET" "/user"\n* Assert jsonpath "$.name" is "Ann"\n',
  "specs/README.md": "# Notes\n",
  "specs/more/b.spec":
    '# More\n## Shape\n* Request "GET" "/user"\n* Assert body = "{\\"name\\": \\"Bob\\", \\"tags\\": []}"\n',
  "specs/c.feature":
    'Feature: Pets\n  Scenario Outline: Is <n>\n    Then Assert value "<n>" is "1"\n    Examples:\n      | n |\n      | 1 |\n      | 2 |\n',
});
let editor: ExtensionClient;
test.before(async () => {
  editor = await ExtensionClient.start(shop.dir);
});
test.after(stopServers);

const marked = (name: string, ...lines: number[]) =>
  editor.lsp.diagnostics(name, (found) => String(found.map(({ range }) => range.start.line).sort()) === String(lines));

test("the tree has specs, scenarios and rows, with no secret, and only what changes is told again", async () => {
  editor.lsp.open("specs/c.feature");
  await editor.tests();
  assert.equal(
    editor.nodes().map(({ title, tags }) => `${title} [${tags}]`),
    [
      "Shop [shop]",
      "Shop > By city [shop,smoke]",
      "Shop > By city > row 1: city = Oslo, password = ******** [shop,smoke]",
      "Shop > By city > row 2: city = Rome, password = ******** [shop,smoke]",
      "Shop > Wrong name [shop]",
      "Shop > Waits [shop]",
      "More []",
      "More > Shape []",
      "Pets []",
      "Pets > Is <n> []",
      "Pets > Is <n> > row 1: n = 1 []",
      "Pets > Is <n> > row 2: n = 2 []",
    ],
  );
  assert.equal(
    [editor.environments, [...editor.specs.values()].map(({ group }) => group)],
    [
      ["default", "test"],
      ["", "more", ""],
    ],
  );
  const ids = editor.nodes().map(({ id }) => id);
  editor.lsp.open(A, `\n${SPEC}`);
  assert.equal(
    (await editor.tests()).changed.map(({ label }) => label),
    ["Shop"],
  );
  assert.equal(
    editor.nodes().map(({ id }) => id),
    ids,
  );
  editor.lsp.open(A);
});

test("rows run alone or together, in specs and in features", async () => {
  const rome = "Shop > By city > row 2: city = Rome, password = ********";
  const { verdicts, results, report } = await editor.run([rome, "Pets"]);
  assert.equal(verdicts, [
    `failed ${rome}`,
    "passed Pets > Is <n> > row 1: n = 1",
    "failed Pets > Is <n> > row 2: n = 2",
  ]);
  assert.equal(results[0].problems[0].compared, { expected: '"/Oslo"', actual: '"/Rome"' });
  assert.not(server.sent().includes("GET /Oslo"));
  assert.is(report, shop.path("reports/index.html"));
  assert.match(shop.read("reports/index.html"), "2 of 3 scenarios failed");
  const { expected, actual } = (await editor.run(["More"])).results[0].problems[0].compared;
  assert.equal([JSON.parse(expected).tags, JSON.parse(actual).tags], [[], ["a"]]);
});

test("a failure marks its concept and its call, keeps other results, and follows its line until that is changed", async () => {
  const [{ problems }] = (await editor.run(["Shop > Wrong name"])).results;
  assert.equal(problems[0].place, { uri: editor.lsp.uri(A), line: 14 });
  assert.match(problems[0].text, /"Bob", but "Ann".*specs\/user.cpt:3/s);
  const call = (await marked(A, 11, 14)).find(({ range }) => range.start.line === 14);
  assert.ok(call.range.end.character >= "* Check the user".length);
  assert.is(call.relatedInformation[0].location.uri, editor.lsp.uri("specs/user.cpt"));
  await marked("specs/user.cpt", 2);
  editor.lsp.open(A, `\n${SPEC}`);
  await marked(A, 12, 15);
  editor.lsp.open(A, SPEC.replace('is "/Oslo"', 'is "/${city}"'));
  await marked(A, 14);
  editor.lsp.open(A);
});

test("a run to a line sends nothing below it but the teardown, and is no pass", async () => {
  server.requests.length = 0;
  const { verdicts, response, report } = await editor.run({ uri: editor.lsp.uri(A), line: 18 });
  assert.equal([verdicts, report, server.sent()], [[], undefined, ["GET /first", "DELETE /mess"]]);
  assert.match((await editor.lsp.request("specrun/response", response)).label, /^GET .*\/first$/);
  // The check below it still fails, for all that is known.
  await editor.run({ uri: editor.lsp.uri(A), line: 10 });
  await marked(A, 11, 14);
  const refusal = await editor.run({ uri: editor.lsp.uri(A), line: 0 }).catch((error) => error.message);
  assert.match(refusal, "Put the cursor on a step");
});

test("a run that is cancelled tears down, and skips the rest", async () => {
  server.requests.length = 0;
  const { done, events, cancel } = await editor.start(["Shop > Waits", "More"]);
  await until(() => server.sent().includes("GET /slow"));
  cancel();
  assert.equal((await done).problems, []);
  assert.equal(server.sent(), ["GET /first", "GET /slow", "DELETE /mess"]);
  const ends = events().filter(({ problems }) => problems);
  assert.equal(
    ends.map(({ kind }) => kind),
    ["failed", "skipped"],
  );
});

test("a run for a debugger waits on loopback, and can be given up", async () => {
  const { done, events, cancel } = await editor.start(["More"], true);
  await until(() => events().some(({ kind }) => kind === "debugger"));
  assert.match(events().find(({ kind }) => kind === "debugger").address, /^ws:\/\/127\.0\.0\.1:\d+\//);
  const queued = await editor.start(["More"]);
  await until(() => queued.events().some(({ text }) => /Waiting for an earlier run/.test(text)));
  queued.cancel();
  await queued.done;
  cancel();
  await done;
  assert.not(events().some(({ kind }) => kind === "started"));
});

test("a spec that is added or removed comes and goes, and a mistake in it is an error", async () => {
  shop.write("specs/new.spec", spec("Nonsense"));
  editor.lsp.changedOnDisk("specs/new.spec");
  assert.equal((await editor.run(["A"])).verdicts, ["errored A > One"]);
  await marked("specs/new.spec", 2);
  rmSync(shop.path("specs/new.spec"));
  editor.lsp.changedOnDisk("specs/new.spec");
  assert.equal((await editor.tests()).removed, [editor.lsp.uri("specs/new.spec")]);
  await marked("specs/new.spec");
  assert.not.match(JSON.stringify(editor.lsp.received), /hunter\d/);
});

test("projects are found in subfolders, another tool's files are not, and errors outside tests are told", async () => {
  const repository = project({
    "features/a.feature": "Feature: Theirs\n  Scenario: One\n    Given I have 3 cucumbers\n",
    "test/api/env/default/default.properties": "a = 1\n",
    "test/api/specs/a.spec": spec('Print "x"'),
    "test/api/steps/hooks.js":
      'afterSpec(() => { throw new Error("spec trouble"); });\nafterSuite(() => { throw new Error("suite trouble"); });',
  });
  const own = await ExtensionClient.start(repository.dir);
  const { verdicts, problems } = await own.run(["A"]);
  assert.equal(
    own.nodes().map(({ title }) => title),
    ["A", "A > One"],
  );
  assert.equal(verdicts, ["passed A > One", "errored A"]);
  assert.match(problems[0].text, "suite trouble");
});

test("a spec that runs before and after the others keeps its failure, and a run to a line may end inside a loop", async () => {
  let calls = 0;
  const api = await serve({ "/flip": () => ++calls > 1, "/list": () => [1, 2] });
  const folder = project({
    "env/default/default.properties": `base_url = ${api.url}\n`,
    "specs/clear.spec":
      '# Clear\ntags: before-all, after-all\n## All\n* Request "GET" "/flip"\n* Assert body is "true"\n',
    [A]: spec(
      'Request "GET" "/list"',
      'For each jsonpath "$" as "n"',
      'Request "GET" "/${n}"',
      'Request "PUT" "/${n}"',
      "End for each",
    ),
  });
  const own = await ExtensionClient.start(folder.dir);
  own.lsp.open("specs/clear.spec");
  assert.equal((await own.run(["A"])).verdicts, ["failed Clear > All", "skipped A > One"]);
  await own.lsp.diagnostics("specs/clear.spec", (found) => found.length === 1);
  api.requests.length = 0;
  const { response } = await own.run({ uri: own.lsp.uri(A), line: 4 });
  assert.equal(api.sent(), ["GET /flip", "GET /list", "GET /1", "GET /2", "GET /flip"]);
  const check = { ...response, value: { part: "status", at: [] }, step: 'Assert status "200"' };
  assert.is((await own.lsp.request("specrun/addCheck", check)).line, 5);
});

test("an audit's findings are underlined until a quick fix has added their checks", async () => {
  const text = spec(`Request "GET" "${server.url}/user"`, 'Assert status "200"', "Print body");
  const folder = project({ [A]: text });
  const { lsp } = await ExtensionClient.start(folder.dir);
  lsp.open(A);
  const { summary } = await lsp.request("specrun/audit", { ids: [lsp.uri(A)], all: true });
  assert.match(summary, /^Audit: \d+ of \d+ changes noticed/);
  const about = (found, what: string) => found.some(({ message }) => message.includes(what));
  const [{ range }] = await lsp.diagnostics(A, (found) => about(found, "No check notices when $.name"));
  const fixed = async (title: string) => {
    lsp.open(A, text);
    const actions = await lsp.ask("codeAction", A, { range, context: { diagnostics: [] } });
    const [edit] = actions.find((action) => action.title.startsWith(title)).edit.changes[lsp.uri(A)];
    const next = edited(text, { line: edit.range.start.line, removedLines: 0, text: edit.newText });
    lsp.open(A, next);
    return next;
  };
  assert.match(await fixed('Add: Assert jsonpath "$.name"'), '"200"\n* Assert jsonpath "$.name" is "Bob"\n* Print');
  await lsp.diagnostics(A, (found) => !about(found, "$.name") && about(found, "$.tags"));
  folder.write(A, await fixed("Add all"));
  await lsp.diagnostics(A, (found) => !found.length);
  assert.match((await lsp.request("specrun/audit", { ids: [lsp.uri(A)], all: false })).summary, "(100%)");
});

test("in a workspace that is not trusted, the tree is there and nothing runs", async () => {
  const folder = project({
    [A]: spec(`Request "GET" "${server.url}/untrusted"`),
    "steps/a.js": 'require("node:fs").writeFileSync("ran", "");',
  });
  const own = await ExtensionClient.start(folder.dir, { trusted: false });
  own.lsp.open(A);
  for (const what of [["A"], { uri: own.lsp.uri(A), line: 2 }])
    assert.match(await own.run(what).catch((error) => error.message), "until you trust");
  const audit = own.lsp.request("specrun/audit", { ids: [own.lsp.uri(A)], all: true });
  assert.match(await audit.catch((error) => error.message), "until you trust");
  assert.equal(
    [await own.lsp.ask("codeLens", A), folder.has("ran"), server.sent().includes("GET /untrusted")],
    [[], false, false],
  );
});

test.run();
