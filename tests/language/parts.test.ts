import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Missing } from "../../src/base/problems/failure.js";
import { partOf } from "../../src/language/expression/parts.js";
import { body, cases, q, without } from "../http/cases.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, project, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const { url } = await serve({ "/cup": () => ({ cup: { code: "7", id: 7 } }) });
const { passes, fails } = cases({
  properties: { dialects: "pytest-dsl", mask_secrets: "login", "shelf.top": "own", shelf: '{"top": 1, "n": ${n:-2}}' },
  files: { "vars.yaml": "variables:\n  team:\n    users:\n      - name: Ann${n:-1}\n      - name: ${not_yet}\n" },
  args: "--yaml-vars vars.yaml",
});
const saved = [
  body(
    '{"id": 9007199254740993, "price": 1.50, "code": "7", "a.b": true, "nil": null, "trap": "!!{uuid} $${n}", "lids": [{"n": 1}, {"n": 2}]}',
  ),
  'Save body as "cup"',
];
const gives = (text: string, expected: string) => `Assert value ${q(`<${text}>`)} is ${q(`<${expected}>`)}`;

passes("members and items, with exact numbers", [
  saved,
  gives("${cup.id} ${cup.price} ${cup['a.b']} ${cup.nil}", "9007199254740993 1.50 true null"),
  gives("${cup.lids[1].n} ${cup.lids[-1]} ${cup.lids.length} #{${cup.id} + 1}", '2 {"n":2} 2 9007199254740994'),
  gives("${cup.gone:-none} ${cup.code:-none}", "none 7"),
]);
passes("a part stays data", [saved, 'Print "${cup.trap}"'], "!{uuid} ${n}");
passes("a dotted name wins, and a property has parts", [gives("${shelf.top} ${shelf.n}", "own 2")]);
passes("YAML variables have parts, each worked out alone", [gives("${team.users[0].name}", "Ann1")]);
const yaml = (...lines: string[]) => ["HTTP request", ' """', ...lines.map((line) => ` ${line}`), ' """'];
passes("a capture has parts, which keep their types in YAML", [
  yaml(`url: ${url}/cup`, "captures:", '  cup: ["jsonpath", "$.cup"]'),
  yaml(`url: ${url}/echo`, "method: POST", "request:", "  json:", "    code: ${cup.code}", "    id: ${cup.id}"),
  `Assert jsonpath "$.body" is ${q({ code: "7", id: 7 })}`,
]);
passes("a recorded body", [body("plain"), 'Record response as "r"', body("x"), gives("${response[r].body}", "plain")]);
passes(
  "a part of a secret is a secret",
  [body({ user: "hidden-user" }), 'Save body as "login"', 'Print "${login.user}"'],
  without("hidden-user"),
);
passes("Print only warns", [saved, 'Print "${cup.gone}"'], 'cup has no member "gone"');
fails("a missing member", [saved, gives("${cup.lidz[0]}", "")], "Did you mean ${cup.lids[0]}?", 'It has "id", "price"');
fails("a missing item", [saved, gives("${cup.lids[2].n}", "")], "cup.lids is a list of 2 items");
fails("a name in a list", [saved, gives("${cup.lids.n}", "")], "${cup.lids[0].n}");
fails("a part of text", [saved, gives("${cup.code.x}", "")], "cup.code is not a JSON object or list");
fails("an inherited member", [saved, gives("${cup.constructor}", "")], 'no member "constructor"');
fails("a filter", [saved, gives("${cup.lids[*].n}", "")], "[*].n is not a name or a position");
fails("a misspelt whole", [saved, gives("${cupp.lids[0]}", "")], "Did you mean ${cup.lids[0]}?");

test("a part of a column runs the scenario for each row", async () => {
  const spec = '# A\n|cup|\n|-|\n|{"id": 1}|\n|{"id": 2}|\n## One\n* Print "id ${cup.id}"\n';
  ends(await project({ "specs/a.spec": spec }).run(), 0, "id 1", "id 2", totals(2, 0));
});

test("any name gives a part or says that it is missing", () => {
  const names = fc.string({ unit: fc.constantFrom(..."a.[]01-'\" *") });
  fc.assert(
    fc.property(names, (rest) => {
      try {
        assert.is.not(partOf({ a: [{ a: 1 }, null] }, "v", `v.${rest}`), undefined);
      } catch (error) {
        assert.instance(error, Missing);
      }
    }),
    fuzzWith(1, 500),
  );
});

test.run();
