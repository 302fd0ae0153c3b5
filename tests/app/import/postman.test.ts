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

ok

* Assert status "200"
* Store "token" = "\${path[$.token]}" in spec

## My orders / list
tags: my-orders

* Use bearer token "\${token}"
* Request "GET" "/list"
`,
  );
  assert.is(folder.read("env/default/shop.properties"), `base_url = ${server.url}\npassword = hunter22\n`);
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
  const loop = "pm.expect(pm.response.json().items.reduce((a, b) => a + b)).to.eql(1);";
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
    get("hawk", { auth: { type: "hawk" } }),
    get("oauth", { auth: { type: "oauth2" } }),
    get("city", { url: "{{url}}/{{$randomPlanet}}" }),
    get("early", {}, script("prerequest", 'pm.vault.get("x").then(go);')),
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
    '"hawk"',
    "OAuth 2.0",
    "$randomPlanet",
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

test("a request is never sent with an exported or earlier value in place of one that was not stored", async () => {
  const stores = (name: string, value = "pm.response.json().token") => `pm.environment.set("${name}", ${value});`;
  const after = (...exec: string[]) => script("test", ...exec);
  const heldBack = (name: string) => ({
    event: [...script("prerequest", "setUp();").event, ...after(stores(name)).event],
  });
  const remove = (name: string) => get(`remove ${name}`, { method: "DELETE", url: `{{url}}/{{${name}}}` });
  const folder = withCollection(
    [
      get("login", {}, heldBack("held")),
      remove("held"),
      remove("inner"),
      get("login", {}, after("pm.response.to.have.status(201);", stores("failed"))),
      remove("failed"),
      get("login", {}, after(stores("lost", "pm.response.json().token.split('-')[1]"))),
      remove("lost"),
      get("before", { url: "{{url}}/before/{{used}}" }),
      get("login", {}, heldBack("used")),
      remove("used"),
      get("login", {}, after(stores("twice"))),
      get("login", {}, heldBack("twice")),
      remove("twice"),
      get("first", {}, script("prerequest", stores("copy", '"old"'))),
      get("second", {}, script("prerequest", stores("copy", 'pm.environment.get("held")'))),
      remove("copy"),
    ],
    { held: "1521", inner: "a/{{held}}", failed: "2", lost: "3", used: "4" },
  );
  ends(await folder.run("import postman c.json --out ."), 0, 'It should store "lost"');
  ends(await folder.run(), 1, totals(3, 13));
  assert.equal(
    server.sent(),
    ["login", "login", "before/4", "login", "first"].map((name) => `GET /${name}`),
  );
});

test("a row of data does not use the id that an earlier row stored", async () => {
  const orders = await serve({ "/orders": ({ query }) => (query.n === "1" ? { id: 7 } : {}) });
  const create = get(
    "create",
    { url: "{{url}}/orders?n={{n}}" },
    script("test", 'pm.globals.set("id", pm.response.json().id);'),
  );
  const folder = withCollection([create, get("remove", { method: "DELETE", url: "{{url}}/orders/{{id}}" })], {
    url: orders.url,
    baseUrl: "unused",
  });
  folder.write("rows.csv", "n\n1\n2\n");
  ends(await folder.run("import postman c.json --data rows.csv --out ."), 0);
  const outcome = await folder.run();
  assert.equal(orders.sent(), ["GET /orders", "DELETE /orders/7", "GET /orders"]);
  ends(outcome, 1, totals(2, 2));
  lacks(outcome, "warning");
  folder.write("rows.json", "[1]");
  ends(await folder.run("import postman c.json --data rows.json"), 2, "This is not a data file");
});

test("a To do has the declarations that it uses, and a script that only declares or prints holds nothing back", async () => {
  const before = script(
    "prerequest",
    "function twice(n) { return 2 * n; }",
    "const sign = (text) => CryptoJS.MD5(text);",
    'const parts = location.href.split("/");',
    'if (!parts) console.warn("none");',
  );
  const kept = [
    "const body = pm.response.json();",
    "function sum(list) { return list.reduce((a, b) => a + b); }",
    "const items = body.items;",
  ];
  const check = "pm.expect(sum(items)).to.eql(1);";
  const after = script("test", ...kept, "const other = 5;", `pm.test("The total is right", () => { ${check} });`);
  const folder = withCollection([get("login", {}, after)], {}, before);
  ends(await folder.run("import postman c.json --out ."), 0, "1 thing could not");
  assert.match(folder.read("specs/shop.spec"), ["```", ...kept, check, "```"].join("\n"));
  ends(await folder.run(), 1, "The total is right");
  assert.equal(server.sent(), ["GET /login"]);
});

test("scripts become the checks that a person would write, and strict finds nothing to warn of", async () => {
  const { url } = await serve({ "/cups": () => ({ cups: [{ id: 1, tint: "red" }], owner: { name: "Ann" } }) });
  const after = script(
    "test",
    "const { cups, owner } = pm.response.json();",
    'pm.test("All cups are red", () => cups.forEach((cup) => pm.expect(cup.tint).to.eql("red")));',
    'pm.test("No PIN is shown", () => pm.expect(owner).to.not.have.property("pin"));',
    'if (owner.name) pm.expect(owner.name).to.be.a("string").that.is.not.empty;',
  );
  const folder = withCollection([get("cups", {}, after)], { url });
  ends(await folder.run("import postman c.json --out ."), 0);
  const expected = `* Request "GET" "/cups"

All cups are red

* Assert jsonpath "$.cups" type "array"
* Assert every jsonpath "$.cups[*].tint" = "red"

No PIN is shown

* Assert jsonpath "$.owner.pin" does not exist

The script went on only if owner.name. Here that is checked.

`;
  assert.match(folder.read("specs/shop.spec"), expected);
  ends(await folder.run("specs --strict"), 0, totals(1, 0));
});

test("made-up values and dates are made when the spec runs", async () => {
  const values = {
    day: 'require("moment").utc().add(2, "days").format("YYYY-MM-DD")',
    today: 'new Date().toISOString().split("T")[0]',
    zoned: 'require("moment")().subtract(1, "h").format()',
    seconds: "Math.floor(Date.now() / 1000)",
    dice: "Math.floor(Math.random() * 6) + 1",
    word: "Math.random().toString(36).substring(2, 8)",
    tint: '_.sample(["red", "blue"])',
    flag: "Math.random() > 0.5 ? true : false",
    city: 'pm.variables.replaceIn("{{$randomCity}}")',
  };
  const before = script(
    "prerequest",
    ...Object.entries(values).map(([name, value]) => `pm.variables.set("${name}", ${value});`),
  );
  const query = Object.keys(values).map((name) => `${name}={{${name}}}`);
  const header = pairs({ "X-Zoned": "{{zoned}}" });
  const folder = withCollection([get("one", { url: `{{url}}/?${query.join("&")}`, header }, before)]);
  assert.is((await folder.run("import postman c.json --out .")).stderr, "");
  ends(await folder.run("specs", { env: { TZ: "Asia/Tokyo" } }), 0);
  const [{ query: sent, headers }] = server.requests;
  assert.is(Date.parse(sent.day) - Date.parse(sent.today), 2 * 86_400_000);
  assert.match(String(headers["x-zoned"]), /\+09:00$/);
  for (const time of [Number(sent.seconds) * 1000, Date.parse(String(headers["x-zoned"])) + 3_600_000])
    assert.ok(Math.abs(time - Date.now()) < 600_000);
  assert.match(
    [sent.dice, sent.word, sent.tint, sent.flag, sent.city].join(),
    /^[1-6],[a-z\d]{6},(red|blue),(true|false),[A-Z]/,
  );
});

test("a script without end, or with ever longer values, becomes a To do", async () => {
  const scripts = [
    "function again() { again(); } again();",
    "for (let i = 0; i >= 0; i++) pm.expect(pm.response.code).to.eql(200);",
    'let text = "ab"; for (let i = 0; i < 99; i++) text += text; pm.environment.set("a", text);',
    'let text = pm.variables.get("url"); for (let i = 0; i < 99; i++) text += text; pm.environment.set("a", text);',
    "let list = [1]; for (let i = 0; i < 99; i++) list = [list, list]; pm.expect(pm.response.json()).to.eql(list);",
    "let ok = pm.response.json().a === 1; for (let i = 0; i < 99; i++) ok = ok && ok; pm.expect(ok).to.be.true;",
    'const code = "eval(code)"; eval(code);',
  ];
  const folder = withCollection(scripts.map((text, at) => get(`r${at}`, {}, script("test", text))));
  ends(await folder.run("import postman c.json"), 0, `${scripts.length} things could not`);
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
