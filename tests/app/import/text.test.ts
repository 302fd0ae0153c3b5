import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { blockStep, type Imported, step, tableStep, todo } from "../../../src/app/import/model.js";
import { printedSpec } from "../../../src/app/import/printed.js";
import { writeProject } from "../../../src/app/import/project.js";
import { call, valueNamed } from "../../../src/app/import/text.js";
import { parseStepText, quoteArgument } from "../../../src/language/step-text.js";
import { ProjectFiles } from "../../../src/project/files.js";
import { fuzzWith } from "../../support/fuzz.js";
import { ends, lacks, project, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const runs = fuzzWith(7);
const PIECES = [
  ...'$#!{}\\"<>|`:=*-_ \n\r\t\0\x1b\x85\u00a0\u2028\u200b\u202e\ufeff“”ntu,é😀',
  ...["${", "#{", "!{", "$$", "${known}", "$known", "$HOME", "!{uuid}", "#{1+1}", "{{.A}}", "{{response::a}}", ":-"],
  ...[
    '"""',
    '\n"""\n',
    "```",
    "\n```\n",
    "<!--",
    "-->",
    "<file:a.txt>",
    "<table:a.csv>",
    "<known>",
    "\\u0041",
    "e\u0301",
  ],
  ...['\n* Print "leak"\n', "\n## Leak\n", "\n# Leak\n", "\ntags: leak\n", "\ntable: a.csv\n", "\n|a|b|\n", "\n___\n"],
  ...["\n---\n", "\n===\n", '\n- Print "leak"\n', '\n1. Print "leak"\n'],
];
const anyText = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...PIECES), weight: 8 }, fc.string({ unit: "binary", maxLength: 2 })), {
    maxLength: 8,
    size: "max",
  })
  .map((pieces) => pieces.join(""));

test("any text is read back from a quoted argument", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const { args, key } = parseStepText(`Say ${quoteArgument(text)} now`);
      assert.equal([key, args.map((arg) => arg.kind === "text" && arg.text)], ["Say \0 now", [text]]);
    }),
    runs,
  );
});

const server = await serve();
const texts = ["$!{", "$!\n", "<!--", ...fc.sample(anyText, runs)];
const known = valueNamed("known");
const field = (name: string, value: Parameters<typeof call>[0]) => step`With form field ${name}: ${value}`;
const imported: Imported = {
  name: "Any",
  values: [
    { name: "known", value: "K" },
    ...texts.flatMap((text, at) => [
      { name: `plain${at}`, value: text, comment: text, yields: at % 2 === 0 },
      { name: `mixed${at}`, value: [text, known, text], yields: at % 3 === 0 },
    ]),
  ],
  specs: [
    {
      name: texts.join("").slice(0, 99),
      description: texts.slice(0, 50).join("\n"),
      scenarios: texts.map((text, at) => ({
        name: text,
        description: text,
        tags: [text],
        steps: [
          field("quoted", text),
          field("beside", [text, known, text, call("urldecode:x"), text]),
          field("inside", call("base64:", text)),
          field("plain", valueNamed(`plain${at}`)),
          field("mixed", valueNamed(`mixed${at}`)),
          tableStep("With form", [
            ["cell", text],
            [text, "name"],
          ]),
          step`Request ${"POST"} ${server.url}`,
          blockStep("With body", text),
          step`Request ${"POST"} ${server.url}`,
          blockStep("With JSON body", JSON.stringify({ text })),
          step`Request ${"POST"} ${server.url}`,
          todo(text, undefined, text),
        ],
      })),
    },
  ],
};

for (const form of ["a project", "a printed spec"]) {
  test(`any text stays text in ${form}`, async () => {
    const folder = project();
    if (form === "a project") await writeProject(imported, new ProjectFiles(folder.dir, folder.dir));
    else folder.write("specs/a.spec", await printedSpec(imported));
    const checked = await folder.run("check");
    ends(checked, 0);
    lacks(checked, "warning:");
    ends(await folder.run("format --check"), 0);
    const { specs } = JSON.parse((await folder.run("list --json")).stdout);
    assert.equal(specs[0].tags, []);
    assert.equal(
      specs[0].scenarios.map(({ steps, tags }) => [steps.length, tags.length]),
      texts.map(() => [12, 1]),
    );

    const outcome = await folder.run();
    ends(outcome, 1, totals(0, texts.length));
    assert.equal(outcome.output.match(/^specs\S+ error: (?!To do).*/gm), null);
    const sent = server.requests.splice(0);
    for (const [at, text] of texts.entries()) {
      const [fields, block, json] = sent.slice(at * 3).map(({ body }) => body);
      assert.equal(
        [...new URLSearchParams(fields)],
        [
          ["quoted", text],
          ["beside", `${text}K${text}x${text}`],
          ["inside", Buffer.from(text).toString("base64")],
          ["plain", text],
          ["mixed", `${text}K${text}`],
          ["cell", text],
          [text, "name"],
        ],
      );
      assert.equal([block, json], [text, JSON.stringify({ text })]);
    }
  });
}

test.run();
