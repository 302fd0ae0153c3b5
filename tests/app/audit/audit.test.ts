import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

let requests = 0;
const server = await serve({
  "/reply": ({ query }, response) => {
    requests++;
    response
      .writeHead(Number(query.status ?? 200), { "Content-Type": query.type ?? "application/json" })
      .end(query.body);
  },
  "/big": (_, response) => void response.end(JSON.stringify({ text: "x".repeat(6e6) })),
  "/wide": (_, response) =>
    void response.end(
      JSON.stringify(
        Object.fromEntries(
          Array.from({ length: 2001 }, (_, n) => [
            `size_${n.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`,
            n % 2 ? true : "a",
          ]),
        ),
      ),
    ),
  "/xml": (_, response) => void response.end(`<a>${"x".repeat(105_000)}</a>`),
  "/many": (_, response) =>
    void response.end(JSON.stringify(Array.from({ length: 1000 }, (_, n) => ({ size: n % 7, tint: "red" })))),
});
const reply = (body: unknown, more = {}) =>
  `Request "GET" "${server.url}/reply?${new URLSearchParams({ body: typeof body === "string" ? body : JSON.stringify(body), ...more })}"`;
const tea = reply({ name: "tea", price: 3 });
const head = ['Assert status "200"', 'Assert header "Content-Type" contains "json"'];
const audit = (files: Record<string, string>, flags = "") => project(files).run(`audit specs/ ${flags}`);

test("it names what no check notices, with the line to add, and sends each request once", async () => {
  const before = requests;
  const files = project({ "specs/a.spec": spec(tea, 'Assert status "200"', 'Assert jsonpath "$.name" is "tea"') });
  const outcome = await files.run("audit specs/");
  ends(
    outcome,
    0,
    "a.spec:3:1: warning: No check notices when $.price changes",
    'Add: * Assert jsonpath "$.price" = "3"',
    "the content type changes",
  );
  assert.match(outcome.stdout, /\nAudit: 5 of 10 changes noticed \(50%\)\n$/);
  lacks(outcome, "when $.name");
  assert.is(requests, before + 1);
  ends(await files.run("audit specs/ --min-score 50 --strict"), 0);
  ends(await files.run("audit specs/ --min-score 51 --reporter junit,html"), 1, "below the minimum of 51%");
  assert.match(files.read("reports/junit.xml"), /<error [^>]*The audit is below the minimum of 51%/);
  assert.match(files.read("reports/index.html"), "The audit is below the minimum of 51%");
  ends(await files.run("audit specs/ --min-score many"), 2, "--min-score cannot take");
});

test("every kind of check counts", async () => {
  const api = {
    openapi: "3.0.3",
    info: { title: "T", version: "1" },
    paths: {
      "/reply": {
        get: {
          responses: {
            200: {
              description: "",
              content: {
                "application/json": {
                  schema: { required: ["name"], properties: { name: { type: "string", enum: ["tea"] } } },
                },
              },
            },
          },
        },
      },
    },
  };
  const one = reply({ name: "tea" });
  const ways: [string[], Record<string, string>?][] = [
    [[one, ...head, 'Assert body matches snapshot "tea"'], { "resources/snapshots/tea.json": '{"name": "tea"}' }],
    [
      [one, ...head, 'Assert body matches schema "s.json"'],
      { "s.json": '{"required": ["name"], "properties": {"name": {"const": "tea"}}}' },
    ],
    [
      [one, "It is a tea"],
      { "specs/a.cpt": `# It is a tea\n* ${head.join("\n* ")}\n* Assert jsonpath "$.name" is "tea"` },
    ],
    [[one, ...head, 'Save jsonpath "$.name" as "n" in scenario', 'Assert value "${n}" is "tea"']],
    [[one, ...head, 'Assert value "${path[$.name]}" is "tea"']],
    [[reply('{\n  "name": "tea"\n}\n'), ...head, 'Assert body contains "\\"name\\": \\"tea\\""']],
    [
      [one],
      {
        "env/default/a.properties": `openapi = api.json\nopenapi_url = ${server.url}`,
        "api.json": JSON.stringify(api),
      },
    ],
    [
      [one, ...head, "It is a tea"],
      {
        "steps/a.js":
          'step("It is a tea", { kind: "check" }, function () { console.log("looked"); if (this.response.json().name !== "tea") throw new Error("no"); });',
      },
    ],
    [
      [
        "HTTP request",
        ' """',
        ` url: ${one.split('"')[3]}`,
        " asserts:",
        '  - ["status", "eq", 200]',
        '  - ["header", "Content-Type", "contains", "json"]',
        '  - ["jsonpath", "$.name", "eq", "tea"]',
        ' """',
      ],
      { "env/default/a.properties": "dialects = pytest-dsl" },
    ],
  ];
  for (const [steps, files] of ways) {
    const outcome = await audit({ "specs/a.spec": spec(...steps), ...files });
    ends(outcome, 0, "Audit: 6 of 6 changes noticed (100%)");
    lacks(outcome, "warning", /looked[\s\S]*looked/);
  }
});

test("a Save notices only that its value is missing, and stores and writes nothing more", async () => {
  const files = project({
    "specs/a.spec": spec(
      tea,
      'Save jsonpath "$.name" as "n"',
      'Save file "out.json"',
      tea,
      'Assert value "${n}" is "tea"',
    ),
  });
  ends(await files.run("audit specs/"), 0, "when $.name changes, is null or has another type");
  assert.is(files.read("out.json"), '{"name":"tea","price":3}');
});

test("a step of one's own is not run again, and the output says so", async () => {
  const outcome = await audit({
    "specs/a.spec": spec(tea, "Look"),
    "steps/a.js":
      'let n = 0; step("Look", function () { this.print(`run ${++n}`); });\nafterSuite(function () { this.print(`in all ${n}`); });',
  });
  ends(outcome, 0, "a.spec:4:1: warning: This step of your own was not run again", "in all 1");
});

test("a check of one's own cannot send while it is tried on a copy", async () => {
  const before = requests;
  const code = `step("Look", { kind: "check" }, async function () { await this.request("GET", "${server.url}/reply"); });`;
  ends(await audit({ "specs/a.spec": spec(tea, "Look"), "steps/a.js": code }), 0, "could not be run on a copy");
  assert.is(requests, before + 2);
});

test("a list is one shape, which a check of one item does not cover", async () => {
  const many = `Request "GET" "${server.url}/many"`;
  const outcome = await audit({
    "specs/a.spec": scenarios([
      many,
      'Assert status "200"',
      'Assert jsonpath "$[0].tint" is "red"',
      'Assert every jsonpath "$[*].size" type "number"',
    ]),
  });
  ends(outcome, 0, "when $[*].tint changes", "Audit: 6 of 10");
  lacks(outcome, "when $[*].size", "when $ is empty");
});

test("a shared request is reported once", async () => {
  const text = `# A\n* ${tea}\n## One\n* Fetch\n## Two\n* Fetch\n___\n* ${tea}\n`;
  const outcome = await audit({ "specs/a.spec": text, "specs/a.cpt": `# Fetch\n* ${tea}` });
  assert.equal(outcome.stdout.match(/^\S+(?= warning: No check notices when the status)/gm), [
    "specs/a.cpt:2:1:",
    "specs/a.spec:2:1:",
    "specs/a.spec:8:1:",
  ]);
  ends(outcome, 0, "0 of 30 changes");
});

test("a check that no value turns red is named, and sound ones are not", async () => {
  const body = reply({ name: "tea", user: { a: 1 }, list: [1, 2, 3] });
  const sound = [
    '$.user" type "object"',
    '$.list[1]" is "2"',
    '$.name" exists',
    '$.gone" does not exist',
    '$.list" has length "3"',
    '$.name" is not empty',
  ];
  const outcome = await audit({
    "specs/a.spec": spec(
      body,
      'Assert jsonpath "$.name" matches ".*|x"',
      'Assert status is not "404"',
      ...sound.map((check) => `Assert jsonpath "${check}`),
      'Assert some jsonpath "$.list" is "2"',
      'Assert response time is less than "1m"',
    ),
  });
  assert.equal(outcome.stdout.match(/\d+:1: .*every changed value.*/g), [
    "4:1: warning: This check passed for every changed value of $.name",
    "5:1: warning: This check passed for every changed value of the status",
  ]);
});

test("only the last try of a polled request is audited", async () => {
  let n = 0;
  const slow = await serve({
    "/job": (_, response) => void response.end(++n < 3 ? '{"wait": true}' : '{"state": "done"}'),
  });
  const outcome = await audit({
    "specs/a.spec": spec(
      'With retries "5" every "1ms"',
      `Request "GET" "${slow.url}/job"`,
      'Assert status "200"',
      'Assert jsonpath "$.state" is "done"',
    ),
  });
  ends(outcome, 0, "Audit: 5 of 5");
  assert.is(n, 3);
});

test("a failing scenario gets no score, and the others do", async () => {
  const outcome = await audit({ "specs/a.spec": scenarios([tea, 'Assert status "201"'], [reply({ a: 1 }), ...head]) });
  ends(outcome, 1, totals(1, 1), "Audit: 2 of 6");
  ends(await audit({ "specs/a.spec": spec('Print "a"') }, "--min-score 1"), 1, "Audit: no score");
});

test("binary and huge bodies are passed over, with a word", async () => {
  const outcome = await audit({
    "specs/a.spec": spec(reply("%PDF", { type: "application/pdf" }), `Request "GET" "${server.url}/big"`),
  });
  ends(outcome, 0, "The body is binary, so it was passed over", "The body is larger than 5 MB");
});

test("so is long XML, and only a body's first 2,000 values are changed", async () => {
  const outcome = await audit({
    "specs/a.spec": spec(...["xml", "wide"].map((path) => `Request "GET" "${server.url}/${path}"`)),
  });
  ends(outcome, 0, /larger than 102(\.4)? kB/, "only the first 2,000");
});

test("audit_ignore leaves paths out", async () => {
  const steps = [
    reply({ meta: { a: 1 }, list: [{ etag: "x" }], b: { etag: "y" } }),
    reply("<r><t>1</t><a x='1'/></r>", { type: "text/xml" }),
  ];
  const files = (paths: string) => ({
    "specs/a.spec": spec(...steps),
    "env/default/a.properties": `audit_ignore = ${paths}`,
  });
  ends(await audit(files("$.meta, $..etag, Content-Type, //t, /r/a")), 0, "Audit: 0 of 3 ", "when $.list is empty");
  const before = requests;
  ends(await audit(files("$.list[?@.a]")), 2, "audit_ignore cannot take");
  assert.is(requests, before);
});

test("the reports have the data, with no secret", async () => {
  const files = project({
    "specs/a.spec": spec(
      reply({ name: "<b>", refresh_token: "violet-kettle" }).replace("violet-kettle", "violet%2Dkettle"),
      ...head,
    ),
  });
  const outcome = await files.run("audit specs/ --reporter json,html");
  const { audit: data } = JSON.parse(files.read("reports/result.json"));
  assert.equal([data.changes, data.noticed], [10, 2]);
  assert.equal(
    data.requests[0].values.slice(2).map(({ name, value, missed }) => [name, value, missed.length]),
    [
      ["$.name", '"<b>"', 4],
      ["$.refresh_token", "********", 4],
    ],
  );
  assert.equal(data.findings[0].fix, { line: 5, lines: ['* Assert jsonpath "$.name" is "<b>"'] });
  assert.not.match(
    outcome.output + files.read("reports/result.json") + files.read("reports/index.html"),
    "violet-kettle",
  );
});

test("a folder of specs that is named audit is still run by its name", async () => {
  const files = project({ "audit/a.spec": spec(tea, 'Assert status "500"'), "specs/b.spec": spec(tea, ...head) });
  const run = await files.run("audit");
  ends(run, 1, "audits nothing", "audit/a.spec");
  lacks(run, "Audit:");
  ends(await files.run("audit --min-score 0 specs"), 0, "Audit:");
});

test.run();
