import { test } from "uvu";
import * as assert from "uvu/assert";
import { serve } from "../../support/server.js";
import { block, type Case, check } from "./cases.js";

const http = (...lines: string[]) => `HTTP request${block(lines.join("\n"))}`;
const echoes = (path: string, value: unknown) => `asserts: [[jsonpath, "${path}", eq, ${JSON.stringify(value)}]]`;

function shop() {
  return serve({
    "/data": (_, response) =>
      void response
        .writeHead(201, { "X-Count": "5", "Set-Cookie": "sid=abc" })
        .end('{"id":7,"code":"12345","text":"T-11 T-25","lines":[{"a":1},{"a":2}],"z":null,"ok":true,"mail":"none"}'),
    "/xml": (_, response) =>
      void response.setHeader("Content-Type", "text/xml").end('<R><Item id="1">a</Item><Item id="2">b</Item></R>'),
    "/html": (_, response) => void response.setHeader("Content-Type", "text/html").end("<title>Shop</title><p>a"),
    "/moved": (_, response) => void response.writeHead(302, { Location: "/here" }).end(),
    "/token": () => ({ access_token: "granted-token" }),
    "/silent": () => undefined,
  });
}

test("every extractor and operator passes and fails", async () => {
  const server = await shop();
  const rows = [
    ["status, eq, 201", "status, eq, 200"],
    ["status, neq, 200", 'status, neq, "201"'],
    ["status, in, [200, 201]", 'status, in, ["201"]'],
    ["status, not_in, [500]", "status, not_in, [201]"],
    ["response_time, lt, 600000", "response_time, lt, 0"],
    ["body, contains, T-11", "body, contains, T-12"],
    ["body, length, gt, 20", "body, length, 20"],
    ["body, schema, {type: object, properties: {mail: {format: email}}}", "body, schema, {required: [nope]}"],
    ["header, x-count, eq, 5", "header, x-count, gt, 5"],
    ["header, X-Count", "header, X-Nope"],
    ["cookie, sid, eq, abc", "cookie, nope, exists"],
    ["jsonpath, $.id, lte, 7", "jsonpath, $.id, lt, 7"],
    ['jsonpath, $.id, gte, "7"', "jsonpath, $.nope, gte, 0"],
    ["jsonpath, $.code, gt, 9", "jsonpath, $.text, gt, 9"],
    ["jsonpath, $.z, eq, null", "jsonpath, $.id, eq, null"],
    ["jsonpath, $.nope, eq, null", "jsonpath, $.nope, neq, null"],
    ['jsonpath, "$.lines[-1]", eq, {a: 2}', 'jsonpath, "$.lines[0]", eq, {a: 2}'],
    ['jsonpath, "$.lines[*].a", eq, [1, 2]', 'jsonpath, "$.lines[?(@.a > 1)].a", eq, [2]'],
    ["jsonpath, $, contains, id", "jsonpath, $, contains, nope"],
    ["jsonpath, $.lines, contains, {a: 1}", "jsonpath, $.lines, contains, a"],
    ["jsonpath, $.text, not_contains, X", "jsonpath, $.nope, not_contains, X"],
    ["jsonpath, $.code, startswith, 12", "jsonpath, $.code, startswith, 2"],
    ['jsonpath, $.text, endswith, "25"', "jsonpath, $.text, endswith, T"],
    ["jsonpath, $.id, matches, '^\\d$'", "jsonpath, $.nope, matches, l"],
    ["jsonpath, $.ok, exists", "jsonpath, $.z, exists"],
    ["jsonpath, $.z, not_exists", "jsonpath, $.id, not_exists"],
    ["jsonpath, $.lines, length, 2", "jsonpath, $.lines, length, gt, 2"],
    ["jsonpath, $.code, length, eq, 5", "jsonpath, $.id, length, 1"],
    ["jsonpath, $, length, 7", "jsonpath, $.nope, length, 0"],
    ["jsonpath, $.id, type, number", "jsonpath, $.ok, type, number"],
    ["jsonpath, $.code, type, string", "jsonpath, $.id, type, string"],
    ["jsonpath, $.ok, type, boolean", "jsonpath, $.z, type, object"],
    ["jsonpath, $.lines, type, array", "jsonpath, $.lines, type, object"],
    ["jsonpath, $.z, type, null", "jsonpath, $, type, 'null'"],
    ["jsonpath, $.lines, schema, {type: array}", "jsonpath, $.id, schema, {type: array}"],
    ["regex, 'T-\\d+', eq, [T-11, T-25]", "regex, 'T-1\\d', eq, T-11"],
    ["regex, 'T-(\\d+)', in, ['11']", "regex, 'T-(\\d+)', eq, 25"],
    ["regex, '(T)-(\\d+)', eq, [T, '11']", "regex, X, exists"],
  ].map((pair) => ["/data", ...pair]);
  rows.push(
    ["/xml", "xpath, '//Item/@id', eq, ['1', '2']", "xpath, //item, exists"],
    ["/html", "xpath, '//title/text()', eq, Shop", "xpath, //p, eq, b"],
  );
  const step = (url: string, row: string) => http(`url: ${url}`, `asserts: [[${row}]]`);
  await check(
    "pytest-dsl",
    [
      ...rows.flatMap(([url, holds, fails]): Case[] => [
        step(url, holds),
        [step(url, fails), /expected|not found|no length|does not fit/],
      ]),
      [
        step("/data", "status, eq, 1], [jsonpath, $.id, eq, 7], [cookie, sid, eq, x"),
        /2 checks failed.*The status is 201.*The cookie sid/s,
      ],
    ],
    { properties: `base_url = ${server.url}` },
  );
});

test("a mistake in the block is named before anything is sent", async () => {
  const server = await serve();
  const wrong = (line: string, why: string): Case => [http("url: /a", line), why];
  await check(
    "pytest-dsl",
    [
      wrong("assert: []", 'Did you mean "asserts"?'),
      wrong("request: {header: {}}", 'Did you mean "headers"?'),
      wrong("asserts: [[status, eqq, 1]]", 'Did you mean "eq"?'),
      wrong("asserts: [[jsonpth, $.a, exists]]", 'Did you mean "jsonpath"?'),
      wrong("asserts: [[jsonpath, $.a, type, strng]]", 'Did you mean "string"?'),
      wrong("asserts: [[status]]", "operator is missing"),
      wrong("asserts: [[status, eq]]", "one expected value"),
      wrong("asserts: [[status, in, 200]]", "a list was expected"),
      wrong("asserts: [[body, exists, false]]", "nothing was expected"),
      wrong("asserts: [[body, length, gt]]", "a number was expected"),
      wrong("asserts: {status: 200}", "a list was expected"),
      wrong("captures: {a: $.id}", "a list was expected"),
      wrong("retry_assertions: {indices: [0]}", "the block has 0 asserts"),
      wrong("retry: {count: many}", "not a whole number"),
      wrong("retry: {intervall: 1}", 'Did you mean "interval"?'),
      wrong("client: shp", "no client named"),
      wrong("method: [", "not valid YAML"),
      wrong("request: {json: {a: '${nope}'}}", "has no value"),
      [http("method: GET"), "url is missing"],
    ],
    { properties: `base_url = ${server.url}` },
  );
  assert.equal(server.sent(), []);
});

test("requests are built, and captures keep their types", async () => {
  const server = await shop();
  const captures = `captures: {id: [jsonpath, $.id], code: [jsonpath, $.code], lines: [jsonpath, $.lines], n: [jsonpath, $.lines, length],
  miss: [jsonpath, $.nope], other: [jsonpath, $.nope, 3], t: [regex, 'T-(\\d+)'], h: [header, x-count], s: [status], c: [cookie, sid]}`;
  const json = "request: {json: [${id}, ${code}, '${id}', n${n}, ${lines}, ${miss}, ${other}, ${t}, ${h}, ${s}, ${c}]}";
  await check(
    "pytest-dsl",
    [
      `${http("url: /data", captures)}\n${http("method: delete", "url: /echo", json, echoes("$.body", '[7,"12345","7","n2",[{"a":1},{"a":2}],null,3,"11","5",201,"abc"]'))}`,
      http("url: /echo?a=0", "request: {params: {b: [1, x y], c: null}}", echoes("$.url", "/echo?a=0&b=1&b=x%20y")),
      http(
        "url: /echo",
        "request: {headers: {X-A: 1}, cookies: {c: d}}",
        "asserts: [[jsonpath, $.headers.x-a, eq, 1], [jsonpath, $.headers.cookie, eq, c=d]]",
      ),
      http("method: POST", "url: /echo", "request: {data: {a: x y}}", echoes("$.body", "a=x+y")),
      http("method: POST", "url: /echo", "request: {data: plain}", echoes("$.body", "plain")),
      http(
        "method: POST",
        "url: /echo",
        "request: {data: {a: b}, files: {f: note.txt}}",
        "asserts: [[jsonpath, $.body, matches, '(?s)name=\"a\".*hello']]",
      ),
      http("url: /echo", "request: {auth: [a, b]}", echoes("$.headers.authorization", "Basic YTpi")),
      http("url: /moved", echoes("$.url", "/here")),
      http("url: /moved", "request: {allow_redirects: false}", "asserts: [[status, eq, 302]]"),
      [http("url: /silent", "request: {timeout: 0.05}"), "50 ms"],
    ],
    { properties: `base_url = ${server.url}`, files: { "note.txt": "hello" } },
  );
});

test("clients, their authentication and HTTP sessions come from --yaml-vars", async () => {
  const server = await shop();
  const client = (auth: string) => `{base_url: "${server.url}", headers: {X-A: client}, auth: {${auth}}}`;
  const vars = `variables: {who: "\${WHO}"}
http_clients:
  token: ${client("type: token, token: secret-one")}
  basic: ${client("type: basic, username: a, password: b")}
  key: ${client("type: api_key, api_key: secret-two, in_query: true")}
  oauth: ${client(`type: oauth2, token_url: "${server.url}/token", client_id: a, client_secret: secret-three`)}`;
  const as = (name: string, ...lines: string[]) => http(`client: ${name}`, "url: /echo", ...lines);
  const [authorization, cookie] = ["$.headers.authorization", "$.headers.cookie"];
  await check(
    "pytest-dsl",
    [
      `${as("token", echoes(authorization, "Bearer secret-one"))}\nRequest "GET" "${server.url}"\nAssert jsonpath "${authorization}" does not exist`,
      as("basic", echoes(authorization, "Basic YTpi")),
      as("key", echoes("$.url", "/echo?X-API-Key=secret-two")),
      as("oauth", echoes(authorization, "Bearer granted-token")),
      as("token", "request: {headers: {Authorization: mine}}", echoes(authorization, "mine")),
      as("token", "request: {headers: {X-A: '${who}'}}", echoes("$.headers.x-a", "ann")),
      `${as("token", "disable_auth: true", echoes(authorization, null))}\n${as("token", echoes(authorization, "Bearer secret-one"))}`,
      `${http("client: token", "session: alice", "url: /data")}\n${as("token", "session: bob", echoes(cookie, null))}\n${as("token", echoes(cookie, null))}`,
      as("token", "session: alice", echoes(cookie, "sid=abc")),
      `${http("client: basic", "url: /data")}\n${as("key", echoes(cookie, null))}`,
      as("basic", echoes(cookie, "sid=abc")),
    ],
    { files: { "vars.yaml": vars }, args: "--yaml-vars vars.yaml", env: { WHO: "ann" } },
  );
});

test("the retry rules decide how many requests are sent", async () => {
  const sent = new Map<string, number>();
  const server = await serve({
    "/tick": ({ query }, response) => {
      const n = (sent.get(query.id) ?? 0) + 1;
      sent.set(query.id, n);
      return n === Number(query.drop) ? void response.destroy() : { n };
    },
  });
  const [never, third] = ["[jsonpath, $.n, eq, 0]", "[jsonpath, $.n, gte, 3]"];
  const rules: [asserts: string, retry: string, requests: number, failure?: string][] = [
    [third, "retry_assertions: {interval: 0, indices: [0]}", 3],
    [third, "retry: {count: 2, interval: 0.001}", 3],
    [never, "", 1, "0 was expected"],
    [never, "retry_assertions: {count: 5}", 1, "0 was expected"],
    [never, "retry_assertions: {all: true, interval: 0}", 4, "Retried 3 times"],
    [never, "retry: {count: 5, interval: 0}\nretry_assertions: {count: 1, all: true}", 2, "Retried 1 time"],
    [never, "retry_assertions: {count: 5, interval: 9, specific: {0: {count: 1, interval: 0}}}", 2, "Retried 1 time"],
    [
      `${never}, ${never}`,
      'retry_assertions: {count: 1, interval: 0, indices: [0], specific: {"1": {count: 4}}}',
      5,
      "Retried 4",
    ],
    [`${never}, [status, eq, 200]`, "retry_assertions: {interval: 0, indices: [1]}", 1, "0 was expected"],
    [`[jsonpath, $.n, eq, 1], ${third}`, "retry: {count: 3, interval: 0}", 4, "1 was expected"],
  ];
  const step = (query: string, asserts: string, retry: string) =>
    http("method: POST", `url: /tick?${query}`, `asserts: [${asserts}]`, "captures: {n: [jsonpath, $.n]}", retry);
  await check(
    "pytest-dsl",
    [
      ...rules.map(([asserts, retry, , failure], at): Case => {
        const text = step(`id=${at}`, asserts, retry);
        return failure ? [text, failure] : `${text}\nAssert value "\${n}" is "3"`;
      }),
      step("id=later&drop=2", third, "retry: {count: 2, interval: 0}"),
      [step("id=first&drop=1", third, "retry: {count: 5, interval: 0}"), "error"],
    ],
    { properties: `base_url = ${server.url}` },
  );
  assert.equal([...sent.values()], [...rules.map(([, , requests]) => requests), 3, 1]);
});

test.run();
