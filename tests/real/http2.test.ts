import { createServer as createPlainServer } from "node:http";
import { constants, createSecureServer, createServer, type ServerHttp2Stream } from "node:http2";
import { test } from "uvu";
import * as assert from "uvu/assert";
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

fails(
  "a header that HTTP/2 takes only once",
  ["With headers", table(["Referer", "a"], ["Referer", "b"]), `Request "GET" "${secure}"`],
  '"referer"',
);

/** A server whose nth request, on whatever connection, goes to `answer`. */
async function serve(answer: (stream: ServerHttp2Stream, nth: number, drop: () => void) => unknown) {
  const seen = { requests: 0 };
  let drop = () => {};
  const made = createServer().on("connection", (socket) => {
    drop = () => socket.destroy();
  });
  made.on("stream", (stream: ServerHttp2Stream) =>
    answer(
      stream.on("error", () => {}),
      ++seen.requests,
      drop,
    ),
  );
  const url = `http://127.0.0.1:${await listen(made)}`;
  return { seen, get: `Request "GET" "${url}"`, post: `Request "POST" "${url}"` };
}
const ok = (stream: ServerHttp2Stream) => {
  stream.respond();
  stream.end("ok");
};

const cuts: Record<string, (stream: ServerHttp2Stream, drop: () => void) => unknown> = {
  "a reset with no error": (stream) => stream.destroy(),
  "a reset with an error": (stream) => stream.destroy(new Error("cut")),
  "the end of the session": (stream) => stream.session?.destroy(),
  "a dropped connection": (_, drop) => drop(),
};
for (const [name, cut] of Object.entries(cuts)) {
  for (const headers of [{}, { "content-length": 100 }]) {
    const { get } = await serve((stream, _, drop) => {
      stream.respond(headers);
      stream.write("first half", () => setTimeout(cut, 20, stream, drop));
    });
    fails(`a body cut by ${name}, with ${JSON.stringify(headers)}`, [get], "before the whole response came");
  }
}
const short = await serve((stream, nth) => {
  stream.respond({ "content-length": nth === 1 ? 100 : 2 });
  stream.end("ok");
});
// Node 24.16 stops reading the connection here and reports nothing.
fails("a body shorter than its length", ['With timeout "1s"', short.get], /does not follow HTTP\/2|within the timeout/);
passes("the next request is not harmed", [short.get, 'Assert body is "ok"']);

const stalling = await serve((stream) => {
  stream.respond({ ":status": 202 });
  stream.write("first half");
});
fails("a timeout shows what had come", ['With timeout "1s"', stalling.get], "< 202 Accepted", "first half");

const refusing = await serve((stream, nth) =>
  nth === 2 ? stream.close(constants.NGHTTP2_REFUSED_STREAM) : ok(stream),
);
passes("a refused POST is sent again", [refusing.get, refusing.post, 'Assert body is "ok"']);
const dropping = await serve((stream, nth, drop) => (nth % 2 ? ok(stream) : drop()));
passes("a GET is sent again when a reused connection closes", [dropping.get, dropping.get, 'Assert body is "ok"']);
fails("a POST is not", [dropping.post], "the connection was closed", () => assert.is(dropping.seen.requests, 4));

const early = await serve((stream) => stream.respond({ ":status": 413 }, { endStream: true }));
passes("a refusal ends the upload", ['With body from file "big.txt"', early.post, 'Assert status "413"']);

const content = await serve((stream) => stream.respond({ ":status": 202 }, { endStream: true }));
passes("so does an answer that wants no more", ['With body from file "big.txt"', content.post, 'Assert status "202"']);

const rich = await serve((stream) => {
  stream.additionalHeaders({ ":status": 103 });
  stream.respond({ "x-a": Array(300).fill("1"), "x-b": "\xc3\xa9" }, { waitForTrailers: true });
  stream.on("wantTrailers", () => stream.sendTrailers({ sum: "1" })).end("a".repeat(5_000_000));
});
passes("hints, many headers, a large body and trailers", [
  rich.get,
  'Assert header "X-A" exists "300"',
  'Assert header "X-B": "é"',
  'Assert body has length "5000000"',
]);

// Node reads on at other moments while it is writing, as it does to ask for more of a large body.
const sizes = createSecureServer(server).on("stream", (stream: ServerHttp2Stream, headers) => {
  stream.respond();
  stream.end(Buffer.alloc(Number(headers[":path"]?.slice(1)), "a"));
});
const sized = `https://127.0.0.1:${await listen(sizes)}`;
passes(
  "whole bodies of no stated length are never taken for cut ones",
  Array.from({ length: 200 }, (_, at) => [
    `Request "GET" "${sized}/${at * at * 31}"`,
    `Assert body has length "${at * at * 31}"`,
  ]),
);

test.run();
