import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readData } from "../../src/app/import/postman/data.js";
import { composeXml } from "../../src/language/expression/compose-xml.js";
import { escapeExpressions } from "../../src/language/expression/parse.js";
import { partOf } from "../../src/language/expression/parts.js";
import { parseRecords } from "../../src/language/record-table.js";
import { parseFeatureStepText, SLOT } from "../../src/language/step-text.js";
import { fuzz, madeOf } from "../support/fuzz.js";

const cell = madeOf(..."a01,;\t\n\"' :#-é");
const rows = fc.array(
  fc.tuple(cell, cell).map(([a, b]) => [`x${a}`, b]),
  { minLength: 1 },
);
const refusal = (reading: Promise<unknown>) =>
  reading.then(
    () => "It was read",
    (error) => `${error.message} ${error.explanation.hint}`,
  );

test("any cells come back from a JSON or YAML table", async () => {
  const property = fc.asyncProperty(rows, async (all) => {
    const json = JSON.stringify(all.map(([a, b]) => ({ a, b })));
    const yaml = all.map(([a, b]) => `- a: ${JSON.stringify(a)}\n  b: ${JSON.stringify(b)}\n`).join("");
    assert.equal((await parseRecords(json, "a.json")).table.rows, all);
    assert.equal((await parseRecords(yaml, "a.yaml")).table.rows, all);
  });
  await fc.assert(property, fuzz);
});

test("a postcode or a phone number in a YAML table stays as typed", async () => {
  const { table } = await parseRecords("- {zip: 01234, phone: +4930123, more: [0, 10]}", "a.yaml");
  assert.equal(table.rows, [["01234", "+4930123", "[0,10]"]]);
});

test("a fault that cannot be seen is named", async () => {
  assert.match(await refusal(parseRecords('[\n\u00a0{"a": 1}]', "a.json")), /no-break space.*line 2/);
  assert.match(await refusal(parseRecords("- a: 1\n\u00a0\u00a0b: 2", "a.yaml")), /line 2.*no-break space/);
  assert.match(await refusal(parseRecords("- a: 1\n\tb: 2", "a.yaml")), /line 2.*starts with a tab/);
});

test("any cells come back from Postman's data file, with any separator and line end", async () => {
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom(...",;\t"),
    fc.constantFrom("\n", "\r\n", "\r"),
    async (all, separator, end) => {
      const lines = [["a", "b"], ...all.map((row) => row.map((each) => `"${each.replaceAll('"', '""')}"`))];
      const data = await readData({ name: "a.csv", text: lines.map((line) => line.join(separator) + end).join("") });
      assert.equal([Object.fromEntries(data.columns), data.rows], [{ a: "string", b: "string" }, all]);
    },
  );
  await fc.assert(property, fuzz);
});

test("Postman's data has numbers where they are not in quotes, and its faults are told", async () => {
  const { columns, warnings } = await readData({ name: "a.csv", text: 'a,b,c\r\n1,"2",3\r\n4,"5"\r\n' });
  assert.equal([...columns.values()], ["number", "string", "json"]);
  assert.match(warnings[0].message, "This row has 2 cells");
  assert.match(await refusal(readData({ name: "a.json", text: '// Cups\n[{"a": 1}]' })), "not valid JSON");
});

test("rows that each have a name of their own meet the limit on cells", async () => {
  const text = JSON.stringify(Array.from({ length: 3163 }, (_, at) => ({ [`n${at}`]: 1 })));
  assert.match(await refusal(parseRecords(text, "a.json")), "limit of 10,000,000");
  assert.match(await refusal(readData({ name: "a.json", text })), "limit of 10,000,000");
});

test("the path to any part of a value finds it", () => {
  const keys = fc.array(fc.oneof(fc.nat(3), madeOf(...'a1.[] "é')), { minLength: 1, maxLength: 5 });
  const property = fc.property(keys, (all) => {
    const value = all.reduceRight<unknown>(
      (inner, key) => (typeof key === "number" ? [...Array(key).fill(0), inner] : { [key]: inner }),
      "it",
    );
    const path = all.map((key) =>
      typeof key === "number" ? `[${key}]` : /^[a1é]+$/.test(key) ? `.${key}` : `['${key}']`,
    );
    assert.is(partOf(value as never, "v", `v${path.join("")}`), "it");
  });
  fc.assert(property, fuzz);
});

test("a feature's step loses none of its text between its words and its arguments", () => {
  const property = fc.property(madeOf(...'a"“”„\\<>', "<file:"), (text) => {
    const { key, args } = parseFeatureStepText(text);
    const typed = args.map(({ offset, length }) => text.slice(offset, offset + length));
    assert.is(
      key.replaceAll(SLOT, () => typed.shift() ?? ""),
      text,
    );
  });
  fc.assert(property, fuzz);
});

test("any value stays text in an XML element, an attribute and CDATA", () => {
  const property = fc.property(madeOf(..."a<>&\"']", "]]>", "&amp;", "<![CDATA["), (text) => {
    const pieces = ['<a b="', '"><c>', "</c><d><![CDATA[", "]]></d></a>"].flatMap((typed) => [
      { kind: "data", text },
      { kind: "typed", text: typed },
    ]);
    const root = new DOMParser().parseFromString(composeXml(pieces.slice(1) as never), "text/xml").documentElement;
    assert.equal(
      [root?.getAttribute("b"), root?.firstChild?.textContent, root?.lastChild?.textContent],
      [text, text, text],
    );
  });
  fc.assert(property, fuzz);
});

test("a long run of dollar signs is escaped in one pass", () => {
  assert.is(escapeExpressions("$".repeat(2_000_000)).length, 2_000_000);
});

test.run();
