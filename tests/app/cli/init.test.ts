import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, totals } from "../../support/project.js";

test("init --url writes a spec that calls the address, and sends nothing itself", async () => {
  const seen: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    seen.push(request.url);
    response.writeHead(request.url === "/gone" ? 404 : 200).end('{"up": true}');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  try {
    const made = project({ "old/env/default/default.properties": "mine = 1\n" });
    ends(await made.run(["init", "new", "--url", `${host}/v1/health?a=\${customer}#top`]), 0);
    ends(await made.run(["init", "old", "--url", `http://${host}/gone`]), 0);
    assert.equal(seen, []);
    assert.match(made.read("new/env/default/default.properties"), `\nbase_url = http://${host}\n`);
    assert.match(made.read("new/.gitignore"), /^\.env$/m);
    ends(await made.run("new/specs"), 0, '"up": true', totals(1, 0));
    ends(await made.run("old/specs"), 1, "404");
    assert.equal(
      seen.map((url) => decodeURI(url ?? "")),
      ["/v1/health?a=${customer}", "/gone"],
    );
    ends(await made.run("format --check new/specs"), 0);
  } finally {
    server.close();
  }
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
