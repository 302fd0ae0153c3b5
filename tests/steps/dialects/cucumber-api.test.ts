import { test } from "uvu";
import * as assert from "uvu/assert";
import { serve } from "../../support/server.js";
import { block, type Case, check, simulate, table } from "./cases.js";

const is = (path: string, text: string) => `Assert jsonpath "${path}" is${block(text)}`;
const post = 'I send a POST request to "/echo"';

test("headers, bodies, uploads and grabbed values are sent", async () => {
  const server = await serve({ "/api/missing": (_, response) => void response.writeHead(404).end() });
  const grabbed = `${simulate({ x: { code: "a/b c" }, file: "file://note.txt", braces: "{c}", my_id: 7 })}\nI grab "$..code" as "c"\n`;
  await check(
    "cucumber-api",
    [
      `I send and accept JSON\n${post}\n${post}\n${is("headers.accept", "application/json")}\n${is("headers.content-type", "application/json")}`,
      `I set JSON request body to '{"a": 1.10}'\nI send "application/vnd.api+json" and accept JSON\n${post}
${is("headers.content-type", "application/vnd.api+json")}\n${is("headers.accept", "application/json")}\n${is("body", '{"a": 1.10}')}
${post}\nAssert jsonpath "body" is ""`,
      `Store "n" = "a\\"b" in scenario\nI set JSON request body to '{"it's": "\${n}"}'\n${post}\n${is("body", `{"it's": "a\\"b"}`)}`,
      [`I set JSON request body to '{"a": 1,}'`, "not valid JSON"],
      `I set JSON request body to:${block("[1]")}\n${post}\n${is("body", "[1]")}`,
      `I add Headers:${table("X-A | 1", "X-B | 1")}\n${post}\n${post}\n${is("headers.x-a", "1")}\n${is("headers.x-b", "1")}`,
      `${grabbed}I send and accept JSON\nI set form request body to:${table("code | {c}", "same | same")}\n${post}
${is("body", "code=a%2Fb+c&same=same")}\n${is("headers.content-type", "application/x-www-form-urlencoded")}`,
      `I set form request body to:${table("a | 1", "doc | file://note.txt")}\n${post}
Assert jsonpath "headers.content-type" starts with "multipart/form-data"\nAssert jsonpath "body" contains "hello"`,
      `${grabbed}I grab "file" as "f"\nI set form request body to:${table("a | {f}", "b | ${f}")}\n${post}\nAssert jsonpath "body" does not contain "hello"`,
      [`I set form request body to:${table("doc | file://nope.txt")}`, "nope.txt"],
      [`I set form request body to:${table("a | b | c")}`, "3 columns"],
      `I set request body from "body.yml"\n${post}\n${is("body", '{"a":[1]}')}`,
      `I set request body from "body.json"\n${post}\n${is("body", '{"b": 2}')}`,
      ['I set request body from "nope.json"', "nope.json"],
      ['I set request body from "note.txt"', "neither a .json nor a .yml"],
      ...["GET", "POST", "PATCH", "PUT", "DELETE"].map(
        (method) =>
          `I set JSON request body to '[1]'\nI send a ${method} request to "echo?z=0" with:${table("a | b", "1 | x y", "9 | 9")}
${is("method", method)}\n${is("url", "/api/echo?z=0&a=1&b=x%20y")}\nAssert jsonpath "body" is "${/GET|DELETE/.test(method) ? "" : "[1]"}"`,
      ),
      [`I send a GET request to "/echo" with:${table("a")}`, "none of values"],
      `${grabbed}I send a GET request to "/items/{c}" with:${table("q", "{c}")}\n${is("url", "/api/items/a%2Fb%20c?q=a%2Fb%20c")}
I send a GET request to "${server.url}/{c}"\n${is("url", "/a%2Fb%20c")}`,
      `${grabbed}I grab "braces" as "b"\nI send a GET request to "/\${b}"\n${is("url", "/api/{c}")}`,
      `${grabbed}I grab "$.my_id"\nI send a GET request to "/{my_id}"\n${is("url", "/api/7")}`,
      ['I send a GET request to "/items/{nope}"', "has no value"],
      [`${grabbed}I grab "nope" as "n"`, "was not found"],
      ['I grab "id" as "n"', "no response"],
      'I send a GET request to "/missing"\nthe response status should be "404"',
      ['I send a GET request to "/missing"\nthe response status should be "200"', "200 was expected"],
    ],
    {
      env: { API_URL: `${server.url}/api/` },
      files: { "note.txt": "hello", "body.yml": "a: [1]", "body.json": '{"b": 2}' },
    },
  );
});

test("keys, types and schemas are checked", () => {
  const have = "the JSON response should have";
  const types = { numeric: "n", string: "s", boolean: "b", array: "list", object: "o", numeric_string: "s" };
  return check(
    "cucumber-api",
    [
      'the JSON response should follow "fits.json"',
      ['the JSON response should follow "unfit.json"', "does not fit the schema"],
      ['the JSON response should follow "nope.json"', "nope.json"],
      `the JSON response root should be object\n${simulate([])}\nthe JSON response root should be array`,
      ["the JSON response root should be array", "the type array was expected"],
      `${have} key "z"\n${have} key "$.list[*]"`,
      [`${have} key "nope"`, "was not found"],
      ...Object.entries(types).flatMap(([type, key]): Case[] => [
        `${have} required key "${key}" of type ${type}\n${have} optional key "nope" of type ${type}\n${have} required key "z" of type ${type} or null`,
        [
          `${have} optional key "${key === "b" ? "n" : "b"}" of type ${type} or null`,
          `the type ${type} or null was expected`,
        ],
        [`${have} required key "z" of type ${type}`, "is null"],
      ]),
      `${have} required key "n" of type numeric_string\n${have} required key "z" of type any\n${have} required key "$.list[*]" of type numeric`,
      [`${have} required key "nope" of type any`, "was not found"],
      [`${have} optional key "$.a[" of type any`, "malformed"],
      `${have} "n" of type numeric and value "1.5"`,
      [`${have} "n" of type numeric and value "2"`, "2 was expected"],
      [`${have} "n" of type string and value "1.5"`, "the type string"],
    ],
    {
      before: simulate({ n: 1.5, s: "a", b: false, list: [1, "a"], o: {}, z: null }),
      files: {
        "fits.json": '{"properties": {"n": {"minimum": 1, "exclusiveMinimum": true}}}',
        "unfit.json": '{"properties": {"n": {"minimum": 1.5, "exclusiveMinimum": true}}}',
      },
    },
  );
});

test("cache_get keeps a GET across scenarios until the cache is cleared", async () => {
  const server = await serve();
  const get = 'I send a GET request to "/a"';
  await check("cucumber-api", [get, get, `I clear the response cache\n${get}`, `${post}\n${post}`], {
    properties: `cache_get = true\nbase_url = ${server.url}`,
  });
  assert.equal(server.sent(), ["GET /a", "GET /a", "POST /echo", "POST /echo"]);
});

test("verbose mode shows each exchange, and the body with a failure", async () => {
  const server = await serve({ "/a": () => ({ deep: { id: 7 } }) });
  const cases: Case[] = [['I send a GET request to "/a"\nthe response status should be "201"', "201 was expected"]];
  const [loud] = await check("cucumber-api", cases, { env: { API_URL: server.url, cucumber_api_verbose: "true" } });
  const [quiet] = await check("cucumber-api", cases, { env: { API_URL: server.url } });
  assert.match(loud, /> GET http.*< 200 OK.*error.* {8}"id": 7/s);
  assert.not.match(quiet, /< 200 OK.*error| {8}"id": 7/s);
});

test.run();
