import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, scenarios, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { catalog, config, doc } from "./support.js";

test("a doc that lost its method line is skipped, and its config does not stand in", async () => {
  const api = await serve();
  const folder = catalog({ "api/a.md": doc(`GET ${api.url}/old`), "api/b.md": doc(`GET ${api.url}/b`) });
  ends(await folder.run("api generate"), 0);
  folder.write("api/a.md", doc(`GTE ${api.url}/new`));
  ends(await folder.run("api run a"), 2, "needs a line such as");
  ends(await folder.run("api run-all"), 0, "api/a.md:1:1: warning: Skipped: this file has no method line");
  assert.equal(api.sent(), ["GET /b"]);
});

test("the config of an operation that is gone does not call the file's own server", async () => {
  const [live, staging] = [await serve(), await serve()];
  const file = (operationId: string) =>
    JSON.stringify({ openapi: "3.1.0", servers: [{ url: live.url }], paths: { "/a": { delete: { operationId } } } });
  const folder = project({ "api.json": file("wipe") });
  ends(await folder.run("api generate --dir api.json"), 0);
  folder.write("api.json", file("clear"));
  const outcome = await folder.run(`api run-all --dir api.json -D base_url=${staging.url}`);
  ends(outcome, 0, "config/wipe.json:1:1: warning: Skipped: this config has no operation in api.json");
  assert.equal([live.sent(), staging.sent()], [[], ["DELETE /a"]]);
});

test("values under a mistyped or misplaced key fail the call, and the user's own keys do not", async () => {
  const api = await serve();
  const values = { page: "2" };
  const configs = [
    config({ query_param: values }),
    config({ query: values }),
    config({ Headers: values }),
    JSON.stringify({ query_params: values }),
    JSON.stringify({ confg: { query_params: values } }),
    JSON.stringify({ notes: values, config: { query_params: values, query_params2: values, mine: values } }),
  ];
  const files = configs.flatMap((text, at) => [
    [`api/${at}.md`, doc(`GET ${api.url}/${at}`)],
    [`api/config/${at}.json`, text],
  ]);
  const specs = scenarios(...configs.map((_, at) => [`Call endpoint "${at}"`]));
  const outcome = await catalog({ ...Object.fromEntries(files), "specs/a.spec": specs }).run();
  const hints = ['mean "query_params"', 'mean "headers"', 'Move it into "config"', 'mean "config"'];
  ends(outcome, 1, totals(1, 5), '"query_param" would not be sent', ...hints);
  assert.equal(
    api.requests.map(({ url }) => url),
    ["/5?page=2"],
  );
});

test("a name that a config has twice is an error, and generate leaves the file alone", async () => {
  const text = '{"config": {"body": {"a": "\\"a\\": }", "b": {"a": 1}},\n"headers": {},\n"headers": {"X": "1"}}}';
  const folder = catalog({ "api/a.md": doc("POST /a"), "api/config/a.json": text });
  ends(await folder.run("api generate"), 2, /api\/config\/a.json:3:\d+: error: This config has "headers" twice/);
  assert.is(folder.read("api/config/a.json"), text);
});

test("tables about the response are not the request's, and a sentence's full stop is not the address's", async () => {
  const table = (column: string, name: string) => `\n| ${column} | Type |\n|--|--|\n| ${name} | string |\n`;
  const lines = [
    "Send POST http://127.0.0.1:1/a.",
    `**Parameters**${table("Name", "page")}`,
    `**Errors**${table("Code", "404")}`,
    `Query parameters${table("Name", "size")}`,
    `Response headers${table("Name", "X-Rate")}`,
    "Body payload\nNone",
    `Response fields:${table("Name", "id")}`,
  ];
  const folder = catalog({ "api/a.md": lines.join("\n") });
  ends(await folder.run("api generate"), 0);
  const { endpoint, config } = JSON.parse(folder.read("api/config/a.json"));
  assert.equal([endpoint.url, config.query_params, config.body], ["http://127.0.0.1:1/a", { page: "", size: "" }, {}]);
});

test("a query value replaces the one in the doc's address", async () => {
  const api = await serve();
  const folder = catalog({
    "api/a.md": doc(`GET ${api.url}/a?page=1&v=2`, { parameters: ["page integer"] }),
    "specs/a.spec": scenarios(['Call endpoint "a"'], ['Call endpoint "a" with', " |name|value|", " |page|5|"]),
  });
  ends(await folder.run(), 0);
  assert.equal(
    api.requests.map(({ url }) => url),
    ["/a?page=1&v=2", "/a?v=2&page=5"],
  );
});

test("an operation that takes a list starts with an empty one", async () => {
  const api = await serve();
  const requestBody = { content: { "application/json": { schema: { type: "array" } } } };
  const folder = project({
    "api.json": JSON.stringify({ openapi: "3.1.0", paths: { "/a": { post: { requestBody } } } }),
  });
  ends(await folder.run(`api run post-a --dir api.json -D base_url=${api.url}`), 0);
  assert.is(api.requests[0].body, "[]");
});

test.run();
