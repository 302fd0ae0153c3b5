import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import { cases, q, set, table } from "../http/cases.js";
import { until } from "../support/project.js";

const gunicorn = spawn("gunicorn", ["--bind", "127.0.0.1:0", "httpbin:app"], { stdio: ["ignore", "ignore", "pipe"] });
process.on("exit", () => gunicorn.kill());
let log = "";
gunicorn.stderr.on("data", (text) => {
  log += text;
});
await until(() => log.includes("Booting worker") || gunicorn.exitCode !== null, "gunicorn starts");
const [base_url = log] = /http:\/\/127\.0\.0\.1:\d+/.exec(log) ?? [];
test.after(async () => {
  if (gunicorn.kill("SIGINT")) await once(gunicorn, "close");
});

const { passes, fails } = cases({ properties: { base_url }, files: { "note.txt": "héllo\n" } });
const get = (url: string) => `Request "GET" "${url}"`;
const includes = (part: object) => `Assert body includes ${q(part)}`;
const POST = 'Request "POST" "/post"';

passes("queries and headers", [
  "With query",
  table(["a", "é &+"], ["a", "2"]),
  'With header "X-Team": "blue"',
  get("/get"),
  includes({ args: { a: ["é &+", "2"] }, headers: { "X-Team": "blue" } }),
]);
passes("JSON, with a long number", [
  `With body ${q('{"id": 9007199254740993}')}`,
  POST,
  'Assert jsonpath "json.id" = "9007199254740993"',
]);
passes("a form", ['With form field "a b": "é=&"', POST, includes({ form: { "a b": "é=&" } })]);
passes("an upload", [
  'With form field "a": "1"',
  'With file "note": "note.txt"',
  POST,
  includes({ form: { a: "1" }, files: { note: "héllo\n" } }),
]);
passes("cookies through redirects", [
  set({ follow_redirects: true }),
  get("/cookies/set?a=1&b=2"),
  'Assert cookie "a" is "1"',
  get("/cookies/delete?a"),
  `Assert jsonpath "cookies" = ${q({ b: "2" })}`,
]);
passes("relative and absolute redirects", [
  get("/redirect/1"),
  'Assert status "302"',
  set({ follow_redirects: true }),
  get("/relative-redirect/3"),
  'Assert status "200"',
  get("/absolute-redirect/3"),
  'Assert status "200"',
]);
passes("basic authentication", [
  get("/basic-auth/ann/p"),
  'Assert status "401"',
  'Use basic authentication "ann": "p"',
  get("/basic-auth/ann/p"),
  includes({ authenticated: true }),
]);
passes("a bearer token", ['Use bearer token "t-12345"', get("/bearer"), includes({ token: "t-12345" })]);
for (const [path, flag] of Object.entries({ gzip: "gzipped", deflate: "deflated", brotli: "brotli" }))
  passes(path, [get(`/${path}`), includes({ [flag]: true })]);
passes("XML", [get("/xml"), 'Assert xpath "//slide" exists "2"', 'Assert xpath "/slideshow/@title" type "attribute"']);
passes("HTML", [get("/forms/post"), 'Assert xpath "//form/@method" is "post"']);
passes("UTF-8", [get("/base64/!{base64urlsafe:é∮}"), 'Assert body is "é∮"']);
passes("chunks", [get("/stream/3"), 'Assert regex "\\"id\\": \\d" exists "3"']);
passes("a schema", [
  get("/uuid"),
  `Assert body matches schema ${q({ required: ["uuid"], properties: { uuid: { format: "uuid" } } })}`,
]);
passes("an ETag", [
  get("/etag/x"),
  'With header "If-None-Match": "${header[ETag]}"',
  get("/etag/x"),
  'Assert status "304"',
]);
fails(
  "a body that drips past the timeout",
  ['With timeout "200ms"', get("/drip?duration=1&numbytes=4")],
  "within the timeout",
);

for (const kind of ["auth/ann/open-sesame/MD5", "auth/ann/open-sesame/SHA-256", "auth-int/ann/open-sesame/MD5"]) {
  passes(`Digest: ${kind}`, [
    'With digest authentication "ann": "open-sesame"',
    get(`/digest-auth/${kind}`),
    includes({ authenticated: true }),
  ]);
}
passes("Digest from the settings, through a redirect, and with a wrong password", [
  set({ "auth.type": "digest", "auth.username": "ann", "auth.password": "open-sesame", follow_redirects: true }),
  get("/redirect-to?url=/digest-auth/auth/ann/open-sesame"),
  includes({ user: "ann" }),
  'Use digest authentication "ann": "wrong-one"',
  get("/digest-auth/auth/ann/open-sesame"),
  'Assert status "401"',
]);

test.run();
