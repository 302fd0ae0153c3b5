import type { Socket } from "node:net";
import { setImmediate, setTimeout } from "node:timers/promises";
import { readBody } from "../body.js";
import { checkedHeader, encodeHeader, isChunked } from "../headers.js";
import type { SentRequest } from "../request.js";

const LARGE_UPLOAD = { size: 1024 * 1024, pause: 20 };

export function requestHead({ method, address, headers }: SentRequest): Buffer {
  let head = `${method} ${address.target} HTTP/1.1\r\n`;
  for (const [name, value] of headers) {
    // Steps have checked their own. This is the last guard against a value that would start another line.
    if (/[\0\r\n]/.test(name + value)) checkedHeader(name, value);
    head += `${name}: ${encodeHeader(value)}\r\n`;
  }
  return Buffer.from(`${head}\r\n`, "latin1");
}

/** Resolves once the last byte is on its way, or the socket is closed. */
export async function writeRequest(socket: Socket, request: SentRequest): Promise<void> {
  const chunked = isChunked(request.headers);
  // The head and the start of a body go in one packet.
  const pending = [requestHead(request)];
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
