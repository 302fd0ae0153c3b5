import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sample } from "../report/sample.js";
import { acceptSockets } from "../support/messages.js";
import { ends, project, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";
import { launchBrowser, openReport } from "./report-browser.js";

const own = await sample();
ends(await own.run("specs/ -c 2 --reporter html"), 1);
const browser = await launchBrowser();
const opened = [];

async function open(options = {}, from = own) {
  const report = await openReport(browser, from.path("reports/index.html"), options);
  opened.push(report);
  return report.page;
}
const names = (page) => page.locator(".scenario .name").allTextContents();
const scenario = (page, name) => page.locator(".scenario", { has: page.locator(".name", { hasText: name }) });

test.after.each(async () => {
  for (const { page, errors, requests } of opened.splice(0)) {
    await page.close();
    assert.equal({ errors, requests }, { errors: [], requests: [] });
  }
});
test.after(() => browser.close());

test("messages and received requests are shown in order, as text", async () => {
  const api = await serve();
  acceptSockets(api.server, { "/": (socket) => socket.on("message", (data) => socket.send(`got ${data}`)) });
  const made = project({
    "specs/a.spec": spec(
      `Open WebSocket "${api.url}"`,
      'Send message "<b>tea</b>"',
      "Receive message",
      'Start mock "m"',
      'Request "POST" "${mock[m]}/paid"',
      'Receive request on "m"',
      'Assert method is "PUT"',
    ),
  });
  ends(await made.run("specs/ --reporter html"), 1);
  const page = await open({}, made);
  const titles = await page.locator(".under > .exchange .method").allTextContents();
  assert.equal(titles, ["GET", "Sent message", "Received message", "POST", "Received request"]);
  await page.getByText("Received message").click();
  assert.is(await page.locator(".body", { hasText: "got" }).textContent(), "got <b>tea</b>");
});

test("failures come first, open, with their diff and response", async () => {
  const page = await open();
  assert.is(await page.textContent("h1"), "2 of 9 scenarios failed");
  assert.equal((await names(page)).map((name) => name.split(" ")[0]).slice(0, 4), ["Wrong", "Markup", "Early", "Late"]);
  const problem = scenario(page, "Wrong name").locator(".concept .step.failed .problem");
  assert.match(await problem.locator(".diff pre .actual").innerText(), '"name": "Bob"');
  assert.match(await problem.locator(".body").innerText(), '"id": 9007199254740993');
  await problem.locator(".diff > summary").click();
  assert.not(await problem.locator(".diff pre").isVisible());
  assert.match(await scenario(page, "Markup").innerText(), /teardown[\s\S]*418 was expected/i);
});

test("a scenario reads as its spec does, and its requests unfold", async () => {
  const page = await open();
  assert.is(await page.textContent(".prose strong"), "important");
  const late = scenario(page, "Late");
  await late.locator("summary").click();
  assert.match(
    await late.innerText(),
    /Above the steps[\s\S]*\/slow[\s\S]*Between the steps[\s\S]*\/issue[\s\S]*hello there/,
  );
  await late.locator(".exchange > summary").first().click();
  assert.match(await late.locator(".body").innerText(), '"slow": true');
  await late.locator(".headers > summary").last().click();
  assert.match(await late.innerText(), /content-type: application\/json/i);
});

test("markup stays text in headings, prose and responses", async () => {
  const page = await open();
  await page.click("text=Unfold all");
  await scenario(page, "Rows").last().locator(".printed").waitFor();
  for (const selector of ["h3", ".name", ".prose", ".body"])
    assert.match(
      (await page.locator(selector).allTextContents()).join(),
      /<\/script><img src=x onerror=.*\\x1b\[31m\\x07/,
    );
  assert.match(await page.innerText("main"), "[bad](javascript:alert(1)) logo <b>raw</b>");
  assert.is(await page.locator("main img, main script, .prose b").count(), 0);
  const links = await page.locator(".prose a").evaluateAll((all) => all.map((link) => link.href));
  assert.equal(links, ["https://example.com/logo.png", "https://example.com/guide"]);
});

test("search and the filters by status and tag work together", async () => {
  const page = await open();
  await page.fill("input", "BOB pets");
  assert.equal(await names(page), ["Wrong name"]);
  assert.is(await page.textContent("[role=status]"), "1 of 9 scenarios");
  await page.click("button:has-text('Passed')");
  assert.is(await page.textContent(".empty"), "No scenario matches.");
  await page.fill("input", "");
  await page.selectOption("select", "smoke");
  assert.equal(await names(page), ["Early", "Late", "Flaky", "Rows", "Rows"]);
  await page.click("button:has-text('Flaky')");
  await page.click(".earlier > summary");
  assert.match(await page.innerText(".earlier"), /Passed at attempt 2[\s\S]*\$\.ready/);
  await page.click("button:has-text('All')");
  await page.selectOption("select", { label: "Slow" });
  assert.equal(await names(page), ["Late"]);
});

test("the timeline and the slowest requests lead to a scenario, and Back returns", async () => {
  const page = await open();
  await page.click("nav >> text=Timeline");
  await page.click(".bar[title^='Late']");
  await page.waitForSelector(".back");
  assert.equal(await names(page), ["Late"]);
  await page.goBack();
  await page.waitForSelector(".timeline");
  assert.is(await page.locator(".timeline .bar").count(), 9);
  await page.click("nav >> text=Slowest requests");
  await page.waitForSelector(".slowest");
  const times = (await page.locator(".slowest .time").allTextContents()).map(
    (text) => Number.parseFloat(text) * (text.endsWith("ms") ? 1 : 1000),
  );
  assert.equal(
    times,
    times.toSorted((a, b) => b - a),
  );
  await page.click(".slowest li:has-text('/slow') a");
  await page.waitForSelector(".back");
  assert.equal(await names(page), ["Late"]);
});

test("the list at the top leads to each failure, and a scenario's link opens it alone", async () => {
  const page = await open();
  assert.match(await page.innerText(".failure-list"), /Wrong name.*is not as expected|Wrong name.*was expected/);
  assert.is(await page.locator(".failure-list a").count(), 2);
  await page.click(".failure-list >> text=Wrong name");
  await page.waitForSelector(".back");
  assert.equal(await names(page), ["Wrong name"]);
  await page.goBack();
  await scenario(page, "Late").locator("summary").click();
  const address = await scenario(page, "Late")
    .locator(".place a")
    .evaluate((link) => link.href);
  await page.goto("about:blank");
  await page.goto(address);
  assert.equal(await names(page), ["Late"]);
});

test("a request is copied as curl, without its secrets", async () => {
  const server = await serve({ "/in": () => ({ key: "it's-100%-hidden" }) });
  const sent = project({
    "specs/a.spec": spec(
      'With JSON body "{\\"note\\":\\n\\"it\'s-100%-hidden\\"}"',
      `Request "PUT" "${server.url}/in"`,
      'Save jsonpath "$.key" as "api_token"',
    ),
  });
  ends(await sent.run("--reporter html"), 0);
  assert.not.match(sent.read("reports/index.html"), "-hidden");
  const page = await open({ permissions: ["clipboard-read", "clipboard-write"] }, sent);
  await page.click(".exchange > summary");
  await page.click("text=Copy as curl");
  await page.waitForSelector("text=Copied");
  const copied = await page.evaluate("navigator.clipboard.readText()");
  assert.match(copied, /^curl -X PUT .*\/in' .*--data-raw .*note.*\*{8}/);
});

test("the keyboard is enough", async () => {
  const page = await open();
  await page.keyboard.press("/");
  await page.keyboard.type("fruit");
  for (let presses = 0; presses < 20 && !(await page.locator("summary:focus").count()); presses++)
    await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.is(await page.innerText(".printed"), "plum");
});

test("it follows the system's theme, has a switch, and fits a phone", async () => {
  const page = await open({ colorScheme: "dark", viewport: { width: 360, height: 700 } });
  const isDark = async () =>
    Number((await page.evaluate("getComputedStyle(document.body).backgroundColor")).match(/\d+/)) < 128;
  assert.ok(await isDark());
  await page.emulateMedia({ colorScheme: "light" });
  await page.click("text=Dark theme");
  assert.ok(await isDark());
  await page.click("text=Light theme");
  assert.not(await isDark());
  await page.click("text=Unfold all");
  for (const [link, shown] of [
    ["Scenarios", ".tools"],
    ["Timeline", ".timeline"],
    ["Slowest", ".slowest"],
  ]) {
    await page.click(`nav >> text=${link}`);
    await page.waitForSelector(shown);
    const tooWide =
      "[...document.querySelectorAll('html, .card')].filter((each) => each.scrollWidth > each.clientWidth).length";
    assert.is(await page.evaluate(tooWide), 0, link);
  }
});

test("without scripts it still gives the verdict and the failures", async () => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await page.goto(pathToFileURL(own.path("reports/index.html")).href);
  assert.match(await page.innerText("body"), /2 of 9 scenarios failed[\s\S]*specs\/b\.cpt:3:1: error:/);
  await page.close();
});

test("errors outside scenarios are on top, and never under a green heading", async () => {
  const hooked = project({
    "specs/a.spec": spec('Print "x"'),
    "specs/b.spec": "# Broken\n",
    "steps/hooks.js": 'afterSpec(() => { throw new Error("spec trouble"); });',
  });
  ends(await hooked.run("--reporter html"), 2, totals(1, 0));
  const text = await (await open({}, hooked)).innerText("body");
  assert.match(text, /The run had errors[\s\S]*This spec has no scenario[\s\S]*Failures[\s\S]*spec trouble/);
  ends(await hooked.run("--reporter html --env nope"), 2);
  assert.match(await (await open({}, hooked)).innerText("body"), /could not start[\s\S]*There is no environment/);
});

test("coverage lists what was never called first", async () => {
  const covered = project({ "specs/a.spec": spec('Print "x"') });
  await covered.run("--reporter json");
  const operations = [
    { method: "GET", path: "/pets", calls: 2, declared: ["200", "404"], seen: ["200"] },
    { method: "DELETE", path: "/pets/{id}", calls: 0, declared: ["204"], seen: [] },
  ];
  const result = JSON.parse(covered.read("reports/result.json"));
  covered.write("result.json", JSON.stringify({ ...result, coverage: { file: "api.yaml", operations } }));
  ends(await covered.run("merge result.json --reporter html"), 0);
  const page = await open({}, covered);
  await page.click("nav >> text=Coverage");
  await page.waitForSelector(".coverage");
  assert.match(
    await page.innerText("main"),
    /1 of 2 operations in api.yaml \(50%\)[\s\S]*DELETE \/pets\/\{id\}\s+never[\s\S]*GET \/pets\s+2\s+200\s+404/,
  );
});

test("of 10,000 scenarios only the first are drawn, and all can be found", async () => {
  const files = Array.from({ length: 100 }, (_, file) => {
    const cases = Array.from({ length: 100 }, (_, at) => `## Case ${file}-${at}.\n* Store "a" "${at}"\n`);
    return [`specs/${file}.spec`, `# Spec ${file}\n${cases.join("")}`];
  });
  const large = project(Object.fromEntries(files));
  ends(await large.run("--reporter html"), 0, totals(10_000, 0));
  const page = await open({}, large);
  assert.is(await page.locator(".scenario").count(), 100);
  await page.keyboard.press("End");
  await page.locator(".scenario").nth(199).waitFor();
  await page.fill("input", "99-99.");
  assert.equal(await names(page), ["Case 99-99."]);
});

test.run();
