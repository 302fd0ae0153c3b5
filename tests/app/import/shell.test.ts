import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bashCommands } from "../../../src/app/import/curl/bash.js";
import { cmdCommands, isForCmd } from "../../../src/app/import/curl/cmd.js";
import { fuzzWith } from "../../support/fuzz.js";

const runs = fuzzWith(7);
const SIGNS = [..."'\"\\$`!^%&|;<>#(){}* \n\tanx1é😀", "$'", "<<", "$(", "%PATH%"];
const word = fc.array(fc.constantFrom(...SIGNS), { maxLength: 10 }).map((signs) => signs.join(""));
const commands = <T>(item: fc.Arbitrary<T>) =>
  fc.array(fc.array(item, { maxLength: 4 }), { minLength: 1, maxLength: 3 });
const hex = (code: number, width: number) => code.toString(16).padStart(width, "0");

const BASH_QUOTES = [
  (text: string) => `'${text.replaceAll("'", "'\\''")}'`,
  (text: string) => `"${text.replace(/["\\$`]/g, "\\$&")}"`,
  (text: string) => text.replace(/./gsu, (char) => (char === "\n" ? "'\n'" : `\\${char}`)) || "''",
  (text: string) => `$'${text.replace(/['\\]/g, "\\$&").replaceAll("\n", "\\n")}'`,
  (text: string) => `$'${[...Buffer.from(text)].map((byte) => `\\x${hex(byte, 2)}`).join("")}'`,
  (text: string) => `$'${text.replace(/./gs, (char) => `\\u${hex(char.charCodeAt(0), 4)}`)}'`,
];

test("bash words come back from every way of quoting them", () => {
  const quoted = fc.tuple(word, fc.constantFrom(...BASH_QUOTES));
  fc.assert(
    fc.property(
      commands(quoted),
      fc.constantFrom(" ", " \\\n  "),
      fc.constantFrom("\n", " ;\n", " && "),
      (lists, gap, end) => {
        const text = lists.map((list) => ["curl", ...list.map(([each, quote]) => quote(each))].join(gap)).join(end);
        assert.equal(
          bashCommands(text).map(({ words, faults, broken }) => [words, faults, broken]),
          lists.map((list) => [["curl", ...list.map(([each]) => each)], [], undefined]),
        );
      },
    ),
    runs,
  );
});

test("cmd words come back from the way browsers quote them", () => {
  const quote = (text: string) =>
    `^"${text
      .replace(/["\\]/g, "\\$&")
      .replace(/[^\w\s]/gu, "^$&")
      .replace(/%(?=\w)/g, "%^")
      .replaceAll("\n", "^\n\n")}^"`;
  fc.assert(
    fc.property(commands(word), (lists) => {
      const text = lists.map((list) => ["curl", ...list.map(quote)].join(" ^\n  ")).join(" &\n");
      assert.equal(
        cmdCommands(text).map(({ words }) => words),
        lists.map((list) => ["curl", ...list]),
      );
    }),
    runs,
  );
});

test("any text is split without an error, into commands on its own lines", () => {
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const text = words.join("");
      for (const { line } of [...bashCommands(text), ...cmdCommands(text)])
        assert.ok(line >= 1 && line <= text.split("\n").length);
    }),
    runs,
  );
});

test("older forms for cmd are read", () => {
  const [{ words }] = cmdCommands('curl "http://a/?x=%C3%A9&y" -d "{""a"":\\"b\\"}" -H "X: 5"%"" -o C:\\out\\ 2>nul');
  assert.equal(words, ["curl", "http://a/?x=%C3%A9&y", "-d", '{"a":"b"}', "-H", "X: 5%", "-o", "C:\\out\\"]);
});

test("a caret in a command for bash does not make it one for cmd", () => {
  assert.equal([`curl http://a -d '{"re": " ^"}'`, 'curl "http://a" ^\n -I', 'curl.exe "http://a"'].map(isForCmd), [
    false,
    true,
    true,
  ]);
});

test.run();
