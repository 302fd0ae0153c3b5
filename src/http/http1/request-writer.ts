import { createReadStream } from "node:fs";
import type { Socket } from "node:net";
import { Failure } from "../../base/problems/failure.js";
import type { Body } from "../body.js";
import { checkedHeader, isChunked, toWire } from "../headers.js";
import type { SentRequest } from "../request.js";

/** Writes a request as HTTP/1.1. For one with a body, it resolves once the last byte is on its way. */
export function writeRequest(
  socket: Socket,
  { method, address, headers, body }: SentRequest,
): Promise<void> | undefined {
  let head = `${method} ${address.target} HTTP/1.1\r\n`;
  for (const header of headers) {
    // Steps have checked their own. This is the last guard against a value that would start another line.
    if (/[\0\r\n]/.test(header[0] + header[1])) checkedHeader(...header);
    head += `${header[0]}: ${toWire(header[1])}\r\n`;
  }
  const chunked = isChunked(headers);
  // The head and the start of a body go in one packet.
  if (body || chunked) {
    socket.cork();
    process.nextTick(() => socket.uncork());
  }
  socket.write(`${head}\r\n`, "latin1");
  return body || chunked ? writeBody(socket, body?.parts ?? [], chunked) : undefined;
}

async function writeBody(socket: Socket, parts: Body["parts"], chunked: boolean): Promise<void> {
  const write = (bytes: Buffer, done?: () => void): void => {
    if (chunked) socket.write(`${bytes.length.toString(16)}\r\n`);
    socket.write(bytes, done);
    if (chunked) socket.write("\r\n");
  };
  for (const part of parts) {
    if (Buffer.isBuffer(part)) {
      if (part.length) write(part);
      continue;
    }
    let left = part.size;
    for await (const bytes of left ? createReadStream(part.path, { end: left - 1 }) : []) {
      if (socket.destroyed) return;
      left -= bytes.length;
      await new Promise<void>((written) => write(bytes, () => written()));
    }
    if (left)
      throw new Failure("A file became shorter while it was being sent", { hint: "Send it once it has been written." });
  }
  if (chunked) socket.write("0\r\n\r\n");
}
