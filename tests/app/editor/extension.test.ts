import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { project, repository } from "../../support/project.js";

const require = createRequire(import.meta.url);
const extension = join(repository, "editors", "vscode");
const { findSpecrun } = require(join(extension, "src", "find.ts"));

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const [{ scopeName, path }] = require(join(extension, "package.json")).contributes.grammars;
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(join(extension, path), "utf8"), path),
}).loadGrammar(scopeName);

/** Checks the innermost scope at the start of each text, which is sought after the one before. */
function scopes(source: string, ...expected: [text: string, scope: string][]) {
  let state = textmate.INITIAL;
  const byCharacter = source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, at) =>
      tokens.findLast((token) => token.startIndex <= at).scopes.at(-1),
    );
  });
  let at = 0;
  for (const [text, scope] of expected) {
    at = source.indexOf(text, at);
    assert.is(byCharacter[at], `${scope}.specrun`, `${text} in ${source}`);
    at += text.length;
  }
}

test("the parts of a spec are told apart", () => {
  scopes(
    "# Orders\ntags: smoke,\n  slow\nProse, with ${no} value\ntable: rows.csv\n### Note\n## Paying\n**bold**\n* * *\n* Pay <who> <file:a.txt> < 5\n  |n|\n  |--|\n  |<who>|\n___",
    ["Orders", "markup.heading.spec"],
    ["tags", "keyword.other.tags"],
    ["smoke", "entity.name.tag"],
    ["slow", "entity.name.tag"],
    ["Prose", "text"],
    ["no", "text"],
    ["rows.csv", "string.other.link"],
    ["Note", "text"],
    ["Paying", "markup.heading.scenario"],
    ["**bold**", "text"],
    ["* * *", "text"],
    ["*", "keyword.control.step"],
    ["Pay", "meta.step"],
    ["who", "variable.parameter"],
    ["a.txt", "string.other.link"],
    ["5", "meta.step"],
    ["|", "punctuation.separator.table"],
    ["who", "variable.parameter"],
    ["___", "keyword.control.teardown"],
  );
});

test("expressions nest, and escapes are none", () => {
  scopes(
    '* Print "a \\" !{base64:${user:-ann}} #{round(${n} + 1)} $${plain} !{json:{x}y} z" and “curly”',
    ["a ", "string.quoted.double"],
    ['\\"', "constant.character.escape"],
    ["base64", "support.function"],
    ["user", "variable.other"],
    [":-", "keyword.operator"],
    ["round", "support.function"],
    ["n}", "variable.other"],
    ["1", "constant.numeric"],
    ["plain", "string.quoted.double"],
    ["y", "meta.expression.function"],
    ["z", "string.quoted.double"],
    ["and", "meta.step"],
    ["curly", "string.quoted.double"],
  );
});

test("blocks, fences and comments hide steps, and what is left open ends with its argument or line", () => {
  scopes(
    '* With body\n"""\n* in ${block}\n"""\n```json\n* fenced\n```\n<!--\n* hidden\n-->\n* Print "${open" after\n* Print "unclosed\n* Next',
    ["* in", "string.unquoted.block"],
    ["block", "variable.other"],
    ["fenced", "markup.raw.block"],
    ["hidden", "comment.block"],
    ["after", "meta.step"],
    ["Next", "meta.step"],
  );
});

test("the workspace's specrun and node are used only when it is trusted", () => {
  const SCRIPT = "node_modules/specrun/dist/cli.cjs";
  const node = process.platform === "win32" ? "node.exe" : "node";
  const workspace = project({ [SCRIPT]: "", [`bin/${node}`]: "", [`bin/${SCRIPT}`]: "" });
  const computer = project({ [SCRIPT]: "", [node]: "" });
  mkdirSync(computer.path("linked"));
  symlinkSync(workspace.path("node_modules"), computer.path("linked/node_modules"), "junction");
  const find = (trusted: boolean, folders: string[], setting = "") =>
    findSpecrun({ folders: [workspace.dir], trusted, setting, searchPath: folders.join(delimiter) });
  const unsafe = [".", "", workspace.path("bin"), computer.path("linked")];

  assert.equal(find(true, [computer.dir]), { command: computer.path(node), args: [workspace.path(SCRIPT)], env: {} });
  assert.equal(find(false, [...unsafe, computer.dir]), {
    command: computer.path(node),
    args: [computer.path(SCRIPT)],
    env: { PATH: [computer.path("linked"), computer.dir].join(delimiter) },
  });
  assert.is(find(false, unsafe), undefined);
  assert.is(find(false, [computer.dir], SCRIPT), undefined);
  assert.equal(find(true, [], `bin/${SCRIPT}`), {
    command: process.execPath,
    args: [workspace.path(`bin/${SCRIPT}`)],
    env: { ELECTRON_RUN_AS_NODE: "1" },
  });
});

test("the specrun that the extension carries runs on the editor's Node, unless the project or the setting has another", () => {
  const SCRIPT = "node_modules/specrun/dist/cli.cjs";
  const [own, bare] = [project({ [SCRIPT]: "" }), project({ "extension/cli.cjs": "" })];
  const computer = project({ [SCRIPT]: "", node: "", "node.exe": "" });
  const bundled = bare.path("extension/cli.cjs");
  const find = (folder: string, trusted: boolean, setting = "") =>
    findSpecrun({ folders: [folder], trusted, setting, searchPath: computer.dir, bundled });
  assert.equal(find(bare.dir, true), {
    command: process.execPath,
    args: [bundled],
    env: { ELECTRON_RUN_AS_NODE: "1" },
  });
  assert.equal(
    [find(own.dir, true), find(own.dir, false), find(bare.dir, false), find(bare.dir, true, "specrun")].map(
      ({ args }) => args[0],
    ),
    [own.path(SCRIPT), bundled, bundled, computer.path(SCRIPT)],
  );
});

test.run();
