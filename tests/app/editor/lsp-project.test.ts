import { test } from "uvu";
import * as assert from "uvu/assert";
import { type ClientOptions, LspClient } from "../../support/lsp.js";
import { ends, project, spec, until } from "../../support/project.js";

const A = "specs/a.spec";
const STEPS = "steps/steps.js";
const PROPERTIES = "env/default/default.properties";
const GREET = 'require("specrun").step("Greet", () => {});\n';

const started: LspClient[] = [];
async function edit(files: Record<string, string>, options?: ClientOptions) {
  const folder = project(files);
  const editor = await LspClient.start(folder.dir, options);
  started.push(editor);
  editor.open(A);
  return { folder, editor };
}
test.after.each(() => {
  for (const { child } of started.splice(0)) child.kill();
});

const labels = async (editor: LspClient, marked: string) =>
  (await editor.askAt("completion", A, marked)).items.map((item) => item.label);

function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("step code that throws, exits, prints or dies is reported, and is loaded again when it changes", async () => {
  const { folder, editor } = await edit({ [A]: spec("Greet"), [STEPS]: "" });
  assert.is((await editor.diagnostics(A))[0].severity, 1);
  const cases: [string, RegExp, number][] = [
    ['\nthrow new Error("boom");', /does not load: boom/, 1],
    ["\n\nlet = = ;", /does not load: .*Unexpected/, 2],
    ["process.exit(3);", /process.exit\(3\)/, 0],
    ['process.kill(process.pid, "SIGKILL");', /ended the process/, 0],
  ];
  for (const [code, message, line] of cases) {
    folder.write(STEPS, code);
    editor.changedOnDisk(STEPS);
    const [problem] = await editor.diagnostics(STEPS, (found) => message.test(found[0]?.message));
    assert.is(problem.range.start.line, line);
    await editor.diagnostics(A, ([unknown]) => unknown.severity === 2);
  }
  folder.write(
    STEPS,
    `console.log("hi"); require("fs").writeSync(1, "junk\\r\\n\\r\\n"); setInterval(() => {}, 9); ${GREET}`,
  );
  editor.changedOnDisk(STEPS);
  await editor.diagnostics(A, (found) => !found.length);
  await editor.diagnostics(STEPS, (found) => !found.length);
  assert.is(await editor.stop(), 0);
});

test("step code that loops holds nothing up for good, and does not outlive the server", async () => {
  const loop = 'require("fs").writeFileSync("pid", String(process.pid)); for (;;);';
  const { folder, editor } = await edit({ [A]: spec("Greet"), [STEPS]: loop });
  assert.ok((await labels(editor, spec("‸"))).includes("Print <text>"));
  await until(() => folder.has("pid") && folder.read("pid"));
  await editor.stop();
  await until(() => !isRunning(Number(folder.read("pid"))));
});

test("step code that loops is reported", async () => {
  const { editor } = await edit({ [A]: spec("Greet"), [STEPS]: "for (;;);" });
  assert.match((await editor.diagnostics(STEPS))[0].message, /did not finish within|took longer than/);
});

test("in an untrusted workspace no step code is loaded and nothing is run", async () => {
  const { folder, editor } = await edit(
    { [A]: spec("Greet"), [STEPS]: `require("fs").writeFileSync("loaded", ""); ${GREET}` },
    { initializationOptions: { trusted: false } },
  );
  const [unknown] = await editor.diagnostics(A);
  assert.is(unknown.severity, 2);
  assert.match(unknown.message, "once you trust the workspace");
  assert.equal(await editor.ask("codeLens", A), []);
  assert.is(
    await editor.request("workspace/executeCommand", { command: "specrun.run", arguments: [editor.uri(A)] }),
    null,
  );
  assert.ok((await labels(editor, spec("‸"))).includes("Print <text>"));
  assert.not(folder.has("loaded"));
});

test("broken properties are reported, and the rest still works", async () => {
  const { folder, editor } = await edit({
    [A]: spec("Greet"),
    [STEPS]: GREET,
    [PROPERTIES]: "a = 1\npath = C:\\users",
  });
  const [problem] = await editor.diagnostics(PROPERTIES);
  assert.equal([problem.range.start.line, problem.severity], [1, 1]);
  assert.ok((await labels(editor, spec("‸"))).includes("Greet"));

  folder.write(PROPERTIES, "allow_multiline_step = perhaps");
  editor.changedOnDisk(PROPERTIES);
  await editor.diagnostics(A, (found) => found.some(({ message }) => message.includes("allow_multiline_step")));
  folder.write(PROPERTIES, "mended = 1");
  folder.write("manifest.json", "{");
  editor.changedOnDisk(PROPERTIES, "manifest.json");
  assert.match((await editor.diagnostics("manifest.json"))[0].message, "not valid JSON");
  folder.write("manifest.json", "{}");
  editor.changedOnDisk("manifest.json");
  assert.ok((await labels(editor, spec('Print "${‸}"'))).includes("mended"));
  await editor.diagnostics(PROPERTIES, (found) => !found.length);
});

test("the chosen environment gives the values", async () => {
  const { editor } = await edit(
    { [A]: "", [PROPERTIES]: "city = Oslo", "env/test.properties": "city = Bergen" },
    { initializationOptions: { environments: ["test"] } },
  );
  assert.match((await editor.askAt("hover", A, spec('Print "${ci‸ty}"'))).contents.value, "Bergen");
});

test("a dialect's steps complete once it is on", async () => {
  const step = "I save <value> as <key>";
  const { folder, editor } = await edit({ [A]: spec('Given I save "Ann" as "NAME"'), [PROPERTIES]: "" });
  assert.match((await editor.diagnostics(A))[0].message, "the dialect godog, which is off");
  assert.not((await labels(editor, spec("Given I sa‸"))).includes(step));
  folder.write(PROPERTIES, "dialects = godog, cucumber-api, bdd-for-all, heat, pytest-dsl");
  editor.changedOnDisk(PROPERTIES);
  assert.ok((await labels(editor, spec("Given I sa‸"))).includes(step));
  assert.is((await labels(editor, spec('Given I save "Ann" as "NAME"', 'Print "${‸}"')))[0], "NAME");
});

test("a step completes with a block where its example has one", async () => {
  const { editor } = await edit({
    [A]: "",
    [PROPERTIES]: "dialects = pytest-dsl",
    [STEPS]: `require("specrun").step("Mail <to> <text>", { example: 'Mail "Ann"\\n"""\\nHi\\n"""' }, () => {});`,
  });
  const { items } = await editor.askAt("completion", A, spec("‸"));
  const inserted = (label: string) => items.find((item) => item.label === label).textEdit.newText;
  assert.is(inserted("HTTP request <yaml>"), 'HTTP request\n   """\n   ${1:yaml}\n   """');
  assert.is(inserted("Mail <to> <text>"), 'Mail "${1:to}"\n   """\n   ${2:text}\n   """');
  assert.is(inserted("Print <text>"), 'Print "${1:text}"');
});

test("endpoints complete, and follow the catalog", async () => {
  const api = (name: string) =>
    JSON.stringify({
      openapi: "3.0.3",
      info: { title: "Shop", version: "1" },
      paths: { "/a": { get: { operationId: name, summary: "All of them", responses: { 200: { description: "" } } } } },
    });
  const { folder, editor } = await edit({ [A]: "", [PROPERTIES]: "catalog = api.json", "api.json": api("listUsers") });
  const inserts = async (marked: string) =>
    (await editor.askAt("completion", A, spec(marked))).items.map((item) => item.textEdit.newText);
  assert.equal(await inserts('Call endpoint "li‸"'), ["listUsers"]);
  folder.write("api.json", api("listOrders"));
  editor.changedOnDisk("api.json");
  assert.equal(await inserts('When call endpoint "‸'), ['listOrders"']);
});

test("among thousands of values, the typed letters narrow the list", async () => {
  const many = Array.from({ length: 2000 }, (_, at) => `Store "id_${at}" "1"`);
  const { editor } = await edit({ [A]: spec(...many) });
  const all = await editor.askAt("completion", A, spec(...many, 'Print "${i‸}"'));
  assert.ok(all.isIncomplete && all.items.length < 400);
  assert.ok((await labels(editor, spec(...many, 'Print "${id_7‸}"'))).includes("id_7"));
  editor.open(A, spec(...many, 'Store "latest" "1"', ""));
  await editor.diagnostics(A);
  assert.is((await labels(editor, spec(...many, 'Store "latest" "1"', 'Print "${‸}"')))[0], "latest");
});

test("an editor that can do little gets plain text, and the server watches the files itself", async () => {
  const { folder, editor } = await edit({ [A]: spec("Greet", "Pay") }, { capabilities: {}, args: [] });
  await editor.diagnostics(A, (found) => found.length === 2);
  folder.write("concepts/a.cpt", '# Pay\n* Print "paid"');
  await editor.diagnostics(A, (found) => found.length === 1);
  folder.write(STEPS, GREET);
  await editor.diagnostics(A, (found) => !found.length);

  const { items } = await editor.askAt("completion", A, spec("Wai‸"));
  assert.is(items.find(({ label }) => label === "Wait <duration>").textEdit.newText, 'Wait "duration"');
  assert.is((await editor.askAt("hover", A, spec("P‸ay"))).contents.kind, "plaintext");
  assert.is((await editor.ask("documentSymbol", A))[1].containerName, "A");
});

test("the server ends when the editor goes, and takes the flags that editors pass", async () => {
  const { folder, editor } = await edit({ [A]: "" }, { args: ["--stdio", `--clientProcessId=${process.pid}`] });
  editor.child.stdin.end();
  assert.is(await editor.exited, 1);
  ends(await folder.run("lsp --describe-step-code"), 2, "Only the language server itself");
});

test.run();
