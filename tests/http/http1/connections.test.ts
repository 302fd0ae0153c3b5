import { once } from "node:events";
import { createServer as httpServer } from "node:http";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cases } from "../cases.js";

const OK = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";
const SIZE = 30_000_000;
const { passes, fails } = cases({ files: { "big.bin": Buffer.alloc(SIZE) } });
const upload = 'With body from file "big.bin"';
const times = (count: number, ...steps: string[]) => Array(count).fill(steps).flat();

async function listen(server: Server, host = "127.0.0.1") {
  server.on("connection", (socket) => socket.unref().on("error", () => {}));
  await once(server.listen(0, host).unref(), "listening");
  return `http://localhost:${(server.address() as AddressInfo).port}`;
}

/** `answer` is called at the start of each request. */
async function raw(answer: (socket: Socket, nth: number) => unknown) {
  const seen = { requests: 0, connections: 0 };
  const server = createServer((socket) => {
    let nth = 0;
    seen.connections++;
    socket.on("data", (bytes) => {
      if (!/^[A-Z]+ \//.test(bytes.toString("latin1", 0, 10))) return;
      seen.requests++;
      answer(socket, ++nth);
    });
  });
  const url = await listen(server);
  return { seen, get: `Request "GET" "${url}"`, post: `Request "POST" "${url}"` };
}

const closing = await raw((socket) => socket.end(OK));
passes("POSTs to a server that closes without saying so", times(10, closing.post, 'Assert body is "ok"'), () =>
  assert.is(closing.seen.requests, 10),
);

const staying = await raw((socket) => socket.write(OK));
passes("POSTs share a connection that stays open", times(5, staying.post), () =>
  assert.equal(staying.seen, { requests: 5, connections: 1 }),
);

const impatient = await raw((socket, nth) => (nth > 2 ? socket.destroy() : socket.write(OK)));
passes("a POST leaves a long idle connection alone", [impatient.get, impatient.get, 'Wait "600ms"', impatient.post]);

const late = await raw((socket, nth) =>
  socket.write(nth > 1 ? `ok${OK}` : "HTTP/1.1 204 No Content\r\nContent-Length: 2\r\n\r\n"),
);
passes("a body after a 204 does not spoil the next response", times(2, late.get, 'Assert status "204"'));

const refusing = await raw((socket) =>
  socket.write("HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n", () => socket.destroy()),
);
// Only Linux is sure to keep what came before a reset.
if (process.platform === "linux")
  passes("a refusal during an upload is the response", times(10, upload, refusing.post, 'Assert status "413"'));

const deaf = await raw((socket) => socket.pause().write("HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n"));
passes("a refusal ends the upload", [upload, deaf.post, 'Assert status "413"']);

const dropping = await raw((socket) => socket.resetAndDestroy());
fails("a reset during an upload", [upload, dropping.post], "the connection was closed", () =>
  assert.is(dropping.seen.requests, 1),
);

let received: Promise<number>;
const eager = await listen(
  httpServer(async (request, response) => {
    if (request.method === "GET") return void response.end(String(await received));
    received = new Promise((resolve) => {
      let size = 0;
      request.on("data", (bytes) => {
        size += bytes.length;
      });
      request.socket.on("close", () => resolve(size));
    });
    response.writeHead(202).end();
  }),
);
passes("an upload that is accepted early is sent whole", [
  upload,
  `Request "POST" "${eager}"`,
  `Request "GET" "${eager}"`,
  `Assert body is "${SIZE}"`,
]);

const six = await listen(
  httpServer((_, response) => response.end("six")),
  "::1",
).catch(() => undefined);
if (six) passes("localhost may be IPv6 only", [`Request "GET" "${six}"`, 'Assert body is "six"']);

test.run();
