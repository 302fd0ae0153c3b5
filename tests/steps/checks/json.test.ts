import { test } from "uvu";
import { body, cases, q } from "../../http/cases.js";
import { serve } from "../../support/server.js";

const server = await serve({
  "/yaml": ({ query }, response) =>
    void response.writeHead(200, { "Content-Type": "application/yaml" }).end(query.text),
});
const { passes, fails } = cases({ properties: { base_url: server.url } });
const document = body(
  `{"n": 5, "s": "5", "one": 1.0, "z": null, "yes": true, "big": 9007199254740993, "name": "Ann 😀",
    "list": [1, {"a": 1, "b": [2, 3]}], "object": {"a": 1, "b": 2}, "__proto__": 1}`,
);
const holds = (path: string, check: string) =>
  passes(`${path} ${check}`, [document, `Assert jsonpath "${path}" ${check}`]);
const breaks = (path: string, check: string, ...says: string[]) =>
  fails(`${path} ${check} fails`, [document, `Assert jsonpath "${path}" ${check}`], ...says);

holds("one", '= "1"');
holds("s", `= ${q('"5"')}`);
holds("name", '= "Ann 😀"');
holds("object", `= ${q({ b: 2, a: 1 })}`);
holds("big", '= "9007199254740993"');
breaks("big", '= "9007199254740992"', "is 9007199254740993, but");
breaks("big", 'is at most "9007199254740992"');
breaks("s", '= "5"', 'is "5", but 5 was expected', 'write "is" in place of "="');
breaks("object", `= ${q({ a: 1, b: 3 })}`, '-  "b": 3', '+  "b": 2');
breaks("object", '!= "{a: 1}"', "is not valid JSON");
holds("s", 'is "5"');
holds("one", 'is "1.0"');
holds("object", `contains ${q('"a":1')}`);
breaks("name", 'contains ""', "could not fail");

holds("z", "exists");
holds("__proto__", '= "1"');
holds("constructor", "does not exist");
breaks("z", "does not exist", "A null is a value too");
breaks("list[*]", "exists", "has 2 matches");
breaks("nme", "exists", 'Did you mean "name"?');
breaks("list[2]", "exists", "is a list of 2 items");
for (const count of ["2", "=2", "==2", "!=0", ">=2", "<=2", "> 1", "<5"]) holds("list[*]", `exists "${count}"`);
for (const count of ["3", "!=2", ">=3", "<=1", ">2", "<2"])
  breaks("list[*]", `exists "${count}"`, "has 2 matches, but");
breaks("none", 'exists "<few"', "is not a count");

for (const [path, type] of Object.entries({
  n: "number",
  one: "integer",
  s: "string",
  z: "null",
  yes: "boolean",
  list: "array",
  object: "object",
})) {
  holds(path, `type "${type}"`);
  breaks(path, `is not type "${type}"`);
}
breaks("s", 'type "number"', "of type string");
breaks("yes", 'type "number"', "of type boolean");
breaks("n", 'is not type "strnig"', '"strnig" is not a type', 'Did you mean "string"?');

for (const path of ["z", "yes", "name", "list"]) breaks(path, 'is less than "9"', "which is not a number");
breaks("n", 'is less than "1,000"', '"1,000" is not a number');
holds("name", 'has length "5"');
holds("list", 'has length "2"');
holds("object", 'has length ">=2"');
breaks("list", 'has length "1"', "has length 2, but");
breaks("n", 'is not one of ""', "The list is empty");
breaks("n", 'is not one of "[1,"', "is not valid JSON");
breaks("s", 'does not match "("', "not a valid regular expression");

holds("$", `includes ${q({ list: [{ b: [3] }, 1], z: null })}`);
breaks(
  "$",
  `includes ${q({ n: "5", list: [7], gone: null })}`,
  '$.n is 5, but "5" was expected',
  "$.list has no item like 7",
  "$.gone is missing",
);
passes("a body is compared as JSON when both sides are", [
  body('{"a": 1, "b": 2}'),
  `Assert body = ${q({ b: 2, a: 1 })}`,
  `Assert body is not ${q({ b: 2, a: 1 })}`,
]);
passes("a stored list is a list", [
  'Assert value "[1, 2]" type "array"',
  'Assert value "[1, 2]" has length "2"',
  'Assert value "[1, 2]" includes "[2]"',
]);

for (const [text, says] of [
  ['{"a": 1', "it ends too soon"],
  ["", "is empty"],
  ["<html>", "it looks like XML or HTML"],
  ["{'a': 1}", "line 1, column 2"],
]) {
  for (const check of ['jsonpath "b" does not exist', 'jsonpath "$..b" exists "0"', 'body is not type "array"'])
    fails(`${check} fails on the body ${text}`, [body(text), `Assert ${check}`], says);
}

const yaml = (text: string) => `Request "GET" "/yaml?text=${encodeURIComponent(text)}"`;
passes("a YAML response is read by its content type", [
  yaml("a: &x [1, no]\nb: *x\nid: 9007199254740993"),
  `Assert jsonpath "b" = ${q([1, "no"])}`,
  'Assert jsonpath "id" is "9007199254740993"',
  `Assert body includes ${q({ a: [1] })}`,
  `Assert body matches schema ${q({ required: ["id"] })}`,
]);
fails("broken YAML fails a negative check", [yaml("a: ["), 'Assert jsonpath "b" does not exist'], "is not valid YAML");
fails("so does none", [yaml(""), 'Assert jsonpath "b" does not exist'], "is empty");

test.run();
