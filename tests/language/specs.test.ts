import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, spec, totals } from "../support/project.js";

async function listed(text: string, files = {}) {
  const outcome = await project({ "specs/a.spec": text, ...files }).run("list --json");
  return { outcome, ...JSON.parse(outcome.stdout).specs[0] };
}
const texts = (steps: { text: string }[]) => steps.map((step) => step.text);

test("headings, tags, contexts and teardown are read with their lines", async () => {
  const found = await listed(
    '---\ntitle: x\n---\nShop\n====\nTags: a, b,\n c\n* Before\n\nOne\n---\ntags: d\n*Tight "x"\n\n---\n##Two\n  * Indented\n___\n* After\n',
  );
  ends(found.outcome, 0);
  assert.equal(
    [found.name, found.tags, texts(found.contexts), texts(found.teardown)],
    ["Shop", ["a", "b", "c"], ["Before"], ["After"]],
  );
  assert.equal(found.scenarios, [
    { name: "One", line: 10, tags: ["d"], steps: [{ text: 'Tight "x"', line: 13 }] },
    { name: "Two", line: 16, tags: [], steps: [{ text: "Indented", line: 17 }] },
  ]);
});

test("closed fences and comments hide steps, and unclosed ones hide nothing", async () => {
  const lines = [
    "# A",
    "## One",
    "* 1",
    "",
    "````",
    "```",
    "* no",
    "````",
    "~~~ label ~~~",
    "* 2",
    "<!-- * no -->",
    "<!-- prose",
    "## No",
    "* no",
    "-->",
    "* 3 <!-- why -->",
    "a note <!-- not a comment",
    "**bold**",
    "* * *",
    "Table: of contents",
    "",
    "```js",
    "* 4",
    "<!--",
    "* 5",
  ];
  const found = await listed(lines.join("\n"));
  assert.equal(texts(found.scenarios[0].steps), ["1", "2", "3 <!-- why -->", "4", "5"]);
  assert.is(found.scenarios.length, 1);
});

test("a quoted argument has eight escapes, and any other backslash stays", async () => {
  const outcome = await project({ "specs/a.spec": spec(String.raw`Print "[\"\\\{\}\<\>|\d+|!{base64:\n\t}]"`) }).run();
  ends(outcome, 0, String.raw`["\{}<>|\d+|Cgk=]`);
});

test("a block is dedented, takes no escapes, and is evaluated", async () => {
  const text =
    '# A\n## One\n* Store "k"\n    """\n    a\\n #{1 + 1}\n\n      * b <!--\n    """\n* Print "!{json:${k}}"\n* Print\n```text\n"""\n```\n<!-- x -->';
  ends(await project({ "specs/a.spec": text }).run(), 0, String.raw`"a\\n 2\n\n  * b <!--"`, '"""');
});

test("every problem in every file is reported in one pass, with its place", async () => {
  const outcome = await project({
    "specs/1.spec":
      '# A\n## One\n* Print "open\n* Print <who>\n*\n## one\n* Print <file:none.txt>\n## Empty\n# Second\n__\n',
    "specs/2.spec": '## Early\n* Print "x"\n',
    "specs/3.spec": "# No scenario\n",
    "specs/4.spec": '# A\n|a|a|\n|1|2|3|\n## One\ntags: x\n* Print "x"\ntags: y\n## Two\n|n|\n|-|\n\n* Print "x"\n',
    "specs/5.spec": '# A\ntable: none.csv\n## One\n* Print <x>\n* Print\n"""\nnever closed\n',
    "specs/6.spec": spec('Print "fine"'),
  }).run();
  const places = [
    '1.spec:3:9: error: This " is never closed',
    "1.spec:4:9: error: <who> is not",
    "1.spec:5:1: error: This step is empty",
    "1.spec:6:1: error: Line 2 has",
    "1.spec:7:9: error: Cannot read none.txt",
    "1.spec:8:1: error: This scenario has no steps",
    "1.spec:9:1: error: A file holds one spec",
    "1.spec:10:1: error: A teardown line",
    "2.spec:1:1: error:",
    "3.spec:1:1: error: This spec has no scenario",
    "4.spec:2:1: error: Two columns",
    "4.spec:3:1: error: This row has 3 cells",
    "4.spec:7:1: error: This is a second list",
    "4.spec:9:1: error: This data table has no rows",
    "5.spec:2:1: error: Cannot read none.csv",
    '5.spec:6:1: error: This """ has no partner',
  ];
  ends(outcome, 2, ...places, '3 | * Print "open', "hint:", "Scenarios: 1 passed");
});

test("an unknown step gets the line to write", async () => {
  const outcome = await project({
    "specs/a.spec": spec('Asert status "200"', "Assert status '201'", 'Bake "3" cakes'),
  }).run();
  ends(
    outcome,
    2,
    /3:1: error: No step matches[\s\S]*?Did you mean: \* Assert status "200"[\s\S]*4:1[\s\S]*?Did you mean: \* Assert status "201"/,
    "docs/steps.md",
    totals(0, 1),
  );
});

test("words match across case, spacing, typographic quotes and Unicode forms", async () => {
  const outcome = await project({
    "specs/a.spec": `# A\n|${"é".normalize("NFD")}|\n|x|\n## One\n* PRINT\u00a0 “one "1"”\n* Given ${"Café".normalize("NFD")} <é>\n`,
    "specs/a.cpt": '# Café <what>\n* Print "two ${what}"\n',
  }).run();
  ends(outcome, 0, 'one "1"', "two x");
});

test("what looks like a step but will not run gets a warning", async () => {
  const outcome = await project({
    "specs/a.spec":
      '* Print "above"\n# A\n|who|\n|Ann|\n## One\n* Print "Hi <who> ${Who}"\n1. Print "numbered"\n- just prose\n',
  }).run();
  ends(
    outcome,
    0,
    "a.spec:1:1: warning:",
    "a.spec:6:9: warning: <who> is plain text",
    "${Who} is not the column who",
    "a.spec:7:1: warning:",
  );
  lacks(outcome, "a.spec:8");
});

test("slips that would silently drop a check, a scenario or a file get a warning", async () => {
  const outcome = await project({
    "env/default/a.properties": "base_url = http://a.test\nbaseurl = http://b.test",
    "specs/a.spec":
      '# A\ntags: slow\ntable: rows.xlsx\n## One\n* Print "x"\nAssert status "500"\n**Assert status "500"**\n\n```\n## Two\n```json\n```\n',
    "specs/b.spec.txt": spec('Print "x"'),
  }).run("specs/ --tags !slwo");
  ends(
    outcome,
    0,
    "a.spec:3:1: warning: rows.xlsx",
    "a.spec:6:1: warning: This looks like a step",
    "a.spec:7:1: warning: This looks like a step",
    "a.spec:9:1: warning: This fence",
    "b.spec.txt:1:1: warning:",
    "a.properties:2:1: warning: baseurl",
    'Did you mean "slow"?',
  );
});

test("a step with the right words is told what else is wrong", async () => {
  const steps = [
    "Request GET /books",
    "Request 'GET' '/books'",
    "Print body.",
    'With JSON body "{"a": "b"}"',
    'Assert body eq "x"',
    'Print "${id}"',
    " |id|",
    " |1|",
  ];
  const outcome = await project({ "specs/a.spec": spec(...steps) }).run("check");
  ends(
    outcome,
    2,
    '* Request "GET" "/books"',
    "not single ones",
    "Remove the punctuation",
    "easier in a",
    'Did you mean: * Assert body = "x"',
    "became its last argument",
  );
});

test("a document is skipped, unless it holds a known step or is named", async () => {
  const files = {
    "specs/a.spec": spec('Print "x"'),
    "specs/README.md": "# About\n* It covers the shop.\n",
    "specs/node_modules/b.spec": "broken",
    "specs/.old/c.spec": "broken",
  };
  ends(await project(files).run(), 0, totals(1, 0));
  ends(await project(files).run("specs/README.md"), 2, "has no scenario");
  ends(
    await project({ ...files, "specs/b.md": '# B\n* Assert status "200"\n' }).run(),
    2,
    "b.md:2:1: error: This step would never run",
  );
});

test("allow_multiline_step joins the text under a step", async () => {
  const files = { "specs/a.spec": '# A\n## One\n* Assert value "a"\n    is "a"\n' };
  ends(await project(files).run("specs/ -D allow_multiline_step=true"), 0, totals(1, 0));
  ends(await project(files).run(), 2, "No step matches");
});

test.run();
