import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseSource, stepsOf } from "../../src/app/editor/source.js";
import { lastLineOf } from "../../src/language/model.js";

async function ends(file: string, lines: string[], options = {}) {
  return stepsOf(await parseSource(() => lines.join("\n"), file, options)).map(lastLineOf);
}

test("a spec's step ends with its block, its table or its last words", async () => {
  const block = ["* Block", "```", "x", "````"];
  const table = ["* Table", "<!--", "|old|", "-->", "|a|", "|1|"];
  const lines = ["# A", "## B", "* Plain", ...block, ...table, "* Long", "words", "", "words"];
  assert.equal(await ends("a.spec", lines, { multilineSteps: true }), [3, 7, 13, 15]);
});

test("a feature's step ends with its doc string or its table, which may hold a comment", async () => {
  const steps = ["Given a", "", '"""', '"""', "And b", "|a|", "# why", "|1|", "And c"];
  assert.equal(await ends("a.feature", ["Feature: A", "Scenario: B", ...steps]), [6, 10, 11]);
});

test.run();
