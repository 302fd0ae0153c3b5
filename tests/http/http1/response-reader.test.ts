import { once } from "node:events";
import { request } from "node:http";
import { Duplex } from "node:stream";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ResponseReader } from "../../../src/http/http1/response-reader.js";
import { fuzz } from "../../support/fuzz.js";

/** What our reader makes of bytes that come in pieces of `step`, after which the connection ends. */
function ours(text: string, step: number, method = "GET", limit = 1e6) {
  const [reader, bytes] = [new ResponseReader(method, limit), Buffer.from(text, "latin1")];
  for (let at = 0; at < bytes.length && !reader.arrival; at += step) reader.push(bytes.subarray(at, at + step));
  const { reusable } = reader;
  if (!reader.arrival) reader.close();
  const { arrival } = reader;
  return (
    arrival && {
      status: arrival.status,
      headers: arrival.headers.flat(),
      body: arrival.bytes.toString("latin1"),
      reusable,
    }
  );
}

async function nodes(text: string) {
  const socket = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
  const outgoing = request({ createConnection: () => socket }).end();
  socket.push(Buffer.from(text, "latin1"));
  socket.push(null);
  const [response] = await once(outgoing, "response");
  return {
    status: response.statusCode,
    headers: response.rawHeaders,
    body: Buffer.concat(await response.toArray()).toString("latin1"),
  };
}

const piece = fc.string({ unit: fc.constantFrom("a", "0", "\r", "\n", "\xff", "HTTP/1.1 "), minLength: 1 });
const responses = fc
  .record({
    hints: fc.constantFrom("", "HTTP/1.1 100 Continue\r\n\r\n", "HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n"),
    start: fc.constantFrom("HTTP/1.1 200 OK", "HTTP/1.0 404 Not Found", "HTTP/1.1 500", "HTTP/1.1 201 "),
    headers: fc.array(fc.constantFrom("A: b", "a:c, d", "Empty:", "X-Y_z:\t q r", `Long: ${"x".repeat(1500)}`), {
      maxLength: 3,
    }),
    pieces: fc.array(piece, { maxLength: 4 }),
    framing: fc.constantFrom("sized", "chunked", "chunked with extras", "until closed"),
  })
  .map(({ hints, start, headers, pieces, framing }) => {
    const [extension, trailer] = framing.endsWith("extras") ? [";a=b", "Sum: 1\r\n"] : ["", ""];
    const chunks = `${pieces.map((each) => `${each.length.toString(16)}${extension}\r\n${each}\r\n`).join("")}0\r\n${trailer}\r\n`;
    const chunked = framing.startsWith("chunked");
    const length = chunked
      ? ["Transfer-Encoding: chunked"]
      : framing === "sized"
        ? [`Content-Length: ${pieces.join("").length}`]
        : [];
    return {
      framing,
      text: `${hints}${[start, ...headers, ...length].join("\r\n")}\r\n\r\n${chunked ? chunks : pieces.join("")}`,
    };
  });

test("a response is read as Node reads it, however its bytes are split", async () => {
  const property = fc.asyncProperty(responses, fc.integer({ min: 1, max: 3000 }), async ({ text }, step) => {
    const { reusable, ...read } = ours(text, step) ?? {};
    assert.equal(read, await nodes(text));
  });
  await fc.assert(property, fuzz);
});

test("a response that is cut short is never taken for a whole one", () => {
  const property = fc.property(responses, fc.nat(), ({ text, framing }, cut) => {
    fc.pre(framing !== "until closed");
    assert.is(ours(text.slice(0, cut % text.length), 7), undefined);
  });
  fc.assert(property, fuzz);
});

test("damaged bytes give a response, no response, or an error with a code", () => {
  const property = fc.property(
    responses,
    fc.nat(),
    fc.string({ unit: "binary-ascii", maxLength: 3 }),
    ({ text }, place, damage) => {
      const at = place % text.length;
      try {
        assert.ok((ours(text.slice(0, at) + damage + text.slice(at + 1), 11)?.status ?? 200) > 100);
      } catch (error) {
        assert.match(`${error.code} ${error.message}`, /^HPE_|larger than the limit/);
      }
    },
  );
  fc.assert(property, fuzz);
});

test("what could be read two ways is refused", () => {
  const heads = [
    "Content-Length: 1\r\nContent-Length: 2",
    "Content-Length: -1",
    "Content-Length: 1\r\nTransfer-Encoding: chunked",
    "No colon",
    "Space : a",
    " folded from nothing",
    "Transfer-Encoding: gzip\r\nTransfer-Encoding: chunked",
    "A: b\rc",
    "Transfer-Encoding: chunked\r\n\r\nzz",
    "Transfer-Encoding: chunked\r\n\r\n1\r\nab",
  ];
  for (const head of heads)
    assert.throws(
      () => ours(`HTTP/1.1 200 OK\r\n${head}\r\n\r\nab`, 100),
      (error) => error.code === "HPE_INVALID",
      head,
    );
  assert.throws(() => ours("SSH-2.0", 100), /no status line/);
  assert.throws(
    () => ours(`HTTP/1.1 200 OK\r\nA: ${"x".repeat(1 << 20)}`, 1 << 16),
    (error) => error.code === "HPE_HEADER_OVERFLOW",
  );
  assert.throws(() => ours("HTTP/1.1 200 OK\r\nContent-Length: 11\r\n\r\n", 100, "GET", 10), /limit of 10 bytes/);
  assert.throws(() => ours("HTTP/1.1 200 OK\r\n\r\n12345678901", 100, "GET", 10), /limit of 10 bytes/);
});

test("a connection is used again only after a clean end", () => {
  const empty = "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n";
  const after = [
    `${empty}\r\n`,
    `${empty}Connection: Close\r\n\r\n`,
    `${empty}\r\nmore`,
    `${empty.replace("1.1", "1.0")}\r\n`,
    "HTTP/1.1 101 Switching\r\n\r\n",
  ];
  assert.equal(
    after.map((text) => ours(text, 100)?.reusable),
    [true, false, false, false, false],
  );
  assert.equal(ours("HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\n", 100, "HEAD"), {
    status: 200,
    headers: ["Content-Length", "5"],
    body: "",
    reusable: false,
  });
});

test("a folded header is one line", () => {
  assert.equal(ours("HTTP/1.1 204 OK\r\nA: b\r\n\t c\r\nD: e\r\n\r\n", 3)?.headers, ["A", "b c", "D", "e"]);
});

test.run();
