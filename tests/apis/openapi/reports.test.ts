import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec, totals } from "../../support/project.js";
import { ask, get, obliging, openapi } from "./support.js";

test("the shards' coverage is joined by merge, judged there, and kept in the JSON and HTML reports", async () => {
  const server = await obliging();
  const operation = get({ 200: { description: "ok" }, "4XX": { description: "no" } });
  const folder = project({
    "api.json": openapi({ "/a": operation, "/b": operation, "/c": operation, "/never": operation }),
    "env/default/a.properties": `openapi = api.json\nbase_url = ${server.url}`,
    "specs/a.spec": spec(ask("/a"), ask("/c")),
    "specs/b.spec": spec(ask("/b"), ask("/c", { status: 404 })),
  });
  const coverage = () => JSON.parse(folder.read("reports/result.json")).coverage;
  const inPage = () => JSON.parse(/"coverage":(\{.*?\]\}\].*?\})/.exec(folder.read("reports/index.html"))?.[1] ?? "");
  const declared = ["200", "4XX"];
  const whole = {
    file: "api.json",
    operations: [
      { method: "GET", path: "/a", calls: 1, declared, seen: ["200"] },
      { method: "GET", path: "/b", calls: 1, declared, seen: ["200"] },
      { method: "GET", path: "/c", calls: 2, declared, seen: declared },
      { method: "GET", path: "/never", calls: 0, declared, seen: [] },
    ],
  };
  ends(await folder.run("specs --reporter json,html"), 0, "OpenAPI: 3 of 4 operations");
  assert.equal([coverage(), inPage()], [whole, whole]);

  for (const shard of [1, 2]) {
    ends(await folder.run(`specs --shard ${shard}/2 --reporter json --min-coverage 80`), 0, "2 of 4 operations");
    folder.write(`shards/${shard}/result.json`, folder.read("reports/result.json"));
  }
  ends(await folder.run("merge shards --min-coverage 75 --reporter json,html"), 0, "3 of 4 operations", "GET /never");
  assert.equal([coverage(), inPage()], Array(2).fill({ ...whole, minimum: 75 }));
  ends(await folder.run("merge shards --min-coverage 76"), 1, totals(2, 0), "Coverage fails: 75%");
  ends(await folder.run("merge shards"), 1, "asks for 80%");
});

test.run();
