import type { Socket } from "node:net";
import { setImmediate, setTimeout } from "node:timers/promises";
import { readBody } from "../body.js";
import { checkedHeader, encodeHeader, isChunked } from "../headers.js";
import type { SentRequest } from "../request.js";

const BREAK = /[\0\r\n]/;
const LARGE_UPLOAD = { size: 1024 * 1024, pause: 20 };

/** Each character stands for one byte. */
export function requestHead({ method, address, headers }: SentRequest): string {
  let head = `${method} ${address.target} HTTP/1.1\r\n`;
  for (const { 0: name, 1: value } of headers) {
    // Steps have checked their own. This is the last guard against a value that would start another line.
    if (BREAK.test(name) || BREAK.test(value)) checkedHeader(name, value);
    head += `${name}: ${encodeHeader(value)}\r\n`;
  }
  return `${head}\r\n`;
}

/** With a body, it gives a promise that resolves once the last byte is on its way, or the socket is closed. */
export function writeRequest(socket: Socket, request: SentRequest): Promise<void> | undefined {
  const chunked = isChunked(request.headers);
  if (request.body || chunked) return writeWithBody(socket, request, chunked);
  socket.write(requestHead(request), "latin1");
  return undefined;
}

async function writeWithBody(socket: Socket, request: SentRequest, chunked: boolean): Promise<void> {
  // The head and the start of a body go in one packet.
  const pending: Buffer[] = [Buffer.from(requestHead(request), "latin1")];
  let writes = 0;
  const flush = async (): Promise<void> => {
    const bytes = Buffer.concat(pending.splice(0));
    // A server may refuse an upload and hang up, and a write that then fails destroys the socket with that answer
    // unread. So a large upload pauses after its start, and the socket is read (between two immediates) before a write.
    if (writes === 1 && (request.body?.size ?? 0) > LARGE_UPLOAD.size) await setTimeout(LARGE_UPLOAD.pause);
    if (writes++) await setImmediate().then(() => setImmediate());
    await new Promise((written) => socket.write(bytes, written));
  };
  for await (const bytes of request.body ? readBody(request.body) : []) {
    pending.push(
      ...(chunked ? [Buffer.from(`${bytes.length.toString(16)}\r\n`), bytes, Buffer.from("\r\n")] : [bytes]),
    );
    await flush();
    if (socket.destroyed) return;
  }
  if (chunked) pending.push(Buffer.from("0\r\n\r\n"));
  if (pending.length) await flush();
}
