import { test } from "uvu";
import * as assert from "uvu/assert";
import { ExtensionClient, edited, stopServers } from "../../support/extension-client.js";
import { ends, project, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

let calls = 0;
const ORDER = () =>
  `{"id": ${++calls}, "at": "${new Date().toISOString()}", "big": 9007199254740993, "access_token": "tok-${calls}-very-secret",
  "pin_secret": 123456789, "odd \\"key\\".$x": "a \\"b\\" \\\\ \${c} #{1} <d>", "none": null, "ok": true, "price": 12.50,
  "items": [{"name": "Cup", "tags": ["a"]}, {"name": "Pot", "tags": [], "extra": 1}]}`;
const server = await serve({
  "/order": (_, response) => void response.setHeader("Content-Type", "application/json").end(ORDER()),
  "/xml": (_, response) =>
    void response.end('<s:shop xmlns:s="urn:s" open="yes"><item>Cup</item><item>Pot &amp; lid</item><none/></s:shop>'),
  "/huge": () => Array.from({ length: 500_000 }, () => "x".repeat(100)),
  "/large": () => ({ list: Array.from({ length: 5000 }, (_, at) => ({ at, text: "x".repeat(30) })) }),
  "/code": () => ({ code: "known-only-later" }),
  "/events": (_, response) =>
    void response.setHeader("Content-Type", "text/event-stream").end('data: {"n":1}\n\ndata: {"n":2}\n\n'),
  "/dropped": (_, response) => void response.destroy(),
});
const A = "specs/a.spec";
const shop = project({
  "env/default/default.properties": `base_url = ${server.url}\nsession_properties = none\n`,
  [A]: "",
  "specs/a.cpt": '# Order twice\n* Request "GET" "/code"\n* Request "GET" "/order"\n',
});
let editor: ExtensionClient;
test.before(async () => {
  editor = await ExtensionClient.start(shop.dir);
});
test.after(stopServers);

async function ran(text: string, name = A) {
  shop.write(name, text);
  editor.lsp.open(name);
  await editor.run(["A"]);
  return editor.responses(name);
}
const view = (ref) => editor.lsp.request("specrun/response", ref);
const offers = (ref, value) => editor.lsp.request("specrun/checks", { ...ref, value });
const placesIn = (node, at = []) => [
  at,
  ...(node.children ?? []).flatMap((child, index) => placesIn(child, [...at, index])),
];
const named = (node, ...names: string[]) => {
  const at = names.map((name) => {
    const index = node.children.findIndex((child) => child.name === name);
    node = node.children[index];
    return index;
  });
  return { part: "body", at };
};

test("a request's line shows its status and time, and opens what was sent and what came, masked", async () => {
  const lenses = await ran(
    spec('With JSON body "{\\"password\\": \\"abc\\"}"', 'Request "POST" "/order"', 'Request "GET" "/dropped"'),
  );
  assert.match(lenses[3].title, /^200 OK · [\d.]+ m?s$/);
  assert.is(lenses[4].title, "No response");
  const { label, received, sent, curl, siblings } = await view(lenses[3].ref);
  assert.is(label, `POST ${server.url}/order`);
  const texts = Object.fromEntries(received.body.children.map(({ name, text }) => [name, text]));
  assert.equal([texts.big, texts.access_token, texts.pin_secret], ["9007199254740993", '"********"', "********"]);
  assert.is(sent.body.children[0].text, '"********"');
  assert.match(curl, /^curl .*\/order' .*password.*\*{8}/);
  assert.equal(
    siblings.map(({ outcome }) => outcome),
    ["200 OK", "No response"],
  );
  assert.not.match(JSON.stringify(editor.lsp.received), /very-secret|123456789|abc\\/);
});

test("a value that a later scenario shows to be a secret is masked in an earlier one", async () => {
  const lenses = await ran(
    '# A\n## One\n* Request "GET" "/code"\n## Two\n* Request "GET" "/code"\n* Save jsonpath "$.code" as "api_token"\n',
  );
  assert.is((await view(lenses[2].ref)).received.body.children[0].text, '"********"');
});

test("every step that is offered for JSON, XML, headers and the status holds on the next response", async () => {
  const steps = [];
  for (const path of ["/order", "/xml"]) {
    const { ref } = (await ran(spec(`Request "GET" "${path}"`)))[2];
    const { body, headers } = (await view(ref)).received;
    const values = [
      { part: "status", at: [] },
      ...headers.flatMap(({ name }, at) => (/length/i.test(name) ? [] : { part: "headers", at: [at] })),
      ...placesIn(body).map((at) => ({ part: "body", at })),
    ];
    steps.push(`Request "GET" "${path}"`);
    for (const value of values) steps.push(...(await offers(ref, value)));
  }
  for (const step of [
    'Assert status "200"',
    'Assert jsonpath "$.id" type "integer"',
    'Assert jsonpath "$.at" has format "date-time"',
    'Assert jsonpath "$.items" has length "2"',
    'Assert every jsonpath "$.items[*].name" type "string"',
    'Assert jsonpath "$.items[1].name" is "Pot"',
    'Save jsonpath "$.access_token" as "access_token"',
    'Assert xpath "/shop/item[2]/text()" is "Pot & lid"',
    'Assert xpath "/shop/@open" is "yes"',
  ])
    assert.ok(steps.includes(step), `${step} should be among:\n${steps.join("\n")}`);
  assert.ok(steps.some((step) => /odd.* is "a /.test(step)));
  assert.not.match(steps.join("\n"), /\*{8}|very-secret|123456789|"\$\.id" (=|is) |\[\*\]\.extra/);
  shop.write(A, spec(...steps));
  ends(await shop.run(A), 0, totals(1, 0));
});

test("a check goes under the request's last check, past a block, once, and not after the request has changed", async () => {
  const text =
    '# A\n## One\n* Request "GET" "/order"\n* Assert body includes\n  """\n  {"ok": true}\n  """\n* Print body\n* Request "GET" "/code"';
  const lenses = await ran(text);
  const add = (line: number) =>
    editor.lsp.request("specrun/addCheck", {
      ...lenses[line].ref,
      value: { part: "status", at: [] },
      step: 'Assert status "200"',
    });
  editor.lsp.open(A, `\n${text}`);
  const added = edited(`\n${text}`, await add(2));
  assert.match(added, '"""\n* Assert status "200"\n* Print body');
  assert.ok(edited(`\n${text}`, await add(8)).endsWith('"/code"\n* Assert status "200"'));
  editor.lsp.open(A, added);
  assert.match(await add(2).catch((error) => error.message), "there already, on line 9");
  editor.lsp.open(A, text.replace("/order", "/other"));
  assert.match(await add(2).catch((error) => error.message), "Run it again");
});

test("a concept's last response is checked under its call, and an earlier one in the concept", async () => {
  const { ref } = (await ran(spec("Order twice")))[2];
  const [first, last] = (await view(ref)).siblings;
  const place = async (each) => {
    const { uri, line } = await editor.lsp.request("specrun/addCheck", {
      ...each.ref,
      value: { part: "status", at: [] },
      step: 'Assert status "200"',
    });
    return [uri, line];
  };
  assert.equal(
    [await place(last), await place(first)],
    [
      [editor.lsp.uri(A), 3],
      [editor.lsp.uri("specs/a.cpt"), 2],
    ],
  );
});

test("each row has its response, and a value from the row is checked against its column", async () => {
  const { ref } = (await ran('# A\n## One\n|verb|\n|-|\n|GET|\n|PUT|\n\n* Request <verb> "/echo"\n'))[7];
  const { runs, received } = await view(ref);
  assert.equal(
    runs.map(({ label }) => label),
    ["One (row 1: verb = GET)", "One (row 2: verb = PUT)"],
  );
  assert.is((await offers(ref, named(received.body, "method")))[0], 'Assert jsonpath "$.method" is "${verb}"');
});

test("messages and a mock's requests are shown in order, and a simulated response is too", async () => {
  const lenses = await ran(
    spec(
      'Open stream "GET" "/events"',
      "Receive message",
      "Receive message",
      'Start mock "hook"',
      'With JSON body "{\\"a\\": 1}"',
      'Request "POST" "${mock[hook]}/in"',
      'Receive request on "hook"',
      'Simulate response body: "[7]"',
    ),
  );
  const second = await view(lenses[4].ref);
  assert.equal(
    second.siblings.map(({ outcome }) => outcome),
    ["200 OK", "Received message", "Received message", "200 OK", "Received request", "Simulated response"],
  );
  assert.is((await offers(lenses[4].ref, named(second.received.body, "n")))[0], 'Assert jsonpath "$.n" = "2"');
  assert.is((await offers(lenses[8].ref, { part: "body", at: [0] }))[0], 'Assert jsonpath "$.a" = "1"');
  assert.is((await offers(lenses[9].ref, { part: "body", at: [0] }))[0], 'Assert jsonpath "$[0]" = "7"');
});

test("a body past a report's limit is still a tree, and of 50 MB only the start is kept", async () => {
  const lenses = await ran(spec('Request "GET" "/large"', 'Request "GET" "/huge"'));
  assert.is((await view(lenses[2].ref)).received.body.children[0].children.length, 5000);
  const { body, note } = (await view(lenses[3].ref)).received;
  assert.equal([body.length, note], [2 * 1024 * 1024, "The body has 49.1 MB. Only its start is shown, as text."]);
});

test("in a feature, a check gets a keyword and the feature's own escapes", async () => {
  const [name, text] = [
    "specs/b.feature",
    'Feature: B\n  Scenario: One\n    When Simulate response body: "{\\"a b\\": \\"c\\"}"\n',
  ];
  shop.write(name, text);
  editor.lsp.open(name);
  await editor.run(["B"]);
  const { ref } = (await editor.responses(name))[2];
  const value = { part: "body", at: [0] };
  const [step] = await offers(ref, value);
  shop.write(name, edited(text, await editor.lsp.request("specrun/addCheck", { ...ref, value, step })));
  assert.match(shop.read(name), '\n    Then Assert jsonpath "$[\\"a b\\"]" is "c"\n');
  ends(await shop.run(name), 0, totals(1, 0));
});

test("paths complete from the last response of the request above", async () => {
  const text = spec('Request "GET" "/order"', 'Assert status "200"');
  await ran(text);
  const items = async (line: string) => (await editor.lsp.askAt("completion", A, text + line)).items;
  const all = Object.fromEntries((await items('* Assert jsonpath "‸" is "x"')).map((item) => [item.label, item]));
  assert.equal([all["$.items[0].name"].detail, all["$.access_token"].detail], ['"Cup"', '"********"']);
  assert.ok(all["$.items[*].extra"] && all['$[\\"odd \\\\\\"key\\\\\\".${:-$}x\\"]']);
  const [open] = await items('* Save jsonpath "$.i‸');
  assert.is(open.textEdit.newText, '\\$.id"');
});

test("methods complete, and addresses and paths from the OpenAPI file", async () => {
  const node = {
    type: "object",
    properties: { name: { type: "string" }, parent: { $ref: "#/components/schemas/Node" } },
  };
  const schema = {
    allOf: [
      { $ref: "#/components/schemas/Node" },
      { properties: { tags: { type: "array", items: { type: "string" } } } },
    ],
  };
  const responses = { 200: { description: "", content: { "application/json": { schema } } } };
  const paths = { "/users/{id}": { get: { summary: "One user", responses } }, "/users": { post: { responses } } };
  const api = project({
    "env/default/default.properties": "openapi = api.json\nbase_url = http://127.0.0.1:9\n",
    "api.json": JSON.stringify({
      openapi: "3.1.0",
      servers: [{ url: "/v1" }],
      paths,
      components: { schemas: { Node: node } },
    }),
  });
  const { lsp } = await ExtensionClient.start(api.dir);
  const texts = async (...steps: string[]) =>
    (await lsp.askAt("completion", A, spec(...steps))).items.map(({ textEdit }) => textEdit.newText);
  assert.equal((await texts('Request "‸')).slice(0, 2), ['GET"', 'POST"']);
  assert.equal(await texts('Request "GET" "/‸"'), ["/v1/users/${1:id}"]);
  assert.equal(await texts('When Request "POST" "‸'), ['/v1/users"']);
  const found = await texts('Request "GET" "/v1/users/${id}?a=1"', 'Assert every jsonpath "‸"');
  for (const path of ["\\$.name", "\\$.tags[*]", "\\$.parent.parent.name"]) assert.ok(found.includes(path), path);
});

test.run();
