import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Failure } from "../../src/base/problems/failure.js";
import { parseExpressions } from "../../src/language/expression/parse.js";
import { formatText } from "../../src/language/format.js";
import { parseConcepts } from "../../src/language/parse-concepts.js";
import { parseSpec } from "../../src/language/parse-spec.js";
import { parseStepText, quoteArgument } from "../../src/language/step-text.js";
import { parseProperties } from "../../src/project/properties.js";
import { parseSession, updateSession } from "../../src/project/session-file.js";
import { parseTagExpression } from "../../src/runner/plan/tags.js";
import { fuzz } from "../support/fuzz.js";

const madeOf = (parts: string[], maxLength = 20) =>
  fc
    .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...parts) }, fc.string({ unit: "binary", maxLength: 3 })), {
      maxLength,
      size: "max",
    })
    .map((list) => list.join(""));
const LINES = [
  "# A",
  "## One",
  "##Two",
  "#",
  "Title",
  "===",
  "---",
  "",
  "",
  '*Say "x"',
  "* Say <a>",
  "  * Go",
  "*",
  '* Say "',
  "tags:a ,b",
  "tags: c,",
  "|a|b|",
  "|:-|-:|",
  "|1\\||2|",
  "|x",
  '"""',
  "  text",
  "```",
  "````js",
  "<!--",
  "-->",
  "<!-- x -->",
  "a <!--",
  "___",
  "_",
  "table: x.csv",
  "- Go",
  "~~~",
];
const files = fc
  .array(fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...LINES) }, fc.string({ maxLength: 6 })), {
    maxLength: 16,
    size: "max",
  })
  .map((lines) => lines.join("\n"));
const meaning = (value: unknown) =>
  JSON.stringify(value, (key, item) =>
    ["span", "line", "lastLine", "prose", "problems"].includes(key) ? undefined : item,
  );

test("any text gives a spec or concepts, with each problem on one of its lines", async () => {
  const property = fc.asyncProperty(files, async (text) => {
    const lines = text.split("\n");
    for (const { span } of [...(await parseSpec(text, "a")).problems, ...(await parseConcepts(text, "a")).problems]) {
      assert.ok(span && span.line >= 1 && span.line <= lines.length && span.column >= 1);
    }
  });
  await fc.assert(property, fuzz);
});

test("formatting keeps the meaning, and a second pass changes nothing", async () => {
  const property = fc.asyncProperty(files, fc.boolean(), async (body, multilineSteps) => {
    const text = `# A\n## First\n${body}`;
    const formatted = await formatText(text, multilineSteps);
    assert.is(
      meaning(await parseSpec(formatted, "a", { multilineSteps })),
      meaning(await parseSpec(text, "a", { multilineSteps })),
    );
    assert.is(await formatText(formatted, multilineSteps), formatted);
  });
  await fc.assert(property, fuzz);
});

test("any value survives being written as a quoted argument", () => {
  const property = fc.property(madeOf(["\\", '"', "\n", "\t", "n", "t", "{", "<", "”", "<!--"]), (value) => {
    assert.equal(
      parseStepText(`Say ${quoteArgument(value)} now`).args.map((arg) => arg.kind === "text" && arg.text),
      [value],
    );
  });
  fc.assert(property, fuzz);
});

test("an expression tree holds all of its text", () => {
  const property = fc.property(
    madeOf(["${", "#{", "!{", "{{.", "{", "}", "}}", ":-", ":", "[", "]", "a", "$b", "$$c", " "]),
    (text) => {
      const typed = parseExpressions(text).map((node) =>
        node.kind === "text"
          ? node.text
          : node.kind === "bare"
            ? `${node.escaped ? "$$" : "$"}${node.name}`
            : node.typed,
      );
      // Only a doubled sign is not kept as it was typed.
      const undoubled = (any: string) => any.replace(/([$#!])\1+\{/g, "$1{");
      assert.is(undoubled(typed.join("")), undoubled(text));
    },
  );
  fc.assert(property, fuzz);
});

test("a tag expression means what logic says", () => {
  const { expression } = fc.letrec<{ expression: [string, (tags: string[]) => boolean] }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "b", "c").map((tag) => [` ${tag.toUpperCase()} `, (tags) => tags.includes(tag)]),
      tie("expression").map(([text, holds]) => [`!(${text})`, (tags) => !holds(tags)]),
      fc
        .tuple(tie("expression"), fc.constantFrom("&", "&&", ","), tie("expression"))
        .map(([a, sign, b]) => [`(${a[0]})${sign}(${b[0]})`, (tags) => a[1](tags) && b[1](tags)]),
      fc
        .tuple(tie("expression"), fc.constantFrom("|", "||"), tie("expression"))
        .map(([a, sign, b]) => [a[0] + sign + b[0], (tags) => a[1](tags) || b[1](tags)]),
    ),
  }));
  fc.assert(
    fc.property(
      expression,
      fc.subarray(["a", "b", "c"]),
      ([text, holds], tags) => parseTagExpression(text)(tags) === holds(tags),
    ),
    fuzz,
  );
});

test("any text is a tag expression or an error with a column", () => {
  const property = fc.property(madeOf(["a", "&", "|", "!", "(", ")", ",", " "], 8), (text) => {
    try {
      assert.type(parseTagExpression(text)(["a"]), "boolean");
    } catch (error) {
      assert.ok(error instanceof Failure && /at column \d+/.test(error.message));
    }
  });
  fc.assert(property, fuzz);
});

test("any text gives properties or located problems, and an escaped entry reads back", () => {
  const escaped = (text: string) =>
    text.replace(/[^a-z]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const text = madeOf(["a", "=", ":", " ", "\\", "\n", "#", "\\u", "00e9"]);
  const property = fc.property(text, text, (key, value) => {
    for (const { span } of parseProperties(key, "a").problems) assert.ok(span && span.line <= key.split("\n").length);
    const [read] = parseProperties(`k${escaped(key)} = ${escaped(value)}`, "a").properties;
    assert.equal([read.key, read.value], [`k${key}`.normalize(), value]);
  });
  fc.assert(property, fuzz);
});

test("any value survives the session file", () => {
  const text = madeOf(["a", "=", " ", "\\", "\n", "\r", "#", "\\x41", "€", "😀", "\ud800"]);
  const property = fc.property(fc.array(fc.tuple(text, text), { maxLength: 4 }), (entries) => {
    const file = Buffer.from(updateSession([], new Map(entries)).join("\n")).toString();
    assert.equal([...parseSession(file.split(/\r\n?|\n/))], [...new Map(entries)]);
  });
  fc.assert(property, fuzz);
});

test.run();
