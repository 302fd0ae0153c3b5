import { createPublicKey, verify } from "node:crypto";
import { OAuth2Server } from "oauth2-mock-server";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const issuer = new OAuth2Server();
await issuer.issuer.keys.generate("ES256");
await issuer.start(0, "127.0.0.1");
let grants = 0;
issuer.service.on("beforeResponse", (response, request) => {
  grants++;
  if (request.body.client_secret !== "open sesame")
    Object.assign(response, { statusCode: 401, body: { error: "invalid_client" } });
});

/** An API that gives the claims of a token that the issuer has signed. */
const api = await serve({
  "/me": ({ headers }) => {
    const [head, claims, signature] = `${headers.authorization}`.replace("Bearer ", "").split(".");
    const key = createPublicKey({ key: issuer.issuer.keys.toJSON()[0], format: "jwk" });
    const signed = verify(
      "sha256",
      Buffer.from(`${head}.${claims}`),
      { key, dsaEncoding: "ieee-p1363" },
      Buffer.from(signature, "base64url"),
    );
    return { signed, ...JSON.parse(Buffer.from(claims, "base64url").toString()), token: headers.authorization };
  },
});

const properties = `base_url = ${api.url}
auth.type = oauth2
auth.token_url = http://127.0.0.1:${issuer.address().port}/token
auth.client_id = app
auth.client_secret = open sesame
auth.scope = read`;
const ASK = ['Request "GET" "/me"', 'Assert jsonpath "signed" is "true"'];
const run = (args: string, specs: string[]) =>
  project({
    "env/default/a.properties": properties,
    ...Object.fromEntries(specs.map((text, at) => [`specs/${at}.spec`, text])),
  }).run(`specs/ ${args}`);

test.before.each(() => {
  grants = 0;
});
test.after(() => issuer.stop());

test("eight specs at once share one token, which is never shown", async () => {
  const outcome = await run("-p", Array(8).fill(spec(...ASK, 'Assert jsonpath "scope" is "read"', "Print body")));
  ends(outcome, 0, totals(8, 0), "Bearer ********");
  lacks(outcome, "eyJ");
  assert.is(grants, 1);
});

test("the password grant", async () => {
  ends(
    await run("-D auth.grant_type=password -D auth.username=ann -D auth.password=pass", [
      spec(...ASK, 'Assert jsonpath "sub" is "ann"'),
    ]),
    0,
  );
});

test("a token inside its refresh window is renewed", async () => {
  ends(await run("-D auth.token_refresh_window=2h", [spec(...ASK, ...ASK)]), 0);
  assert.is(grants, 2);
});

test("a refusal gives the server's reason", async () => {
  ends(await run("-D auth.client_secret=wrong", [spec(...ASK)]), 1, "was refused with status 401: invalid_client");
});

test.run();
