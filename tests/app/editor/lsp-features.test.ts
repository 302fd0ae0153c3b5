import { test } from "uvu";
import * as assert from "uvu/assert";
import { LspClient } from "../../support/lsp.js";
import { project } from "../../support/project.js";

const A = "features/a.feature";
const OUTLINE = `@cups
Feature: Cups
  Scenario Outline: Cup <id>
    When Asert status "<id>"
    Examples:
      | id |
      | 1  |
      | 2  |
  Scenario: Plain
    Then Print "a"
`;
const folder = project({ "env/default/default.properties": "city = Oslo", [A]: OUTLINE });
let editor: LspClient;
test.before(async () => {
  editor = await LspClient.start(folder.dir);
});
test.after(() => editor.stop());

const labels = async (marked: string) => (await editor.askAt("completion", A, marked)).items.map((item) => item.label);

test("a feature has diagnostics, an outline and lenses, and is not formatted", async () => {
  editor.open(A, OUTLINE);
  const [unknown] = await editor.diagnostics(A);
  assert.equal(
    [unknown.range.start, /Did you mean: \w+ Assert status/.test(unknown.message)],
    [{ line: 3, character: 4 }, true],
  );
  const [feature] = await editor.ask("documentSymbol", A);
  assert.equal([feature.name, ...feature.children.map(({ name }) => name)], ["Cups", "Cup <id>", "Plain"]);
  const lenses = await editor.ask("codeLens", A);
  assert.equal(
    lenses.map(({ command }) => command.arguments[1]),
    [undefined, 3, 9],
  );
  assert.equal(await editor.ask("formatting", A, { options: { tabSize: 2, insertSpaces: true } }), []);
});

test("a quick fix keeps the step's keyword", async () => {
  editor.open(A, 'Feature: A\nScenario: B\n  Then Asert status "200"');
  const [{ range }] = await editor.diagnostics(A);
  const [fix] = await editor.ask("codeAction", A, { range, context: { diagnostics: [] } });
  assert.is(fix.title, 'Change to: Then Assert status "200"');
});

test("steps complete after any language's keyword, and so do columns and tags", async () => {
  const { items } = await editor.askAt("completion", A, "# language: de\nFunktionalität: A\nSzenario: B\n  Wenn Ass‸");
  const { textEdit } = items.find(({ label }) => label === "Assert status <code>");
  assert.is(textEdit.range.start.character, 7);
  assert.equal(await labels("Feature: A\nScenario: B\n  Ass‸"), []);
  assert.equal(await labels(OUTLINE.replace('"<id>"', '"/cups/<‸"')), ["id"]);
  assert.equal(await labels(OUTLINE.replace("  Scenario: Plain", "  @c‸\n  Scenario: Plain")), ["cups"]);
});

test.run();
