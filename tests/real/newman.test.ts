import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertSame, comparable } from "../app/import/wire.js";
import { ends, lacks, type Project, project, repository, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const user = {
  id: 7,
  name: "Ann Lee",
  code: "5",
  admin: false,
  boss: null,
  roles: ["superadmin", "dev"],
  tag: ["superadmin"],
  address: { city: "Oslo", "zip-code": 150 },
  none: [],
};
const server = await serve({
  "/api/login": (_, response) => {
    response.setHeader("Set-Cookie", "sid=abc; Path=/").setHeader("X-Request-Id", "r1");
    return { token: "t0ken-${x}", user };
  },
  "/api/moved": (_, response) => void response.writeHead(302, { Location: "/api/there" }).end(),
  "/user": () => user,
});

function newman(folder: Project, ...args: string[]) {
  const program = join(repository, "tests/real/node_modules/newman/bin/newman.js");
  return new Promise((resolve) => execFile(process.execPath, [program, "run", ...args], { cwd: folder.dir }, resolve));
}

/** A space in a form is %20 to Postman and + to specrun. */
function taken() {
  return server.requests.splice(0).map((request) => {
    const seen = comparable(request, /^(postman-token|accept-encoding|cache-control|referer):/);
    const isForm = request.headers["content-type"] === "application/x-www-form-urlencoded";
    return isForm ? { ...seen, body: String(new URLSearchParams(seen.body)) } : seen;
  });
}

const pairs = (values: object) => Object.entries(values).map(([key, value]) => ({ key, value }));
const script = (listen: string, ...exec: string[]) => ({ listen, script: { exec } });
const off = { key: "off", value: "1", disabled: true };
const get = (name: string, url: unknown, request = {}, rest = {}) => ({
  name,
  request: { method: "GET", url, ...request },
  ...rest,
});
const post = (name: string, body: object, request = {}, rest = {}) =>
  get(name, `{{baseUrl}}/${name}`, { method: "POST", body, ...request }, rest);
const raw = (text: string, language?: string) => ({
  mode: "raw",
  raw: text,
  options: language && { raw: { language } },
});

function collection(version: string) {
  const auth = (type: string, values = {}) => ({ type, [type]: version === "2.0.0" ? values : pairs(values) });
  return {
    info: { name: "Shop", schema: `https://schema.getpostman.com/json/collection/v${version}/collection.json` },
    auth: auth("bearer", { token: "{{token}}" }),
    variable: [
      ...pairs({
        baseUrl: "{{origin}}/api",
        token: "",
        who: "collection",
        count: 3,
        timeout: "never",
        "my name": "a b",
        HOME: "home",
      }),
      ...pairs({ tricky: "${x} #{1} \\ $who ", host: server.url.slice("http://".length), escaped: 'say \\"hi\\"' }),
    ],
    event: [script("prerequest", 'pm.variables.set("every", "time")')],
    item: [
      post(
        "login",
        raw('{\n  "user": "{{who}}",\n  "password": "hunter22",\n  "n": {{count}}\n}', "json"),
        {},
        {
          event: [
            script(
              "test",
              "const body = pm.response.json();",
              'pm.test("ok", () => { pm.response.to.have.status(200); pm.collectionVariables.set("token", body.token); });',
              'pm.environment.set("id", body.user.id);',
              'postman.setEnvironmentVariable("request", postman.getResponseHeader("X-Request-Id"));',
              'pm.globals.set("who", "hidden by the environment");',
              'pm.environment.set("label", `${body.user.name}/` + pm.globals.get("who"));',
            ),
          ],
        },
      ),
      {
        name: "Users",
        event: [script("prerequest", 'pm.variables.set("folder", "users")')],
        item: [
          get(
            "Parts",
            {
              raw: "ignored",
              host: ["{{baseUrl}}"],
              path: ["users", ":id", ":file.json", ":empty", "a b{c}"],
              query: [...pairs({ q: "a b&c#'\"<é>+%41", who: "{{my name}}", flag: null, blank: "" }), off],
              variable: pairs({ id: "{{id}}", file: "card", empty: "" }),
            },
            {
              header: [
                ...pairs({
                  "X-All": "{{who}} {{every}} {{folder}} {{request}} {{label}} {{timeout}} {{HOME}} {{global}}",
                  Authorization: "loses",
                }),
                off,
                ...pairs({ "X-Two": "1" }),
                ...pairs({ "X-Two": "{{id}}" }),
              ],
            },
          ),
          {
            name: "Keys",
            auth: auth("apikey", { key: "X-Key", value: "k123456" }),
            item: [
              get("Inherited", "{{baseUrl}}/key"),
              get("In the query", "{{baseUrl}}/key?api_key=old&a=1", {
                auth: auth("apikey", { key: "api_key", value: "{{who}}", in: "query" }),
              }),
              get("None", "{{baseUrl}}/none", { auth: { type: "noauth" } }),
            ],
          },
          get("Basic", "{{baseUrl}}/basic", { auth: auth("basic", { username: "{{who}}", password: "pä:ss word" }) }),
          get("OAuth", "{{baseUrl}}/oauth", { auth: auth("oauth2", { accessToken: "granted", addTokenTo: "header" }) }),
        ],
      },
      { name: "Only a URL", request: `${server.url}/plain?x=1#part` },
      get("No scheme", "{{host}}/bare", { header: "X-A: 1\nX-B: 2" }),
      get("Redirect", "{{baseUrl}}/moved"),
      get("No redirect", "{{baseUrl}}/moved", {}, { protocolProfileBehavior: { followRedirects: false } }),
      get("No cookies", "{{baseUrl}}/alone", {}, { protocolProfileBehavior: { disableCookies: true } }),
      get("Pruned", "{{baseUrl}}/pruned", { body: raw("x") }),
      get("Kept", "{{baseUrl}}/kept", { body: raw("x") }, { protocolProfileBehavior: { disableBodyPruning: true } }),
      post("text", raw('${a} !{uuid} {{tricky}} {{.Name}} {{#each}}\r\n* Print "x"\n"""\n')),
      post("plain-json", raw('{"a": 1}')),
      post("escaped", raw('{"a": "{{escaped}}"}', "json")),
      post("xml", raw("<a>{{who}}</a>", "xml")),
      post("own-type", raw('{"a": "{{who}}"}'), { header: pairs({ "Content-Type": "application/vnd.api+json" }) }),
      post("off", { ...raw("x"), disabled: true }),
      post("form", {
        mode: "urlencoded",
        urlencoded: [...pairs({ a: "b c&d", who: "{{who}}", password: "pw+1" }), off],
      }),
      post("multipart", {
        mode: "formdata",
        formdata: [...pairs({ a: "{{who}}" }), off, { key: "f", type: "file", src: "note.txt" }],
      }),
      post("typed", {
        mode: "formdata",
        formdata: [{ key: "meta", value: "{}", type: "text", contentType: "application/json" }],
      }),
      post("file", { mode: "file", file: { src: "note.txt" } }),
      post("graphql", {
        mode: "graphql",
        graphql: { query: "query ($id: ID!) {\n  user(id: $id) { name }\n}", variables: '{"id": {{id}}}' },
      }),
      post("graphql-values", {
        mode: "graphql",
        graphql: { query: '{ user(name: "{{who}}") { id } }', variables: "" },
      }),
      get(
        "Swap",
        "{{baseUrl}}/swap?{{id}}-{{old}}",
        { method: "DELETE" },
        {
          event: [
            script(
              "prerequest",
              'const old = pm.environment.get("id");',
              'pm.environment.set("id", 8);',
              'pm.environment.set("old", old);',
              'pm.environment.unset("who");',
            ),
          ],
        },
      ),
      get("After", "{{baseUrl}}/after?{{who}}"),
      post("comments", raw('{\n  // a note\n  "a": "http://x" /* b */\n}', "json")),
      get("Disabled", "{{baseUrl}}/disabled", {}, { disabled: true }),
    ],
  };
}

test.before.each(() => void taken());

for (const version of ["2.0.0", "2.1.0"]) {
  test(`a collection of version ${version} sends what newman sends`, async () => {
    const files = {
      "shop.json": JSON.stringify(collection(version), null, 2),
      "env.json": JSON.stringify({
        name: "Local",
        values: [...pairs({ origin: server.url, who: "ann" }), { key: "count", value: "9", disabled: true }],
      }),
      "globals.json": JSON.stringify({ values: pairs({ global: "g", count: "1" }) }),
      "note.txt": "a note\n",
    };
    const folder = project(files);
    await newman(folder, "shop.json", "-e", "env.json", "-g", "globals.json");
    const expected = taken();
    assert.is(expected.length, 31);
    const sendsTheSame = async (where: Project, cwd: string) => {
      ends(await where.run("specs/", { cwd }), 0, totals(30, 0));
      assertSame(taken(), expected);
    };

    const imported = await folder.run("import postman shop.json -e env.json -g globals.json --out out");
    ends(imported, 0);
    lacks(imported, "warning");
    await sendsTheSame(folder, "out");
    // Nothing that the first run stored may reach the second.
    await sendsTheSame(folder, "out");
    ends(await folder.run("check", { cwd: "out" }), 0);
    ends(await folder.run("format --check", { cwd: "out" }), 0);

    const alone = project(files);
    alone.write("specs/a.spec", (await alone.run("import postman shop.json -e env.json -g globals.json")).stdout);
    await sendsTheSame(alone, ".");
  });
}

test("a data file, further requests, guards and helpers send what newman sends", async () => {
  const login = `pm.sendRequest({
    url: pm.variables.get("baseUrl") + "/login",
    method: "POST",
    header: { "Content-Type": "application/json", Authorization: "Bearer first" },
    body: { mode: "raw", raw: JSON.stringify({ who: pm.iterationData.get("full name"), cups: data.cups }) },
  }, (error, response) => {
    if (error) { console.log(error); return; }
    const { user } = response.json();
    if (!user.id) return;
    pm.sendRequest(pm.variables.get("baseUrl") + "/users/" + user.id, (error, next) => {
      pm.environment.set("city", user.address.city);
      pm.environment.set("path", next.json().url);
    });
  });`;
  const helper =
    'function keep(name, value) { pm.collectionVariables.set(name, value); } keep("stage", pm.environment.get("stage") || "trial");';
  const shared = 'if (pm.info.requestName === "Use") pm.request.headers.upsert({ key: "X-Only", value: "use" });';
  const item = [
    get(
      "Sign in",
      "{{baseUrl}}/a?{{city}}",
      {},
      { event: [script("prerequest", login), script("test", 'postman.setNextRequest("Use")')] },
    ),
    get(
      "Use",
      "{{baseUrl}}/b/{{stage}}{{path}}?{{timeout}}",
      {},
      { event: [script("prerequest", helper, "setTimeout(() => {}, 5);")] },
    ),
    get("No column", "{{baseUrl}}/c"),
  ];
  const folder = project({
    "c.json": JSON.stringify({
      info: { name: "Rows" },
      variable: pairs({ baseUrl: `${server.url}/api` }),
      event: [script("prerequest", shared)],
      item,
    }),
    "rows.csv": 'full name,cups,timeout\n"Lee, Ann",2,a\n${x}|,3,b\n',
    "rows.json": JSON.stringify([{ "full name": "Bo", cups: 4, timeout: "c" }]),
  });
  for (const [file, count] of [
    ["rows.csv", 10],
    ["rows.json", 5],
  ] as const) {
    await newman(folder, "c.json", "-d", file);
    const expected = taken();
    assert.is(expected.length, count);
    lacks(await folder.run(`import postman c.json -d ${file} --out out-${count}`), "warning");
    ends(await folder.run("specs --strict", { cwd: `out-${count}` }), 0);
    assertSame(taken(), expected);
  }
});

test("each of Postman's dynamic variables is converted", async () => {
  const require = createRequire(join(repository, "tests/real/package.json"));
  const names = Object.keys(require("postman-collection/lib/superstring/dynamic-variables"));
  const item = [post("all", raw(JSON.stringify(names.map((name) => `{{${name}}}`)), "json"))];
  const folder = project({ "c.json": JSON.stringify({ variable: pairs({ baseUrl: server.url }), item }) });
  lacks(await folder.run("import postman c.json --out ."), "warning");
  ends(await folder.run(), 0);
  const values = JSON.parse(server.requests[0].body);
  assert.equal([values.length, values.filter((value: string) => !value || value.includes("{{"))], [names.length, []]);
});

// Each line has a check that holds and one that does not.
const CHECKS = String.raw`
pm.response.to.have.status(«200|201»)
pm.response.to.have.status("«OK|Created»")
pm.response.to.not.have.status(«500|200»)
pm.response.to.be.«ok|notFound»
pm.response.to.be.«success|error»
pm.response.to.«be|not.be».withBody
pm.response.to.have.header("«Content-Type|X-None»")
pm.response.to.have.header("Content-Type", "«application/json|application»")
pm.response.to.have.jsonBody("address.«city|town»")
pm.response.to.have.jsonBody("roles[1]", "«dev|ops»")
pm.response.to.have.jsonSchema({ type: "object", required: ["«id|age»"] })
pm.expect(pm.response.code).to.be.oneOf([«200|202», 201])
pm.expect(pm.response.code).to.be.within(«200|201», 299)
pm.expect(pm.response.responseTime).to.be.«below|above»(60000)
pm.expect(pm.response.text()).to.include("«Oslo|Bern»")
pm.expect(pm.response.headers.get("Content-Type")).to.include("«json|xml»")
pm.expect(pm.response.headers.has("«Date|None»")).to.be.true
pm.expect(json.id).to.eql(«7|"7"»)
pm.expect(json.code).to.equal(«"5"|5»)
pm.expect(json.name).to.not.eql("«Bob|Ann Lee»")
pm.expect(json.address).to.deep.equal({ city: "Oslo", "zip-code": «150|-150» })
pm.expect(json.address["zip-code"]).to.be.at.least(«150|151»)
pm.expect(json.id).to.not.be.above(«7|6»)
pm.expect(json.admin).to.be.«false|true»
pm.expect(json.«boss|id»).to.be.null
pm.expect(json.«id|boss»).to.exist
pm.expect(json.«age|id»).to.be.undefined
pm.expect(json.«none|roles»).to.be.empty
pm.expect(json.«roles|none»).to.be.an("array").that.is.not.empty
pm.expect(json.«name|id»).to.be.a("string")
pm.expect(json.roles).to.have.lengthOf(«2|3»)
pm.expect(json.roles.length).to.be.above(«1|2»)
pm.expect(json.roles).to.have.length.below(«3|2»)
pm.expect(json.roles).to.include("«dev|admin»")
pm.expect(json.«name|tag»).to.include("«Lee|admin»")
pm.expect(json.roles).to.not.include("«ops|dev»")
pm.expect(json.roles).to.have.members(["dev"«, "superadmin"|»])
pm.expect(json.roles).to.include.members(["«dev|ops»"])
pm.expect(json.address).to.include({ city: "«Oslo|Bern»" })
pm.expect(json.address).to.have.all.keys("city"«, "zip-code"|»)
pm.expect(json).to.have.property("«id|age»")
pm.expect(json).to.not.have.property("«age|id»")
pm.expect(json).to.have.property("id", «7|8»)
pm.expect(json).to.have.nested.property("address.city").that.is.a("«string|number»")
pm.expect(json.name).to.match(/^ann \w{3}$/«i|»)
pm.expect(json.name).to.eql(pm.variables.get("«name|other»"))
pm.expect(pm.variables.get("name")).to.eql(json.«name|code»)
pm.expect(Array.isArray(json.«roles|name»)).to.be.true
const { address } = JSON.parse(responseBody); pm.expect(address.city).to.eql("«Oslo|Bern»")
tests["old"] = responseCode.code === «200|404»
tests["old"] = responseBody.has("«Ann|Bob»") && responseTime < 60000
`
  .trim()
  .split("\n");

test("a converted check passes and fails where it does in newman", async () => {
  const lines = CHECKS.flatMap((line) => ["$1", "$2"].map((side) => line.replace(/«(.*?)\|(.*?)»/g, side)));
  const item = lines.map((line) =>
    get(
      line,
      `${server.url}/user`,
      {},
      {
        event: [
          script(
            "test",
            "var json = pm.response.json();",
            line.startsWith("tests") ? line : `pm.test("t", function () { ${line} });`,
          ),
        ],
      },
    ),
  );
  const folder = project({
    "c.json": JSON.stringify({ info: { name: "Checks" }, variable: pairs({ name: "Ann Lee", other: "Bob" }), item }),
  });
  await newman(folder, "c.json", "-r", "json", "--reporter-json-export", "newman.json");
  const failed = JSON.parse(folder.read("newman.json")).run.failures.map((failure) => failure.source.name);
  assert.equal(
    failed,
    lines.filter((_, at) => at % 2),
  );

  lacks(await folder.run("import postman c.json --out ."), "warning");
  ends(await folder.run("specs/ --reporter junit"), 1, totals(CHECKS.length, CHECKS.length));
  const cases = folder.read("reports/junit.xml").split("<testcase").slice(1);
  assert.equal(
    lines.filter((_, at) => /<failure|<error/.test(cases[at])),
    failed,
  );
});

test.run();
