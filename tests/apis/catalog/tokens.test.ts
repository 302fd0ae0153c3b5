import { mkdirSync, readdirSync, statSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { backend, catalog, config, doc, PASSWORD, storedTokens } from "./support.js";

const lifeIn = (text: string) =>
  Math.round((Number(/^expires_at=(\d+)$/m.exec(text)?.[1]) - Date.now() / 1000) / 100) * 100;

test("signing in writes the token file for its owner, and no config", async () => {
  const api = await backend();
  api.state.life = 900;
  const folder = catalog({ ...api.files, "api/auth.properties": `# mine\n${storedTokens(900)}` });
  const outcome = await folder.run("api run auth-signin");
  ends(outcome, 0, '"AccessToken":"********"');
  lacks(outcome, /(access|identity|refresh)-1/);
  assert.equal(
    [api.last().headers.authorization, api.last().body],
    [undefined, `{"username":"ann","password":"${PASSWORD}"}`],
  );
  const text = folder.read("api/auth.properties");
  assert.is(
    text.replace(/_at=\d+/, "_at=N"),
    `access_token=access-1\nid_token=identity-1\nrefresh_token=refresh-1\nexpires_at=N\norigin=${api.url}\n# mine\n`,
  );
  assert.is(lifeIn(text), 900);
  if (process.platform !== "win32") assert.is(statSync(folder.path("api/auth.properties")).mode & 0o777, 0o600);
  assert.equal(
    readdirSync(folder.path("api")).filter((name) => name.startsWith(".")),
    [],
  );
  assert.equal(readdirSync(folder.path("api/config")), ["auth-signin.json"]);
});

test("auth-refresh is used with its own field, and a reply without a refresh token keeps the old one", async () => {
  const api = await backend({
    "/renew": () => ({ AuthenticationResult: { AccessToken: "access-0", IdToken: "new\\identity" } }),
  });
  const folder = catalog({
    ...api.files,
    "api/auth-refresh.md": doc(`POST ${api.url}/renew`, { body: ["client string", "refresh_token string"] }),
    "api/config/auth-refresh.json": config({ body: { client: "desk", refresh_token: "" } }),
    "api/auth.properties": storedTokens(-1),
  });
  ends(await folder.run("api run private"), 0);
  assert.is(api.requests[0].body, '{"client":"desk","refresh_token":"refresh-0"}');
  assert.match(folder.read("api/auth.properties"), "refresh_token=refresh-0\n");
  assert.is(lifeIn(folder.read("api/auth.properties")), 3600);
  ends(await folder.run("api run private"), 0);
  assert.is(api.last().headers.authorization, "new\\identity");
  assert.equal(api.paths(), ["/renew", "/private", "/private"]);
});

test("without that doc, the refresh goes beside the sign-in", async () => {
  const api = await backend();
  const folder = catalog({
    ...api.files,
    "api/auth-signin.md": doc(`POST ${api.url}/stage/v1/auth/signin`),
    "api/auth.properties": storedTokens(-1),
  });
  ends(await folder.run("api run private"), 1, "The reply to the sign-in holds no token");
  assert.equal([api.sent()[0], api.requests[0].body], ["POST /stage/v1/auth/refresh", '{"refreshToken":"refresh-0"}']);
});

test("tokens with no expiry are used until they are refused", async () => {
  const api = await backend();
  const folder = catalog({ ...api.files, "api/auth.properties": "access_token = revoked\r\nid_token = revoked\r\n" });
  ends(await folder.run("api run private"), 0);
  assert.equal(api.paths(), ["/private", "/signin", "/private"]);
});

test("when a refused token cannot be renewed, the 401 is shown with the reason", async () => {
  const api = await backend();
  Object.assign(api.state, { accepts: false, refreshes: false, signsIn: false });
  const folder = catalog({ ...api.files, "api/auth.properties": storedTokens(900) });
  ends(
    await folder.run("api run private"),
    1,
    "private: 401",
    "Sign-in was refused with status 401",
    "api/config/auth-signin.json",
  );
  assert.equal(api.paths(), ["/private", "/refresh", "/signin"]);
});

test("a config's own header wins over a stored token", async () => {
  const api = await backend();
  const folder = catalog({
    ...api.files,
    "api/config/echo.json": config({ headers: { authorization: "mine", "access-token": "" } }),
  });
  ends(await folder.run("api run echo"), 0);
  assert.equal([api.last().headers.authorization, api.last().headers["access-token"]], ["mine", "access-1"]);
});

test("tokens go only to their own origin and to listed ones, also after a redirect", async () => {
  const other = await serve();
  const api = await backend({ "/away": (_, response) => void response.writeHead(307, { Location: other.url }).end() });
  const folder = catalog({
    ...api.files,
    "api/auth.properties": storedTokens(-1),
    "api/auth-refresh.md": doc(`POST ${other.url}/renew`),
    "api/other.md": doc(`GET ${other.url}/a`),
    "api/away.md": doc(`GET ${api.url}/away`),
  });
  ends(await folder.run("api run away -D follow_redirects=true"), 0);
  ends(await folder.run("api run-all -D follow_redirects=true"), 0);
  assert.not.match(JSON.stringify(other.requests), /(access|identity|refresh)-\d/);
  ends(await folder.run(`api run other -D catalog_token_origins=${other.url}/`), 0);
  assert.is(other.requests.at(-1)?.headers["access-token"], "access-2");
  ends(await folder.run("api run other -D catalog_token_origins=files.test"), 1, "not an origin");
});

test("one environment's tokens are not sent to another's server", async () => {
  const [staging, live] = [await backend(), await backend()];
  live.state.issued = 50;
  const folder = catalog({
    ...staging.files,
    "api/auth-signin.md": doc("POST /v1/auth/signin"),
    "api/private.md": doc("GET /private"),
  });
  for (const { url } of [staging, live]) ends(await folder.run(`api run private -D base_url=${url}`), 0);
  assert.equal(live.paths(), ["/signin", "/private"]);
});

test("a password does not follow a redirect", async () => {
  const other = await serve();
  const api = await backend({
    "/v1/auth/signin": (_, response) => void response.writeHead(307, { Location: other.url }).end(),
  });
  ends(await catalog(api.files).run("api run-all -D follow_redirects=true"), 1, "refused with status 307");
  assert.equal(other.sent(), []);
});

test("a catalog with no sign-in sends no tokens", async () => {
  const api = await serve();
  ends(
    await catalog({ "api/a.md": doc(`GET ${api.url}/a`), "api/auth.properties": storedTokens(900) }).run("api run a"),
    0,
  );
  assert.is(api.requests[0].headers["access-token"], undefined);
});

test("tokens that cannot be written last for the run, with a warning", async () => {
  const api = await backend();
  const folder = catalog(api.files);
  // Permissions would not stop an administrator, so a folder stands where the lock goes.
  mkdirSync(folder.path("api/.auth.properties.lock"));
  ends(await folder.run("api menu", { stdin: "3\n3\n" }), 0, "warning: Cannot write api/auth.properties");
  assert.equal(api.paths(), ["/signin", "/private", "/private"]);
});

test("a token file that is no text is named", async () => {
  const api = await backend();
  ends(
    await catalog({ ...api.files, "api/auth.properties": "PK\x03\x04" }).run("api run private"),
    1,
    "api/auth.properties is",
    "Delete it",
  );
});

test.run();
