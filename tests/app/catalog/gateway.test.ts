import { once } from "node:events";
import { rmSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { backend, catalog, config, doc, gateway, PASSWORD, storedTokens } from "../../apis/catalog/support.js";
import { ends, lacks } from "../../support/project.js";
import { serve } from "../../support/server.js";

const closed = await serve();
const api = await backend({
  "/reply": ({ query }, response) => void response.writeHead(Number(query.status ?? 200)).end(query.body),
  "/unreadable": (_, response) => void response.writeHead(200, { "Content-Encoding": "gzip" }).end("plain"),
  "/cookie": (_, response) => void response.setHeader("Set-Cookie", "who=ann").end(),
  "/hang": () => {},
});
const folder = catalog({
  ...api.files,
  "api/auth-refresh.md": doc(`POST ${api.url}/v1/auth/refresh`),
  "api/get-all.md": doc(`GET ${api.url}/v1/asset`),
  "api/get-asset-id.md": doc(`GET ${api.url}/v1/asset/{id}`),
  "api/create.md": doc(`POST ${api.url}/v1/asset/create`),
  "api/config/create.json": config({
    headers: { "access-token": "copied-long-ago" },
    body: { tag: "", size: { w: 1, h: 2 } },
  }),
  "api/edit-asset-id.md": doc(`PUT ${api.url}/v1/asset/{id}`, { body: ["id string", "tag string"] }),
  "api/grade.md": doc(`PUT ${api.url}/v1/pricebook/{id}/{grade}`),
  "api/remove.md": doc(`DELETE ${api.url}/v1/asset/{id}`),
  "api/mend.md": doc(`PATCH ${api.url}/v1/asset/{id}`),
  "api/tenant.md": doc("GET http://127.0.0.1:{port}/v1/asset"),
  "api/config/tenant.json": config({ path_params: { port: new URL(api.url).port } }),
  "api/reply.md": doc(`GET ${api.url}/reply`),
  "api/unreadable.md": doc(`GET ${api.url}/unreadable`),
  "api/cookie.md": doc(`GET ${api.url}/cookie`),
  "api/hang.md": doc(`GET ${api.url}/hang`),
  "api/down.md": doc(`GET ${closed.url}/`),
  "api/broken.md": doc(`GET ${api.url}/`),
  "api/config/broken.json": "{",
});
const { call, stop, port } = await gateway(folder, "-D cache_get=true");
test.after(stop);

const sent = () => `${api.last().method} ${api.last().url} ${api.last().body}`.trim();
const replying = (body: string, status = 200) =>
  call(`GET /api/reply?status=${status}&body=${encodeURIComponent(body)}`);

async function refuses(status: number, message: RegExp, ...args: Parameters<typeof call>) {
  const reply = await call(...args);
  assert.is(reply.status, status, `${args[0]}: ${reply.text}`);
  assert.equal(Object.keys(reply.json), ["status", "message"]);
  assert.is(reply.json.status, "error");
  assert.match(reply.json.message, message);
  return reply;
}

test("POST /api/auth signs in, stores the tokens and shows none", async () => {
  const reply = await call("POST /api/auth", { body: { username: "bob", password: PASSWORD } });
  assert.equal([reply.status, reply.json], [200, { status: "success", message: "Signed in" }]);
  assert.equal(JSON.parse(api.last().body), { username: "bob", password: PASSWORD });
  assert.match(folder.read("api/auth.properties"), `access_token=access-${api.state.issued}\n`);
});

test("a plain call carries both tokens, and is never answered from a cache", async () => {
  await call("GET /api/get-all");
  api.paths();
  assert.is((await call("GET /api/get-all")).json.data.url, "/v1/asset");
  const { headers } = api.last();
  assert.equal(
    [headers["access-token"], headers.authorization],
    [`access-${api.state.issued}`, `identity-${api.state.issued}`],
  );
});

test("a query value fills the path, for this call only", async () => {
  await call("GET /api/get-asset-id?id=77&tag=a&tag=b%26c");
  assert.is(sent(), "GET /v1/asset/77?tag=a&tag=b%26c");
  await refuses(400, /path parameter id/, "GET /api/get-asset-id");
});

test("a POST's body is laid over the config's, at the top level only", async () => {
  const before = folder.read("api/config/create.json");
  await call("POST /api/create", { body: { size: { w: 5 } } });
  assert.is(sent(), 'POST /v1/asset/create {"tag":"","size":{"w":5}}');
  await call("POST /api/create", { body: { tag: "x" } });
  assert.is(sent(), 'POST /v1/asset/create {"tag":"x","size":{"w":1,"h":2}}');
  assert.is(api.last().headers["access-token"], `access-${api.state.issued}`);
  assert.is(folder.read("api/config/create.json"), before);
});

test("a body's id fills the path and leaves the body", async () => {
  await call("PUT /api/edit-asset-id", { body: { id: "77", tag: "y" } });
  assert.is(sent(), 'PUT /v1/asset/77 {"tag":"y"}');
});

test("two fields fill the path, and the third is optional", async () => {
  await call("PUT /api/grade", { body: { id: "77", grade: "B", price: 9 } });
  assert.is(sent(), 'PUT /v1/pricebook/77/B {"price":9}');
  await call("PUT /api/grade", { body: { id: 77, grade: "B" } });
  assert.is(sent(), "PUT /v1/pricebook/77/B");
});

test("DELETE and PATCH follow the same rule", async () => {
  await call("DELETE /api/remove?id=7");
  assert.is(sent(), "DELETE /v1/asset/7");
  await call("PATCH /api/mend?id=7", { body: '{"n":9007199254740993,"__proto__":{"a":1}}' });
  assert.is(sent(), 'PATCH /v1/asset/7 {"n":9007199254740993,"__proto__":{"a":1}}');
});

test("an input is escaped, and never evaluated", async () => {
  await call("PUT /api/edit-asset-id", { body: { id: "../${catalog}?", tag: "${catalog} #{1+1}" } });
  assert.is(sent(), 'PUT /v1/asset/..%2F%24%7Bcatalog%7D%3F {"tag":"${catalog} #{1+1}"}');
  for (const id of [".", "..", "%2e%2e"]) await refuses(400, /cannot be/, `GET /api/get-asset-id?id=${id}`);
});

test("only the config fills a placeholder in the host", async () => {
  await refuses(400, /only the config/, `GET /api/tenant?port=${new URL(closed.url).port}`);
  assert.is((await call("GET /api/tenant")).status, 200);
});

test("a 2xx is 200, with numbers' digits kept and other text as a string", async () => {
  const reply = await replying('{"id":9007199254740993,"price":1.10}', 201);
  assert.equal([reply.status, reply.text], [200, '{"status":"success","data":{"id":9007199254740993,"price":1.10}}']);
  assert.is((await replying("<p>hi</p>")).json.data, "<p>hi</p>");
  assert.is((await replying("null")).json.data, null);
  assert.is((await replying("", 204)).json.data, "");
});

test("any other answer keeps its status and data", async () => {
  for (const status of [302, 404, 503]) {
    const reply = await replying('{"why":"x"}', status);
    const message = `The backend answered with status ${status}`;
    assert.equal([reply.status, reply.json], [status, { status: "error", message, data: { why: "x" } }]);
  }
  assert.is((await replying("", 304)).status, 304);
  assert.is((await replying("", 999)).status, 502);
});

test("bad JSON, a missing field or a missing path parameter is 400", async () => {
  api.paths();
  await refuses(400, /not valid JSON/, "POST /api/create", { body: "{" });
  await refuses(400, /JSON object/, "POST /api/create", { body: "[1]" });
  await refuses(400, /nested deeper/, "POST /api/create", { body: "[".repeat(100_000) });
  await refuses(400, /UTF-8/, "POST /api/create", { body: Buffer.from([0xff]) });
  await refuses(400, /password/, "POST /api/auth", { body: { username: "ann" } });
  await refuses(400, /username/, "POST /api/auth", { body: { username: 1, password: PASSWORD } });
  await refuses(400, /path parameter grade/, "PUT /api/grade", { body: { id: "7" } });
  await refuses(400, /text or a number/, "PUT /api/grade", { body: { id: {}, grade: "B" } });
  assert.equal(api.paths(), []);
});

test("a refused sign-in is 401, and the stored tokens stay", async () => {
  const before = folder.read("api/auth.properties");
  await refuses(401, /refused with status 401/, "POST /api/auth", { body: { username: "ann", password: "wrong" } });
  assert.is(folder.read("api/auth.properties"), before);
});

test("an unknown name is 404, as are the endpoints that give tokens", async () => {
  api.paths();
  for (const name of [
    "nope",
    "auth-signin",
    "auth-refresh",
    "AUTH-SIGNIN",
    "auth%2Dsignin",
    "..%2Fconfig%2Fauth-signin",
    "%00",
    "%zz",
    "constructor",
    "",
  ])
    await refuses(404, /./, `POST /api/${name}`);
  await refuses(404, /\/api\/NAME/, "GET /auth.properties");
  assert.equal(api.paths(), []);
});

test("another method is 405", async () => {
  assert.is((await refuses(405, /POST/, "GET /api/create")).allow, "POST");
  await refuses(405, /GET/, "DELETE /api/get-all");
  await refuses(405, /POST/, "GET /api/auth");
  assert.is((await call("HEAD /api/get-all")).status, 405);
});

test("a body over 16 MB is 413, with or without a length", async () => {
  const full = `{}${" ".repeat(16 * 1024 * 1024 - 2)}`;
  const headers = { Connection: "keep-alive" };
  assert.is((await call("POST /api/create", { body: full })).status, 200);
  await refuses(413, /16 MB/, "POST /api/create", { body: `${full} `, headers });
  await refuses(413, /16 MB/, "POST /api/create", { body: full + full });
  await refuses(413, /16 MB/, "POST /api/create", { body: full + full, headers: { "Transfer-Encoding": "chunked" } });
});

test("a backend that cannot be reached or read is 502, and a silent one 504", async () => {
  closed.stop();
  await refuses(502, /refused/, "GET /api/down");
  await refuses(502, /decompressed/, "GET /api/unreadable");
  const hasty = await gateway(folder, "-D timeout=200ms");
  const reply = await hasty.call("GET /api/hang");
  await hasty.stop();
  assert.equal([reply.status, reply.json.status], [504, "error"]);
});

test("a broken config fails only its endpoint, and works once it is mended", async () => {
  await refuses(500, /api\/config\/broken.json:1: This config is not valid JSON/, "GET /api/broken");
  folder.write("api/config/broken.json", config({ query_params: { a: "1" } }));
  assert.is((await call("GET /api/broken")).json.data.url, "/?a=1");
});

test("another Host, or a browser's call from another site, is 403", async () => {
  api.paths();
  for (const headers of [
    { Host: "shop.test" },
    { Host: `localhost.shop.test:${port}` },
    { Host: "a b" },
    { Origin: "https://shop.test" },
    { Origin: "null" },
    { Origin: "http://127.0.0.1:1" },
    { "Sec-Fetch-Site": "cross-site" },
    { "Sec-Fetch-Site": "same-site" },
  ])
    await refuses(403, /./, "GET /api/get-all", { headers });
  assert.equal(api.paths(), []);
  for (const headers of [
    { Host: `localhost:${port}` },
    { Origin: `http://127.0.0.1:${port}`, "Sec-Fetch-Site": "same-origin" },
    { "Sec-Fetch-Site": "none" },
  ])
    assert.is((await call("GET /api/get-all", { headers })).status, 200);
});

test("tokens in a reply are masked, however they are written", async () => {
  const { headers } = (await call("GET /api/echo")).json.data;
  assert.equal([headers["access-token"], headers.authorization], ["********", "********"]);
  const number = api.state.issued;
  assert.equal((await replying(`{"\\u0061ccess-${number}":"\\u0072efresh-${number}"}`, 500)).json.data, {
    "********": "********",
  });
  assert.is((await replying(`bad access-${number}`)).json.data, "bad ********");
  assert.equal((await replying('{"a":{"AccessToken":"never-seen"}}')).json.data, { a: { AccessToken: "********" } });
});

test("one caller's cookies and secrets do not reach the next", async () => {
  await call("GET /api/cookie?token=ordinary");
  assert.is((await replying("ordinary")).json.data, "ordinary");
  assert.is(api.last().headers.cookie, undefined);
});

test("it survives callers that hang up or do not speak HTTP", async () => {
  const start = `POST /api/create HTTP/1.1\r\nHost: localhost\r\n`;
  for (const text of [
    "\0\0\0",
    "GET * HTTP/1.0\r\n\r\n",
    `${start}Content-Length: 100\r\n\r\n{`,
    `${start}Transfer-Encoding: chunked\r\n\r\n5\r\nab`,
    "TRACE /api/get-all HTTP/1.1\r\nHost: localhost\r\n\r\n",
  ]) {
    const socket = connect(port, "127.0.0.1").on("error", () => {});
    await once(socket.end(text).resume(), "close");
  }
  assert.is((await call("GET /api/get-all")).status, 200);
});

test("an expired token is refreshed; if that fails it signs in; if that fails it is 401", async () => {
  const expire = () => folder.write("api/auth.properties", storedTokens(30, api.state.issued));
  api.paths();
  expire();
  assert.is((await call("GET /api/private")).status, 200);
  assert.equal(api.paths(), ["/refresh", "/private"]);

  expire();
  api.state.refreshes = false;
  assert.is((await call("GET /api/private")).status, 200);
  assert.equal(api.paths(), ["/refresh", "/signin", "/private"]);

  expire();
  api.state.signsIn = false;
  await refuses(401, /Sign-in was refused/, "GET /api/private");
  assert.equal(api.paths(), ["/refresh", "/signin"]);
  Object.assign(api.state, { refreshes: true, signsIn: true });
  assert.is((await call("GET /api/private")).status, 200);
});

test("a 401 on a token that looked valid causes one renewal and one resend", async () => {
  api.paths();
  api.state.accepts = false;
  const reply = await call("GET /api/private");
  api.state.accepts = true;
  assert.equal([reply.status, reply.json.data], [401, { message: "no" }]);
  assert.equal(api.paths(), ["/private", "/refresh", "/private"]);
});

test("200 callers share one refresh, whether the token expired or was refused", async () => {
  for (const tokens of [
    () => storedTokens(-1, api.state.issued),
    () => storedTokens(900, api.state.issued).replace("access-", "old-"),
  ]) {
    folder.write("api/auth.properties", tokens());
    api.paths();
    const replies = await Promise.all(Array.from({ length: 200 }, () => call("GET /api/private")));
    assert.equal([...new Set(replies.map(({ status }) => status))], [200]);
    assert.equal(
      api.paths().filter((path) => path !== "/private"),
      ["/refresh"],
    );
  }
});

test("deleting the token file signs out", async () => {
  rmSync(folder.path("api/auth.properties"));
  api.paths();
  await call("GET /api/private");
  assert.equal(api.paths(), ["/signin", "/private"]);
});

test("two gateways spend a refresh token once, and keep each other's tokens", async () => {
  let refreshes = 0;
  const slow = await backend({
    "/v1/auth/refresh": async () => {
      const number = ++refreshes;
      await sleep(300);
      return { AccessToken: `renewed-${number}` };
    },
  });
  const shared = catalog({ ...slow.files, "api/auth.properties": storedTokens(-1) });
  const both = await Promise.all([gateway(shared), gateway(shared)]);
  await Promise.all(both.map((each) => each.call("GET /api/echo")));
  await both[0].call("POST /api/auth", { body: { username: "bob", password: PASSWORD } });
  await both[1].call("GET /api/echo");
  await Promise.all(both.map((each) => each.stop()));
  const used = slow.requests.filter(({ path }) => path === "/echo").map(({ headers }) => headers["access-token"]);
  assert.equal([refreshes, used], [1, ["renewed-1", "renewed-1", "access-1"]]);
});

test("beyond loopback it needs an access key", async () => {
  ends(await folder.run("api serve --port 0 --host 0.0.0.0"), 2, "gateway_access_key is needed");
});

test("with an access key, callers must send it, and it goes no further", async () => {
  const keyed = await gateway(folder, "-D gateway_access_key=long-random-key");
  const statusWith = async (headers: Record<string, string>) => (await keyed.call("GET /api/echo", { headers })).status;
  const statuses = [
    await statusWith({}),
    await statusWith({ Authorization: "Bearer other" }),
    await statusWith({ Authorization: "Bearer long-random-key" }),
  ];
  lacks(await keyed.stop(), "long-random-key");
  assert.equal(statuses, [401, 401, 200]);
  assert.not.match(api.last().rawHeaders.join(), "long-random-key");
});

test("a port that is taken or is none is named", async () => {
  ends(await folder.run(`api serve --port ${port}`), 2, "the port is in use");
  ends(await folder.run("api serve --port 70000"), 2, "no port 70000");
});

test.run();
