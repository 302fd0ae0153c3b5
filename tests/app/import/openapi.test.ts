import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { textMatching } from "../../../src/apis/openapi/sample-pattern.js";
import { get, json, openapi, ref } from "../../apis/openapi/support.js";
import { fuzzWith } from "../../support/fuzz.js";
import { ends, lacks, project, repository, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const shop = readFileSync(join(repository, "tests/apis/openapi/shop.yaml"), "utf8");

function post(schema: unknown) {
  return { post: { requestBody: json(schema), responses: { 200: { description: "ok" } } } };
}

test("a project has a spec for each tag, and sends what the file describes", async () => {
  const server = await serve();
  const at = project({ "shop.yaml": shop });
  ends(await at.run("import openapi shop.yaml --out new"), 0, "new/specs/pets.spec", "new/specs/pet-shop.spec");
  assert.is(at.read("new/resources/shop.yaml"), shop);
  const spec = at.read("new/specs/pets.spec");
  assert.match(spec, '# Pets\n\n* Use bearer token "${api_token}"\n\n## Show a pet\n');
  assert.ok(spec.endsWith('## Delete pet\n\n* Request "DELETE" "/pets/${pet_id}"\n* Assert status = "204"\n'), spec);

  await at.run(`new/specs/ -D base_url=${server.url}/v1 -D api_token=t -D api_key=k -D api_key_2=q`);
  const sent = (name: string) => server.requests[server.sent().indexOf(name)];
  assert.is(decodeURIComponent(sent("GET /v1/pets").url), "/v1/pets?kinds=cat&kinds=dog&ids=1|2&age[min]=1");
  assert.is(sent("GET /v1/pets").headers.cookie, "theme=dark");
  assert.is(sent("GET /v1/pets").headers.authorization, "Bearer t");
  assert.equal(JSON.parse(sent("PATCH /v1/pets/12").body), { name: "${not} #{mine}", pin: "1234", code: "AB-12" });
  assert.is(sent("PATCH /v1/pets/12").headers["content-type"], "application/merge-patch+json");
  assert.match(sent("POST /v1/payments").body, /^\{\s+"by": "card",\s+"number": "1111-AA"/);
  assert.equal(sent("POST /v1/payments").query, { key: "q" });
  assert.match(sent("PUT /v1/photos/my%20cat").body, 'name="file"; filename="upload.txt"');
  assert.is(sent("PUT /v1/photos/my%20cat").headers["x-key"], "k");
  assert.is(sent("POST /v1/login").headers.authorization, undefined);
  assert.is(sent("POST /v1/login").body, "mail=user%40example.com");
  assert.is(sent("PUT /v1/notes").headers["content-type"], "text/plain");

  at.write("new/specs/pets.spec", "# Mine\n");
  ends(await at.run("import openapi shop.yaml --out new"), 0, /Kept +new\/specs\/pets.spec/, /Unchanged +new\/env/);
  assert.is(at.read("new/specs/pets.spec"), "# Mine\n");
});

test("a printed spec runs by itself, and path styles are followed", async () => {
  const server = await serve();
  const parameter = (name: string, style: string, explode: boolean, example: unknown) => ({
    name,
    in: "path",
    style,
    explode,
    example,
  });
  const parameters = [
    parameter("a", "simple", false, ["x/y", 2]),
    parameter("b", "label", true, [1, 2]),
    parameter("c", "matrix", true, { k: 1 }),
  ];
  const at = project();
  const file = openapi(
    { "/{a}/{b}/{c}/{undeclared}": { parameters, ...get({ 200: {} }) } },
    { servers: [{ url: server.url }] },
  );
  at.write("specs/a.spec", (await at.run("import openapi -", { stdin: file })).stdout);
  ends(await at.run(), 0, totals(1, 0));
  assert.equal(server.sent(), ["GET /x%2Fy,2/.1.2/;k=1/my-undeclared"]);
});

test("a path parameter is a property that is set once", async () => {
  const server = await serve();
  const typed = (name: string, schema: object) => ({ parameters: [{ name, in: "path", schema }], ...get({ 200: {} }) });
  const paths = {
    "/repos/{owner}": get({ 200: {} }),
    "/repos/{owner}/hooks/{id}": typed("id", { type: "integer" }),
    "/repos/{owner}/branches/{id}.json": typed("id", { type: "string", format: "uuid" }),
    "/hooks/{id}/tests": typed("id", { type: "string" }),
    "/teams/{owner}": typed("owner", { type: "string", enum: ["a/b"] }),
    "/waits/{timeout}": get({ 200: {} }),
  };
  const at = project({ "api.json": openapi(paths, { servers: [{ url: server.url }] }) });
  ends(await at.run("import openapi api.json --out ."), 0);
  assert.match(at.read("env/default/shop.properties"), "# {owner}, as in /repos/{owner}\nowner = my-owner\n");
  ends(await at.run("specs -D owner=ann -D hook_id=7 -D branch_id=b -D my_timeout=t"), 0, totals(6, 0));
  const sent = [
    "/repos/ann",
    "/repos/ann/hooks/7",
    "/repos/ann/branches/b.json",
    "/hooks/7/tests",
    "/teams/a%2Fb",
    "/waits/t",
  ];
  assert.equal(
    server.requests.map(({ path }) => path),
    sent,
  );
});

test("only the part of an example that does not fit is replaced", async () => {
  const server = await serve();
  const properties = {
    room: { type: "integer", minimum: 5, example: "none" },
    guest: { type: "string", example: "Ann" },
    never: { type: "integer", minimum: 5, maximum: 1 },
    bags: {
      type: "array",
      items: { required: ["kilos"], properties: { kilos: { type: "integer", example: "heavy" } } },
    },
  };
  const schema = { type: "object", required: ["room"], properties };
  const whole = {
    "application/json": { schema, example: { guest: "Bo", bags: [{ kilos: 3 }, { kilos: "x", tag: 1 }] } },
  };
  const paths = { "/parts": post(schema), "/whole": { post: { requestBody: { content: whole } } } };
  const at = project({ "api.json": openapi(paths, { servers: [{ url: server.url }] }) });
  lacks(await at.run("import openapi api.json --out ."), "warning");
  await at.run();
  assert.equal(
    server.requests.map(({ body }) => JSON.parse(body)),
    [
      { room: 5, guest: "Ann", bags: [{ kilos: 1 }] },
      { guest: "Bo", bags: [{ kilos: 3 }, { kilos: 1, tag: 1 }], room: 5 },
    ],
  );
});

test("an XML body is made from its schema", async () => {
  const content = { "application/xml": { schema: ref("Note") } };
  const schemas = {
    Note: { properties: { id: { type: "integer", xml: { attribute: true } }, text: { example: "a < b" } } },
  };
  const stdin = openapi({ "/a": { post: { requestBody: { content } } } }, { components: { schemas } });
  ends(await project().run("import openapi -", { stdin }), 0, /<Note id="1">\s+<text>a &lt; b<\/text>/);
});

test("the files that it refers to are copied too, and the project is held to them", async () => {
  const server = await serve({ "/a": () => ({ id: "one" }) });
  const at = project({
    "api/v1/main.json": openapi({ "/a": get({ 200: json({ $ref: "../common.yaml#/Thing" }) }) }),
    "api/common.yaml": "Thing: {properties: {id: {type: integer}}}",
  });
  ends(
    await at.run("import openapi api/v1/main.json --out new"),
    0,
    "gives no full address",
    "resources/openapi/common.yaml",
  );
  ends(await at.run(`new/specs/ -D base_url=${server.url}`), 1, '$.id is "one"');
});

test("what cannot be converted is listed, and fails where it stands", async () => {
  const server = await serve();
  const paths = {
    "/fine": post({ type: "object", properties: { id: { type: "integer" } } }),
    "/never": post({ type: "integer", minimum: 5, maximum: 1 }),
    "/endless": post(ref("Endless")),
    "/huge": post({
      type: "array",
      minItems: 1e9,
      items: { type: "string", minLength: 1e9, pattern: "(a{99999}){99999}" },
    }),
    "/digest": { get: { security: [{ digest: [] }] } },
    "/broken": get({ 200: { $ref: "#/nowhere" } }),
  };
  const components = {
    schemas: {
      Endless: { type: "object", required: ["a", "b"], properties: { a: ref("Endless"), b: ref("Endless") } },
    },
    securitySchemes: { digest: { type: "http", scheme: "digest" } },
  };
  const at = project({ "api.json": openapi(paths, { components, servers: [{ url: server.url }] }) });
  const printed = await at.run("import openapi api.json");
  ends(
    printed,
    0,
    "5 things could not be converted",
    /api.json:\d+:\d+: warning: No valid value was found for the body/,
  );
  at.write("specs/a.spec", printed.stdout);
  const outcome = await at.run();
  ends(outcome, 1, totals(1, 5), "To do: The operation GET /broken is broken", "‘digest’");
  lacks(outcome, "Errors:");
  assert.equal(server.sent(), ["POST /fine"]);
  ends(await at.run("import openapi -", { stdin: "swagger: '2.0'" }), 2, "has no operations");
});

test("a text is found for a pattern", () => {
  for (const pattern of [
    "^\\d{3}-[A-Z]{2,}$",
    "^(cat|dog)s?\\.[^a-z]+$",
    "^\\+?[\\w\\-]+@\\p{Lu}$",
    "^(?:a(b|c)){2}x*?$",
  ])
    assert.match(textMatching(pattern), new RegExp(pattern, "u"));
  assert.is(textMatching("^[a-z]+\\d$", 4), "aaa1");
  const signs = fc.string({ unit: fc.constantFrom(..."()[]{}|*+?\\^$.,-a19"), maxLength: 60 });
  fc.assert(
    fc.property(signs, fc.nat(20_000), (pattern, least) => textMatching(pattern, least).length <= 10_000),
    fuzzWith(1),
  );
});

test.run();
