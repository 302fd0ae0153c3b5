import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseFeature } from "../../src/language/parse-feature.js";
import { page } from "../docs/page.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, lacks, project, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

const PROPERTIES = "env/default/default.properties";
const one = (...steps: string[]) => `Feature: A\n  Scenario: One\n    ${steps.join("\n    ")}\n`;
const said = ({ output }) => [...output.matchAll(/^\s*said (.*)$/gm)].map(([, text]) => text).join(", ");

const CUPS = `@kitchen
Feature: Cups
  Background:
    Given Print "said first"

  Scenario Outline: Cup <id>
    When <verb> "said cup <id>"

    Examples:
      | id | verb  |
      | 1  | Print |
      | 2  | Print |

    @late
    Examples:
      | verb  | id |
      | Print | 3  |

  @lost
  Rule: Lost cups
    Background:
      * Print "said rule"

    Example: Gone
      Then Print "said gone"

    @last
    Example: Gone
      But Print "said again"
`;

test("backgrounds, rules and examples run in Cucumber's order, and can be chosen by tag, line and name", async () => {
  const folder = project({ "features/a.feature": CUPS });
  const all = await folder.run("");
  ends(all, 0, totals(5, 0), "Cup 3 (row 3: verb = Print, id = 3)");
  assert.is(said(all), "first, cup 1, first, cup 2, first, cup 3, first, rule, gone, first, rule, again");
  const choices = {
    "--tags=late": "cup 3",
    "--tags=@kitchen and not (@lost or @late)": "cup 1, cup 2",
    "--scenario=Cup 2": "cup 2",
    "--scenario=Cup <id>": "cup 1, cup 2, cup 3",
    "features/a.feature:7": "cup 1, cup 2, cup 3",
    "features/a.feature:9": "cup 1, cup 2",
    "features/a.feature:12": "cup 2",
    "features/a.feature:20": "gone, again",
    "features/a.feature:27": "again",
  };
  for (const [choice, expected] of Object.entries(choices))
    assert.is(said(await folder.run([choice])).replace(/(first|rule), /g, ""), expected, choice);
  ends(await folder.run("list"), 0, "Cup 2  features/a.feature:12");
  ends(await folder.run("check"), 0, "Checked 5 scenarios in 1 spec: 0 errors, 0 warnings");
  ends(await folder.run("format features/a.feature features"), 0, "0 files changed");
  assert.is(folder.read("features/a.feature"), CUPS);
});

test("arguments arrive as typed, whatever a cell holds", async () => {
  const folder = project({
    [PROPERTIES]: "word = stored",
    "note.txt": "from a file",
    "steps/steps.js": `import { step } from "specrun";
step(/^(\\w+) has a (\\d+)" nail <b>$/, function (who, size) { this.print("said " + who + size); });
step("a table <table>", function (table) { this.print("said " + JSON.stringify(table.rows[0].cells)); });`,
    "features/a.feature": String.raw`Feature: A
  Scenario Outline: One
    Given Print "said <text> <word> ${"${word}"}"
    And   Print "said C:\new\{1} \"x\""
    And Print "said C:\logs\"
    And Ann has a 5" nail <b>
    And Print
      """json
      said <p><word></p> * x
      """
    And a table
      | a      | b    |
      | <word> | <br/> |
    Then Assert value <file:note.txt> is "from a file"
    Examples:
      | text         | word   | b   |
      | {"a": "$&"}\\ | <text> | <b> |
`,
  });
  const outcome = await folder.run("features");
  ends(outcome, 0, totals(1, 0));
  lacks(outcome, "warning");
  const expected = [
    '{"a": "$&"}\\ <text> stored',
    'C:\\new\\{1} "x"',
    "C:\\logs\\",
    "Ann5",
    "<p><text></p> * x",
    '["<text>","<br/>"]',
  ];
  assert.is(said(outcome), expected.join(", "));
});

test("other languages' keywords, and files as Windows saves them", async () => {
  const french = "# language: fr\nFonctionnalité: Tasses\n\tScénario: Une\n\t\tLorsqu'Print “said un”\n";
  const outcome = await project({
    "features/a.feature": Buffer.from(`\ufeff${french.replaceAll("\n", "\r\n")}`, "utf16le"),
    "features/b.FEATURE": '\ufeff# language: zh-CN\n功能: 杯\n  场景: 一\n    假如Print "said 二"',
    "features/c.feature": one('When\u00a0Print\u00a0"said pasted"', 'And\tPrint "said aligned"'),
  }).run("features");
  ends(outcome, 0, totals(3, 0));
  assert.is(said(outcome), "un, 二, pasted, aligned");
});

test("a failure names its step's line and its row, in the reports and for --failed", async () => {
  const rows = ['Then Assert value "<n>" is "1"', "Examples:", "| n |", "| 1 |", "| 2 |"];
  const folder = project({ "features/a.feature": `${one(...rows)}  Scenario: Two\n    When Print "said two"\n` });
  ends(await folder.run("features --reporter junit"), 1, totals(2, 1), "features/a.feature:3:5: error", "row 2: n = 2");
  assert.match(folder.read("reports/junit.xml"), /name="One \(row 2: n = 2\)"[^>]*>\s*<failure/);
  const again = await folder.run("--failed");
  ends(again, 1, totals(1, 1));
  lacks(again, "said two");
});

test("features run when named, alone in a folder, or listed; otherwise there is a warning", async () => {
  const feature = one('When Print "said feature"');
  const folder = project({
    "specs/a.md": spec('Print "said spec"'),
    "specs/b.feature": feature,
    "features/README.md": "# Our tests\n## How to run them\nType the command.\n",
    "features/c.feature": feature,
    "features/d.feature": feature,
  });
  ends(await folder.run("specs"), 0, totals(1, 0), "specs/b.feature:1:1: warning: This feature does not run");
  for (const args of ["specs specs/b.feature", "specs -D gauge_spec_file_extensions=.md,.feature", "features"]) {
    const outcome = await folder.run(args);
    ends(outcome, 0, totals(2, 0));
    lacks(outcome, "warning");
  }
  ends(await folder.run("specs/*.feature"), 0, totals(1, 0), "said feature");
  ends(await folder.run("features --shard 2/2"), 0, totals(1, 0), "d.feature");
});

test("each mistake has its place and a hint", async () => {
  const mistakes = {
    "3:5: warning: This looks like a step, but it will not run": one('when Print "a"', 'Then Print "b"'),
    "3:5: warning: This looks like a step": one('Wen Print "a"', 'Then Print "b"'),
    "4:5: error: This line is not a step": one('When Print "a"', 'Print "b"'),
    "4:5: error: A doc string is never closed": one("When Print", '"""', "text"),
    "5:5: error: This row does not have as many cells": one("When Print", "| a | b |", "| 1 | 2"),
    "1:1: error: Only tags and comments": "Scenario: One\n",
    "1:1: error: This file has no feature": "# Nothing\n",
    "1:1: error: This feature has no scenario": 'Feature: A\n  Scenario One\n    When Print "a"\n',
    "1:1: error: Gherkin has no language": "# language: xx\nFeature: A\n",
    "2:3: error: This outline has no examples": one('When Print "<a>"', "Examples:", "| a |"),
    "2:1: error: This outline has no examples": 'Feature: A\nScenario Outline: B\nWhen Print "<a>"\n',
    "3:5: warning: <nmae> is not a column": one('When Print "a <nmae>"', "Examples:", "| name |", "| 1 |"),
    '3:5: error: No step matches: When Prnt "open': one('When Prnt "open'),
    "2:3: warning: This scenario is skipped, since it has no steps": one(),
    "1:1: error: With its examples filled in, this feature passes the limit of 500,000 steps": one(
      ...Array(1000).fill("* A"),
      "Examples:",
      ...Array(600).fill("| a |"),
    ),
  };
  const files = Object.values(mistakes).map((text, at) => [`features/${at}.feature`, text]);
  const expected = Object.keys(mistakes).map((message, at) => `features/${at}.feature:${message}`);
  ends(await project(Object.fromEntries(files)).run("check"), 2, ...expected);
});

test("a scenario without steps never passes", async () => {
  const folder = project({ "features/a.feature": `${one()}  Scenario: Two\n    When Print "a"\n` });
  ends(await folder.run("features"), 0, totals(1, 0, 1));
  ends(await folder.run("features/a.feature:2"), 2, "No scenario was selected");
});

test("--watch runs a feature again when it changes", async () => {
  const folder = project({
    "features/a.feature": one('When Print "said old"'),
    "features/b.feature": one('* Print "b"'),
  });
  const { child, seen, done } = folder.start("features --watch");
  await until(() => seen.output.includes("Watching for changes"));
  folder.write("features/a.feature", one('When Print "said new"'));
  await until(() => seen.output.includes("said new"));
  child.kill();
  assert.match((await done).output, "Running 1 spec, because features/a.feature changed");
});

test("a spec's block may name its type, and a run of specs does not load the Gherkin parser", async () => {
  const folder = project({
    "specs/a.spec": spec("Print", '  """json', "  said ```", '  """'),
    "features/a.feature": one('When Print "a"'),
    "loaded.cjs": 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));',
  });
  const node = ["-r", "./loaded.cjs"];
  const outcome = await folder.run("specs", { node });
  ends(outcome, 0, "said ```");
  lacks(outcome, /dist.(gherkin|parse-feature)-/);
  ends(await folder.run("features", { node }), 0, /dist.(gherkin|parse-feature)-/);
});

test("the page's example runs", async () => {
  const server = await serve({
    "/orders/1": (_, response) => response.end(),
    "/orders/0": (_, response) => response.writeHead(404).end(),
  });
  const [, text] = /```gherkin\n(.*?)```/s.exec(page("features.md"));
  const folder = project({ [PROPERTIES]: `base_url = ${server.url}`, "features/orders.feature": text });
  ends(await folder.run("features/"), 0, totals(2, 0));
  ends(await folder.run("features/orders.feature:13"), 0, totals(1, 0), "Order 1");
});

test("any mix of lines gives scenarios or an error, and every place is in the file", async () => {
  const lines = [...CUPS.split("\n"), '"""', "```", "@a b", 'And "<id', "text", "| <id> |", "# language: fr"];
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...lines), { maxLength: 12 }), async (some) => {
    const { scenarios, problems } = await parseFeature(["Feature: A", ...some].join("\n"), "a.feature");
    assert.ok(scenarios.length || problems.some(({ severity }) => severity === "error"));
    for (const { span } of [...problems, ...scenarios]) assert.ok(span.line >= 1 && span.line <= some.length + 1);
  });
  await fc.assert(property, fuzzWith(15, 500));
});

test.run();
