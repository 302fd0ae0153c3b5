import { once } from "node:events";
import { request } from "node:http";
import { Duplex } from "node:stream";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ResponseReader } from "../../../src/http/http1/response-reader.js";
import { fuzz } from "../../support/fuzz.js";

/** What our reader makes of bytes that come in pieces of `step`, after which the connection ends. */
function ours(text: string, step: number, method = "GET") {
  const pieces: Buffer[] = [];
  const reader = new ResponseReader(method, { onHead() {}, onData: (piece) => pieces.push(piece) });
  const bytes = Buffer.from(text, "latin1");
  for (let at = 0; at < bytes.length && !reader.done; at += step) reader.push(bytes.subarray(at, at + step));
  reader.close();
  const { done, status, headers, reusable } = reader;
  return done
    ? { status, headers: headers.flat(), body: Buffer.concat(pieces).toString("latin1"), reusable }
    : undefined;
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
        assert.is(error.code, "ERR_MALFORMED");
      }
    },
  );
  fc.assert(property, fuzz);
});

test("another protocol is refused before its line ends", () => {
  assert.throws(() => ours("SSH-2.0", 100), /no status line/);
});

test("a first header has no line to go on from", () => {
  assert.throws(() => ours("HTTP/1.1 200 OK\r\n X-A: 1\r\n\r\n", 100), /"X-A" is indented/);
});

test("informational answers share the limit on headers", () => {
  assert.throws(() => ours("HTTP/1.1 100 Continue\r\n\r\n".repeat(50_000), 1 << 16), /too large/);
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
