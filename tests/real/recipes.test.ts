import { createServer } from "node:https";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { recipe } from "../docs/page.js";
import { ends, totals } from "../support/project.js";
import { certificates, echo, listen, startProxy } from "./tls-parts.js";

test("work behind a proxy", async () => {
  const { ca, server, files } = certificates();
  const port = await listen(createServer({ ...server, ca: ca.cert, requestCert: true }, echo));
  const proxy = await startProxy({ plain: port, secure: port }, { signIn: "ann:correct-horse" });
  const made = recipe("behind-a-proxy", {
    "intranet.example.com": "api.invalid",
    "proxy.example.com:3128": new URL(proxy.url).host,
  });
  for (const [name, text] of Object.entries(files)) made.write(name, text);
  ends(await made.run(), 0, totals(1, 0));
  assert.equal(proxy.asked, ["CONNECT api.invalid:443"]);
  ends(
    await made.run("specs/", { env: { proxy_password: "wrong" } }),
    1,
    "the proxy refused the request with status 407",
  );
});

test.run();
