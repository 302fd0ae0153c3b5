import { createServer as createPlainServer } from "node:http";
import { createSecureServer, createServer } from "node:http2";
import { test } from "uvu";
import { cases, q, set, table } from "../http/cases.js";
import { certificates, echo, listen } from "./tls-parts.js";

const { server, files } = certificates();
const secure = `https://127.0.0.1:${await listen(createSecureServer({ ...server, allowHTTP1: true }, echo))}`;
const cleartext = `http://127.0.0.1:${await listen(createServer(echo))}`;
const older = `http://127.0.0.1:${await listen(createPlainServer(echo))}`;
const { passes, fails } = cases({
  files: { ...files, "big.txt": "a".repeat(300_000) },
  properties: { http2: true, ca_file: "certs/ca.pem" },
});
const speaks = (version: string) => `Assert jsonpath "version" is "${version}"`;

for (const [name, base_url] of Object.entries({ "with TLS": secure, "without TLS": cleartext })) {
  const at = set({ base_url, follow_redirects: true });
  passes(`headers, bodies, cookies and redirects ${name}`, [
    at,
    "With headers",
    table(["X-A", "1"], ["x-a", "2"], ["Connection", "keep-alive"]),
    'With body "é"',
    'Request "POST" "/?to=/next"',
    speaks("2.0"),
    `Assert body includes ${q({ method: "POST", url: "/next", body: "é", headers: { "x-a": "1, 2", cookie: "a=1; b=2" } })}`,
    'Assert header "Set-Cookie" exists "2"',
  ]);
  passes(`a file, sent twice ${name}`, [
    at,
    'With body from file "big.txt"',
    'Request "PUT" "/?to=/next"',
    'Assert jsonpath "body" has length "300000"',
  ]);
  passes(`a DELETE with a body, and a HEAD ${name}`, [
    at,
    'With body "a"',
    'Request "DELETE" "/"',
    speaks("2.0"),
    'Assert jsonpath "body" is "a"',
    'Request "HEAD" "/"',
    'Assert body is ""',
  ]);
  fails(`a timeout ${name}`, [at, 'With timeout "200ms"', 'Request "GET" "/silent"'], "within the timeout");
  fails(`a cut body ${name}`, [at, 'Request "GET" "/cut"'], "closed before the whole response came");
  fails(
    `a body past the limit ${name}`,
    [at, set({ max_response_size: 10 }), 'Request "GET" "/"'],
    "the limit of 10 bytes",
  );
  passes(`the connection outlives those ${name}`, [at, 'Request "GET" "/"', speaks("2.0")]);
}
passes("a GET with a body goes over HTTP/1.1", [
  'With body "a"',
  `Request "GET" "${secure}"`,
  speaks("1.1"),
  'Assert jsonpath "body" is "a"',
]);
passes("it is off by default", [set({ http2: "" }), `Request "GET" "${secure}"`, speaks("1.1")]);
passes("a server without it is spoken to in HTTP/1.1", [`Request "POST" "${older}"`, speaks("1.1")]);
fails(
  "a header that HTTP/2 lacks",
  ['With header "Upgrade": "x"', `Request "GET" "${secure}"`],
  "cannot be sent over HTTP/2",
);

test.run();
