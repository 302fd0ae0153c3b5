import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { indentJson } from "../../src/report/page/indent-json.js";
import { splitResult } from "../../src/report/split-result.js";
import { fuzzWith } from "../support/fuzz.js";

const options = fuzzWith(5);
const tricky = fc.oneof(fc.jsonValue({ maxDepth: 4 }), fc.constantFrom("scenarios", "specs", '\\"}]', "é\\"));
const object = fc.dictionary(fc.constantFrom("a", "scenarios", "specs"), tricky, { noNullPrototype: true });

test("splitting a result takes out exactly its scenarios", () => {
  const spec = fc.record({ name: tricky, problems: fc.array(object), scenarios: fc.array(object), after: tricky });
  const result = fc.record({ before: fc.array(spec, { maxLength: 2 }), specs: fc.array(spec, { maxLength: 3 }) });
  const property = fc.property(result, fc.nat(2), (whole, indent) => {
    const { outline, scenarios } = splitResult(Buffer.from(JSON.stringify(whole, null, indent)));
    const joined = JSON.parse(outline);
    for (const each of joined.specs) each.scenarios = each.scenarios.map(({ at }) => JSON.parse(String(scenarios[at])));
    assert.is(JSON.stringify(joined), JSON.stringify(whole));
  });
  fc.assert(property, options);
});

test("a result that is cut short never splits into valid JSON", () => {
  const property = fc.property(fc.array(object), fc.nat(), (scenarios, at) => {
    const bytes = Buffer.from(JSON.stringify({ specs: [{ scenarios }] }));
    const { outline } = splitResult(bytes.subarray(0, at % bytes.length));
    assert.throws(() => JSON.parse(outline));
  });
  fc.assert(property, options);
});

test("indenting JSON changes only its layout", () => {
  fc.assert(
    fc.property(object, (value) => assert.is(indentJson(JSON.stringify(value)), JSON.stringify(value, null, 2))),
    options,
  );
  assert.is(indentJson("[9007199254740993,1.10]"), "[\n  9007199254740993,\n  1.10\n]");
  assert.is(indentJson('{"a":1,"b":"cut sh', true), '{\n  "a": 1,\n  "b": "cut sh');
  assert.is(indentJson("[not, json]"), "[not, json]");
});

test.run();
