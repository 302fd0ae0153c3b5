import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Json, jsonText, plainJson } from "../../src/base/data/json.js";
import { compareNumbers } from "../../src/base/data/numbers.js";
import { parseJson, tryJson } from "../../src/base/data/parse-json.js";
import { compileJsonPath } from "../../src/base/paths/jsonpath.js";
import { Failure } from "../../src/base/problems/failure.js";
import { fuzz } from "../support/fuzz.js";

const document = parseJson(
  `{"content-type": "json", "@id": "x", "$ref": "r", "größe": 1, "a.b": 2, "box": {"length": 9}, "items": [
    {"id": 9007199254740993, "name": "Tea", "price": 1.50, "tags": ["hot", "a=b"], "shop": {"city": "Oslo"}},
    {"id": 9007199254740992, "name": "Cake", "price": 3, "tags": []}]}`,
  "The document",
);
const find = async (path: string, within = document) => (await compileJsonPath(path))(within);

for (const [path, expected] of Object.entries({
  "$.items[-1].name": '["Cake"]',
  "$['a.b']": "[2]",
  '$["@id"]': '["x"]',
  "$.größe": "[1]",
  "$..city": '["Oslo"]',
  "$.items[::-1].name": '["Cake","Tea"]',
  "$.items[?@.price == 1.5].price": "[1.50]",
  "$.items[?@.id == 9007199254740993].name": '["Tea"]',
  "$.items[?@.id < 9007199254740993].name": '["Cake"]',
  "$.items[?length(@.tags) > 0 && match(@.name, 'T.*')].name": '["Tea"]',
  "$.items[?!@.shop].name": '["Cake"]',
  "$.items[0].price.*": "[]",
  "items[0].name": '["Tea"]',
  "items.1.name": '["Cake"]',
  "items.*.tags.0": '["hot"]',
  "[0]": "[]",
  "$.content-type": '["json"]',
  "$..content-type": '["json"]',
  "$.@id": '["x"]',
  "$.$ref": '["r"]',
  "$.items.length": "[2]",
  "$.items.`len`": "[2]",
  "$.box.length": "[9]",
  "$.items['length']": "[]",
  "$.items[*].tags.length": "[2,0]",
  "$.items[?(@.tags.length > 1)].name": '["Tea"]',
  "$.items[?(@.name = 'Cake')].price": "[3]",
  "$.items[0].tags[?(@ = 'a=b')]": '["a=b"]',
  "$.items[?(@.name =~ '^T\\w+')].price": "[1.50]",
  '$.items[?(@.name =~ "(?i)cake")].price': "[3]",
  "$.items[?(@.name === 'Tea')].id": "[9007199254740993]",
  "$.items[?(@.name !== 'Tea')].price": "[3]",
  "$.items[?(@.shop && @.shop.city === 'Oslo')].name": '["Tea"]',
  "$.items[?(@.name.match(/^c/i))].price": "[3]",
  "$.items[?(@.name.startsWith('T'))].price": "[1.50]",
  "$.items[?(@property === 1)].name": '["Cake"]',
  "$.items[(@.length-1)].name": '["Cake"]',
  "$.items[?(@.id === 9007199254740993)].name": '["Tea"]',
  "$.items[?(@.shop.city === 'Oslo')].tags[-1]": '["a=b"]',
  "$.items[?(@.price - 3 && @.name !== '')].name": '["Tea"]',
  "$.items[?(@.price * 2 > 5)].name": '["Cake"]',
  "$.items[?(@.name.length > 3)].name": '["Cake"]',
  "$.items[0].name.length": "[]",
  "$..city^": '[{"city":"Oslo"}]',
  "$.box.*~": '["length"]',
  "$.items[1].*@string()": '["Cake"]',
  "$.items[1][name,price]": '["Cake",3]',
})) {
  test(`${path} finds ${expected}`, async () => assert.is(jsonText(await find(path)), expected));
}

for (const path of [
  "",
  "$.",
  "$.a[",
  "$.a]",
  "$..",
  "$.a b",
  "$['a]",
  "$[?]",
  "$[?(@.a ==)]",
  "$[?(@.a === )]",
  "$.a[^",
  "$[?nothing(@.a)]",
  "$[?(@.a =~ '(')]",
  "$[?(@.a =~ /x/)]",
  "$[?(@.a =~ x)]",
  "$[?(@.a === foo)]",
  "$[?(@.id === 9007199254740993)]^",
  "$[?(@.a === 'x@ y')]^",
  "//a/b",
  "$.a()",
]) {
  test(`${path} is malformed, even where nothing would match`, async () => {
    const error = await find(path, []).catch((thrown) => thrown);
    assert.instance(error, Failure);
    assert.match(error.message, /is malformed|not a valid regular expression/);
  });
}

test("with ===, a bare test asks whether a value is true", async () => {
  const items = [
    { paid: false, n: 1 },
    { paid: true, n: 1 },
  ];
  assert.equal(await find("$[?(@.paid && @.n === 1)].paid", items), [true]);
});

test("a script that meets a missing part says so", async () => {
  assert.match(
    (await find("$.items[?(@.shop.city.match(/O/))]").catch((thrown) => thrown)).message,
    "looks for city in something that is missing",
  );
});

test("a filter cannot run code", async () => {
  const path = "$.items[?(@.name.constructor.constructor('globalThis.reached = 1')())]";
  assert.instance(await find(path).catch((thrown) => thrown), Failure);
  assert.not.ok("reached" in globalThis);
});

test("every spelling of a path finds the same value", async () => {
  const name = fc.string({ unit: fc.constantFrom(..."ab_é@-09"), minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(name, fc.nat(2)), { minLength: 1, maxLength: 5 }), async (way) => {
      const tree = way.reduceRight<Json>(
        (inner, key) => (typeof key === "number" ? [...Array(key).fill(null), inner] : { [key]: inner }),
        "found",
      );
      const dotted = way.map((key) => `.${key}`).join("");
      const standard = way.map((key) => `[${JSON.stringify(key)}]`).join("");
      const mixed = way.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
      for (const tail of [dotted, standard, mixed]) {
        for (const path of [`$${tail}`, tail.replace(/^\./, "")]) assert.equal(await find(path, tree), ["found"], path);
        // These go through the engine, which the plain spellings do without.
        for (const path of [`$[*]${tail}`, `$[?(@${tail} = 'found')]${tail}`])
          assert.equal(await find(path, [tree, 1]), ["found"], path);
      }
    }),
    fuzz,
  );
});

test("any text is a path, or gets a failure that names it", async () => {
  const piece = fc.constantFrom(..."$.[]()?@*,:'\"=~^! ", "..", "items", "0", "-1", "===", "length", "&&");
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 9 }), async (pieces) => {
      const result = await find(pieces.join("")).catch((thrown) => thrown);
      assert.ok(Array.isArray(result) || result instanceof Failure, String(result));
    }),
    fuzz,
  );
});

test("parseJson accepts and reads what JSON.parse does", () => {
  const piece = fc.constantFrom(
    ...'[]{},:" \\-+.e',
    '"a"',
    '"a":',
    "1",
    "0",
    "1.50",
    "1e3",
    "-0",
    "9007199254740993",
    "null",
  );
  const text = fc.oneof(
    fc.json(),
    fc.array(piece, { maxLength: 7 }).map((pieces) => pieces.join("")),
  );
  const plainly = (source: string) => {
    try {
      return JSON.parse(source);
    } catch {
      return undefined;
    }
  };
  fc.assert(
    fc.property(text, (source) => {
      const value = tryJson(source);
      assert.equal(value === undefined ? value : plainJson(value), plainly(source));
    }),
    fuzz,
  );
});

test("a number keeps its digits, wherever it stands", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.0{0,8}\d{1,20})?([eE][+-]?\d{1,3})?$/), (digits) => {
      const source = `{"a":[${digits}],"${digits}x":"${digits}","__proto__":${digits}}`;
      assert.is(jsonText(parseJson(source, "The text")), source);
    }),
    fuzz,
  );
});

test("numbers are ordered exactly", () => {
  fc.assert(
    fc.property(fc.bigInt(), fc.bigInt({ min: -2n, max: 2n }), (a, step) => {
      assert.is(Math.sign(compareNumbers(`${a + step}`, `${a}00e-2`)) + 0, Math.sign(Number(step)));
    }),
    fuzz,
  );
});

test.run();
