import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { get, json, openapi } from "../../apis/openapi/support.js";
import { ends, lacks, project, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

test("a description is fetched with the files that it refers to, and its server is where it came from", async () => {
  const main = openapi({ "/a": get({ 200: json({ $ref: "../parts/my cup.yaml" }) }) }, { servers: [{ url: "/v1" }] });
  const server = await serve({
    "/latest": (_, response) => void response.writeHead(302, { Location: "/docs/v1/api" }).end(),
    "/docs/v1/api": (_, response) => void response.end(main),
    "/docs/parts/my%20cup.yaml": (_, response) => void response.end("required: [id]"),
    "/v1/a": () => ({ id: 1 }),
  });
  const at = project({ "env/default/a.properties": "header.X-Key = mine" });
  const outcome = await at.run(`import openapi ${server.url.replace("//", "//ann:hidden1@")}/latest?key=1 --out new`);
  ends(outcome, 0, "new/resources/openapi/v1/openapi.json", "new/resources/openapi/parts/my cup.yaml");
  lacks(outcome, "warning", "hidden1");
  assert.match(at.read("new/env/default/shop.properties"), `base_url = ${server.url}/v1\n`);
  for (const { headers } of server.requests)
    assert.equal([headers.authorization, headers["x-key"]], [`Basic ${btoa("ann:hidden1")}`, undefined]);
  ends(await at.run("specs", { cwd: "new" }), 0, totals(1, 0), "1 of 1 operations");
});

test("a fetched description reads no file of this computer, and a page or an error is refused", async () => {
  const at = project({ "own.json": '{"example": "private"}' });
  const refs = ["../own.json", "own.json", pathToFileURL(`${at.dir}/own.json`).href];
  const paths = Object.fromEntries(
    refs.map(($ref, number) => [`/${number}`, { post: { requestBody: json({ $ref }) } }]),
  );
  const missing = (_, response) => void response.writeHead(404).end();
  const server = await serve({
    "/api.json": (_, response) => void response.end(openapi(paths)),
    "/own.json": missing,
    "/page": (_, response) => void response.end("<!DOCTYPE html><title>Swagger UI</title>"),
  });
  const outcome = await at.run(`import openapi ${server.url}/api.json`);
  ends(outcome, 0, "3 things could not be converted");
  lacks(outcome, "private");
  ends(await at.run(`import openapi ${server.url}/page`), 2, "is a web page");
  const refused = await at.run(`import postman ${server.url}/own.json?access_key=hidden1`);
  ends(refused, 2, "the status is 404");
  lacks(refused, "hidden1");
});

test("files that refer on without end meet the limit of 500", async () => {
  const parts = Array.from({ length: 600 }, (_, at) => [
    `/${at}.json`,
    () => ({ allOf: [{ $ref: `${at + 1}.json` }] }),
  ]);
  const main = openapi({ "/a": get({ 200: json({ $ref: "0.json" }) }) });
  const server = await serve({ ...Object.fromEntries(parts), "/api.json": (_, response) => void response.end(main) });
  ends(await project().run(`import openapi ${server.url}/api.json`), 0, "at most 500 files");
  assert.is(server.requests.length, 500);
});

test("another tool's file is named for what it is, with the way in", async () => {
  const har = '{"log": {"version": "1.2", "entries": []}}';
  const at = project({
    "a.har": har,
    "har.json": har,
    "a.http": "### One\nGET https://shop.example/a\n",
    "a.bru": "meta {\n  name: One\n}\n",
    "a.hurl": "GET https://shop.example/a\nHTTP 200\n",
    "api.json": openapi({}),
    "c.json": '{"info": {"_postman_id": "1"}, "item": []}',
  });
  const cases = {
    "import postman har.json": ["is a HAR file", "Copy all as cURL"],
    "import har a.har": ["is a HAR file"],
    "import curl a.http": ["is an .http file", "specrun import curl"],
    "import openapi a.bru": ["is a Bruno file", "specrun import postman"],
    "import a.hurl": ["is a Hurl file", "hurl --curl requests.txt a.hurl"],
    "a.hurl": ["is a Hurl file"],
    "import postman api.json": ["specrun import openapi api.json"],
    "import openapi c.json": ["specrun import postman c.json"],
  };
  for (const [command, expected] of Object.entries(cases)) ends(await at.run(command), 2, ...expected);
});

test.run();
