import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fuzzWith } from "../../support/fuzz.js";
import { ends, lacks, type Project, project, scenarios, spec } from "../../support/project.js";
import { serve } from "../../support/server.js";

const bodies: string[] = [];
const orders: object[] = [];
let onRequest = () => {};
const JSON_TYPE = { "Content-Type": "application/json" };
const server = await serve({
  "/body": ({ query }, response) => {
    onRequest();
    response
      .writeHead(Number(query.status ?? 200), { "Content-Type": query.type ?? "application/json" })
      .end(bodies[query.at]);
  },
  "/orders": ({ method, body }, response) => {
    if (method === "GET")
      return void response.writeHead(200, JSON_TYPE).end(JSON.stringify({ total: orders.length, items: orders }));
    const sent = JSON.parse(body);
    const id = orders.length + 1;
    const order = {
      id,
      ...sent,
      total: sent.cups * 3,
      hello: `Dear ${sent.customer}!`,
      ref: `ORD-${id + 1000}`,
      self: `/orders/${id}`,
      trace: randomUUID(),
      created: new Date().toISOString(),
      access_token: `kettle-${id}-violet`,
    };
    orders.push(order);
    response.writeHead(201, JSON_TYPE).end(JSON.stringify(order));
  },
});
const get = (body: unknown, more = "") =>
  `Request "GET" "${server.url}/body?at=${bodies.push(typeof body === "string" ? body : JSON.stringify(body)) - 1}${more}"`;
const order = (json: string) => [
  "With JSON body",
  '  """',
  `  ${json}`,
  '  """',
  `Request "POST" "${server.url}/orders"`,
];

/** Fixes a project, and sees that the checks hold, cover everything, and are not added again. */
async function fixed(files: Project, name = "specs/a.spec", score = 100) {
  ends(await files.run("audit specs/ --fix"), 0, `into ${name}`);
  const text = files.read(name);
  const outcome = await files.run(`audit specs/ --fix --strict --min-score ${score}`);
  outcome.output += `\n${text}`;
  ends(outcome, 0);
  assert.is(files.read(name), text);
  return text;
}

function has(text: string, ...lines: string[]) {
  for (const line of lines) assert.match(text, line, `${line} should be in:\n${text}`);
}

test("values from the request, and values that will differ, are checked in ways that last", async () => {
  const steps = [
    'Store "customer" = "!{fake:name}" in scenario',
    ...order('{"customer": "${customer}", "cups": 2, "note": "!{uuid}"}'),
  ];
  const text = await fixed(project({ "specs/a.spec": scenarios(steps, [`Request "GET" "${server.url}/orders"`]) }));
  has(
    text,
    'Assert status "201"',
    '"$.customer" is "${customer}"',
    '"$.hello" is "Dear ${customer}!"',
    '"$.total" = "6"',
    '"$.items" is not empty',
  );
  assert.not.match(text, /kettle|ORD-/);
});

test("the checks hold for every row", async () => {
  const table = '|who|cups|\n|---|---|\n|Ann|1|\n|Bo \\| "B"|2|\n';
  const text = await fixed(
    project({ "specs/a.spec": spec(...order('{"customer": "${who}", "cups": ${cups}}')).replace("\n", `\n${table}`) }),
  );
  has(text, '"$.customer" is "${who}"', '"$.cups" = "${cups}"');
  assert.not.match(text, '"$.total" =');
});

test("a wide object gets one block, and a short list is checked item by item", async () => {
  const wide = Object.fromEntries(
    Array.from({ length: 30 }, (_, n) => [`field${"x".repeat(n)}`, `value ${"y".repeat(n)}`]),
  );
  const text = await fixed(
    project({
      "specs/a.spec": spec(
        get({
          ...wide,
          none: [],
          cups: [
            { id: 1, tint: "red" },
            { id: 2, tint: null, lid: true },
          ],
        }),
      ),
    }),
  );
  assert.is(text.match(/includes/g)?.length, 1);
  assert.ok((text.match(/^\* /gm)?.length ?? 0) < 8, text);
  has(text, '"cups": [{"tint": "red"}, {"tint": null, "lid": true}]', '"none": []');
});

test("XML and plain text get checks too", async () => {
  const xml = get(
    '<s:shop xmlns:s="urn:s" open="yes"><name>Tea</name><id>7</id><cup n="a">1</cup><cup n="b">2</cup></s:shop>',
    "&type=text/xml",
  );
  has(
    await fixed(project({ "specs/a.spec": spec(xml, get("pong", "&type=text/plain")) })),
    'xpath "/shop/name" is "Tea"',
    'xpath "/shop/id/text()" type "number"',
    'xpath "/shop/cup/@n" has the same items as\n  """\n  ["a", "b"]',
    'Assert body is "pong"',
  );
});

test("whatever JSON a server sends, the checks hold and stay text", async () => {
  const nasty = fc.string({
    unit: fc.constantFrom(
      "$",
      "{",
      "}",
      "#",
      "!",
      "\\",
      '"',
      "n",
      "<!--",
      "\n",
      "“",
      " ",
      "é",
      '"""',
      "!{uuid}",
      "${n}",
      "{{n}}",
      "```",
    ),
    maxLength: 5,
  });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(nasty, fc.integer(), fc.constantFrom(null, true, 1.5, "12")),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(fc.oneof(fc.constantFrom("a", "b", "id", "length", "__proto__"), nasty), tie("value"), {
        maxKeys: 9,
      }),
    ),
  }));
  const samples = fc.sample(value, fuzzWith(17));
  await fixed(
    project({
      "specs/a.spec": scenarios(...samples.map((each) => [get(JSON.stringify(each))])),
      "env/default/a.properties": "n = 5",
    }),
    "specs/a.spec",
    90,
  );
});

test("checks go under the last check, and no other line changes", async () => {
  const before = [
    "\ufeff# A",
    "Prose.",
    "## One",
    `* ${get({ a: "é", b: 2 })}`,
    '* Assert status "200"',
    "* Assert body includes",
    '   """',
    '   {"b": 2}',
    '   """',
  ];
  const after = ["", "More prose.  ", '* Print "x"'];
  const files = project({ "specs/a.spec": Buffer.from([...before, ...after].join("\r\n"), "utf16le") });
  await fixed(files);
  const added = ['* Assert header "Content-Type" starts with "application/json"', '* Assert jsonpath "$.a" is "é"'];
  assert.is(readFileSync(files.path("specs/a.spec"), "utf16le"), [...before, ...added, ...after].join("\r\n"));
});

test("a file whose encoding cannot hold the new checks is left alone", async () => {
  for (const a of ["日本", "Ã©"]) {
    const before = Buffer.from(`# Zoë\n## One\n* ${get({ a })}\n`, "latin1");
    const files = project({ "specs/a.spec": before });
    ends(await files.run("audit specs/ --fix"), 1, "its encoding cannot hold");
    assert.ok(readFileSync(files.path("specs/a.spec")).equals(before));
  }
});

test("a concept's request, a loop's and a feature's are fixed where they stand", async () => {
  const concept = `# Order for <who>\n* ${order('{"customer": "${who}", "cups": 1}').join("\n").replace("Request", "* Request")}`;
  const files = project({ "specs/a.spec": spec('Order for "Ann"', 'Order for "Bob"'), "specs/a.cpt": concept });
  ends(await files.run("audit specs/a.spec --fix"), 0, "may also be sent by scenarios or rows that did not run");
  assert.is(files.read("specs/a.cpt"), concept);
  has(await fixed(files, "specs/a.cpt"), '"$.customer" is "${who}"');

  const loop = spec(
    get([1, 2]),
    'For each jsonpath "$" as "n"',
    ...order('{"customer": "Ann", "cups": ${n}}'),
    "End for each",
  );
  assert.match(
    await fixed(project({ "specs/a.spec": loop })),
    /includes[\s\S]*For each[\s\S]*"\$\.cups" = "\$\{n\}"[\s\S]*End for each/,
  );

  const feature = `Feature: A\n  Scenario: One\n    When ${get({ a: [1] })}\n    Then Assert body matches schema\n      """\n      {"type": "object"}\n      """\n`;
  has(await fixed(project({ "specs/a.feature": feature }), "specs/a.feature"), '      """\n    * Assert status "200"');
});

test("nothing is written for a failing scenario, a server's error or a file that changed", async () => {
  const rows = `# A\n|code|\n|-|\n|200|\n|201|\n## One\n* ${get({ a: 1 })}\n* Assert status <code>\n## Two\n* ${get({ a: 1 }, "&status=500")}\n* Assert status "5xx"\n`;
  const files = project({ "specs/a.spec": rows });
  ends(await files.run("audit specs/ --fix"), 1, "a scenario that failed sends it too", "the server answered 500");
  assert.is(files.read("specs/a.spec"), rows);

  const text = spec(get({ a: 1 }));
  files.write("specs/a.spec", text);
  onRequest = () => files.write("specs/a.spec", `${text}Typed meanwhile.\n`);
  const outcome = await files.run("audit specs/ --fix");
  onRequest = () => {};
  ends(outcome, 1, "changed during the audit, so it was left alone");
  lacks(outcome, "Wrote");
  assert.is(files.read("specs/a.spec"), `${text}Typed meanwhile.\n`);
});

test("a file whose encoding cannot hold a value is left alone", async () => {
  const bytes = Buffer.from(spec(get({ city: "Łódź" })).replace("# A", "# Café"), "latin1");
  const files = project({ "specs/a.spec": bytes });
  ends(await files.run("audit specs/ --fix"), 1, "Save it as UTF-8");
  assert.ok(readFileSync(files.path("specs/a.spec")).equals(bytes));
});

test.run();
