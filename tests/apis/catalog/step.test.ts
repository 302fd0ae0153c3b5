import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { backend, catalog, config, doc, storedTokens } from "./support.js";

const call = (name: string, ...rows: string[]) =>
  rows.length
    ? [`Call endpoint "${name}" with`, " |name|value|", " |-|-|", ...rows.map((row) => ` |${row}|`)]
    : [`Call endpoint "${name}"`];

const LEND = {
  "api/lend.md": doc("POST /loans/{id}", {
    headers: ["X-Desk string"],
    parameters: ["id string yes", "tag string", "page number"],
    body: ["title string", "days integer", "price number", "urgent boolean", "tags array"],
  }),
  "api/config/lend.json": config({
    headers: { "X-Desk": "config" },
    path_params: { id: "1" },
    query_params: { tag: "config", page: 2 },
    body: { title: "Emma" },
  }),
};

/** Runs each list of steps as a scenario, and gives what the server received. */
async function sentBy(files: Record<string, string>, ...lists: string[][]) {
  const api = await serve();
  ends(
    await catalog({ ...files, "specs/a.spec": scenarios(...lists) }).run(`specs -D base_url=${api.url}`),
    0,
    totals(lists.length, 0),
  );
  return api.requests;
}

test("a name fills the path, the query, a header or the body, by its declared type", async () => {
  const rows = [
    "id|a/b",
    "tag|x",
    "tag|y",
    "page|",
    "x-desk|south",
    "title|007",
    "days|9007199254740993",
    "price|1.10",
    "urgent|yes",
    'tags|["a"]',
    "extra|5",
  ];
  const [{ url, headers, body }] = await sentBy(LEND, call("lend", ...rows));
  assert.equal(
    [url, headers["x-desk"], headers["content-type"]],
    ["/loans/a%2Fb?tag=x&tag=y", "south", "application/json"],
  );
  assert.is(body, '{"title":"007","days":9007199254740993,"price":1.10,"urgent":true,"tags":["a"],"extra":"5"}');
});

test("With and Use steps win over the config, and the table over them", async () => {
  const prepared = [
    'With header "X-Desk": "with"',
    'With query "tag": "with"',
    'With JSON body "{\\"days\\": 1, \\"own\\": 2}"',
  ];
  const requests = await sentBy(
    LEND,
    [...prepared, ...call("lend"), ...call("lend")],
    [...prepared, ...call("lend", "X-Desk|table", "tag|table", "days|3")],
    ['Use header "x-desk": "use"', 'With form field "a": "1"', ...call("lend", "days|3")],
  );
  assert.equal(
    requests.map(({ url, headers, body }) => `${url} ${headers["x-desk"]} ${body}`),
    [
      '/loans/1?page=2&tag=with with {"days": 1, "own": 2}',
      '/loans/1?tag=config&page=2 config {"title":"Emma"}',
      '/loans/1?page=2&tag=table table {"days":3,"own":2}',
      "/loans/1?tag=config&page=2 use a=1&days=3",
    ],
  );
});

test("the content type decides how the body is written", async () => {
  const body = ["a string", "b number"];
  const [form, upload, xml] = await sentBy(
    {
      "api/form.md": doc("POST /a", { type: "application/x-www-form-urlencoded", body }),
      "api/upload.md": doc("POST /a", { type: "multipart/form-data", body }),
      "api/xml.md": doc("POST /a", { type: "application/xml" }),
      "api/config/xml.json": config({ body: "<a>#{1+1}</a>" }),
      "note.txt": "hello",
    },
    [...call("form", "a|x y"), 'With file "a": "note.txt"', ...call("upload"), ...call("xml")],
  );
  assert.is(form.body, "a=x+y&b=0");
  assert.match(upload.body, /name="a"; filename="note.txt".*hello.*name="b"\r\n\r\n0\r\n[^"]*$/s);
  assert.equal([xml.headers["content-type"], xml.body], ["application/xml", "<a>2</a>"]);
});

test("data in a table is not evaluated again, and a config's value that is replaced is not evaluated at all", async () => {
  const [{ body }] = await sentBy(
    { ...LEND, "api/config/lend.json": config({ path_params: { id: "${unknown}" }, body: { title: "${unknown}" } }) },
    call("lend", "id|1", "title|$${catalog}"),
  );
  assert.is(body, '{"title":"${catalog}"}');
});

test("each mistake fails its step with a reason, and sends nothing", async () => {
  const api = await serve();
  const folder = catalog({
    ...LEND,
    "api/find.md": doc("GET /books", { parameters: ["genre string"] }),
    "specs/a.spec": scenarios(
      call("lnd"),
      call("lend", "days|1.5"),
      call("lend", "id|"),
      call("lend", "id|.."),
      call("find", "gnre|x"),
      ['With body "text"', ...call("lend", "days|1")],
      ['Store "catalog" = "" in scenario', ...call("lend")],
    ),
  });
  ends(
    await folder.run(`specs -D base_url=${api.url}`),
    1,
    totals(0, 7),
    'Did you mean "lend"?',
    "days must be a whole number",
    "path parameter id of lend has no value",
    'cannot be ".."',
    'Did you mean "genre"?',
    "so it has no field days",
    "the setting catalog is not set",
  );
  assert.equal(api.sent(), []);
});

test("a call that fails to start leaves nothing for the teardown's request", async () => {
  const api = await serve();
  const folder = catalog({
    ...LEND,
    "api/config/lend.json": config({
      headers: { "X-Desk": "config" },
      path_params: { id: "1" },
      body: { title: "${unknown}" },
    }),
    "specs/a.spec": `${spec(...call("lend"))}\n___\n* Request "GET" "/after"\n`,
  });
  ends(await folder.run(`specs -D base_url=${api.url}`), 1, "In api/config/lend.json");
  assert.is(api.requests[0].headers["x-desk"], undefined);
});

test("signing in by itself takes no With step, and the tokens are masked", async () => {
  const api = await backend();
  const folder = catalog({
    ...api.files,
    "specs/a.spec": spec('With header "X-Own": "1"', ...call("echo"), "Print body", "Print headers", "Print curl"),
  });
  const outcome = await folder.run();
  ends(outcome, 0, "********");
  lacks(outcome, /(access|identity)-1/);
  assert.equal(
    api.requests.map(({ headers }) => headers["x-own"]),
    [undefined, "1"],
  );
});

test("a spec's own tokens, or none, replace the stored ones", async () => {
  const api = await backend();
  const lists = [
    ["Without authentication", ...call("echo")],
    ['Use bearer token "my-own"', ...call("echo")],
    call("echo", "access-token|mine", "Authorization|"),
  ];
  ends(
    await catalog({
      ...api.files,
      "api/auth.properties": storedTokens(900),
      "specs/a.spec": scenarios(...lists),
    }).run(),
    0,
  );
  assert.equal(
    api.requests.map(({ headers }) => [headers["access-token"], headers.authorization]),
    [
      [undefined, undefined],
      ["access-0", "Bearer my-own"],
      ["mine", undefined],
    ],
  );
});

test("polling resends the call, and renews a token that runs out meanwhile", async () => {
  let polls = 0;
  const api = await backend({
    "/job": ({ headers }, response) => {
      if (polls && headers["access-token"] === "access-0") response.statusCode = 401;
      else polls++;
      return { polls };
    },
  });
  const steps = ['With retries "2" every "1ms"', ...call("job"), 'Assert jsonpath "$.polls" is "3"'];
  const folder = catalog({
    ...api.files,
    "api/job.md": doc(`GET ${api.url}/job`),
    "api/auth.properties": storedTokens(900),
    "specs/a.spec": spec(...steps),
  });
  ends(await folder.run(), 0);
  assert.equal(api.paths(), ["/job", "/job", "/refresh", "/job", "/job"]);
});

test("specs that run at once share one sign-in", async () => {
  const api = await backend();
  const specs = Array.from({ length: 20 }, (_, at) => [
    `specs/${at}.spec`,
    spec(...call("private"), 'Assert status "200"'),
  ]);
  ends(await catalog({ ...api.files, ...Object.fromEntries(specs) }).run("specs -p"), 0, totals(20, 0));
  assert.is(api.state.issued, 1);
});

test("each client gives its own address, headers and credentials, and has its own tokens", async () => {
  const [home, shop] = [await backend(), await backend()];
  shop.state.issued = 50;
  const folder = catalog({
    ...home.files,
    "env/default/b.properties": `base_url=${home.url}\nheader.X-Desk=home\nclient.shop.base_url=${shop.url}\nclient.shop.auth.type=api_key\nclient.shop.auth.api_key=shop-key\n`,
    "api/auth-signin.md": doc("POST /v1/auth/signin"),
    "api/echo.md": doc("GET /echo", { headers: ["X-Desk string"] }),
    "specs/a.spec": scenarios(call("echo"), ['Use client "shop"', ...call("echo")], call("echo")),
  });
  ends(await folder.run(), 0);
  const seen = (api: typeof home) =>
    api.requests.map(({ headers }) => [headers["access-token"], headers["x-desk"], headers["x-api-key"]].join());
  assert.equal(seen(home), [",home,", "access-1,home,", "access-1,home,"]);
  assert.equal(seen(shop), [",,shop-key", "access-51,,shop-key"]);
});

const OPENAPI = `openapi: 3.1.0
info: {title: t, version: "1"}
servers: [{url: "SERVER/v2"}]
paths:
  /pets/{id}:
    parameters: [{name: id, in: path, required: true}]
    put:
      operationId: pets/save
      summary: Save a pet
      parameters: [{name: dry, in: query}, {name: X-Desk, in: header}]
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
      responses: {"200": {description: ok}}
    get:
      responses: {"200": {description: ok}}
    delete:
      operationId: broken
      requestBody: {$ref: "#/nowhere"}
      responses: {"200": {description: ok}}
components:
  schemas:
    Pet:
      allOf:
        - {required: [name, serial], properties: {name: {type: string}, serial: {type: integer, readOnly: true}}}
        - properties: {age: {type: [integer, "null"]}, note: {type: string}, mother: {$ref: "#/components/schemas/Pet"}}
`;

test("an OpenAPI file is a catalog, at its own server or at base_url", async () => {
  const [own, other] = [await serve(), await serve()];
  const at = (url: string) => [`Store "base_url" = "${url}" in scenario`, ...call("get-pets-id", "id|7")];
  const folder = project({
    "api.yaml": OPENAPI.replace("SERVER", own.url),
    "specs/a.spec": scenarios(
      call("pets/save", "id|7", "dry|1", "X-Desk|a", "name|Rex", "age|3", "mother|{}"),
      at(other.url),
      at(`${other.url}/beta`),
      call("broken"),
    ),
  });
  ends(await folder.run("specs -D catalog=api.yaml"), 1, totals(3, 1), /api.yaml:17:\d+: error: The operation DELETE/);
  const [{ url, headers, body }] = own.requests;
  assert.equal([url, headers["x-desk"], body], ["/v2/pets/7?dry=1", "a", '{"name":"Rex","age":3,"mother":{}}']);
  assert.equal(other.sent(), ["GET /v2/pets/7", "GET /beta/pets/7"]);

  ends(await folder.run("api generate --dir api.yaml"), 2, "created config/pets%2Fsave.json");
  const listed = await folder.run("api list --dir api.yaml");
  assert.is(listed.stdout, "get-pets-id  GET /pets/{id}\npets/save    PUT /pets/{id} - Save a pet\n");
});

test("the contract check judges the answer that stands, and can be left out", async () => {
  const api = await backend({ "/odd": (_, response) => void response.writeHead(418).end() });
  const operation = { get: { responses: { 200: { description: "ok", content: { "application/json": {} } } } } };
  const folder = catalog({
    ...api.files,
    "api/odd.md": doc(`GET ${api.url}/odd`),
    "api/auth.properties": storedTokens(900).replace("access-0", "revoked"),
    "openapi.json": JSON.stringify({
      openapi: "3.1.0",
      info: { title: "t", version: "1" },
      paths: { "/private": operation, "/odd": operation },
    }),
    "specs/a.spec": scenarios(call("private"), ["Without contract check", ...call("odd")], call("odd")),
  });
  ends(await folder.run("specs -D openapi=openapi.json"), 1, totals(2, 1), "a.spec:8:1: error:", "The status is 418");
  assert.equal(api.paths(), ["/private", "/refresh", "/private", "/odd", "/odd"]);
});

test.run();
