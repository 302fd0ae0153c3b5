import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isReserved } from "../../../src/app/import/reserved.js";
import { ends, lacks, project, repository, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const server = await serve({ "/login": () => ({ token: "fresh-token", items: [1] }) });
const pairs = (values: object) => Object.entries(values).map(([key, value]) => ({ key, value }));
const script = (listen: string, ...exec: string[]) => ({ event: [{ listen, script: { exec } }] });
const get = (name: string, request = {}, rest = {}) => ({
  name,
  request: { url: `{{url}}/${name}`, ...request },
  ...rest,
});
const bearer = { type: "bearer", bearer: pairs({ token: "{{token}}" }) };

function withCollection(item: unknown[], values = {}, rest = {}) {
  const collection = { info: { name: "Shop" }, variable: pairs({ url: server.url, ...values }), item, ...rest };
  return project({ "c.json": JSON.stringify(collection, null, 2) });
}

test.before.each(() => void server.requests.splice(0));

test("a collection becomes the spec that a person would write", async () => {
  const body = { mode: "raw", raw: '{\r\n  "password": "hunter22"\r\n}', options: { raw: { language: "json" } } };
  const tests = script(
    "test",
    'pm.test("ok", () => pm.response.to.have.status(200));',
    'pm.environment.set("token", pm.response.json().token);',
  );
  const folder = withCollection(
    [
      get("login", { method: "POST", body, description: "# Why\n* Signs in" }, tests),
      { name: "My orders", item: [get("list")] },
    ],
    { token: "" },
    { auth: bearer },
  );
  const outcome = await folder.run("import postman c.json --out .");
  ends(outcome, 0);
  assert.is(outcome.stderr, "");
  assert.is(
    folder.read("specs/shop.spec"),
    `# Shop

* Store "follow_redirects" = "true" in scenario
* Use HTTP session "Shop"

## login

### Why
- Signs in

* With JSON body
  """
  {
    "password": "\${password}"
  }
  """
* Request "POST" "/login"
* Assert status "200"
* Store "token" = "\${path[$.token]}" in spec

## My orders / list
tags: my-orders

* Use bearer token "\${token}"
* Request "GET" "/list"
`,
  );
  assert.is(folder.read("env/default/shop.properties"), `base_url = ${server.url}\ntoken =\npassword = hunter22\n`);
  ends(await folder.run("specs/ -p"), 0, totals(2, 0));
  assert.equal(
    server.requests.map(({ headers }) => headers.authorization),
    [undefined, "Bearer fresh-token"],
  );
});

test("dynamic variables are new at each use, unless a script keeps one", async () => {
  const url = "{{url}}/?a={{$guid}}&b={{$guid}}&t={{$timestamp}}&i={{$isoTimestamp}}&n={{$randomInt}}&x={{x}}&y={{y}}";
  const before = script("prerequest", "const now = Date.now();", 'pm.globals.set("x", now); pm.globals.set("y", now);');
  const folder = withCollection([get("one", { url }, before)]);
  ends(await folder.run("import postman c.json --out ."), 0);
  ends(await folder.run(), 0);
  const { a, b, t, i, n, x, y } = server.requests[0].query;
  assert.match(a, /^[\da-f-]{36}$/);
  assert.is.not(a, b);
  assert.is(x, y);
  assert.match(n, /^\d{1,4}$/);
  for (const time of [Number(t) * 1000, Date.parse(i), Number(x)]) assert.ok(Math.abs(time - Date.now()) < 600_000);
});

test("each environment can be chosen, and none inherits from the first", async () => {
  const other = await serve();
  const folder = withCollection([get("one", { url: "{{url}}/{{who}}/{{only}}" })], { who: "nobody" });
  folder.write(
    "a.json",
    JSON.stringify({
      name: "A",
      values: [...pairs({ who: "ann", only: "a" }), { key: "url", value: "off", enabled: false }],
    }),
  );
  folder.write("b.json", JSON.stringify({ environment: { name: "Staging EU", values: pairs({ url: other.url }) } }));
  ends(await folder.run("import postman c.json -e a.json -e b.json --out ."), 0);
  for (const flags of ["", "--env a", "--env staging-eu"]) ends(await folder.run(`specs/ ${flags}`), 0);
  assert.equal([server.sent(), other.sent()], [["GET /ann/a", "GET /ann/a"], ["GET /nobody/"]]);
});

test("a variable that Postman keeps secret is masked", async () => {
  const folder = withCollection([get("one", { url: "{{url}}/{{pin}}" }, script("test", "pm.response.to.be.error"))]);
  folder.write("a.json", JSON.stringify({ values: [{ key: "pin", value: "hidden", type: "secret" }] }));
  await folder.run("import postman c.json -e a.json --out .");
  const outcome = await folder.run();
  ends(outcome, 1, "/********");
  lacks(outcome, "hidden");
});

test("a variable never becomes a setting", async () => {
  const values = {
    server_command: "exit 3",
    timeout: "never",
    "auth.type": "odd",
    _body: "b",
    PATH: "p",
    base_url: "u",
  };
  const folder = withCollection([get("one", { url: `{{url}}/{{${Object.keys(values).join("}}/{{")}}}` })], values);
  ends(await folder.run("import postman c.json --out ."), 0);
  ends(await folder.run(), 0);
  assert.equal(server.sent(), ["GET /exit%203/never/odd/b/p/u"]);
});

test("every setting in the manual is kept from variables", () => {
  const manual = readFileSync(join(repository, "docs/settings.md"), "utf8");
  const names = manual.match(/^\| `[^|]*/gm)?.flatMap((cell) => cell.match(/(?<=`)\w+(?=`)/g) ?? []) ?? [];
  assert.ok(names.includes("server_command"));
  assert.equal(
    names.filter((name) => !isReserved(name)),
    [],
  );
});

test("a variable with no value is named, and fails until it is set", async () => {
  const folder = withCollection([get("one", { url: "{{host}}/{{id}}" })]);
  ends(
    await folder.run("import postman c.json --out ."),
    0,
    "No value was found for {{host}} and {{id}}",
    "set base_url and id",
  );
  ends(await folder.run(), 1, "base_url");
  ends(await folder.run(`specs/ -D base_url=${server.url} -D id=7`), 0);
  assert.equal(server.sent(), ["GET /7"]);
});

test("what cannot be converted is listed and fails, scripts are never run, and the rest works", async () => {
  const loop = "pm.response.json().items.forEach((item) => pm.expect(item).to.be.ok);";
  const folder = withCollection([
    get(
      "login",
      {},
      script(
        "test",
        `pm.test("each", () => { ${loop} });`,
        'require("fs").writeFileSync("ran", "");',
        'pm.environment.set("token", pm.response.json().token);',
      ),
    ),
    get("after", { auth: bearer }),
    get("digest", { auth: { type: "digest" } }),
    get("oauth", { auth: { type: "oauth2" } }),
    get("city", { url: "{{url}}/{{$randomCity}}" }),
    get("early", {}, script("prerequest", 'pm.sendRequest("/x", () => {});')),
    get("invalid", {}, script("test", "pm.test(")),
    get("typo", {}, script("test", "pm.expect(pm.response.code).to.be.tru; pm.expect(1).to.be;")),
    get("stale", {}, script("test", 'let n = "1"; if (x) { n = "2"; }', 'pm.environment.set("n", n);')),
    get("file", { method: "POST", body: { mode: "formdata", formdata: [{ key: "f", type: "file", src: [] }] } }),
    { name: "empty", request: {} },
    7,
  ]);
  const outcome = await folder.run("import postman c.json --out .");
  ends(
    outcome,
    0,
    "12 things could not be converted",
    /c\.json:13:7: warning: The test "each" of "login" was not converted/,
  );
  ends(
    outcome,
    0,
    '"digest"',
    "OAuth 2.0",
    "$randomCity",
    'pre-request script of "early"',
    "not valid JavaScript",
    "No file is chosen",
    "has no URL",
    "neither a request",
  );
  assert.match(folder.read("specs/shop.spec"), `\n\`\`\`\n${loop}\n\`\`\`\n`);
  lacks({ ...outcome, output: folder.read("specs/shop.spec") }, 'Store "n"');
  ends(await folder.run("check"), 0);
  ends(await folder.run("format --check"), 0);
  ends(await folder.run(), 1, totals(1, 11));
  assert.equal(
    server.sent(),
    ["login", "after", "invalid", "typo", "stale"].map((name) => `GET /${name}`),
  );
  assert.is(server.requests[1].headers.authorization, "Bearer fresh-token");
  assert.not.ok(folder.has("ran"));
});

test("a file that is no collection is named with its place", async () => {
  const folder = withCollection([get("one")]);
  for (const [stdin, message] of [
    ['{\n  "item": [],\n}', "stdin:3:1: error: This file is not valid JSON"],
    ['{\n  "item": [\n', "stdin:2:12: error: This file is not valid JSON"],
    ['{\n  "item": [1,\n  ]}', "stdin:3:3: error: This file is not valid JSON"],
    ["[]", "not a Postman collection"],
    ['{"values": []}', "--environment"],
    ['{"requests": []}', "version 2.1"],
    ['{"item": [{"item": []}]}', "no request"],
  ])
    ends(await folder.run("import postman -", { stdin }), 2, message);
  ends(await folder.run("import postman c.json -e c.json"), 2, "c.json:1:1: error: This is not a Postman environment");
});

test.run();
