import { test } from "uvu";
import * as assert from "uvu/assert";
import { jsonText } from "../../src/base/data/json.js";
import { parseYaml } from "../../src/base/data/parse-yaml.js";

const read = (text: string) => parseYaml(text, "It").then(jsonText, (error) => error.message);

test("YAML gives the JSON that it stands for", async () => {
  for (const [text, json] of [
    ["", "null"],
    [
      "[~, 0x1F, 1.50, 9007199254740993, .inf, yes, True, 2020-01-01, !!str 5, '5']",
      '[null,31,1.50,9007199254740993,".inf","yes",true,"2020-01-01","5","5"]',
    ],
    ["a: &x {b: 1, c: 1}\nd:\n  c: 2\n  <<: *x", '{"a":{"b":1,"c":1},"d":{"b":1,"c":2}}'],
    ["__proto__: {a: 1}", '{"__proto__":{"a":1}}'],
    ["a: {\r\n  b: [\r\n    1 # one\r\n  ]\r\n}\r\nc: 2", '{"a":{"b":[1]},"c":2}'],
    ["a: [\n  1\n]\nb: |\n  }\n  x # y\n  ]\nc: 'p\n  ] q'\n", '{"a":[1],"b":"}\\nx # y\\n]\\n","c":"p ] q"}'],
    ["a: x\u007fy", '{"a":"x\u007fy"}'],
  ])
    assert.is(await read(text), json);
});

test("what is wrong with it is named", async () => {
  const doubling = Array.from({ length: 30 }, (_, at) => `- &a${at + 1} [*a${at}, *a${at}]`);
  for (const [text, message] of [
    ["a: 1\na: 2", "the key on line 2 is repeated"],
    ["a: [\n  1\n]\nb: c: d", "(line 4)"],
    ["a: 1\n---\nb: 2", "several documents"],
    ["&a [*a]", "names no anchor"],
    ["[".repeat(100_000), "nested deeper"],
    [["- &a0 x", ...doubling].join("\n"), "aliases that multiply"],
  ])
    assert.match(await read(text), message);
});

test.run();
