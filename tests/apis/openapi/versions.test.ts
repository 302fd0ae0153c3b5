import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { ask, get, json, judge, openapi, ref } from "./support.js";

const definition = (name: string) => ({ $ref: `#/definitions/${name}` });
const swagger = (paths: object, more = {}) => JSON.stringify({ swagger: "2.0", paths, ...more }, null, 2);

test("responses are held to a Swagger 2 file", async () => {
  const definitions = {
    Cup: {
      type: "object",
      required: ["id"],
      properties: { id: { type: "integer" }, note: { type: "string", "x-nullable": true }, tint: { type: "string" } },
    },
    Pet: { type: "object", discriminator: "kind", properties: { kind: { type: "string" } } },
    Cat: { allOf: [definition("Pet"), { required: ["lives"] }] },
  };
  const headers = {
    "X-Total": { type: "integer", minimum: 0 },
    "X-Ids": { type: "array", items: { type: "integer" } },
  };
  const paths = {
    "/cup": get({ 200: { $ref: "#/responses/Cup" }, 404: { description: "none" } }),
    "/pet": get({ 200: { schema: definition("Pet") } }),
    "/file": { get: { produces: ["image/png"], responses: { 200: { schema: { type: "file" } } } } },
    "/ping": {
      get: {
        produces: ["text/plain"],
        responses: { 200: { schema: { type: "string", enum: ["OK"] } }, 500: { schema: definition("Cup") } },
      },
    },
    "/new": get({ 200: json({ type: "object" }) }),
  };
  const more = {
    basePath: "/v1/",
    produces: ["application/json", "text/html"],
    definitions,
    responses: { Cup: { schema: definition("Cup"), headers } },
  };
  await judge({ "api.json": swagger(paths, more) }, [
    [ask("/v1/cup", { body: { id: 1, note: null }, "X-Total": "3", "X-Ids": "1,2" })],
    [ask("/v1/cup", { body: { id: 1, tint: null } }), "$.tint is null, but must be string"],
    [ask("/v1/cup", { body: {} }), "$.id is missing"],
    [ask("/v1/cup", { body: { id: 1 }, "X-Total": "-1" }), "The header X-Total is -1"],
    [ask("/v1/cup", { body: { id: 1 }, "X-Ids": "1,b" }), "The header X-Ids[1]"],
    [ask("/v1/cup", { body: "<h1>Sign in</h1>", type: "text/html" }), "JSON"],
    [ask("/v1/cup", { body: "<cup/>", type: "text/xml" }), "The content type is text/xml"],
    [ask("/v1/cup", { status: 404, body: "none", type: "text/plain" })],
    [ask("/v1/cup", { status: 403 }), "must be 200 or 404"],
    [ask("/v1/pet", { body: { kind: "Cat" } }), "$.lives is missing"],
    [ask("/v1/file", { body: "x", type: "image/png" })],
    [ask("/v1/ping", { body: "OK", type: "text/plain" })],
    [ask("/v1/ping", { body: "no", type: "text/plain" }), 'must be "OK"'],
    [ask("/v1/ping", { status: 500, body: { id: 1 } })],
    [ask("/v1/new", { body: {} }), '"content" means nothing here'],
  ]);
});

test("a Swagger 2 file's parameters, bodies and sign-in are imported", async () => {
  const server = await serve();
  const responses = { 200: { description: "ok" } };
  const list = (name: string, collectionFormat?: string) => {
    return {
      name,
      in: "query",
      required: true,
      type: "array",
      items: { type: "integer" },
      default: [1, 2],
      collectionFormat,
    };
  };
  const field = (name: string, type: string) => ({ name, in: "formData", required: true, type });
  const paths = {
    "/list": { get: { parameters: [list("a"), list("b", "multi"), list("c", "pipes")], responses } },
    "/body": {
      parameters: [{ $ref: "#/parameters/cup" }],
      post: { responses, security: [{ key: [] }] },
    },
    "/form": { post: { parameters: [{ ...field("name", "string"), "x-example": "Ann" }], responses } },
    "/file": { post: { parameters: [field("photo", "file"), field("size", "integer")], responses } },
  };
  const at = project({
    "api.json": swagger(paths, {
      host: server.url.slice("http://".length),
      schemes: ["http"],
      basePath: "/v1",
      parameters: { cup: { name: "cup", in: "body", schema: definition("Cup") } },
      definitions: { Cup: { properties: { tint: { type: "string", example: "red" } } } },
      securityDefinitions: { user: { type: "basic" }, key: { type: "apiKey", in: "header", name: "X-Key" } },
      security: [{ user: [] }],
    }),
  });
  lacks(await at.run("import openapi api.json --out ."), "warning");
  ends(await at.run("specs/ -D api_key=k1 -D api_user=ann -D api_password=pw"), 0, "4 of 4 operations");
  const [query, body, form, file] = server.requests;
  assert.is(decodeURIComponent(query.url), "/v1/list?a=1,2&b=1&b=2&c=1|2");
  assert.is(query.headers.authorization, `Basic ${btoa("ann:pw")}`);
  assert.equal([JSON.parse(body.body), body.headers["x-key"]], [{ tint: "red" }, "k1"]);
  assert.is(form.body, "name=Ann");
  assert.match(file.body, 'name="photo"; filename="upload.txt"');
});

test("what OpenAPI 3.2 adds is checked", async () => {
  const ok = { responses: { 200: json({ required: ["id"] }) } };
  const lines = (type: string) => get({ 200: { content: { [type]: { $ref: "#/components/mediaTypes/Cups" } } } });
  const pet = { oneOf: [ref("Cat"), ref("Other")], discriminator: { propertyName: "kind", defaultMapping: "Other" } };
  const paths = {
    "/a": { query: ok, additionalOperations: { COPY: ok } },
    "/lines": lines("application/jsonl"),
    "/records": lines("application/json-seq"),
    "/pet": get({ 200: json(pet) }),
    "/self": get({ 200: json({ $ref: "https://shop.example/api#/components/schemas/Cat" }) }),
  };
  const components = {
    mediaTypes: { Cups: { itemSchema: { required: ["id"] } } },
    schemas: { Cat: { required: ["lives"] }, Other: { required: ["name"] } },
  };
  const type = "application/jsonl";
  await judge({ "api.json": openapi(paths, { openapi: "3.2.0", $self: "https://shop.example/api", components }) }, [
    [ask("QUERY /a", { body: { id: 1 } })],
    [ask("QUERY /a", { body: {} }), "$.id is missing"],
    [ask("COPY /a", { body: {} }), "$.id is missing"],
    [ask("/lines", { type, body: '{"id": 1}\n{"id": 2}\n' })],
    [ask("/lines", { type, body: '{"id": 1}\n{}\n' }), "$[1].id is missing"],
    [ask("/lines", { type, body: '{"id": 1}\n{"id\n' }), "$[1] is not JSON"],
    [ask("/records", { type: "application/json-seq", body: '\x1e{\n"id": 1}\n\x1e{}\n' }), "$[1].id is missing"],
    [ask("/pet", { body: { name: "Rex", lives: 1 } })],
    [ask("/pet", { body: { kind: "Dog", lives: 1 } }), "$.name is missing"],
    [ask("/self", { body: {} }), "$.lives is missing"],
  ]);
});

test("a 3.2 parameter may stand for the whole query, and an example may be a dataValue", async () => {
  const content = {
    "application/x-www-form-urlencoded": { examples: { one: { dataValue: { tint: "red", size: 2 } } } },
  };
  const parameters = [{ name: "all", in: "querystring", required: true, content }];
  const stdin = openapi({ "/a": { query: { parameters } } }, { openapi: "3.2.0" });
  const expected = '* With query "tint": "red"\n* With query "size": "2"\n* Request "QUERY" "/a"';
  ends(await project().run("import openapi -", { stdin }), 0, expected);
});

test.run();
