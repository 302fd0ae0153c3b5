import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec } from "../support/project.js";
import { type Route, serve } from "../support/server.js";
import { cases, q, set } from "./cases.js";

const routes: Record<string, Route> = {
  "/set": ({ query }, response) =>
    void response.writeHead(query.to ? 302 : 200, { "Set-Cookie": query.line, Location: query.to ?? "" }).end(),
  "/go": ({ query }, response) => void response.writeHead(Number(query.status ?? 302), { Location: query.to }).end(),
  "/loop": (_, response) => void response.writeHead(302, { Location: "loop" }).end(),
};
const server = await serve(routes);
const { passes, fails } = cases({ properties: { base_url: server.url, follow_redirects: true } });
const get = (url: string) => `Request "GET" ${q(url)}`;
const setCookie = (line: string, to = "") => get(`/set?line=${encodeURIComponent(line)}${to && `&to=${to}`}`);
const cookies = (path: string, value?: string) => [
  get(path),
  `Assert jsonpath "headers.cookie" ${value ? `is ${q(value)}` : "does not exist"}`,
];

function reply(headers: Record<string, string>, content: string | Buffer) {
  const path = `/reply-${Object.keys(routes).length}`;
  routes[path] = (_, response) => void response.writeHead(200, headers).end(content);
  return get(path);
}

/** A request to a server that answers with these bytes, and closes. */
async function raw(answer: string | Buffer, close = true) {
  const listener = createServer((socket) => {
    socket.unref().on("error", () => {});
    socket.once("data", () => (close ? socket.end(answer) : socket.write(answer)));
  });
  await once(listener.listen(0, "127.0.0.1").unref(), "listening");
  return get(`http://127.0.0.1:${(listener.address() as AddressInfo).port}/`);
}

passes("cookies come back, by their path, until they expire", [
  setCookie("a=1"),
  setCookie("b=2; Path=/inner"),
  setCookie("c=3; Domain=elsewhere.invalid"),
  cookies("/echo", "a=1"),
  cookies("/inner/x", "b=2; a=1"),
  setCookie("a=; Max-Age=0"),
  cookies("/echo"),
]);
passes("each scenario has its own jar", [cookies("/inner/x")]);
passes("a cookie set by hand replaces the jar's for one request", [
  setCookie("a=1"),
  setCookie("b=2"),
  'With cookie "a": "9"',
  cookies("/echo", "b=2; a=9"),
  cookies("/echo", "a=1; b=2"),
]);
passes("Max-Age counts from when a cookie was set, and overrules Expires", [
  setCookie("a=1; Max-Age=2"),
  setCookie("b=2; Max-Age=99999999999999999; Expires=Thu, 01 Jan 1970 00:00:00 GMT"),
  [1, 2, 3].flatMap(() => [get("/echo"), 'Wait "700ms"']),
  cookies("/echo", "b=2"),
]);
// The test server writes and reads one byte for each character.
const bytesOf = (text: string) => Buffer.from(text).toString("latin1");
passes("cookies go back with the bytes that came", [
  setCookie(bytesOf("a=voilà")),
  'Assert cookie "a" is "voilà"',
  setCookie("b=é"),
  setCookie(bytesOf("c=日"), "/echo"),
  'With cookie "d": "本"',
  cookies("/echo", `${bytesOf("a=voilà")}; b=é; ${bytesOf("c=日; d=本")}`),
]);
passes("a Secure cookie comes back on loopback", [setCookie("a=1; Secure; HttpOnly"), cookies("/echo", "a=1")]);
passes("a redirect's cookie is sent on, and can be checked", [
  setCookie("a=x=1; Path=/", "/echo"),
  'Assert jsonpath "headers.cookie" is "a=x=1"',
  'Assert cookie "a" is "x=1"',
  get("/echo"),
  'Assert cookie "a" does not exist',
]);
passes("a named HTTP session keeps its cookies", [
  'Use HTTP session "ann"',
  setCookie("who=ann"),
  'Use HTTP session "bob"',
  cookies("/echo"),
]);
passes("for later scenarios too", ['Use HTTP session "ann"', cookies("/echo", "who=ann")]);

for (const [status, method, then] of [
  [301, "POST", "GET"],
  [302, "POST", "GET"],
  [302, "PUT", "PUT"],
  [303, "PUT", "GET"],
  [307, "POST", "POST"],
  [308, "POST", "POST"],
]) {
  passes(`${status} turns ${method} into ${then}`, [
    'With body "[1]"',
    `Request "${method}" "/go?status=${status}&to=echo"`,
    `Assert body includes ${q({ method: then, url: "/echo", body: then === "GET" ? "" : "[1]" })}`,
    `Assert jsonpath "headers.content-type" exists "${then === "GET" ? 0 : 1}"`,
  ]);
}
passes("304 is no redirect", [get("/go?status=304&to=/echo"), 'Assert status "304"']);
fails("a loop ends at the limit", [get("/loop")], "more often than the limit of 20", "max_redirects", () =>
  assert.is(server.sent().filter((request) => request === "GET /loop").length, 21),
);
passes("the limit itself is allowed", [set({ max_redirects: 1 }), get("/go?to=/echo"), 'Assert status "200"']);
fails("max_redirects sets it", [set({ max_redirects: 1 }), get("/go?to=/go?to=/echo")], "the limit of 1");
fails("a redirect cannot lead to a file", [get("/go?to=file:///a")], "which is not a web address");

const compressed = {
  gzip: gzipSync("é"),
  deflate: deflateSync("é"),
  Deflate: deflateRawSync("é"),
  br: brotliCompressSync("é"),
  "gzip, br": brotliCompressSync(gzipSync("é")),
  identity: "é",
};
for (const [coding, content] of Object.entries(compressed))
  passes(`${coding} is decompressed`, [reply({ "Content-Encoding": coding }, content), 'Assert body is "é"']);
passes("an empty body needs no decompressing", [
  reply({ "Content-Encoding": "gzip" }, "x").replace("GET", "HEAD"),
  'Assert body is ""',
]);
fails(
  "a cut gzip body fails",
  [reply({ "Content-Encoding": "gzip" }, compressed.gzip.subarray(0, -6))],
  "cannot be decompressed",
);
fails("zstd is named", [reply({ "Content-Encoding": "zstd" }, "x")], "compressed with zstd");

const latin1 = (text: string) => Buffer.from(text, "latin1");
for (const [type, content, text] of [
  ["text/plain; charset=ISO-8859-1", latin1("é\x80"), "é€"],
  ['text/plain; charset="shift_jis"', latin1("\x93\xfa"), "日"],
  ["text/plain; charset=utf-16", Buffer.from("\ufeffé", "utf16le"), "é"],
  ["text/plain; charset=nonsense", "é", "é"],
  ["application/json", "\ufeff[1]", "[1]"],
  ["text/plain", latin1("é"), "é"],
  ["text/xml", latin1('<?xml version="1.0" encoding="koi8-r"?><a>\xc4</a>'), "<a>д</a>"],
  ["text/html", latin1("\n<meta charset=koi8-r>\xc4"), "д"],
] as const) {
  passes(`${type} is decoded to ${text}`, [
    reply({ "Content-Type": type }, content),
    `Assert body ends with ${q(text)}`,
  ]);
}
passes("a header may be UTF-8", [await raw("HTTP/1.1 200 OK\r\nX-A: 日é\r\n\r\n"), 'Assert header "X-A": "日é"']);

const used = new WeakSet();
const forgetful = await serve({
  "/": (_, { socket }) => (socket && !used.has(socket) ? used.add(socket) : void socket?.destroy()),
});
passes("a GET is sent again when a reused connection closes", [
  get(forgetful.url),
  get(forgetful.url),
  'Assert status "200"',
]);
fails("a POST is not", [get(forgetful.url), `Request "POST" "${forgetful.url}"`], "the connection was closed", () =>
  assert.equal(
    forgetful.sent().filter((line) => line === "POST /"),
    ["POST /"],
  ),
);

const gone = await serve();
const CUT = "the connection was closed before the whole response came";
fails("a closed connection", [await raw("")], CUT);
fails("a body cut short", [await raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{}")], CUT);
fails("chunks cut short", [await raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n")], CUT);
fails("an answer that is not HTTP", [await raw("SSH-2.0\r\n")], "does not follow HTTP");
fails(
  "a body that never ends",
  ['With timeout "300ms"', await raw("HTTP/1.1 200 OK\r\n\r\n{}", false)],
  "within the timeout",
  "< 200 OK",
  "< {}",
);
const begun = Buffer.concat([
  Buffer.from("HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n"),
  gzipSync("first half").subarray(0, -8),
]);
fails("a compressed one shows its start too", ['With timeout "1s"', await raw(begun, false)], "< first half");
fails(
  "so does a cut one",
  [await raw("HTTP/1.1 500 Oops\r\nContent-Length: 99\r\n\r\nfirst half")],
  "< 500 Oops",
  "< first half",
);
fails(
  "a token in a cut answer is masked",
  [await raw('HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n{"access_token": "issued-12345')],
  '"access_token": "********',
);
passes("odd headers can be checked", [
  await raw("HTTP/1.1 200 OK\r\nX-A : 1\r\nSet-Cookie: a=\x01\r\nSet-Cookie: b=2\r\n\r\n"),
  'Assert header "X-A": "1"',
  'Assert cookie "a" has length "1"',
  cookies("/echo", "b=2"),
]);
test("a response counts the bytes that came past its length", async () => {
  const made = project({
    "steps/a.ts":
      'import { step } from "specrun";\nstep("Count", function () { console.log(`extra: ${this.response.extraBytes}`); });',
    "specs/a.spec": spec(await raw("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nokay!"), "Count"),
  });
  ends(await made.run(), 0, "extra: 3");
});
fails("https to a plain port", [get(server.url.replace("http", "https"))], "does not speak HTTPS");
passes("a body may end with its connection", [await raw("HTTP/1.0 200 OK\r\n\r\n{}"), 'Assert body is "{}"']);
passes("early hints are passed over", [
  await raw("HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 204 No Content\r\n\r\n"),
  'Assert status "204"',
]);
passes("a switch of protocols is a response", [
  await raw("HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n", false),
  'Assert status "101"',
]);
fails("a refused connection", [get(gone.url)], "the connection was refused");
gone.stop();

test.run();
