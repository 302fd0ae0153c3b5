import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { jsonText } from "../../src/base/data/json.js";
import { parseJson } from "../../src/base/data/parse-json.js";
import { parseXml } from "../../src/base/data/xml.js";
import { compileDotted } from "../../src/base/paths/dotted.js";
import { Failure } from "../../src/base/problems/failure.js";
import { fuzz } from "../support/fuzz.js";

const SHOP = parseJson(
  `{"books": [{"id": 1, "tag": "sea", "cost": 4}, {"id": 2, "tag": "sky", "cost": 6, "in": ["a", "b"]}],
    "a": {"odd-key": 1, "b.c": 2}, "tenths": [0.1, 0.2], "big": [9007199254740993, 1], "z": null, "order": 1, "notes": 2}`,
  "The shop",
);

function read(syntax, path, data = SHOP) {
  const value = compileDotted(path, syntax).inData(data);
  return value === undefined ? "nothing" : jsonText(value);
}

function each(rows: string, visit: (path: string, result: string) => void) {
  for (const row of rows.trim().split("\n")) visit(...(row.trim().split(" => ") as [string, string]));
}

test("GPath gives what Groovy would", () => {
  each(
    `books[0].id => 1
    books[-1].id => 2
    books[2].id => nothing
    a.'odd-key' => 1
    a.odd-key => 1
    'a'["b.c"] => 2
    a.nope => nothing
    constructor => nothing
    order => 1
    notes => 2
    books.id => [1,2]
    books*.id => [1,2]
    books.size() => 2
    books.cost.sum() => 10
    tenths.sum() => 0.3
    big.sum() => 9007199254740994
    books.findAll { it.cost > 5 }.tag => ["sky"]
    books.find { it.id == 1 }.tag => "sea"
    books.find { it.id == '1' }.tag => nothing
    books.findAll{b -> b.tag == 'sky'}[0].id => 2
    books.count { it.tag.contains('s') } => 2
    books.id.contains(2) => true
    books.cost.sum() == 10 => true
    10 == books.cost.sum() => true
    'sea' in books.tag => true
    'order' == 1 => true
    books.cost.sum() != 10 || books.size() < 2 => false
    books.size() >= 2 && !(books.size() <= 1) && books[0].id > -1 => true
    not books.isEmpty() and z == null => true
    books.max { it.cost }.id => 2
    books.cost.min() => 4
    books.collect { it.tag.toUpperCase() }.join('-') => "SEA-SKY"
    books.every { it.id in [1, 2] } => true
    books.any { a -> a.in?.any { it == 'b' && a.id == 2 } } => true
    books.findAll { it.tag.startsWith("se") || it.tag.endsWith("y") }.size() => 2
    books.sort { it.tag }.last().id => 2
    books.collect { it.tag.length() }.unique() => [3]
    a.keySet().size() => 2
    size() => 7`,
    (path, result) => assert.is(read("gpath", path), result, path),
  );
  assert.is(read("gpath", "[0].id == [1].id", [{ id: 1 }, { id: 1 }]), "true");
  assert.is(read("gpath", "[-1]", [7, 8]), "8");
});

test("GPath reads XML with or without the root's name", () => {
  const document = parseXml(
    '<shop><book id="1"><cost>4</cost></book><book id="2"><cost>10</cost></book><one>x</one></shop>',
    "The shop",
  );
  each(
    `shop.book[0].cost => "4"
    book[1].@id => "2"
    book.cost => ["4","10"]
    book.cost.sum() => 14
    book.findAll { it.cost > 5 }.@id => "2"
    book.max { it.cost }.cost.toInteger() => 10
    one.size() => 1
    one[0].text() => "x"
    nope.size() => 0`,
    (path, result) => assert.is(jsonText(compileDotted(path, "gpath").inMarkup(document) ?? null), result, path),
  );
});

test("gjson paths count, collect and query", () => {
  each(
    `books.1.tag => "sky"
    books[1].tag => "sky"
    books.tag => nothing
    books.# => 2
    a.# => nothing
    books.#.tag => ["sea","sky"]
    books.#.in.# => [2]
    books.#(cost>3).tag => "sea"
    books.#(cost > 3)#.tag => ["sea","sky"]
    books.#(cost>9)# => []
    books.#(tag=="sky").id => 2
    books.#(tag!="sky").id => 1
    books.#(tag%"s?y").id => 2
    books.#(tag!%"sk*").id => 1
    books.#(in)#.id => [2]
    books.#(in.#(=="b")).id => 2
    a.b\\.c => 2
    @this.z => null`,
    (path, result) => assert.is(read("gjson", path), result, path),
  );
});

test("what is not supported is refused by name", () => {
  const refuses = (syntax) => (path, why) =>
    assert.throws(
      () => compileDotted(path, syntax),
      (error) => error instanceof Failure && error.message.includes(why),
      path,
    );
  each(
    `'ls'.execute() => the method execute()
    System.exit(0) => the method exit()
    new File('a') => the word new
    books.size() + 1 => the operator +
    books[0..1] => the operator ..
    books.find { it.tag =~ 's' } => the operator =~
    books.find { it.id = 1 } => the operator =
    books.find { tag == 'a' } => the name tag
    books.size(1) => size with a value
    a; b => the operator ;
    '**'.find { it } => '**'
    books[0 => ends too soon
    ${"(".repeat(5000)} => nested deeper`,
    refuses("gpath"),
  );
  each(
    `books.@reverse => the modifier @reverse
    books|0 => the operator |
    books.[ => malformed
    books.#(id==1 && cost==4) => the operator &&
    ${"#.".repeat(5000)}a => nested deeper`,
    refuses("gjson"),
  );
});

test("any text gives a value or a failure for users", () => {
  const words = `books a id . . . # ( ) [ ] { } it -> == > ! && ' " 0 -1 1.5 , \\ % size() find findAll sum() sort contains( join( @this * ?. in`;
  const paths = fc.array(fc.constantFrom(" ", ...words.split(" ")), { maxLength: 12 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.oneof(paths, fc.string()), fc.constantFrom("gjson", "gpath"), (path, syntax) => {
      try {
        return typeof read(syntax, path) === "string";
      } catch (error) {
        return error instanceof Failure;
      }
    }),
    fuzz,
  );
});

test("a quoted name may hold a quote and the word in", () => {
  assert.is(read("gpath", String.raw`'a\' in'`, { "a' in": 7 }), "7");
});

test("in both syntaxes, the path to a value finds it", () => {
  const steps = fc.array(fc.oneof(fc.nat(3), fc.stringMatching(/^[a-z][a-z .#*'\\-]{0,5}[a-z]$/)), {
    minLength: 1,
    maxLength: 6,
  });
  fc.assert(
    fc.property(steps, fc.integer(), (way, leaf) => {
      const data = way.reduceRight(
        (inner, step) => (typeof step === "number" ? [...Array(step).fill(null), inner] : { [step]: inner }),
        leaf,
      );
      const gjson = way.map((step) => String(step).replace(/\W/g, "\\$&")).join(".");
      const gpath = way
        .map((step) => (typeof step === "number" ? `[${step}]` : `.'${step.replace(/['\\]/g, "\\$&")}'`))
        .join("");
      assert.equal(
        [read("gjson", gjson, data), read("gpath", gpath.replace(/^\./, ""), data)],
        [String(leaf), String(leaf)],
      );
    }),
    fuzz,
  );
});

test.run();
