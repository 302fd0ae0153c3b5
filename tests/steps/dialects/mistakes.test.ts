import { test } from "uvu";
import * as assert from "uvu/assert";
import { goDuration } from "../../../src/steps/dialects/godog/durations.js";
import { serve } from "../../support/server.js";
import { block, type Case, check, simulate } from "./cases.js";

// Slips in a spec, or odd responses, that must not leave a run green.

const ALL = "godog, cucumber-api, bdd-for-all, heat, pytest-dsl";
const before = simulate({
  books: [
    { id: 1, cost: "4", note: null },
    { id: 2, cost: "6", tag: "a-b.c" },
  ],
  none: [],
  name: "Ann",
});

test("a member that no item has is missing", () =>
  check(
    ALL,
    [
      ['the "JSON" response should have node "books.#.idd"', "was not found"],
      ['Assert jsonpath "books.#.idd" does not contain "1"', "was not found"],
      ['Assert value "${path[books.idd]}" is "${Present}"', "was not found"],
      ['the response value of "books.idd" should not contain "1"', "was not found"],
      ['evaluating "books.idd.size() == 2" should return true', "missing or null"],
      ['record the response as "a"\nPrint "{{response::a->books.idd}}"', "was not found"],
      'Assert value "${path[books.note]} ${path[books.tag.size()]} ${path[none.id]}" is "[null,null] 2 []"',
      'the "JSON" node "books.#(id>5)#.id" should be slice of length "0"',
      'the "JSON" node "books.#.tag" should be slice of length "1"',
    ],
    { before },
  ));

test("GPath does not order a number and a text", () =>
  check(
    ALL,
    [
      ['evaluating "books.any { it.cost > 5 }" should return false', 'cannot compare "4" with 5'],
      'evaluating "books.any { it.cost.toDouble() > 5 }" should return true',
      'evaluating "books.any { it.note > 5 }" should return false',
    ],
    { before },
  ));

test("a node is not absent from a body of another format", () => {
  const lacks = (format: string, body: string) =>
    `${simulate(body)}\nthe "${format}" response should not have node "${format === "HTML" ? "//i" : "$.error"}"`;
  return check("godog", [
    [lacks("YAML", "<html>Bad gateway</html>"), "not a YAML map or list"],
    [lacks("YAML", "Bad gateway"), "not a YAML map or list"],
    [lacks("HTML", '{"error": "<b>"}'), "not HTML"],
    [lacks("HTML", "Bad gateway"), "not HTML"],
    lacks("YAML", "a: 1"),
    lacks("HTML", "Hello <b>you</b>"),
    `${simulate("word")}\nthe "YAML" node "$" should be "string"`,
  ]);
});

test("a status code has three digits", () =>
  check(ALL, [
    ["the response status code should not be 5000", "is not a status code"],
    ["I should get a status code of 20", "is not a status code"],
    ['the response status should be "OK"', "is not a status code"],
  ]));

test("Go's and Python's spellings in a pattern match", () => {
  const patterns = {
    name: ["^\\x{41}nn", "^\\p{Latin}+$", "^\\P{Greek}\\p{Ll}", "(?P<n>n)(?P=n)"],
    "books.1.tag": ["^\\Qa-b.\\Ec", "^\\Qa-b.c"],
  };
  const cases = Object.entries(patterns).flatMap(([path, all]) =>
    all.flatMap((pattern): Case[] => [
      `the "JSON" node "${path}" should match regExp "${pattern}"`,
      [`the "JSON" node "${path}" should not match regExp "${pattern}"`, "expected not to match"],
    ]),
  );
  return check("godog", [...cases, 'the "JSON" node "name" should not match regExp "\\QA.n\\E"'], { before });
});

test("durations are Go's", () => {
  assert.equal(
    ["1m30s", "1.5s", "500us", "1h1ms", "2"].map((text) => goDuration(text, "It")),
    [90_000, 1500, 0.5, 3_600_001, 2000],
  );
  for (const text of ["1m30", "-1s", "1..2s", ""]) assert.throws(() => goDuration(text, "It"), /not a duration/);
});

test("a negative check warns if it holds only by a type", async () => {
  const server = await serve();
  const notIn = (list: string) => `HTTP request${block(`url: ${server.url}\nasserts: [[status, not_in, ${list}]]`)}`;
  const differs = (text: string) => `the response value of "books[0].id" should not equal "${text}"`;
  const said = await check(ALL, [differs("1"), notIn('["200"]'), differs("2"), notIn("[500]")], { before });
  assert.equal(
    said.map((text) => text.includes("only in its type")),
    [true, true, false, false],
  );
});

test("a WireMock call that is refused fails its step", async () => {
  const server = await serve({ "/__admin/scenarios/reset": (_, response) => void response.writeHead(500).end() });
  await check("heat", [['Store "R" = "${wiremock[PAY].resetScenarios}" in scenario', "with the status 500"]], {
    properties: `wiremock.PAY = ${server.url}`,
  });
});

test("a placeholder in a YAML comment is left alone, and one after any other # is not", async () => {
  const server = await serve();
  const yaml = `# \${gone}
url: /a # was \${gone}, it's {{.GONE}}
method: POST
request:
  json:
    quoted: "no # \${n}" # \${gone}
    sum: #{\${n} + 1}
    lines: |
      # \${n}
#   old: \${gone}`;
  await check(ALL, [`HTTP request${block(yaml)}`], { properties: `base_url = ${server.url}\nn = 7` });
  assert.equal(JSON.parse(String(server.requests[0].body)), { quoted: "no # 7", sum: 8, lines: "# 7\n" });
});

test("a prepared request's form replaces its earlier form or body, and its headers add up", async () => {
  const server = await serve();
  const set = (part: string, text: string) => `I set following ${part} for prepared request "K":${block(text)}`;
  const steps = [
    set("body", "old"),
    set("form", "a: 1"),
    set("headers", "x-a: 1"),
    set("form", "a: 2"),
    set("headers", "x-b: 2"),
  ];
  await check("godog", [
    `I prepare new "POST" request to "${server.url}" and save it as "K"\n${steps.join("\n")}\nI send request "K"`,
  ]);
  const [{ body, headers }] = server.requests;
  assert.equal([String(body), headers["x-a"], headers["x-b"]], ["a=2", "1", "2"]);
});

test("a field of a JSON value is a secret by its name", async () => {
  const said = await check(ALL, ['Print "{{.db.password}} {{.db.user}}"', 'Print "${path[${preload[db]},api_key]}"'], {
    properties: 'db = {"user": "annabel", "password": "open-sesame", "api_key": "key-123456"}',
  });
  assert.match(said[0], "******** annabel");
  assert.not.match(said.join(""), /open-sesame|key-123456/);
});

test("Use, Store and Print steps leave a named request waiting, and Save file sends it", async () => {
  const server = await serve();
  const waiting = [
    'Use header "X-A": "1"',
    'Request CSRF header "X-C"',
    'Store "a" = "1" in spec',
    'Base64-encode "a" as "b"',
    'Print "a"',
    'Pretty print "[]"',
  ];
  await check("bdd-for-all", [
    `I request GET "${server.url}/a"\n${waiting.join("\n")}\nWith query "q": "1"\nSave file "a.json"\nI request GET "${server.url}/b"`,
  ]);
  assert.equal(
    server.requests.map(({ url }) => url),
    ["/a?q=1", "/b"],
  );
});

test("XPath over JSON has no attributes", () =>
  check(
    "godog",
    [
      ['the "JSON" response should not have node "//books/*/@id"', "asks for an attribute"],
      ['the "JSON" response should have node "//@n"', "asks for an attribute"],
      `the "JSON" response should not have node "//name[. = 'a@b']"`,
    ],
    { before },
  ));

test("GPath reads a recorded response, in which what is missing fails", async () => {
  const recorded = { before: `${before}\nRecord response as "a"\n${simulate({})}` };
  const size = "${response[a].path[books.size()]}";
  await check(
    "heat",
    [
      `Assert value "${size} \${response[a].path[books.id]} \${response[a].path[$.name]}" is "2 [1,2] Ann"`,
      ['Assert value "${response[a].path[nope]}" is ""', "was not found"],
    ],
    recorded,
  );
  await check("", [[`Print "${size}"`, "dialects = heat"]], recorded);
});

test("a block's slips are refused, without showing a password", async () => {
  const server = await serve({ "/": () => [1] });
  const request = (yaml: string) => `HTTP request${block(`url: ${server.url}/\n${yaml}`)}`;
  const said = await check("pytest-dsl", [
    [request("captures: {id: }"), "The capture id is null"],
    [request('request: {auth: "ann:open-sesame"}'), "auth is not a user and a password"],
    [request("request: {json: 1, data: {password: open-sesame}}"), "only one of json and data"],
    request('asserts: [[jsonpath, $, not_contains, "1"]]'),
  ]);
  assert.not.match(said.join(""), "open-sesame");
  assert.match(said[3], "only in its type");
});

test.run();
