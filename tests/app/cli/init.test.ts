import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

test("init --url writes a spec that calls the address, and sends nothing itself", async () => {
  const { url, requests } = await serve({
    "/v1/health": () => ({ up: true }),
    "/gone": (_, response) => void response.writeHead(404).end(),
  });
  const { host } = new URL(url);
  const made = project({ "old/env/default/default.properties": "mine = 1\n" });
  ends(await made.run(["init", "new", "--url", `${host}/v1/health?a=\${customer}#top`]), 0);
  ends(await made.run(["init", "old", "--url", `http://${host}/gone`]), 0);
  assert.equal(requests, []);
  assert.match(made.read("new/env/default/default.properties"), `\nbase_url = http://${host}\n`);
  assert.match(made.read("new/.gitignore"), /^\.env$/m);
  ends(await made.run("new/specs"), 0, '"up": true', totals(1, 0));
  ends(await made.run("old/specs"), 1, "404");
  assert.equal(
    requests.map((request) => decodeURI(request.url)),
    ["/v1/health?a=${customer}", "/gone"],
  );
  ends(await made.run("format --check new/specs"), 0);
});

test("init refuses what is no address, and one with a password, before it writes", async () => {
  const made = project();
  ends(await made.run("init --url /health"), 2, "is not a web address");
  ends(await made.run("init http://localhost"), 2, "--url");
  const outcome = await made.run("init --url http://ann:hunter22@localhost");
  ends(outcome, 2, ".env");
  lacks(outcome, "hunter22");
  assert.not(made.has("specs"));
});

test.run();
