import { test } from "uvu";
import * as assert from "uvu/assert";
import { serve } from "../../support/server.js";
import { block, type Case, check, simulate } from "./cases.js";

const JSON_BODY = `{"people": [{"name": "ann", "age": 18}, {"name": "bob-7", "age": 30.5}, {"name": "cy", "age": 40}],
"none": null, "ok": true, "four": "4", "whole": 4.0, "a.b": 1, "big": 9007199254740993, "one": [{"id": 1}], "empty": []}`;
const YAML_BODY = `people:
  - {name: ann, age: 18}
  - {name: bob-7, age: 30.5}
  - {name: cy, age: 40}
none: null
ok: true
four: "4"
whole: 4.0
big: 9007199254740993
one: [{id: 1}]
empty: []`;

function dataCases(format: string): Case[] {
  const [response, node] = [`the "${format}" response should`, `the "${format}" node`];
  const types = {
    "$.four": "string scalar",
    "$.whole": "int integer number scalar",
    "$.people[1].age": "float number scalar",
    "$.ok": "bool boolean scalar",
    "$.people": "array slice sequence",
    "$.people[0]": "object map mapping",
    "$.none": "null nil",
  };
  const names = [...new Set(Object.values(types).flatMap((list) => list.split(" ")))];
  return [
    `${response} have node "$.none"`,
    [`${response} have node "$.nope"`, "was not found"],
    `${response} not have node "$.nope"`,
    [`${response} not have node "$.none"`, "expected not to exist"],
    [`${response} not have node "$.people["`, "malformed"],
    `${response} have nodes "$.ok , $.people[0,1].name"`,
    [`${response} have nodes "$.x, $.ok, $.y"`, /\$\.x was not found.*\$\.y was not found/s],
    [`${response} have nodes " "`, "The list is empty"],
    `${node} "$.people[0].name" should be "string" of value "ann"`,
    [`${node} "$.people[0].name" should be "string" of value "Ann"`, '"Ann" was expected'],
    `${node} "$.whole" should be "integer" of value "4"`,
    [`${node} "$.four" should be "int" of value "4"`, "the type int was expected"],
    [`${node} "$.whole" should be "string" of value "4"`, "the type string was expected"],
    `${node} "$.people[1].age" should be "float" of value "30.50"`,
    [`${node} "$.people[1].age" should be "number" of value "30"`, "30 was expected"],
    `${node} "$.big" should be "int" of value "9007199254740993"`,
    [`${node} "$.big" should be "int" of value "9007199254740992"`, "was expected"],
    `${node} "$.ok" should be "bool" of value "true"`,
    [`${node} "$.ok" should be "boolean" of value "false"`, "false was expected"],
    `${node} "$.whole" should be "scalar" of value "4"\n${node} "$.four" should be "scalar" of value "4"`,
    [`${node} "$.ok" should be "scalar" of value "no"`, "was expected"],
    [`${node} "$.whole" should be "int" of value "four"`, "is not of the type int"],
    [`${node} "$.whole" should be "slice" of value "4"`, "not a type that a value can have"],
    `${node} "$.people[0].age" should be "number" and contain one of values "17 , 18"`,
    [`${node} "$.people[0].age" should be "int" and contain one of values "1, 8"`, "one of 1, 8 was expected"],
    [`${node} "$.four" should be "int" and contain one of values "3, 4"`, "the type int"],
    `${node} "$.people[1].name" should contain sub string "b-7"`,
    [`${node} "$.people[1].name" should contain sub string "Bob"`, "expected to contain"],
    `${node} "$.people[1].name" should not contain sub string "Bob"`,
    [`${node} "$.people[1].name" should not contain sub string "bob"`, "expected not to contain"],
    [`${node} "$.whole" should not contain sub string "x"`, "a string was expected"],
    `${node} "$.people" should be slice of length "3"\n${node} "$.empty" should be slice of length "0"`,
    `${node} "$.people[*].name" should be slice of length "3"\n${node} "$.one[*].id" should be slice of length "1"`,
    [`${node} "$.people" should be slice of length "2"`, "has length 3"],
    `${node} "$.people" should not be slice of length "2"`,
    [`${node} "$.people" should not be slice of length "3"`, "other than 3"],
    [`${node} "$.four" should not be slice of length "2"`, "the type array was expected"],
    [`${node} "$.people" should not be slice of length "-1"`, "not a whole number"],
    `${node} "$.people[1].name" should match regExp "^bob-\\d$"`,
    `${node} "$.people[1].name" should match regExp "\\A[[:alpha:]]+-\\pN\\z"`,
    [`${node} "$.people[1].name" should match regExp "^ob"`, "expected to match"],
    `${node} "$.people[1].name" should not match regExp "^ob"`,
    [`${node} "$.people[1].name" should not match regExp "ob"`, "expected not to match"],
    ...Object.entries(types).flatMap(([path, own]): Case[] => {
      const has = (name: string) => own.split(" ").includes(name);
      return [
        names.map((name) => `${node} "${path}" should ${has(name) ? "" : "not "}be "${name}"`).join("\n"),
        [`${node} "${path}" should be "${names.find((name) => !has(name))}"`, "but the type"],
        [`${node} "${path}" should not be "${names.find(has)}"`, "a type other than"],
      ];
    }),
    [`${node} "$.ok" should not be "strng"`, 'Did you mean "string"?'],
    ...[
      'be "nil"',
      'not be "int"',
      'not contain sub string "a"',
      'not be slice of length "1"',
      'not match regExp "a"',
    ].map((words): Case => [`${node} "$.nope" should ${words}`, "was not found"]),
    [`Simulate response body: ""\n${response} not have node "$.a"`, "is empty"],
    [`Simulate response body: "{[}"\n${response} not have node "$.a"`, `not valid ${format}`],
  ];
}

test("node steps check JSON", () => check("godog", dataCases("JSON"), { before: simulate(JSON_BODY) }));
test("node steps check YAML", () => check("godog", dataCases("YAML"), { before: simulate(YAML_BODY) }));

test("a JSON expression is a dotted path or an XPath, and takes templates", () => {
  const is = (path: string, type: string, value: string) =>
    `the "JSON" node "${path}" should be "${type}" of value "${value}"`;
  return check(
    "godog",
    [
      is("people.0.name", "string", "ann"),
      is("people[1].name", "string", "bob-7"),
      is("people.#", "int", "3"),
      is("people.#(age>30).name", "string", "bob-7"),
      is("a\\.b", "int", "1"),
      'the "JSON" node "people.#.name" should be slice of length "3"',
      'the "JSON" node "people.#(age>30)#.name" should be slice of length "2"',
      'the "JSON" node "@this" should be "object"',
      ['the "JSON" response should have node "people.#(age>90)"', "was not found"],
      ['the "JSON" response should not have node "people.#(age>"', "malformed"],
      ['the "JSON" response should not have node "peo*"', "the operator *"],
      'Assert jsonpath "people.#(age>30)#.age" = "[30.5, 40]"',
      is("/people/*[2]/age", "float", "30.5"),
      is("//*[age > 35]/name", "string", "cy"),
      'the "JSON" node "//name" should be slice of length "3"\nthe "JSON" node "/none" should be "nil"',
      'the "JSON" node "/" should be "map"\nthe "JSON" node "/ok | /four" should be slice of length "2"',
      ['the "JSON" response should have node "/name"', "was not found"],
      `I save "1" as "IDX"\nI save "bob" as "WHO"\n${is("people.{{.IDX}}.name", "string", "{{ .WHO }}-7")}`,
      'I save "bob" as "WHO"\nthe "JSON" node "people.1.name" should match regExp "^{{.WHO}}-\\d{1}"',
      [
        `I save "1" as "IDX"\n${is("people.{{.IXD}}.name", "string", "x")}`,
        /\{\{\.IXD\}\} has no value.*\{\{\.IDX\}\}/s,
      ],
      'I save from the last response "JSON" node "people.0" as "P"\nAssert value "{{.P.name}}" is "ann"',
      ['the "JSNO" response should not have node "a"', 'Did you mean "JSON"?'],
    ],
    { before: simulate(JSON_BODY) },
  );
});

test("node steps check XML and HTML as text", async () => {
  const xml = 'the "XML" node';
  await check(
    "godog",
    [
      'the "XML" response should have nodes "//n, //i/@id"\nthe "XML" response should not have node "//x"',
      ['the "XML" response should not have node "//i"', "expected not to exist"],
      `${xml} "//n" should be "int" of value "4"\n${xml} "//n" should be "float" of value "4.0"\n${xml} "//n" should be "string" of value "4"`,
      [`${xml} "//n" should be "integer" of value "5"`, "5 was expected"],
      [`${xml} "//i[1]" should be "int" of value "5"`, "the type int"],
      `${xml} "//ok" should be "boolean" and contain one of values "true, false"`,
      `${xml} "//i" should be slice of length "2"\n${xml} "//n" should be slice of length "1"`,
      [`${xml} "//i" should not be slice of length "2"`, "other than 2"],
      `${xml} "//n" should be "int"\n${xml} "//ok" should not be "int"\n${xml} "//i" should be "slice"\n${xml} "/r" should be "map"\n${xml} "//e" should be "nil"`,
      [`${xml} "//ok" should be "int"`, "the type int"],
      [`${xml} "//n" should not be "int"`, "a type other than"],
      `${xml} "//i[2]" should contain sub string "ob"\n${xml} "//i[2]" should match regExp "^bob$"`,
      [`${xml} "//i" should not contain sub string "x"`, "a string was expected"],
      ['Simulate response body: "<r>"\nthe "XML" response should not have node "//x"', "not valid XML"],
    ],
    { before: simulate('<r><n>4</n><ok>true</ok><i id="a">ann</i><i>bob</i><e/></r>') },
  );
  const html = 'the "HTML" node';
  await check(
    "godog",
    [
      'the "HTML" response should have node "//li"\nthe "HTML" response should not have node "//table"',
      ['the "HTML" response should have nodes "//li, //table"', "//table was not found"],
      `${html} "//h1" should be "string" of value "Hello"\n${html} "//li" should be "int" of value "1"`,
      [`${html} "//li" should be "int" of value "2"`, "2 was expected"],
      `${html} "//a/@href" should contain sub string "next"\n${html} "//h1" should not match regExp "world"`,
      [`${html} "//h1" should contain sub string "world"`, "expected to contain"],
      [`${html} "//li" should be slice of length "2"`, "does not work on HTML"],
      [`${html} "//li" should be "int"`, "does not work on HTML"],
    ],
    { before: simulate("<h1> Hello <b>world</b></h1><ul><li>1<li>2</ul><a href=/next>x</a>") },
  );
});

test("a schema is a block, a URL, an absolute path or a file in the schema folder", async () => {
  const server = await serve({ "/list.json": () => ({ type: "array" }) });
  const valid = (path: string) => `the "JSON" node "${path}" should be valid according to schema`;
  const schema = block('{"$schema": "https://json-schema.org/draft/2020-12/schema", "type": "{{.TYPE}}"}');
  const references = [`${server.url}/list.json`, "{{.CWD}}/schemas/list.json", "list.json", "{{.FILE}}"];
  const setup = {
    before: simulate(JSON_BODY),
    properties: "TYPE = array\nFILE = list.json",
    files: { "schemas/list.json": '{"type": "array"}' },
  };
  await check(
    "godog",
    [
      `${valid("people")}:${schema}`,
      [`${valid("ok")}:${schema}`, "does not fit the schema"],
      ...references.flatMap((each): Case[] => [
        `${valid("people")} "${each}"`,
        [`${valid("ok")} "${each}"`, "does not fit"],
      ]),
      [`${valid("people")} "nope.json"`, "nope.json"],
      `the response body should be valid according to schema:${block('{"type": "object"}')}`,
      ['the response body should be valid according to schema "list.json"', "does not fit"],
    ],
    { ...setup, env: { GODOG_JSON_SCHEMA_DIR: "schemas" } },
  );
  await check("godog", [`${valid("people")} "list.json"`], {
    ...setup,
    files: { ...setup.files, ".env": "# Schemas\r\nGODOG_JSON_SCHEMA_DIR=./schemas # here\r\n" },
  });
});

test("requests are prepared, sent, checked and saved from", async () => {
  const server = await serve({
    "/set": (_, response) => void response.writeHead(201, { "X-Team": "blue", "Set-Cookie": "id=a7" }).end("[1]"),
  });
  const prepare = 'I prepare new "POST" request to "{{.MY_APP_URL}}/echo" and save it as "R"';
  const set = (part: string, text: string) => `I set following ${part} for prepared request "R":${block(text)}`;
  const sent = 'I prepare new "GET" request to "{{.MY_APP_URL}}/set" and save it as "S"\nI send request "S"\n';
  const both = (passes: string, fails: string, why: string): Case[] => [sent + passes, [sent + fails, why]];
  const parts = await check(
    "godog",
    [
      `${prepare}\n${set("headers", '{"X-A": "1"}')}\n${set("cookies", "- {name: c, value: 2}")}\n${set("body", '{"a": 1}')}
I send request "R"\nI send request "R"
Assert body includes${block('{"body": "{\\"a\\": 1}", "headers": {"x-a": "1", "cookie": "c=2"}}')}`,
      `${prepare}\n${set("form", "a: x y")}\nI send request "R"\nAssert jsonpath "body" is "a=x+y"`,
      `I save as "N":${block('A "b"')}
I send "PUT" request to "{{.MY_APP_URL}}/echo" with body and headers:${block('{"body": {"n": "{{.N}}"}, "headers": {"X-A": 1}}')}
Assert jsonpath "headers.x-a" is "1"\nAssert jsonpath "body" is${block('{"n":"A \\"b\\""}')}`,
      [`${prepare}\nI send request "Q"`, 'No request was prepared as "Q"'],
      [`I send "PUT" request to "/" with body and headers:${block("header: {}")}`, 'Did you mean "headers"?'],
      ...both("the response status code should be 201", "the response status code should be 200", "200 was expected"),
      ...both("the response status code should not be 200", "the response status code should not be 201", "any other"),
      [`${sent}the response status code should not be ok`, "not a status code"],
      ...[
        ["header", "x-team", "blue"],
        ["cookie", "id", "a7"],
      ].flatMap(([part, name, value]) => [
        ...both(`the response should have ${part} "${name}"`, `the response should have ${part} "x"`, "not found"),
        ...both(
          `the response should not have ${part} "x"`,
          `the response should not have ${part} "${name}"`,
          "not to exist",
        ),
        ...both(
          `the response should have ${part} "${name}" of value "${value}"`,
          `the response should have ${part} "${name}" of value "x"`,
          '"x" was expected',
        ),
      ]),
      ...both(
        'the response cookie "id" should match regExp "^a"',
        'the response cookie "id" should not match regExp "^a"',
        "not to match",
      ),
      `${sent}time between last request and response should be less than or equal to "1h"`,
      `${sent}I save from the last response header "X-Team" as "T"\nI wait "1ms"\nAssert value "{{.T}}" is "blue"\nI print last response body`,
    ],
    { env: { GODOG_MY_APP_URL: server.url } },
  );
  assert.match(String(parts.at(-1)), /\[\s+1\s+\]/);
});

test("a slow response fails the check of its time", async () => {
  const server = await serve({ "/slow": () => new Promise((resolve) => setTimeout(resolve, 30, {})) });
  const request = `Request "GET" "${server.url}/slow"`;
  await check("godog, bdd-for-all", [
    [`${request}\ntime between last request and response should be less than or equal to "1ms"`, "at most 1"],
    [`${request}\nI request a maximum response time of 1`, "at most 1"],
    `${request}\nI request a maximum response time of 600000`,
  ]);
});

test.run();
