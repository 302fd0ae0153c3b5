import { readdirSync, rmSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { LspClient } from "../../support/lsp.js";
import { project, spec } from "../../support/project.js";

const A = "specs/a.spec";
const shop = project({
  "env/default/default.properties": [
    "city = Oslo",
    "password = hunter2-long",
    "pin_secret = 42",
    "link = https://ann:hunter2-long@example.test",
    "database = postgres://ann:42@abc@db.test/shop",
    "indirect = https://ann:${password}@example.test",
    "stamp = !{touch}",
    "header.Authorization = Basic abc",
    "markup = ``` <b>[x](y)",
  ].join("\n"),
  "env/test/test.properties": "only_there = 1",
  "env/default/session.properties": "order = 17\naccess_token = from-a-server\n",
  "concepts/shop.cpt": '# Sign in as <user>\n* Print <user>\n\n# Pay\n* Print "paid"\n',
  "specs/other.spec": '# Other\ntags: smoke, orders\n## One\ntags: slow\n* Store "elsewhere" "1"\n',
  "resources/people.csv": "name,age\nAnn,3\n",
  "steps/steps.ts": `import { writeFileSync } from "node:fs";
import { defineFunction, step } from "specrun";
step("Greet <name>", { help: "Says hello." }, function () {});
step(/^I own (\\d+) "([^"]*)"$/, { example: '* Print "first"\\n* Given I own 3 "cats"' }, function () {});
step(/^I wait (?<seconds>\\d+) seconds\\.$/, function () {});
step(/^(?:a|b)+ tangle$/, function () {});
defineFunction("touch", () => { writeFileSync("touched", ""); return "x"; });
`,
});
let editor: LspClient;
test.before(async () => {
  editor = await LspClient.start(shop.dir, { env: { FROM_SHELL: "yes" } });
});
test.after(() => editor.stop());

const completions = async (marked: string, name = A) => (await editor.askAt("completion", name, marked)).items;
const inserts = async (marked: string, name = A) =>
  Object.fromEntries((await completions(marked, name)).map((item) => [item.label, item.textEdit.newText]));
const hover = async (marked: string, name = A) => (await editor.askAt("hover", name, marked))?.contents.value;
const range = (line: number, from: number, to: number) => ({
  start: { line, character: from },
  end: { line, character: to },
});

test("diagnostics follow the text as it is typed, and go when the file is closed", async () => {
  editor.open(A, spec('Asert status "200"', 'Print "open'));
  // An unknown step is held back while step code loads.
  const [unknown, unclosed] = await editor.diagnostics(A, (found) => found.length > 1);
  assert.match(unknown.message, 'Did you mean: * Assert status "200"');
  assert.equal([unknown.range, unknown.severity], [range(2, 0, 20), 1]);
  assert.equal(unclosed.range, range(3, 8, 13));

  const contentChanges = [
    { range: range(2, 3, 3), text: "s" },
    { range: range(3, 13, 13), text: '"' },
  ];
  editor.open(A, spec('Asert status "200"', 'Print "open'));
  await editor.diagnostics(A);
  editor.notify("textDocument/didChange", { textDocument: { uri: editor.uri(A), version: 2 }, contentChanges });
  await editor.diagnostics(A, (found) => !found.length);

  editor.open(A, spec("Nonsense"));
  await editor.diagnostics(A, (found) => found.length === 1);
  editor.close(A);
  await editor.diagnostics(A, (found) => !found.length);
});

test("a problem's replacement is a quick fix", async () => {
  editor.open(A, '# A\r\n|name|\r\n|-|\r\n|x|\r\n## One\r\n* Asert status "200"\r\n- Print "😀"\r\n* Print <nme>\r\n');
  const fixes = async (line: number) =>
    (await editor.ask("codeAction", A, { range: range(line, 0, 0), context: { diagnostics: [] } })).map(
      (action) => action.edit.changes[editor.uri(A)][0],
    );
  assert.equal(await fixes(5), [{ range: range(5, 0, 20), newText: '* Assert status "200"' }]);
  assert.equal(await fixes(6), [{ range: range(6, 0, 12), newText: '* Print "😀"' }]);
  assert.equal(await fixes(7), [{ range: range(7, 8, 13), newText: "<name>" }]);
  assert.equal(await fixes(4), []);
});

test("steps and concepts complete as snippets", async () => {
  const offered = await inserts(spec("‸"));
  assert.is(offered["Request <method> <url>"], 'Request "${1:method}" "${2:url}"');
  assert.is(offered["Sign in as <user>"], 'Sign in as "${1:user}"');
  assert.is(offered["Greet <name>"], 'Greet "${1:name}"');
  assert.match(offered["With headers <table>"], /^With headers\n.*\|\$\{1:name\}\|\$\{2:value\}\|$/s);
  assert.is(Object.keys(offered)[0], "Sign in as <user>");
  assert.is((await inserts("# A\n## One\n*‸")).Pay, " Pay");
  assert.equal((await completions(spec("When Req‸")))[0].textEdit.range, range(2, 7, 10));
  for (const elsewhere of ["# A\nSome prose ‸", "# A\n**bold ‸", spec('Print "in quotes ‸')])
    assert.equal(await completions(elsewhere), []);
});

test("arguments that are typed already are kept", async () => {
  const offered = await inserts(spec('Assert jsonpath "$.a" is ‸'));
  assert.is(
    offered["Assert jsonpath <path> is at least <number>"],
    'Assert jsonpath "\\$.a" is at least "${1:number}"',
  );
  assert.not(offered["Assert xpath <path> is <text>"]);
});

test("a finished step opens no list, and one that is completed in mid-line keeps its arguments once", async () => {
  for (const step of ["Print body‸", 'Assert status "200"‸', "Pay‸", "Pay ‸", 'Request "GET‸" "/a"'])
    assert.equal(await completions(spec(step)), [], step);
  assert.ok((await inserts(spec('Store "a" "b" ‸')))["Store <key> <value> in spec"]);
  const [{ textEdit }] = await completions(spec('Ass‸ert status "200" <!-- why -->'));
  assert.equal(textEdit, { range: range(2, 2, 21), newText: 'Assert status "200"' });
  const aboveBlock = await inserts(spec("With JSON bo‸", ' """', " {}", ' """'));
  assert.is(aboveBlock["With JSON body <json>"], "With JSON body");
  assert.ok((await inserts(spec("Assert every xp‸")))["Assert every xpath <path> is <text>"]);
});

test("a pattern is offered as its example, or as its plain words, or not at all", async () => {
  const offered = await inserts(spec("I‸"));
  assert.is(offered['I own 3 "cats"'], 'I own ${1:3} "${2:cats}"');
  assert.is(offered["I wait seconds seconds."], "I wait ${1:seconds} seconds.");
  assert.not(Object.keys(offered).some((label) => label.includes("tangle")));
});

test("every step that is offered is a known one", async () => {
  const texts = Object.values(await inserts(spec("‸"))).map((text: string) =>
    text.replace(/\$\{\d+:((?:\\.|[^}])*)\}/g, "$1").replace(/\\([$}\\])/g, "$1"),
  );
  editor.open(A, spec(...texts.filter((text) => !text.startsWith("I wait"))));
  // They stand in no useful order.
  const others = (await editor.diagnostics(A)).filter(({ message }) => !/For each|under its request/.test(message));
  assert.equal(others, []);
});

test("tags complete from all specs, without those on the line", async () => {
  assert.equal(await inserts("# A\ntags: smoke,‸"), { orders: " orders", slow: " slow" });
  assert.equal(Object.keys(await inserts("# A\ntags: smoke,\n  sl‸")), ["orders", "slow", "smoke"]);
});

test("values, functions and columns complete", async () => {
  const table = "# A\ntable: resources/people.csv\n## One\n";
  const values = await inserts(`${table}* Save status as "code"\n* Print "\${‸`);
  assert.equal(Object.keys(values).slice(0, 3), ["code", "name", "age"]);
  for (const name of ["city", "order", "elsewhere"]) assert.is(values[name], `${name}\\}`);
  assert.is(values["path[PATH]"], "path[${1:PATH}]\\}");
  assert.not(values.FROM_SHELL);
  assert.ok((await inserts(spec('Print "${FROM‸"'))).FROM_SHELL);
  const [inBraces] = await completions(spec('Print "${ci‸ty}"'));
  assert.equal(inBraces.textEdit.range, range(2, 11, 16));
  assert.equal(await completions(spec('Print "$${‸')), []);

  const functions = await inserts(spec('Print "!{‸}"'));
  assert.equal(
    [functions.uuid, functions.random, functions.touch],
    ["uuid\\}", "random:${1:LOW}:${2:HIGH}\\}", "touch\\}"],
  );
  assert.equal(await inserts(`${table}* Print <‸`), { name: "name>", age: "age>" });
  assert.equal(await inserts("# Log <what>\n* Print <‸>", "concepts/new.cpt"), { what: "what>" });
  editor.close("concepts/new.cpt");
});

test("hover explains steps, concepts and functions", async () => {
  assert.match(await hover(spec('Assert sta‸tus "200"')), /Assert status <code>.*Example/s);
  assert.match(await hover(spec('Gre‸et "Ann"')), /Says hello.*steps\/steps.ts:3/s);
  assert.match(await hover(spec("P‸ay")), /concepts\/shop.cpt:4.*\* Print "paid"/s);
  assert.match(await hover(spec('Print "!{base64:!{ut‸c-90m}}"')), "The time in UTC");
  assert.is(await hover(spec("Non‸sense")), undefined);
});

test("hover gives a value's source, and evaluates nothing", async () => {
  const about = (name: string) => hover(spec(`Print "\${‸${name}}"`));
  assert.match(await about("city"), /default.properties:1.*Oslo/s);
  assert.match(await about("order"), /session file.*17/s);
  assert.match(await about("FROM_SHELL"), /environment variable.*yes/s);
  assert.match(await about("elsewhere"), "specs/other.spec:5");
  assert.match(await about("only_there"), "only in the environment test");
  assert.match(await about("path[$.a]"), "JSONPath");
  assert.match(await about("markup"), "````text\n``` <b>[x](y)\n````");
  assert.match(await about("stamp"), "!{touch}");
  assert.not(shop.has("touched"));
  assert.match(await hover("# A\n|n|\n|-|\n|one|\n## One\n* Print <‸n>"), /column.*one/s);
});

test("no secret is in a hover or a diagnostic", async () => {
  for (const name of ["password", "pin_secret", "link", "database", "access_token", "header.Authorization"]) {
    const text = await hover(spec(`Print "\${‸${name}}"`));
    assert.match(text, "********");
    assert.not.match(text, /42|abc/);
  }
  assert.match(await hover(spec('Print "${‸indirect}"')), "ann:${password}@");
  editor.open(A, spec('Prnt "hunter2-long"'));
  assert.match((await editor.diagnostics(A))[0].message, 'Prnt "********"');
  assert.not.match(JSON.stringify(editor.received), /hunter2-long|from-a-server/);
});

test("go to definition finds concepts, step code, values and data files", async () => {
  const found = async (marked: string) =>
    (await editor.askAt("definition", A, marked)).map(({ uri, range }) => [uri, range.start.line]);
  assert.equal(await found(spec("P‸ay")), [[editor.uri("concepts/shop.cpt"), 3]]);
  assert.equal(await found(spec('Gr‸eet "Ann"')), [[editor.uri("steps/steps.ts"), 2]]);
  assert.equal(await found(spec('Print "$pass‸word"')), [[editor.uri("env/default/default.properties"), 1]]);
  assert.equal(await found(spec("Print <file:res‸ources/people.csv>")), [[editor.uri("resources/people.csv"), 0]]);
  assert.equal(await found(spec("Print <file:../‸outside>")), []);
  assert.equal(await found(spec('Pr‸int "built in"')), []);
});

test("the outline has the spec and its scenarios, or the concepts", async () => {
  editor.open(A, '# A\n## One\n* Print "1"\n##\n* Print "2"');
  const [top] = await editor.ask("documentSymbol", A);
  const lines = ({ name, range }) => [name, range.start.line, range.end.line];
  assert.equal([top, ...top.children].map(lines), [
    ["A", 0, 4],
    ["One", 1, 2],
    ["(no name)", 3, 4],
  ]);
  editor.open("concepts/shop.cpt");
  assert.equal((await editor.ask("documentSymbol", "concepts/shop.cpt")).map(lines), [
    ["Sign in as <user>", 0, 2],
    ["Pay", 3, 5],
  ]);
});

test("formatting keeps line ends, and leaves a file with errors alone", async () => {
  const formatted = (text: string) => {
    editor.open(A, text);
    return editor.ask("formatting", A, { options: { tabSize: 2, insertSpaces: true } });
  };
  const [edit] = await formatted('#A\r\n##One\r\n*Print "1"');
  assert.is(edit.newText, '# A\r\n\r\n## One\r\n\r\n* Print "1"\r\n');
  assert.equal(edit.range.end, { line: 2, character: 10 });
  assert.equal(await formatted(edit.newText), []);
  assert.equal(await formatted('#A\n##One\n*Print "1'), []);
});

test("each scenario has a lens that runs it", async () => {
  shop.write(A, '# A\n## Good\n* Print "${password}"\n## Bad\n* Assert value "1" is "2"\n');
  editor.open(A);
  const lenses = await editor.ask("codeLens", A);
  assert.equal(
    lenses.map(({ range, command }) => [range.start.line, command.title]),
    [
      [0, "Run spec"],
      [1, "Run scenario"],
      [3, "Run scenario"],
    ],
  );
  const [good, bad] = [await run(lenses[1]), await run(lenses[2])];
  assert.equal([good.exitCode, bad.exitCode], [0, 1]);
  assert.match(good.output, /\*{8}.*1 passed, 0 failed/s);
  const shown = editor.received.findLast(({ method }) => method === "window/showMessage");
  assert.match(shown.params.message, /^specs\/a.spec:5:1: error: .*\nScenarios: 0 passed, 1 failed/);
  function run({ command }) {
    return editor.request("workspace/executeCommand", command);
  }
});

test("Markdown is a spec among the specs, or if a scenario has a known step", async () => {
  editor.open("README.md", "# Shop\n## Install\n* Buy a computer\n");
  editor.open("specs/README.md", "# Notes\nOnly prose.\n");
  editor.open("specs/b.md", spec("Nonsense"));
  editor.open("more/c.md", spec("Pay", "Nonsense"));
  assert.is((await editor.diagnostics("specs/b.md")).length, 1);
  assert.is((await editor.diagnostics("more/c.md")).length, 1);
  assert.equal(await editor.diagnostics("specs/README.md"), []);
  assert.not(editor.published.has(editor.uri("README.md")));
  assert.is(await editor.ask("codeLens", "README.md"), null);
  assert.is(await editor.request("textDocument/codeLens", { textDocument: { uri: "untitled:Untitled-1" } }), null);
});

test("a concept counts as it is typed, saved or removed", async () => {
  editor.open(A, spec("Refund"));
  await editor.diagnostics(A, (found) => found.length === 1);
  editor.open("concepts/shop.cpt", "# Refund\n* Nonsense\n");
  await editor.diagnostics(A, (found) => !found.length);
  assert.match((await editor.diagnostics("concepts/shop.cpt"))[0].message, "No step matches: Nonsense");
  editor.close("concepts/shop.cpt");
  await editor.diagnostics(A, (found) => found.length === 1);
  shop.write("concepts/more.cpt", "# Refund\n* Pay\n");
  editor.changedOnDisk("concepts/more.cpt");
  await editor.diagnostics(A, (found) => !found.length);
  rmSync(shop.path("concepts/more.cpt"));
  editor.changedOnDisk("concepts/more.cpt");
  await editor.diagnostics(A, (found) => found.length === 1);
});

test("a data file counts once it is there", async () => {
  editor.open(A, spec("Print <file:resources/late.txt>"));
  await editor.diagnostics(A, (found) => found.length === 1);
  shop.write("resources/late.txt", "here");
  editor.changedOnDisk("resources/late.txt");
  await editor.diagnostics(A, (found) => !found.length);
});

test("every request is answered at every point of typing a file", async () => {
  const whole = `---\n# A <x>\ntags: a,\n|n|\n|-|\n|\0\ud800|\n## One\n* Print "\${n:-!{time+1d:%Y}}" <n> <!-- c -->\n"""\n#{1 +\n"""\n\`\`\`\n___\n* Pay\r`;
  for (const name of [A, "concepts/typed.cpt"]) {
    for (let length = 0; length <= whole.length; length++) {
      const marked = `${whole.slice(0, length)}‸`;
      await Promise.all([
        ...["completion", "hover", "definition", "references"].map((method) => editor.askAt(method, name, marked)),
        ...["documentSymbol", "codeLens", "formatting"].map((method) => editor.ask(method, name)),
        editor.ask("codeAction", name, { range: range(0, 0, 0), context: { diagnostics: [] } }),
        editor.ask("completion", name, { position: { line: 999, character: 999 } }),
      ]);
    }
    assert.ok((await editor.diagnostics(name)).length);
  }
  assert.not(editor.received.some(({ method, params }) => method === "window/logMessage" && params.type === 1));
  assert.equal(readdirSync(shop.path("specs")).sort(), ["a.spec", "other.spec"]);
});

test.run();
