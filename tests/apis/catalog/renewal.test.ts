import { readdirSync, statSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, scenarios, spec, totals, until } from "../../support/project.js";
import { backend, catalog, config, doc, gateway, PASSWORD, storedTokens } from "./support.js";

const PRIVATE = 'Call endpoint "private"';
const signingInWith = (password: string) => config({ body: { username: "ann", password } });

test("a token file with only the four keys is used, and refreshed when it expires", async () => {
  const api = await backend();
  const folder = catalog({ ...api.files, "api/auth.properties": storedTokens(900) });
  ends(await folder.run("api run private"), 0);
  assert.equal([api.last().headers.authorization, api.paths()], ["identity-0", ["/private"]]);
  folder.write("api/auth.properties", storedTokens(30));
  ends(await folder.run("api run private"), 0);
  assert.equal(api.paths(), ["/refresh", "/private"]);
});

test("a refused password is sent twice at most, and another is sent at once", async () => {
  const api = await backend();
  const folder = catalog({
    ...api.files,
    "api/config/auth-signin.json": signingInWith("${word}"),
    "env/default/b.properties": "word = mistyped",
    "specs/a.spec": scenarios(...Array(4).fill([PRIVATE]), [`Store "word" = "${PASSWORD}" in scenario`, PRIVATE]),
  });
  ends(await folder.run("api run-all"), 1, "0 passed, 3 failed");
  assert.equal(api.paths(), ["/signin", "/signin"]);
  ends(await folder.run(), 1, totals(1, 4), "status 401. It is not sent again for 15 minutes");
  assert.equal(api.paths(), ["/signin", "/signin", "/signin", "/private"]);
});

test("a sign-in that fails for the server's own reasons is tried again", async () => {
  const api = await backend({ "/v1/auth/signin": (_, response) => void response.writeHead(503).end() });
  ends(await catalog({ ...api.files, "specs/a.spec": scenarios(...Array(3).fill([PRIVATE])) }).run(), 1, totals(0, 3));
  assert.is(api.paths().length, 3);
});

test("the gateway stops sending a refused password, and takes a mended one", async () => {
  const api = await backend();
  const folder = catalog({ ...api.files, "api/config/auth-signin.json": signingInWith("mistyped") });
  const { call, stop } = await gateway(folder);
  for (let turn = 0; turn < 4; turn++) assert.is((await call("GET /api/private")).status, 401);
  assert.equal(api.paths(), ["/signin", "/signin"]);
  folder.write("api/config/auth-signin.json", signingInWith(PASSWORD));
  assert.is((await call("GET /api/private")).status, 200);
  await stop();
});

test("a process waits for another's slow refresh, and Ctrl+C ends the wait", async () => {
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  const api = await backend({
    "/v1/auth/refresh": () => held.then(() => ({ AccessToken: "access-0", IdToken: "renewed" })),
  });
  const folder = catalog({ ...api.files, "api/auth.properties": storedTokens(-1) });
  const first = folder.run("api run private");
  await until(() => api.requests.length);
  const [second, third] = [folder.run("api run private"), folder.start("api run private")];
  // A lock that is not touched counts as abandoned after five seconds.
  const touched = () => statSync(folder.path("api/.auth.properties.renewal.lock")).mtimeMs;
  const taken = touched();
  await until(() => touched() > taken + 5_500);
  third.child.kill("SIGINT");
  assert.is.not((await third.done).code, 0);
  release();
  for (const outcome of await Promise.all([first, second])) ends(outcome, 0);
  assert.equal(api.paths(), ["/refresh", "/private", "/private"]);
});

/** Kills its process at the Nth change to the disk. A write to anything but a lock is cut off halfway. */
const KILLER = `
const fs = require("node:fs");
let left = Number(process.env.CHANGES);
for (const name of ["writeFileSync", "renameSync"]) {
  const real = fs[name];
  fs[name] = (file, content, ...rest) => {
    const cut = left === 1 && name === "writeFileSync" && !String(file).endsWith(".lock");
    real(file, cut ? content.slice(0, content.length / 2) : content, ...rest);
    if (!--left) process.kill(process.pid, "SIGKILL");
  };
}`;

test("the token file and configs are whole after a kill at any write, and the next command works", async () => {
  const api = await backend({ "/v1/auth/refresh": () => ({ AccessToken: "access-1", IdToken: "identity-1" }) });
  const folder = catalog({
    "api/auth-signin.md": api.files["api/auth-signin.md"],
    "api/config/auth-signin.json": signingInWith(PASSWORD),
    "api/echo.md": doc(`GET ${api.url}/echo`),
    "killer.cjs": KILLER,
  });
  for (const command of ["api generate", "api run echo"]) {
    let changes = 0;
    for (let done = false; !done; ) {
      folder.write("api/auth.properties", storedTokens(-1));
      const options = { env: { CHANGES: String(++changes) }, node: ["--require", folder.path("killer.cjs")] };
      done = (await folder.run(command, options)).code === 0;
      assert.ok(changes < 20, `${command} never ends well`);
      assert.match(
        folder.read("api/auth.properties"),
        /^access_token=access-(\d)\nid_token=identity-\1\nrefresh_token=refresh-0\nexpires_at=\d{10}\n/,
      );
      assert.is(JSON.parse(folder.read("api/config/auth-signin.json")).config.body.password, PASSWORD);
      if (folder.has("api/config/echo.json")) assert.ok(JSON.parse(folder.read("api/config/echo.json")).endpoint);
    }
    assert.ok(changes > 2, `${command} was killed only ${changes - 1} times`);
  }
  assert.equal(
    readdirSync(folder.path("api")).filter((name) => name.startsWith(".")),
    [".gitignore"],
  );
});

test("a sign-in's tokens are in no output or report, even when its reply breaks the contract", async () => {
  const api = await backend();
  const schema = { properties: { AuthenticationResult: { type: "string" } } };
  const responses = { 200: { description: "ok", content: { "application/json": { schema } } } };
  const folder = catalog({
    ...api.files,
    "api.json": JSON.stringify({ openapi: "3.1.0", paths: { "/v1/auth/signin": { post: { responses } } } }),
    "specs/a.spec": spec('Call endpoint "auth-signin"'),
  });
  const outcome = await folder.run("specs -v -D openapi=api.json -D debug=true --reporter json,junit");
  ends(outcome, 1, "must be string");
  lacks(outcome, /(access|identity|refresh)-1/);
  assert.not.match(folder.read("reports/result.json"), /(access|identity|refresh)-1/);
});

test.run();
