import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveAddress } from "../../src/http/address.js";
import { answerDigest } from "../../src/http/auth/digest.js";
import { serve } from "../support/server.js";
import { cases, set, without } from "./cases.js";

let issued = 0;
const other = await serve({
  "/": (_, response) => void response.writeHead(401, { "WWW-Authenticate": 'Digest realm="r", nonce="n"' }).end(),
});
const server = await serve({
  "/token": () => ({ access_token: `token-${++issued}` }),
  "/basic-only": ({ headers }, response) =>
    headers.authorization === `Basic ${btoa("a%3Ab:open+sesame")}`
      ? { access_token: "by-basic" }
      : void response.writeHead(401).end('{"error": "invalid_client"}'),
  "/wrong-user": (_, response) => void response.writeHead(400).end('{"error": "invalid_grant"}'),
  "/refuse": ({ query }, response) => void response.writeHead(401, { "WWW-Authenticate": query.ask ?? "Bearer" }).end(),
  "/away": (_, response) => void response.writeHead(302, { Location: other.url }).end(),
});
const { passes, fails } = cases({ args: "-v", properties: { base_url: server.url }, files: { "a.txt": "hello" } });
const get = (path: string) => `Request "GET" "${path}"`;
const sent = (start: string) => server.requests.filter(({ url }) => url.startsWith(start));
const sends = (header: string, value: string) => [get("/echo"), `Assert jsonpath "headers['${header}']" is "${value}"`];
const oauth = (url: string, more = {}) =>
  set({
    "auth.type": "oauth2",
    "auth.token_url": url,
    "auth.client_id": "a:b",
    "auth.client_secret": "open sesame",
    ...more,
  });

passes("a refused token lasts to the end of its scenario", [
  oauth("/token"),
  get("/refuse"),
  sends("authorization", "Bearer token-1"),
]);
passes("the next scenario gets a new one", [oauth("/token"), sends("authorization", "Bearer token-2")]);
passes("which is then kept", [oauth("/token"), sends("authorization", "Bearer token-2")]);
passes(
  "the client goes in HTTP Basic, and further fields in the body",
  [
    oauth("/basic-only?1", { "auth.client_authentication": "basic", "auth.field.audience": "a&b" }),
    sends("authorization", "Bearer by-basic"),
  ],
  () =>
    assert.equal(
      sent("/basic-only?1").map(({ body }) => body),
      ["grant_type=client_credentials&audience=a%26b"],
    ),
);
passes(
  "Basic is tried when the body is refused, and remembered",
  [
    oauth("/basic-only?2", { "auth.token_refresh_window": "2h" }),
    get("/echo"),
    sends("authorization", "Bearer by-basic"),
  ],
  () => assert.is(sent("/basic-only?2").length, 3),
);
fails(
  "but not against the setting",
  [oauth("/basic-only", { "auth.client_authentication": "body" }), get("/echo")],
  "invalid_client",
);
fails(
  "nor after a user's wrong password",
  [
    oauth("/wrong-user", { "auth.grant_type": "password", "auth.username": "ann", "auth.password": "wrong-one" }),
    get("/echo"),
  ],
  () => assert.is(sent("/wrong-user").length, 1),
);
fails("a mistyped way", [oauth("/token", { "auth.client_authentication": "basik" }), get("/echo")], "basic");

/** A setting whose value is not known yet. */
const later = (type: string, key: string) => [`Use client "${type}"`, key];
const unknown = cases({
  properties: {
    "client.token.auth.type": "token",
    "client.token.auth.token": "${later}",
    "client.basic.auth.type": "basic",
    "client.basic.auth.password": "${later}",
    "client.aws.auth.type": "aws",
    "client.header.header.Authorization": "Bearer ${later}",
    "client.key.auth.type": "api_key",
    "client.key.auth.api_key": "${later}",
  },
});
const echo = get(`${server.url}/echo`);
for (const type of ["token", "basic", "aws", "header"]) {
  unknown.passes(`a step's credentials win over those of ${type}`, [
    later(type, 'With header "Authorization": "Own"'),
    echo,
    'Assert jsonpath "headers.authorization" is "Own"',
    'With digest authentication "ann": "pw"',
    echo,
    'Assert jsonpath "headers.authorization" does not exist',
    "Without authentication",
    echo,
  ]);
}
unknown.passes("a step's key wins", [later("key", 'With header "X-API-Key": "own"'), echo]);
unknown.fails("the client's are needed otherwise", [later("key", 'Use bearer token "own-token"'), echo], "later");

const DIGEST = 'With digest authentication "ann": "open-sesame"';
const asking = (challenge: string) => get(`/refuse?ask=${encodeURIComponent(challenge)}`);
passes(
  "a refused answer is not repeated",
  [DIGEST, asking('Digest realm="once", nonce="n"'), 'Assert status "401"'],
  () => assert.is(sent("/refuse?ask=Digest%20realm%3D%22once").length, 2),
);
passes("a stale nonce gets one more try", [DIGEST, asking('Digest stale=true, nonce="n"'), 'Assert status "401"'], () =>
  assert.is(sent("/refuse?ask=Digest%20stale").length, 3),
);
passes("a server that asks for Basic is not given the password", [DIGEST, asking("Basic"), 'Assert status "401"'], () =>
  assert.equal(
    sent("/refuse?ask=Basic").map(({ headers }) => headers.authorization),
    [undefined],
  ),
);
fails("an unknown algorithm", [DIGEST, asking('Digest nonce="n", algorithm=SHA-3')], "not supported");
const AWS = 'AWS signature "AKIAKEY": "open-sesame" for "s3" in "eu-west-1"';
passes(
  "another origin gets neither an answer nor a signature",
  [set({ follow_redirects: true }), DIGEST, get("/away"), `With ${AWS}`, get("/away")],
  () =>
    assert.equal(
      other.requests.map(({ headers }) => headers.authorization),
      [undefined, undefined],
    ),
);
passes(
  "the later Use step wins, and With lasts for one request",
  [
    'Use bearer token "first-token"',
    `Use ${AWS}`,
    get("/echo"),
    'Assert jsonpath "headers.authorization" starts with "AWS4-HMAC-SHA256 Credential=AKIAKEY/"',
    "Print curl",
    'Use bearer token "second-token"',
    `With ${AWS}`,
    get("/echo"),
    'Assert jsonpath "headers.authorization" contains "/eu-west-1/s3/aws4_request"',
    sends("authorization", "Bearer second-token"),
  ],
  "--aws-sigv4 'aws:amz:eu-west-1:s3'",
  without("open-sesame", "AKIAKEY"),
);
fails("a region that is none", ['With AWS signature "k": "open-sesame" for "s3" in "EU West"'], "eu-west-1");
fails("an address that cannot be signed", [`With ${AWS}`, get("/100%")], "%25");

passes(
  "a part has its own content type",
  [
    'With form field "tags": "[1]" as "application/json"',
    'With file "note": "a.txt" as "text/x-note"',
    'Request "POST" "/parts"',
    "Print curl",
  ],
  `--form 'tags="[1]";type=application/json'`,
  () =>
    assert.match(
      sent("/parts")[0].body,
      /"tags"\r\nContent-Type: application\/json\r\n\r\n\[1\]\r\n.*text\/x-note\r\n\r\nhello/s,
    ),
);
fails("which must be one", ['With file "note": "a.txt" as "note.txt"'], "is not a content type");

test("Digest gives the answers of the example in RFC 7616", async () => {
  const request = { method: "GET", address: resolveAddress("http://localhost/dir/index.html"), headers: [] };
  for (const [algorithm, response] of [
    ["MD5", "8ca523f5e9506fed4657c9700eebdbec"],
    ["SHA-256", "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"],
  ]) {
    const challenge = `Basic realm="other", Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`;
    const cnonce = "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ";
    const answer = await answerDigest(
      "Mufasa",
      "Circle of Life",
      request,
      [["WWW-Authenticate", challenge]],
      0,
      cnonce,
    );
    assert.match(answer?.[1] ?? "", `response="${response}"`);
  }
});

test.run();
