import { readdirSync } from "node:fs";
import { DOMParser } from "@xmldom/xmldom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import xpath from "xpath";
import { ends, project, scenarios, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";
import { ALL, LATE_SECRET, sample } from "./sample.js";

const FILES = ["junit.xml", "index.html", "result.json"].map((name) => `reports/${name}`);

/** Parses strictly, checks that the counts are true, and gives a function that answers XPath. */
function junit(own, path = "reports/junit.xml") {
  const text = own.read(path);
  assert.not.match(text, /(?![\t\n])[\p{Cc}\ufffe\uffff]/u);
  const onError = (level, message) => level === "warning" || assert.unreachable(message);
  const document = new DOMParser({ onError }).parseFromString(text, "text/xml");
  const ask = (query) => xpath.select(`string(${query})`, document);
  const wrong = "@tests != count(.//testcase) or @failures != count(.//failure) or @errors != count(.//error)";
  assert.is(ask(`count((/testsuites | //testsuite)[${wrong} or @skipped != count(.//skipped)])`), "0");
  return ask;
}

const everything = await sample();
const outcome = await everything.run(`specs/ -c 2 ${ALL}`);

test("a run names its reports", () => {
  ends(outcome, 1, totals(6, 2, 1), ...FILES.map((path) => `Report: ${path}`));
});

test("JUnit has failures, teardown failures, skips, rows, output and flaky passes", () => {
  const ask = junit(everything);
  assert.is(ask("/testsuites/@tests"), "9");
  assert.is(ask("//testsuite[@name='Users']/@file"), "specs/b.spec");
  const failure = ask("//testcase[@name='Wrong name'][@classname='Users']/failure");
  for (const part of ["specs/b.cpt:3:1: error:", "called from specs/b.spec:5", '+  "name": "Bob"', "> GET http"])
    assert.match(failure, part);
  assert.match(ask("//testcase[starts-with(@name, 'Markup')]/failure"), /"other"[\s\S]*418 was expected/);
  assert.ok(ask("//testcase[@name='Not today']/skipped/@message"));
  assert.is(ask("//testcase[@name='Rows (row 2: fruit = fig)']/system-out"), "fig");
  assert.match(ask("//testcase[@name='Flaky'][not(failure)]/flakyFailure/@message"), "$.ready");
  assert.match(ask("//testsuite[3]/@name"), 'R&D </script><img src=x onerror="document.title=1"> ]]> & \\x1b[31m');
});

test("result.json has its version, the summary, and each request", () => {
  const result = JSON.parse(everything.read("reports/result.json"), (_, value) => {
    if (typeof value === "string") assert.ok(value.isWellFormed(), value);
    return value;
  });
  assert.equal([result.version, result.exitCode, result.summary], [1, 1, { passed: 6, failed: 2, skipped: 1 }]);
  const [{ request, response }] = result.specs[1].scenarios[1].steps[0].steps[0].exchanges;
  assert.equal([request.method, response.status], ["GET", 200]);
  assert.match(response.body, "9007199254740993");
  assert.is(result.specs[2].scenarios[0].steps[4].messages[0], "a\ufffdb");
});

test("no report holds a secret, even one that was learnt after it was first seen, nor live markup", () => {
  for (const path of FILES)
    for (const secret of ["hunter2", LATE_SECRET]) assert.not.match(everything.read(path), secret);
  assert.not.match(everything.read("reports/index.html"), "<img");
});

test("errors before the run and failed hooks are test cases, each once", async () => {
  const own = project({
    "specs/a.spec": spec('Asert status "200"'),
    "specs/b.spec": "# Broken\n",
    "specs/c.spec": '# Hooked\n## One\n* Print "x"\n',
    "steps/hooks.js": `afterSpec(() => { throw new Error("spec trouble"); });
afterSuite(() => { throw new Error("suite trouble"); });`,
  });
  ends(await own.run("specs/ --reporter junit"), 2);
  const ask = junit(own);
  assert.is(ask("count(//*[contains(@message, 'Asert status')])"), "1");
  assert.match(
    ask("//testsuite[@name='Before the run']/testcase/error"),
    "specs/b.spec:1:1: error: This spec has no scenario",
  );
  assert.match(ask("//testsuite[@name='Hooked']/testcase[@name='afterSpec hook']/error/@message"), "spec trouble");
  assert.match(ask("//testcase[@name='afterSuite hook']/error/@message"), "suite trouble");
});

test("reports tell of a project that cannot be opened, and of a run of nothing", async () => {
  const own = project({
    "env/default/a.properties": "reporters = JUnit, json, html\ngauge_reports_dir = out\n",
    "specs/a.spec": spec('Print "x"'),
  });
  for (const [args, message] of [
    ["--env nope", "There is no environment"],
    ["--tags nope", "No scenario was selected"],
    ["nope/", "nope"],
    ["-D overwrite_reports=perhaps", "The setting overwrite_reports"],
  ]) {
    ends(await own.run(args), 2, message);
    assert.match(junit(own, "out/junit.xml")("//error/@message"), message);
    assert.match(JSON.parse(own.read("out/result.json")).setupProblems[0].message, message);
    assert.match(own.read("out/index.html"), "The run could not start");
  }
  ends(await own.run("--tags nope --allow-empty"), 0);
  assert.is(junit(own, "out/junit.xml")("/testsuites/@tests"), "0");
});

test("an unknown reporter stops the run before anything is sent", async () => {
  const server = await serve();
  const own = project({ "specs/a.spec": spec(`Request "GET" "${server.url}"`) });
  ends(await own.run("--reporter junit,htlm"), 2, 'There is no reporter "htlm"', 'Did you mean "html"?');
  ends(await own.run("-D reporters=xml"), 2, 'There is no reporter "xml"');
  assert.equal(server.sent(), []);
  assert.match(junit(own)("//error/@message"), "htlm");
});

test("--reporter takes the place of the setting, and a plain run writes nothing", async () => {
  const own = project({ "specs/a.spec": spec('Print "x"') });
  ends(await own.run(), 0);
  assert.not(own.has("reports"));
  ends(await own.run("-D reporters=html --reporter json"), 0);
  assert.equal(readdirSync(own.path("reports")), ["result.json"]);
});

test("without overwrite_reports, runs of the same second get a folder each", async () => {
  const own = project({ "specs/a.spec": spec('Print "x"') });
  for (const each of await Promise.all([1, 2, 3].map(() => own.run(`-D overwrite_reports=false ${ALL}`))))
    ends(each, 0, /Report: reports\/\d{4}-\d\d-\d\d_\d\d\.\d\d\.\d\d(_\d)?\/junit\.xml/);
  assert.equal(
    readdirSync(own.path("reports")).map((name) => readdirSync(own.path(`reports/${name}`)).length),
    [3, 3, 3],
  );
});

test("a report that cannot be written is an error, also with --fail-safe, and the others tell of it", async () => {
  const own = project({ "specs/a.spec": spec('Print "x"'), "reports/junit.xml/in-the-way": "", file: "" });
  ends(await own.run(`--fail-safe ${ALL}`), 2, "Cannot write reports/junit.xml", totals(1, 0));
  assert.is(JSON.parse(own.read("reports/result.json")).exitCode, 2);
  assert.match(own.read("reports/index.html"), "Cannot write reports/junit.xml");
  ends(await own.run("merge reports/result.json"), 2, "Cannot write reports/junit.xml");
  ends(await own.run("--reporter html -D gauge_reports_dir=file -D overwrite_reports=false"), 2, "Cannot write file/");
});

if (process.platform !== "win32") {
  test("an interrupted run writes its reports, and they say so", async () => {
    const server = await serve({ "/hang": () => {} });
    const own = project({ "specs/a.spec": scenarios([`Request "GET" "${server.url}/hang"`], ['Print "x"']) });
    const { child, done } = own.start(ALL);
    await until(() => server.requests.length);
    child.kill("SIGTERM");
    ends(await done, 143);
    assert.is(junit(own)("//error/@message"), "The run was interrupted by SIGTERM");
    assert.match(own.read("reports/index.html"), "The run was interrupted");
    ends(await own.run("merge reports"), 143);
  });
}

test("bodies that add up to more than the heap are reported and merged", async () => {
  const body = "é€".repeat(40_000);
  const server = await serve({ "/big": (request, response) => void response.end(request.query.n + body) });
  const lists = Array.from({ length: 700 }, (_, n) => [`Request "GET" "${server.url}/big?n=${n}"`]);
  const own = project({ "specs/a.spec": scenarios(...lists) });
  const node = ["--max-old-space-size=48"];
  ends(await own.run(ALL, { node }), 0, totals(700, 0));
  ends(await own.run("merge reports --reporter json -D gauge_reports_dir=merged", { node }), 0, totals(700, 0));
  const kept = own.read("merged/result.json").match(/"body":"\d+é€/g);
  assert.equal(
    kept,
    lists.map((_, n) => `"body":"${n}é€`),
  );
});

test("what is printed and what failed may add up to more than the heap, also under --parallel", async () => {
  const body = "é€".repeat(30_000);
  const server = await serve({ "/big": (request, response) => void response.end(`${request.query.n}:${body}`) });
  const numbers = Array.from({ length: 500 }, (_, n) => n);
  const lists = numbers.map((n) => [`Request "GET" "${server.url}/big?n=${n}"`, "Print body", 'Assert body is "x"']);
  const own = project({ "specs/a.spec": scenarios(...lists) });
  const node = ["--max-old-space-size=48"];
  const printed = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => Number(match[1]));
  for (const command of [`-p ${ALL}`, `merge reports/result.json ${ALL}`]) {
    const { code, stdout, stderr } = await own.run(command, { node });
    assert.is(code, 1, stderr);
    assert.equal(printed(stdout, /^ {6}(\d+):é€/gm), numbers);
    assert.equal(printed(stdout, /^ {4}< (\d+):é€/gm), numbers);
    assert.equal(printed(own.read("reports/junit.xml"), /<system-out>(\d+):é€/g), numbers);
  }
});

test("a short value that was printed does not keep its response in memory", async () => {
  const body = `{"name": "long enough to be a slice", "id": 12345678901234567890, "rest": "${"x".repeat(500_000)}"}`;
  const server = await serve({ "/big": (_, response) => void response.end(body) });
  const steps = [`Request "GET" "${server.url}/big"`, 'Print "${path[$.name]}"'];
  const own = project({ "specs/a.spec": scenarios(...Array.from({ length: 200 }, () => steps)) });
  ends(await own.run("specs/", { node: ["--max-old-space-size=48"] }), 0, totals(200, 0));
});

test("each JUnit case has its file, and a classname and a name that no other has", async () => {
  const own = project({
    "specs/a.spec": spec('Print "a"'),
    "specs/more/b.spec": spec('Print "b"'),
    "specs/c.spec": '# C\ntags: before-all, after-all\n## One\n* Print "c"\n## One (2)\n* Print "c"',
  });
  ends(await own.run("specs/ --reporter junit"), 0);
  const ask = junit(own);
  const cases = [1, 2, 3, 4, 5, 6].map((at) =>
    ["classname", "name", "file"].map((name) => ask(`(//testcase)[${at}]/@${name}`)).join(" | "),
  );
  assert.equal(cases, [
    "C | One | specs/c.spec",
    "C | One (2) | specs/c.spec",
    "A (specs/a.spec) | One | specs/a.spec",
    "A (specs/more/b.spec) | One | specs/more/b.spec",
    "C | One (3) | specs/c.spec",
    "C | One (2) (2) | specs/c.spec",
  ]);
});

test.run();
