import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, spec, totals } from "../support/project.js";
import { type Route, serve } from "../support/server.js";
import { cases, q, set, without } from "./cases.js";

const issued: Record<string, number> = {};
const routes: Record<string, Route> = {
  "/go": ({ query }, response) => void response.writeHead(307, { Location: query.to }).end(),
  "/token": ({ body, query }) => {
    const id = `${new URLSearchParams(body).get("client_id")}`;
    issued[id] = (issued[id] ?? 0) + 1;
    return { access_token: `${id}-issued-${issued[id]}`, expires_in: query.life };
  },
  "/refuse": (_, response) => void response.writeHead(401).end('{"error": "invalid_client"}'),
  "/nothing": () => ({}),
};
const [server, other] = [await serve(routes), await serve(routes)];
const { passes, fails } = cases({
  args: "--yaml-vars first.yaml --yaml-vars second.yaml",
  env: { BANK_KEY: "from-the-shell" },
  properties: {
    base_url: server.url,
    "header.X-App": "bare",
    "client.shop.base_url": `${server.url}/v2`,
    "client.shop.header.X-Shop": "web",
  },
  files: {
    "first.yaml": `
variables: {stage: first, team: {name: blue}, key: "\${BANK_KEY}"}
http_clients:
  bank:
    base_url: ${server.url}/\${stage}
    timeout: 5
    verify_ssl: true
    headers: {X-Team: "\${team.name}"}
    auth: {type: token, token: "\${key}", scheme: "", header: X-Key}`,
    "second.yaml": "variables: {stage: second}",
  },
});
const get = (url = "/echo") => `Request "GET" ${q(url)}`;
const has = (headers: Record<string, string>) => `Assert jsonpath "headers" includes ${q(headers)}`;
const hasNo = (...names: string[]) => names.map((name) => `Assert jsonpath "headers.${name}" does not exist`);
const auth = (keys: Record<string, unknown>) =>
  set(Object.fromEntries(Object.entries(keys).map(([key, value]) => [`auth.${key}`, value])));
const oauth = (id: string, more = {}) =>
  auth({ type: "oauth2", token_url: `${other.url}/token`, client_id: id, client_secret: "open sesame", ...more });

passes("a named client has its own address and headers", [
  auth({ type: "token", token: "bare-token" }),
  'Use client "shop"',
  get(),
  'Assert jsonpath "url" is "/v2/echo"',
  has({ "x-shop": "web" }),
  hasNo("x-app", "authorization"),
  'Use client "default"',
  'With header "x-app": "own"',
  get(),
  has({ "x-app": "own", authorization: "Bearer bare-token" }),
]);
passes("--yaml-vars gives clients and variables, and a later file wins", [
  'Use client "bank"',
  get(),
  'Assert jsonpath "url" is "/second/echo"',
  has({ "x-team": "blue", "x-key": "from-the-shell" }),
]);
passes("a named client falls back on bare keys for how to connect", [
  set({ follow_redirects: true, timeout: 0, "client.shop.base_url": server.url }),
  'Use client "shop"',
  get("/go?to=/echo"),
  'Assert status "200"',
  set({ "client.shop.follow_redirects": false }),
  get("/go?to=/echo"),
  'Assert status "307"',
]);
fails("an unknown client", ['Use client "shpo"'], 'There is no client named "shpo"', '"shop"');
fails("a mistyped key", [set({ "client.shop.timout": 1 }), 'Use client "shop"'], "client.shop.timout is not a setting");
fails(
  "credentials with no type",
  [set({ "client.shop.auth.token": "abcdef" }), 'Use client "shop"'],
  "client.shop.auth.type is not",
);
fails("an unknown type", [auth({ type: "bearer" }), get()], "no kind of authentication", "token");
fails("a missing key", [auth({ type: "basic", password: "abcdef" }), get()], "needs the setting auth.username");
fails(
  "a mistyped key of authentication",
  [auth({ type: "token", tokn: "abcdef" }), get()],
  "auth.tokn is not a setting",
);

passes("a token with a scheme", [
  auth({ type: "token", token: "t-1", scheme: "JWT" }),
  get(),
  has({ authorization: "JWT t-1" }),
]);
passes("basic", [
  auth({ type: "Basic", username: "ann", password: "p-1" }),
  get(),
  has({ authorization: `Basic ${btoa("ann:p-1")}` }),
]);
passes("an API key in a header", [
  auth({ type: "api_key", api_key: "k-1" }),
  get(),
  has({ "x-api-key": "k-1" }),
  'Assert jsonpath "url" is "/echo"',
]);
passes("an API key in both places", [
  auth({ type: "api_key", api_key: "k&2", key_name: "key", in_query: true }),
  get("/echo?a=1"),
  has({ key: "k&2" }),
  'Assert jsonpath "url" is "/echo?a=1&key=k%262"',
]);
passes("an API key goes beside a request's own token", [
  auth({ type: "api_key", api_key: "k-1" }),
  'Use bearer token "t-2"',
  get(),
  has({ "x-api-key": "k-1", authorization: "Bearer t-2" }),
]);
passes(
  "a request's own Authorization wins, and no token is fetched",
  [oauth("unused"), 'With header "authorization": "Mine"', get(), has({ authorization: "Mine" })],
  () => assert.not.ok(issued.unused),
);
passes("Without authentication is for one request, and keeps other headers", [
  auth({ type: "api_key", api_key: "k-1", in_query: true }),
  "Without authentication",
  get(),
  hasNo("x-api-key"),
  has({ "x-app": "bare" }),
  'Assert jsonpath "url" is "/echo"',
  get(),
  has({ "x-api-key": "k-1" }),
]);

const grantOf = (id: string) => other.requests.find(({ body }) => body.includes(`client_id=${id}`));
passes(
  "OAuth2 fetches one token",
  [oauth("app", { scope: "a b" }), get(), get(), has({ authorization: "Bearer app-issued-1" })],
  () => {
    assert.is(grantOf("app")?.body, "grant_type=client_credentials&client_id=app&client_secret=open+sesame&scope=a+b");
    assert.not.ok(grantOf("app")?.headers["x-app"]);
  },
);
passes("by password too", [oauth("user", { grant_type: "password", username: "ann", password: "p-1" }), get()], () =>
  assert.is(
    grantOf("user")?.body,
    "grant_type=password&client_id=user&client_secret=open+sesame&username=ann&password=p-1",
  ),
);
passes("a token in its refresh window is renewed", [
  oauth("brief", { token_url: "/token?life=600", token_refresh_window: "10m" }),
  get(),
  get(),
  has({ authorization: "Bearer brief-issued-2" }),
]);
fails(
  "a refused token request",
  [oauth("x", { token_url: "/refuse" }), get()],
  "was refused with status 401: invalid_client",
);
fails("an answer with no token", [oauth("x", { token_url: "/nothing" }), get()], "holds no access_token");
fails(
  "a token request is not redirected",
  [set({ follow_redirects: true }), oauth("moved", { token_url: `/go?to=${other.url}/token` }), get()],
  "status 307",
  () => assert.not.ok(issued.moved),
);
fails("an unknown grant", [oauth("x", { grant_type: "code" }), get()], "client_credentials", without("open sesame"));

const kinds = {
  token: auth({ type: "token", token: "private-1", header: "X-Pass" }),
  basic: auth({ type: "basic", username: "ann", password: "private-1" }),
  api_key: auth({ type: "api_key", api_key: "private-1", key_name: "k", in_query: true }),
  oauth2: oauth("private"),
  headers: set({
    "header.Authorization": "private-2",
    "header.Cookie": "a=private-3",
    "header.X-Auth": "private-4",
    "header.X-Plain": "private-1",
  }),
};
const arrivesBare = ['Assert body does not contain "private"', hasNo("authorization"), has({ "x-app": "bare" })].flat();
for (const [kind, steps] of Object.entries(kinds)) {
  passes(`${kind}: credentials do not go to another origin`, [steps, get(`${other.url}/echo`), arrivesBare]);
  passes(`${kind}: nor follow a redirect to one`, [
    steps,
    set({ follow_redirects: true }),
    get(`/go?to=${other.url}/echo`),
    arrivesBare,
  ]);
  passes(`${kind}: they do follow one within the origin`, [
    steps,
    set({ follow_redirects: true }),
    get("/go?to=/echo"),
    'Assert body matches "private|Basic"',
  ]);
}
passes("a redirect to another origin drops what steps set", [
  set({ follow_redirects: true, _csrf_value: "private-5" }),
  'Request CSRF header "X-Guard"',
  'Use bearer token "private-6"',
  'With cookie "a": "private-7"',
  'With header "Host": "private.invalid"',
  get(`/go?to=${other.url}/go?to=/echo`),
  arrivesBare,
]);
passes("with no base_url, credentials go where the step says", [
  kinds.token,
  set({ base_url: "" }),
  get(`${other.url}/echo`),
  has({ "x-pass": "Bearer private-1" }),
]);

test("specs that run at once share one token request", async () => {
  const made = project({
    "env/default/a.properties": `base_url = ${server.url}\nauth.type = oauth2\nauth.token_url = /token\nauth.client_id = many\nauth.client_secret = s`,
    ...Object.fromEntries(
      [1, 2, 3, 4, 5].map((at) => [`specs/${at}.spec`, spec(get(), has({ authorization: "Bearer many-issued-1" }))]),
    ),
  });
  ends(await made.run("specs/ -p"), 0, totals(5, 0));
});

test("a --yaml-vars file that cannot be used stops the run", async () => {
  const made = project({
    "specs/a.spec": spec('Print "ran"'),
    "typo.yaml": "http_client: {}",
    "list.yaml": "http_clients: [a]",
    "bad.yaml": "a: [",
  });
  const faults = {
    typo: '"http_clients"',
    list: '"name: value" lines',
    bad: "bad.yaml is not valid YAML",
    none: "none.yaml",
  };
  for (const [name, fault] of Object.entries(faults)) {
    const outcome = await made.run(`specs/ --yaml-vars ${name}.yaml`);
    ends(outcome, 2, fault);
    lacks(outcome, totals(1, 0));
  }
});

test.run();
