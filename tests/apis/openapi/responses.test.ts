import { test } from "uvu";
import { ends, lacks, project, scenarios, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { ask, get, json, judge, obliging, openapi } from "./support.js";

const integer = json({ type: "integer" });
const word = (text: string) => get({ 200: json({ const: text }) });
const says = (text: string) => ({ body: JSON.stringify(text) });

test("a status is held to its own entry, then its range, then default", async () => {
  const file = openapi({
    "/a": get({ 200: integer, 404: json({ type: "string" }), "4XX": json({ type: "boolean" }) }),
    "/b": get({ 200: integer, default: json({ type: "array" }) }),
    "/silent": { get: {} },
  });
  await judge({ "api.json": file }, [
    [ask("/a", { body: 1 })],
    [ask("/a", { status: 500 }), "The status is 500, but must be 200, 404 or 4XX"],
    [ask("/a", { status: 404, body: '"x"' })],
    [ask("/a", { status: 404, body: true }), "must be string"],
    [ask("/a", { status: 418, body: true })],
    [ask("/b", { status: 503, body: [] })],
    [ask("/b", { status: 503, body: 1 }), "must be array"],
    [ask("/silent", { status: 418 })],
  ]);
});

test("content types, their ranges, and bodies that are empty or not JSON", async () => {
  const content = (types: Record<string, object>) =>
    get({ 200: { content: Object.fromEntries(Object.entries(types).map(([type, schema]) => [type, { schema }])) } });
  const file = openapi({
    "/a": {
      ...get({ 200: integer, 204: integer, 202: { description: "no content" } }),
      head: { responses: { 200: integer } },
    },
    "/text": content({ "text/*": { type: "string", maxLength: 2 }, "text/plain": { type: "integer" } }),
    "/any": content({ "*/*": { type: "object", required: ["id"] } }),
    "/kinds": content({
      "application/xml": { type: "object" },
      "application/yaml": { type: "array" },
      "application/*+json": { type: "array" },
    }),
    "/versions": content({ "application/json; v=1": { type: "integer" }, "application/json; v=2": { type: "array" } }),
  });
  await judge({ "api.json": file }, [
    [ask("/a", { body: 1, type: "Application/JSON; charset=utf-8" })],
    [ask("/a", { body: 1, type: "text/html" }), "The content type is text/html, but must be application/json"],
    [ask("/a", { body: 1, type: "" }), "The content type is missing"],
    [ask("/a"), "The body is empty"],
    [ask("/a", { body: "{oops" }), "The body is not valid JSON"],
    [ask("/a", { status: 204, type: "" })],
    [ask("/a", { status: 202, body: "anything" })],
    [ask("HEAD /a")],
    [ask("HEAD /a", { type: "text/html" }), "The content type is text/html"],
    [ask("/text", { type: "text/csv", body: "ab" })],
    [ask("/text", { type: "text/csv", body: "abc" }), 'The body is "abc", but must not have more than 2'],
    [ask("/text", { type: "text/plain", body: "1234" })],
    [ask("/text", { type: "text/plain", body: "ab" }), "must be integer"],
    [ask("/any", { body: { id: 1 } })],
    [ask("/any", { body: {} }), "$.id is missing"],
    [ask("/kinds", { type: "application/xml", body: "<a/>" })],
    [ask("/kinds", { type: "application/yaml", body: "a: 1" }), "must be array"],
    [ask("/kinds", { type: "application/hal+json", body: 1 }), "must be array"],
    [ask("/versions", { type: "application/json;v=2", body: [] })],
    [ask("/versions", { type: "application/json;v=1", body: [] }), "must be integer"],
  ]);
});

test("required headers, and the schemas of all that are there", async () => {
  const headers = {
    "X-Left": { $ref: "#/components/headers/Left" },
    "X-Code": { schema: { type: "string", pattern: "^\\d\\d$" } },
    "X-Ids": { schema: { type: "array", items: { type: "integer" } } },
    "X-Page": { schema: { type: "object", properties: { size: { type: "integer" } } } },
    "Content-Type": { required: true, schema: { enum: ["ignored"] } },
  };
  const components = { headers: { Left: { required: true, schema: { type: "integer", minimum: 0 } } } };
  await judge({ "api.json": openapi({ "/a": get({ 200: { headers } }) }, { components }) }, [
    [ask("/a", { "x-left": 5, "X-Code": 12, "X-Ids": "1, 2", "X-Page": "size,3" })],
    [ask("/a"), "The header X-Left is missing, but is required"],
    [ask("/a", { "X-Left": -1 }), "The header X-Left is -1, but must be >= 0"],
    [ask("/a", { "X-Left": "many" }), "must be integer"],
    [ask("/a", { "X-Left": 1, "X-Code": 123 }), "must match pattern"],
    [ask("/a", { "X-Left": 1, "X-Ids": "1,x" }), 'The header X-Ids[1] is "x"'],
    [ask("/a", { "X-Left": 1, "X-Page": "size=x" }), 'The header X-Page.size is "x"'],
  ]);
});

test("a literal segment wins over a template, in whatever order the file has them", async () => {
  const file = openapi({
    "/{kind}/me": word("kind"),
    "/users/{id}": { ...word("id"), delete: word("deleted").get },
    "/users/{id}.{format}": word("format"),
    "/users/me": word("me"),
    "/café": word("accent"),
  });
  await judge({ "api.json": file }, [
    [ask("/users/me", says("me"))],
    [ask("/users/me", says("id")), "does not fit GET /users/me in api.json"],
    [ask("/users/a%2Fb", says("me")), "GET /users/{id} "],
    [ask("/users/7.json", says("me")), "GET /users/{id}.{format}"],
    [ask("/teams/me", says("me")), "GET /{kind}/me"],
    [ask("DELETE /users/me", says("me")), "DELETE /users/{id}"],
    [ask("/café", says("me")), "GET /café"],
    [ask("/users/", { status: 500 })],
    [ask("PUT /users/7", { status: 500 })],
  ]);
});

test("base paths come from the servers, and from base_url", async () => {
  const servers = [{ url: "https://shop.example/{v}/", variables: { v: { default: "v1", enum: ["v1", "v2"] } } }];
  const file = openapi(
    { "/a": word("a"), "/": word("top"), "/b": { servers: [{ url: "/other" }], ...word("b") } },
    { servers },
  );
  const outcome = await judge({ "api.json": file }, [
    [ask("/v1/a", says("x")), "GET /a"],
    [ask("/v2/a", says("x")), "GET /a"],
    [ask("/v1", says("x")), "GET / "],
    [ask("/other/b", says("x")), "GET /b"],
    [ask("/v1/b", says("x"))],
    [ask("/v1a", says("x"))],
    [ask("/a", says("x"))],
    [['Store "base_url" = "${home}/dev" in scenario', ask("/a", says("x"))], "GET /a"],
    [['Store "base_url" = "${home}/dev" in scenario', ask("/v1/a", says("x"))], "GET /a"],
    [['Store "openapi_url" = "${home}" in scenario', ask("/a", says("x"))], "GET /a"],
  ]);
  ends(outcome, 1, "/a was not checked: it looks like GET /a", "Set openapi_url");
});

test("another origin is not this API, unless the file or openapi_url names it, or there is no base_url", async () => {
  const [stranger, listed] = [await obliging(), await obliging()];
  const files = { "api.json": openapi({ "/a": word("a") }, { servers: [{ url: listed.url }] }) };
  const cases = (other?: string, own?: string, server = own): [string | string[], string?][] => [
    [ask(`${stranger.url}/a`), other],
    [['Use client "pay"', ask("/a")], other],
    [ask("${home}/a"), own],
    [ask(`${listed.url}/a`), server],
  ];
  const client = `client.pay.base_url = ${stranger.url}\n`;
  ends(await judge(files, cases(undefined, "GET /a"), client), 1, "was not checked");
  lacks(await judge(files, cases("GET /a"), `${client}openapi_url = ${stranger.url}`), "was not checked");
  await judge(files, cases("GET /a", "GET /a"), `${client}base_url =`);
});

test("each redirect that is followed is held to its own operation", async () => {
  const file = openapi({ "/old": get({ 302: { headers: { "X-Why": { required: true } } } }), "/new": word("new") });
  const moved = (text: string) => ({ status: 302, Location: `/new?body=%22${text}%22`, "X-Why": "moved" });
  await judge(
    { "api.json": file },
    [
      [ask("/old", moved("new"))],
      [ask("/old", moved("x")), "GET /new"],
      [ask("/old", { ...moved("new"), status: 301 }), "The status is 301, but must be 302"],
      [ask("/new", moved("new"))],
    ],
    "follow_redirects = true",
  );
});

test("Without contract check spares one request, with all its tries", async () => {
  let calls = 0;
  const server = await serve({ "/job": () => [1, "busy", 2][calls++ % 3], "/bad": () => "text" });
  const poll = ['With retries "5" every "1ms"', 'Request "GET" "/job"', 'Assert body = "2"'];
  const outcome = await project({
    "api.json": openapi({ "/job": get({ 200: integer }), "/bad": get({ 200: integer }) }),
    "env/default/a.properties": `openapi = api.json\nbase_url = ${server.url}`,
    "specs/a.spec": scenarios(["Without contract check", ...poll], poll, [
      "Without contract check",
      'Request "GET" "/bad"',
      'Request "GET" "/bad"',
    ]),
  }).run();
  ends(outcome, 1, totals(1, 2), '$ is "busy"', "Every try of a polled request is checked", "a.spec:14");
});

test.run();
