import { test } from "uvu";
import * as assert from "uvu/assert";
import { ExtensionClient, edited, stopServers } from "../../support/extension-client.js";
import type { LspClient } from "../../support/lsp.js";
import { ends, lacks, project, spec, totals } from "../../support/project.js";

const [A, CONCEPTS, FEATURE] = ["specs/a.spec", "specs/shop.cpt", "features/a.feature"];
const FILES = {
  "env/default/default.properties": "gauge_specs_dir = specs, features\n",
  [A]: '# A\n|who|\n|-|\n|Ann|\n\n## One\n* Pay "5" to <who> <!-- twice -->\n* When pay "6" to "B \\"b\\""\n* Note\n  """\n  text\n  """\n',
  [CONCEPTS]:
    '# Pay <sum> to <name>\n* Print <sum>\n* Print "${name} gets $sum"\n\n# Note <text>\n* Pay "1" to <text>\n',
  [FEATURE]:
    'Feature: B\n  Scenario Outline: One\n    Given Pay "<n>" to "Cy"\n    Examples:\n      | n |\n      | 1 |\n      | 2 |\n',
};

test.after(stopServers);

async function opened(files = FILES) {
  const folder = project(files);
  const { lsp } = await ExtensionClient.start(folder.dir);
  lsp.open(A);
  return { folder, lsp };
}
const at = (line: number) => ({ position: { line, character: 3 } });
const refusal = (asked: Promise<unknown>) => asked.then(JSON.stringify, (error) => error.message);
const nameOf = (lsp: LspClient, uri: string) => uri.slice(lsp.uri("").length + 1);

test("a concept's usages are found and renamed in specs, concepts and features", async () => {
  const { folder, lsp } = await opened();
  const found = await lsp.ask("references", A, { ...at(6), context: { includeDeclaration: true } });
  assert.equal(
    found.map(({ uri, range }) => `${nameOf(lsp, uri)}:${range.start.line}`),
    [`${CONCEPTS}:0`, `${A}:6`, `${A}:7`, `${FEATURE}:2`, `${CONCEPTS}:5`],
  );
  assert.is((await lsp.ask("prepareRename", A, at(6))).placeholder, "Pay <sum> to <name>");
  for (const [line, newName, why] of [
    [6, "Pay <sum>", "must have 2 parameters"],
    [6, "Store <sum> <name>", "a step with these words already"],
    [6, 'Pay "5" to <name>', "each as <name>"],
    [8, "Note <text> down", "must stay at the end"],
    [0, "Other", "Only a concept"],
  ] as const)
    assert.match(await refusal(lsp.ask("rename", A, { ...at(line), newName })), why);

  const { changes } = await lsp.ask("rename", A, { ...at(6), newName: "Give <name> the sum of <amount>" });
  for (const [uri, edits] of Object.entries(changes)) {
    const lines = folder.read(nameOf(lsp, uri)).split("\n");
    for (const { range, newText } of edits) lines[range.start.line] = newText;
    folder.write(nameOf(lsp, uri), lines.join("\n"));
  }
  assert.match(folder.read(A), '* Give <who> the sum of "5" <!-- twice -->\n* When Give "B \\"b\\"" the sum of "6"\n');
  assert.match(folder.read(FEATURE), '    Given Give "Cy" the sum of "<n>"\n');
  ends(await folder.run("run"), 0, totals(3, 0), "Ann gets 5", "Cy gets 2", "text gets 1");
});

test("chosen steps become a concept, with their columns and the quoted values as parameters", async () => {
  const text =
    '# A\n|who|\n|-|\n|Ann|\n\n## One\n* Print "first"\n* Print <who>\n* Store "city" "Oslo" in scenario\n* Print\n  """\n  in ${city}\n  """\n\n## Two\n* Print "2"\n';
  const { folder, lsp } = await opened({ ...FILES, [A]: text, [CONCEPTS]: "# Other\n* Print status", [FEATURE]: "" });
  const extract = (first: number, last: number, name: string) =>
    lsp.request("specrun/extractConcept", { uri: lsp.uri(A), first, last, name });
  assert.match(await refusal(extract(7, 15, "Both")), "only one scenario");
  assert.match(await refusal(extract(0, 1, "None")), "Select the steps");
  assert.match(await refusal(extract(6, 6, "Other")), "already");
  assert.match(await refusal(extract(7, 9, 'Move to "Rome"')), "must be a whole argument");
  const range = { start: { line: 7, character: 0 }, end: { line: 9, character: 2 } };
  assert.is((await lsp.ask("codeAction", A, { range, context: { diagnostics: [] } }))[0].title, "Extract a concept");

  for (const edit of await extract(7, 9, 'Move to "Oslo" with'))
    folder.write(nameOf(lsp, edit.uri), edited(folder.read(nameOf(lsp, edit.uri)), edit));
  assert.match(folder.read(A), '* Print "first"\n* Move to "Oslo" with <who>\n\n## Two');
  assert.match(
    folder.read(CONCEPTS),
    'status\n\n# Move to <value> with <who>\n\n* Print <who>\n* Store "city" <value> in scenario\n* Print\n  """',
  );
  ends(await folder.run(A), 0, totals(2, 0), "Ann", "in Oslo");
});

test("a misspelt value is underlined and has a quick fix, in check too, unless something may give it a value", async () => {
  const fine = [
    "customer",
    "custome2",
    "custome3",
    "custome4",
    "custome5",
    "custome6",
    "custome7",
    "custome8:-x",
    "elsewhere",
    "customer.id",
  ];
  const { folder, lsp } = await opened({
    ...FILES,
    "env/default/default.properties": "customer = Ann\n",
    "env/test/test.properties": "custome2 = 1\n",
    [A]: spec(
      'Print "a ${custmer}"',
      "Print",
      ' """',
      " ${order_di}",
      ' """',
      ...fine.map((name) => `Print "\${${name}} $\${custmer}"`),
    ),
    "specs/b.spec":
      '# B\ntable: rows.csv\n## One\n* Store "custome3" "1"\n* Keep as "custome4"\n* Save status as "order_id"\n* For each jsonpath "$" as "custome7"\n* Print "x"\n* End for each\n',
    "rows.csv": "custome5\n1\n",
    [CONCEPTS]: '# Keep as <name>\n* Store <name> "1"\n',
    "steps/a.js": 'step("Own", function () { this.store("custome6", 1); });',
  });
  const found = await lsp.diagnostics(A);
  assert.equal(
    found.map(({ message }) => message.replace(/^.*gives /, "")),
    ["${custmer} a value\nDid you mean ${customer}?", "${order_di} a value\nDid you mean ${order_id}?"],
  );
  const [fix] = await lsp.ask("codeAction", A, { range: found[0].range, context: { diagnostics: [] } });
  assert.equal(fix.edit.changes[lsp.uri(A)], [
    { range: { start: { line: 2, character: 11 }, end: { line: 2, character: 21 } }, newText: "${customer}" },
  ]);
  ends(
    await folder.run(["check", A]),
    0,
    "a.spec:3:12: warning: Nothing in this project gives ${custmer}",
    "2 warnings",
  );
  lacks(await folder.run(["check", A, "-D", "unknown_placeholders=keep"]), "Nothing in this project");
});

test.run();
