// One tester's day in a real VS Code. Each test goes on from where the one before has left off.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, ends, project, spec, until } from "../support/project.js";
import { api, FILES, MARKUP, OLD_SPECRUN } from "./vscode-project.js";
import { code, dialog, inEditor, only, openWindow, own, picture, server } from "./vscode-window.js";

inEditor("with no Node, a new project goes from an address to five checks that pass, by clicks alone", async () => {
  await server.install();
  await openWindow(await server.start(join(server.home, "no programs")));
  await code.command("specrun: Start a new project");
  await code.choose("In a new folder");
  await code.answer("what will you test", `${api.url}/books/1`);
  await dialog("Yes, I trust");
  await code.shows(".gettingStartedContainer", /Send a request/);
  await code.lens(/Run.to.here/);
  const view = await code.webview(".choose");
  const check = async (value: string, step: string) => {
    await view.locator(".choose", { hasText: value }).first().click();
    await view.locator(".offer", { hasText: step }).click();
    await view.locator(".note", { hasText: "Added on line" }).waitFor();
  };
  await check("12.5", '= "12.5"');
  await check("1041", 'type "integer"');
  await check("2 items", 'has length "2"');
  await check(String(new Date().getUTCFullYear()), 'has format "date-time"');
  await check("The Salt Road", 'is "The Salt Road"');
  await code.lens(/Run.scenario/);
  await code.page
    .locator(".margin-view-overlays .codicon-testing-passed-icon, .glyph-margin-widgets .codicon-testing-passed-icon")
    .first()
    .waitFor();
  assert.match(
    server.read("api-tests/specs/first.spec"),
    /\* Assert status "200"\n.*"\$\.price" = "12\.5"\n.*"\$\.id" type.*\n.*"\$\.reviews" has.*\n.*"\$\.updatedAt" has.*\n.*"\$\.title" is "The Salt Road"\n$/,
  );
  await code.shows(".codelens-decoration a", /200 OK · [\d.]+ m?s/);
  await view.locator(".choose", { hasText: "1042" }).waitFor();
  await code.command("Testing: Focus on Test Explorer View");
  await code.unfold("My first spec");
  await view.locator(".choose", { hasText: "Mira" }).click();
  await view.locator(".offer").first().waitFor();
  await picture("response", true);

  await view.fill("input", "night");
  await code.sees(async () => (await view.locator(".row .name").allTextContents()).join(), "$,reviews,0,text");
  await view.click("text=Copy as curl");
  await code.sees(() => code.page.evaluate("navigator.clipboard.readText()"), /^curl .*\/books\/1'/);
});

inEditor("ordinary typing leaves right lines", async () => {
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(own(name)), { recursive: true });
    writeFileSync(own(name), text);
  }
  await code.tested(/shop\.spec/);
  await only("specs/typed.spec");
  const { keys } = code;
  const accept = async (typed: string, label: string, key = "Enter") => {
    await code.type(typed);
    await code.suggests(label);
    await keys.press(key);
  };
  const finish = async (typed: string) => {
    await code.type(typed);
    await code.noSuggestion();
    await keys.press("Enter");
  };
  await keys.press("Control+End");
  await accept("* With JSON b", "With JSON body <json>");
  await code.type('{"a": 1}');
  await keys.press("Tab");
  await finish("");
  await accept("* Req", "Request <method> <url>");
  await accept("G", "GET", "Tab");
  await accept("/sh", "/shelves");
  await finish("");
  await accept('* Assert jsonpath "$.i', "$.isbn");
  await finish(" exists");
  await accept('* Print "${custo', "customer");
  await finish('!"');
  await finish("* Print body");
  await accept("* Assert stat", "Assert status <code>");
  await finish("200");
  for (const line of ['* Print "x" <!-- by hand -->', '* Store "a" "b"', '"""']) await finish(line);
  await code.holds(
    "typed.spec",
    /\n\* With JSON body\n +"""\n +\{"a": 1\}\n +"""\n\* Request "GET" "\/shelves"\n\* Assert jsonpath "\$\.isbn" exists\n\* Print "\$\{customer\}!"\n\* Print body\n\* Assert status "200"\n\* Print "x" <!-- by hand -->\n\* Store "a" "b"\n"""\n$/,
  );
  await keys.press("Control+A");
  await finish('# Typed\n## One\n* Assert status "200"');
  await code.goToLine(3);
  for (let at = 0; at < 5; at++) await keys.press("ArrowRight");
  await keys.press("Control+Space");
  await accept("", "Assert status <code>");
  await keys.press("Control+End");
  await code.type('* Print "${custmer}"');
  await code.problems("Warnings: 1");
  await keys.press("Control+.");
  await code.shows(".action-widget .monaco-list-row.focused", /Change to/);
  await keys.press("Enter");
  await code.holds("typed.spec", '# Typed\n## One\n* Assert status "200"\n* Print "${customer}"');
  await code.command("View: Revert and Close Editor");
});

inEditor("a failure in a concept marks both lines and has a diff, and other runs leave it there", async () => {
  await only("specs/shop.spec");
  await code.lens(/Run.spec/);
  await code.problems("Errors: 2");
  await code.unfold("Shop");
  await code.tested(/Wrong title \(Failed\)/);
  await code.sees(async () => (await code.page.locator(".squiggly-error").first().boundingBox())?.width > 150, true);
  await code.page.locator(".test-error-content-widget, .test-message-inline-content").first().click();
  await code.shows(".monaco-diff-editor .view-line", /"Salt"[\s\S]*"The Salt Road"/);
  await picture("failure");
  await code.keys.press("Escape");

  api.requests.length = 0;
  await code.command("specrun: Run by tag");
  await code.choose("smoke");
  await code.sees(() => api.requests.map(({ url }) => url).join(), "/Oslo?for=Ann,/Rome?for=Ann");
  await code.page.locator(".statusbar-item", { hasText: "specrun: default" }).waitFor();
  await code.open(own("specs/shop.cpt"));
  await code.problems("Errors: 2");
  await code.unfold("Cities");
  await code.tested(/row 2: city = Rome \(Passed\)/);
  await code.tested(/Own step \(Passed\)/);

  await code.command("specrun: Open the report");
  const report = await code.webview("html[data-ready]");
  assert.is(await report.textContent("h1"), "All 2 scenarios passed");
  api.requests.length = 0;
  await code.command("Test: Rerun Failed Tests");
  await code.sees(() => api.sent().join(), "GET /books/1");
  await (await code.webview(".failure-list")).click(".failure-list a");
  await code.webview(".back");
  await picture("report");
});

inEditor("the environment is chosen in the status bar, and a continuous run follows each save", async () => {
  await only("specs/shop.spec");
  await code.page.click(".statusbar-item >> text=specrun: default");
  await code.choose("staging");
  await code.page.locator(".statusbar-item", { hasText: "specrun: staging" }).waitFor();
  const row = code.page.locator(".test-explorer .monaco-list-row", { hasText: "Shop" }).first();
  await row.hover();
  await row.locator("[aria-label*='Continuous Run']").click();
  await code.open(own("specs/shop.spec"));
  await code.goToLine(3);
  await code.keys.press("Shift+End");
  await code.keys.insertText('* Expect the title "The Salt Road"');
  await code.keys.press("Control+S");
  await code.tested(/Wrong title \(Passed\)/);
  await until(() => api.requests.some(({ url }) => url === "/Rome?for=Bob"));
  await code.problems("No Problems");
  await code.command("Test: Stop Continuous Run");
});

inEditor("a concept is found, renamed and extracted", async () => {
  await only("specs/shop.spec");
  await code.goToLine(3);
  await code.command("Peek References");
  await code.shows(".reference-zone-widget .ref-tree .monaco-list-row", /shop\.cpt[\s\S]*shop\.spec/);
  await code.keys.press("Escape");
  await code.keys.press("F2");
  await code.page.locator(".rename-box input:focus").waitFor();
  await code.keys.press("Control+A");
  await code.type("The book is called <title>\n");
  await code.holds("shop.spec", /\* The book is called "The Salt Road"/);
  await code.goToLine(11);
  for (const key of ["Shift+ArrowDown", "Shift+End"]) await code.keys.press(key);
  await code.command("specrun: Extract a concept");
  await code.answer("Its name", 'The city answers "200"');
  await code.holds("shop.spec", /\|Rome\|\n\n\* The city answers "200"\n## Own/);
  await code.sees(
    () => server.read("api-tests/specs/shop.cpt"),
    /^# The book is called <title>\n[\s\S]*# The city answers <code>\n/,
  );
});

inEditor("debugging stops in the user's own step", async () => {
  await only("steps/steps.ts");
  await code.goToLine(6);
  await code.keys.press("F9");
  await code.open(own("specs/shop.spec"));
  await code.keys.press("Control+End");
  await code.keys.press("ArrowUp");
  await code.command("Test: Debug Test at Cursor");
  await code.shows(".debug-call-stack .monaco-list-row", /steps\.ts6:\d/);
  await code.shows(".debug-variables .monaco-list-row", /found/);
  await code.page.locator('.monaco-editor[data-uri$="steps.ts"] .debug-top-stack-frame-line').waitFor();
  await picture("debug");
  await code.keys.press("F5");
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  await code.command("Testing: Focus on Test Explorer View");
  await code.tested(/Own step \(Passed\)/);
});

inEditor("a cancelled run tears down, markup stays text, and 50 MB freeze nothing", async () => {
  await only("specs/odd.spec");
  await code.lens(/Run.scenario/);
  await code.sees(() => api.sent().includes("GET /never"), true);
  await code.command("Test: Cancel Test Run");
  await code.sees(() => api.sent().at(-1), "DELETE /mess");
  await code.lens(/200.OK/);
  const view = await code.webview(".sibling");
  assert.match(
    await view.innerText("nav"),
    /\/odd[\s\S]*\/huge[\s\S]*\/events[\s\S]*(Received message[\s\S]*){2}\/mess/,
  );
  await view.click(".sibling >> text=/odd");
  await view.locator(".value", { hasText: JSON.stringify(MARKUP) }).waitFor();
  assert.not.match(await view.content(), /tok-never-shown|<img/);
  const injected =
    "document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))";
  assert.is(await view.evaluate(`${injected}, window.ran`), undefined);
  await view.click(".sibling >> text=/huge");
  await view.locator(".warning", { hasText: "Only its start is shown" }).waitFor();
  await view.fill("input", "item-15000-");
  await view.locator("mark", { hasText: "item-15000-" }).waitFor();
  await view.fill("input", "");
  await view.locator(".sibling", { hasText: "Received message" }).last().click();
  await code.sees(async () => (await view.locator(".row").allTextContents()).join(), /n2/);
  await picture("messages", true);
});

inEditor("an audit's findings are problems, and a quick fix adds the missing checks", async () => {
  await only("specs/first.spec");
  await code.command("specrun: Audit the checks");
  await code.choose("This spec");
  await code.notified(/Audit: \d+ of \d+ changes noticed/);
  const findings = code.page.locator(".markers-panel .monaco-list-row", { hasText: "No check notices" });
  await findings.first().dblclick();
  await code.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  await code.keys.press("Control+.");
  await code.shows(".action-widget .monaco-list-row.focused", /Add all the checks/);
  await picture("audit");
  await code.keys.press("Enter");
  await code.holds("first.spec", /Mira Okafor/);
  await code.sees(() => findings.count(), 0);
  await code.keys.press("Control+S");
});

inEditor("the view says why a scenario failed, and a refused request is signed in from there", async () => {
  await only("specs/me.spec");
  await code.lens(/Run.to.here/);
  const view = await code.webview(".sign-in");
  await code.lens(/Run.scenario/);
  await view.locator(".failure", { hasText: /^Line 4: .*401/ }).waitFor();
  await picture("sign in", true);
  await view.click("text=Sign in…");
  await code.choose("With a user name and a password");
  await code.answer("The user name", "ann");
  await code.answer("The password", "correct-horse");
  await view.locator(".badge", { hasText: "200 OK" }).waitFor();
  await picture("signed in");
  assert.match(server.read("api-tests/specs/me.spec"), '* Use basic authentication "ann": "${password}"\n* Request');
  assert.is(server.read("api-tests/.env"), "password=correct-horse\n");
});

inEditor("a feature is coloured and runs", async () => {
  await only("specs/pets.feature");
  await code.shows("#status\\.editor\\.mode", /specrun feature/);
  await code.lens(/Run.scenario/);
  await code.shows(".codelens-decoration a", /200 OK/);
});

inEditor("in Restricted Mode nothing runs, and once trusted the project's own specrun and its tasks do", async () => {
  const folder = project({
    "specs/bad.spec": spec('Assert value "a" is "b"'),
    "specs/live.spec": spec('Print "x"'),
    "steps/a.js": 'require("node:fs").writeFileSync("step code ran", "");',
    "node_modules/specrun/dist/cli.cjs": `require("node:fs").writeFileSync(__dirname + "/ran", process.execPath);\nrequire(${JSON.stringify(cli)});`,
  });
  ends(await folder.run("init"), 0);
  mkdirSync(folder.path("node_modules/.bin"));
  symlinkSync(cli, folder.path("node_modules/.bin/specrun"));
  const address = await server.start(`${dirname(process.execPath)}:/usr/bin:/bin`);
  await openWindow(`${address}?folder=${encodeURIComponent(folder.dir)}`);
  await dialog("No, I don't trust");
  await code.open(folder.path("specs/live.spec"));
  await code.page.locator(".statusbar-item", { hasText: "specrun: default" }).waitFor();
  await code.command("specrun: Run to here");
  await code.notified(/until you trust/);
  assert.not(folder.has("step code ran") || folder.has("node_modules/specrun/dist/ran"));

  await code.command("Workspaces: Manage Workspace Trust");
  await code.page.locator(".workspace-trust-editor .monaco-button").getByText("Trust", { exact: true }).first().click();
  await code.sees(() => folder.has("step code ran"), true);
  assert.is(folder.read("node_modules/specrun/dist/ran"), process.execPath);
  await code.command("View: Close All Editors");
  await code.open(folder.path("specs/live.spec"));
  await code.keys.press("Control+End");
  await code.keys.insertText('- Print "not a step"');
  await code.problems("Warnings: 1");
  await code.command("Tasks: Run Task");
  await code.choose("specrun: run all");
  await code.shows(".terminal-wrapper.active .xterm-rows", /1 failed/);
  await code.open(folder.path("specs/bad.spec"));
  await code.page.locator(".codelens-decoration a", { hasText: /Run.scenario/ }).waitFor();
  await code.sees(() => code.page.locator(".view-line [class*=TextEditorDecorationType]").allTextContents(), /Assert/);
  await code.page.click("#status\\.problems a");
  await code.shows(".markers-panel .monaco-list-row", /but "b" was expected[\s\S]*looks like a step/);

  rmSync(folder.path("steps"), { recursive: true });
  folder.write("node_modules/specrun/dist/cli.cjs", OLD_SPECRUN);
  await code.command("specrun: Restart the language server");
  await code.notified(/too old to list tests/);
  await code.command("specrun: Run by tag");
  await code.notified(/too old to run by tag\. Update it/);
});

test.run();
