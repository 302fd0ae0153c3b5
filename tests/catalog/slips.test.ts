import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, scenarios, totals } from "../support/project.js";
import { serve } from "../support/server.js";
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

test.run();
