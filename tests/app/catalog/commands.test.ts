import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { backend, catalog, config, doc, PASSWORD, storedTokens } from "../../apis/catalog/support.js";
import { ends, lacks, project, until } from "../../support/project.js";
import { serve } from "../../support/server.js";

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

test("generate writes starting values by type, and has git ignore the tokens", async () => {
  const body = ["a string", "b number", "c Boolean", "d array", "e object", "f integer", "g string[]", "h date"];
  const folder = project({
    "lend.md": doc("POST /a/{id}/{undeclared}", { headers: ["X-A"], parameters: ["id", "q"], body }),
    ".gitignore": "mine",
  });
  ends(await folder.run("api generate"), 0, "created config/lend.json", "1 config written, 0 unchanged");
  assert.equal(JSON.parse(folder.read("config/lend.json")).config, {
    headers: { "X-A": "" },
    path_params: { id: "", undeclared: "" },
    query_params: { q: "" },
    body: { a: "", b: 0, c: false, d: [], e: {}, f: 0, g: [], h: "" },
  });
  ends(await folder.run("api generate"), 0, "0 configs written, 1 unchanged");
  assert.is(folder.read(".gitignore"), "mine\nauth.properties\n.auth.properties.*\n");
});

test("generate keeps every edit, adds new fields, and leaves a broken config alone", async () => {
  const edited =
    '{"note":"mine","endpoint":{"url":"old"},"config":{"headers":{"x-a":"1"},"body":{"id":9007199254740993,"gone":null}}}';
  const broken = '{\n"config": {"password": "hunter-two" "a": 1}}';
  const text = doc("POST /a", { headers: ["X-A"], body: ["id number", "added boolean"] });
  const folder = catalog({
    "api/a.md": text,
    "api/b.md": text,
    "api/c.md": text,
    "api/mine/a.json": edited,
    "api/mine/b.json": broken,
    "api/mine/c.json": config({ body: [1] }),
  });
  const outcome = await folder.run("api generate -D catalog_config_dir=mine");
  ends(outcome, 2, "updated api/mine/a.json", "api/mine/b.json:2:1: error: This config is not valid JSON");
  lacks(outcome, "hunter-two");
  const written = folder.read("api/mine/a.json");
  assert.match(written.replace(/\s/g, ""), '"body":{"id":9007199254740993,"gone":null,"added":false}');
  const { note, endpoint, config: values } = JSON.parse(written);
  assert.equal([note, endpoint.url, values.headers], ["mine", "/a", { "x-a": "1" }]);
  assert.is(folder.read("api/mine/b.json"), broken);
  assert.equal(JSON.parse(folder.read("api/mine/c.json")).config.body, [1]);
});

test("a config and a token file as version 0.1 wrote them still work", async () => {
  const api = await serve();
  const folder = catalog({
    "api/auth-signin.md": doc("POST /v1/auth/signin"),
    "api/config/lend.json": fixture("config/lend.json"),
    "api/auth.properties": fixture("auth.properties").replace("https://library.test", api.url),
  });
  ends(await folder.run(`api run lend -D base_url=${api.url} -D desk=north`), 0, "lend: 200 OK");
  const [{ url, headers, body }] = api.requests;
  assert.equal([url, body], ["/loans/m-7?remind=true", '{"days":14,"titles":["Emma"]}']);
  assert.equal(
    [headers["x-desk"], headers["access-token"], headers.authorization],
    ["north", "access-1", "identity-1"],
  );
});

test("run sends the config, evaluated, without its empty values", async () => {
  const api = await serve();
  const folder = project({
    "env/default/a.properties": 'api_password = a"secret-one\nn = 5\n',
    "api/a.md": doc(`POST ${api.url}/a/{id}`, { body: ["count number"] }),
    "api/config/a.json": config({
      headers: { "X-Empty": "", "X-N": 1 },
      path_params: { id: "#{1 + 1} b" },
      query_params: { empty: "", none: null, zero: 0, tag: ["x", "y"] },
      body: { count: "${n}", text: "${n}", deep: [{ word: "${api_password}" }], token: "written-here" },
    }),
  });
  const outcome = await folder.run("api run a --dir .", { cwd: "api" });
  ends(outcome, 0, "a: 200 OK", '"url":"/a/2%20b?zero=0&tag=x&tag=y"');
  lacks(outcome, "written-here", "x-empty");
  assert.equal(JSON.parse(api.requests[0].body), {
    count: 5,
    text: "5",
    deep: [{ word: 'a"secret-one' }],
    token: "written-here",
  });
});

test("run exits 1 on another answer or none, and 2 on an unknown name", async () => {
  const api = await serve({ "/no": (_, response) => void response.writeHead(404).end("gone\x1b[2J") });
  const folder = catalog({
    "api/missing.md": doc(`GET ${api.url}/no`),
    "api/one.md": doc(`GET ${api.url}/a/{shelf}`),
    "api/typo.md": doc(`GET ${api.url}/a`),
    "api/config/typo.json": config({ headers: { A: "${nope}" } }),
  });
  ends(await folder.run("api run missing"), 1, "404 Not Found", "gone\\x1b[2J");
  ends(await folder.run("api run one"), 1, "The path parameter shelf of one has no value", "api/config/one.json");
  ends(await folder.run("api run typo"), 1, "In api/config/typo.json", "nope");
  ends(await folder.run("api run mising"), 2, 'Did you mean "missing"?');
  api.stop();
  ends(await folder.run("api run missing"), 1, "the connection was refused");
});

test("bad usage is explained", async () => {
  const folder = project();
  for (const [words, message] of [
    ["api", "Choose from generate, list"],
    ["api lst", 'Did you mean "list"?'],
    ["api run", "needs an endpoint's name"],
    ["api list docs", "use --dir"],
    ["api list --port 1", 'only for "api serve"'],
    ["api list --dir nope", "There is no catalog at nope"],
    ["api run-all", "There is no endpoint in ."],
  ])
    ends(await folder.run(words), 2, message);
});

test("run-all signs in first, goes on past failures, and ends with totals", async () => {
  const api = await backend({ "/bad": (_, response) => void response.writeHead(500).end() });
  const folder = catalog({
    ...api.files,
    "api/add.md": doc(`GET ${api.url}/bad`),
    "api/auth-refresh.md": doc(`POST ${api.url}/v1/auth/refresh`),
    "api/Zebra.md": doc(`GET ${api.url}/zebra`),
  });
  const outcome = await folder.run("api run-all");
  ends(outcome, 1, /Failed: add\nEndpoints: 5 passed, 1 failed\n$/);
  lacks(outcome, /(access|identity|refresh)-\d/, PASSWORD);
  assert.equal(api.paths(), ["/signin", "/bad", "/refresh", "/echo", "/private", "/zebra"]);
});

if (process.platform !== "win32") {
  test("an interrupt ends a call that is waiting", async () => {
    const api = await serve({ "/hang": () => {} });
    const { child, done } = catalog({ "api/a.md": doc(`GET ${api.url}/hang`) }).start("api run-all");
    await until(() => api.requests.length);
    child.kill("SIGINT");
    ends(await done, 130);
  });
}

test("the menu reads one answer for each line, and asks again after a bad one", async () => {
  const api = await backend();
  const folder = catalog({
    ...api.files,
    "api/auth.properties": storedTokens(900),
    "api/lend.md": doc(`POST ${api.url}/loans/{id}`, {
      headers: ["access-token string", "X-Desk string"],
      parameters: ["days number yes", "id string", "note string"],
      body: ["title string", "urgent boolean", "tags array", "password string"],
    }),
    "api/config/lend.json": config({
      headers: { "X-Desk": "north" },
      body: { title: "Emma", password: "from-config" },
    }),
  });
  const answers = [
    "9",
    "3",
    "",
    "",
    "",
    "a/b",
    "",
    "soon",
    "7",
    "${catalog}",
    "",
    "maybe",
    "yes",
    "{}",
    '["x"]',
    "typed-secret",
    "2",
    "q",
    "2",
  ];
  const outcome = await folder.run("api menu", { stdin: answers.join("\r\n") });
  ends(
    outcome,
    0,
    "1. auth-signin",
    "3. lend",
    "from 1 to 4",
    "[stored token]",
    "[north]",
    "id needs a value",
    "days needs a value",
    "days must be a number",
    "true or false",
    "a JSON list",
    "lend: 200 OK",
    "Content-Type: application/json",
  );
  lacks(outcome, "typed-secret", "from-config", "access-0");
  const [{ url, headers, body }] = api.requests;
  assert.equal(
    [url, headers["x-desk"], headers["access-token"]],
    ["/loans/a%2Fb?days=7&note=%24%7Bcatalog%7D", "north", "access-0"],
  );
  assert.equal(JSON.parse(body), { title: "Emma", password: "typed-secret", urgent: true, tags: ["x"] });
  assert.equal(api.paths(), ["/loans/a%2Fb", "/echo"]);
});

test("the menu signs in with what is typed, and sends nothing when the input ends among the questions", async () => {
  const api = await backend();
  const folder = catalog({ ...api.files, "api/config/auth-signin.json": "{}" });
  ends(
    await folder.run("api menu", { stdin: `3\n1\nbob\n${PASSWORD}\n3\n1\nbob\n` }),
    0,
    "no user name and password",
    "private: 200",
  );
  assert.equal(api.paths(), ["/signin", "/private"]);
});

test.run();
