import { decompress } from "./decompress.js";
import { decodeHeader, type Header, headerValues } from "./headers.js";
import { connectionClosed, responseTooLarge } from "./network-errors.js";
import type { SentRequest } from "./request.js";
import { Response } from "./response.js";
import type { Receiver, ResponseHead } from "./transport.js";

/** Keeps a response in memory, with up to `limit` bytes of body. */
export class ResponseCollector implements Receiver {
  private head: ResponseHead | undefined;
  private buffer = Buffer.alloc(0);
  private size = 0;

  constructor(private readonly limit: number) {}

  onHead(head: ResponseHead, length = 0): void {
    this.head = head;
    this.reserve(length);
  }

  onData(bytes: Buffer): void {
    this.reserve(this.size + bytes.length);
    this.size += bytes.copy(this.buffer, this.size);
  }

  /** What has come. `started` is the `performance.now()` of the first request. */
  async response(request: SentRequest, started: number, { partial = false, extraBytes = 0 }): Promise<Response> {
    if (!this.head) throw connectionClosed();
    const { status } = this.head;
    const headers = this.head.headers.map(([name, value]): Header => [decodeHeader(name), decodeHeader(value)]);
    const bytes = await decompress(this.buffer.subarray(0, this.size), headers, this.limit, partial);
    const time = performance.now() - started;
    const reason = decodeHeader(this.head.reason) || ((await import("node:http")).STATUS_CODES[status] ?? "");
    const rawCookieLines = headerValues(this.head.headers, "set-cookie");
    const cookieLines = rawCookieLines.map(decodeHeader);
    return new Response({ status, reason, headers, bytes, time, request, cookieLines, rawCookieLines, extraBytes });
  }

  private reserve(size: number): void {
    if (size > this.limit) throw responseTooLarge(this.limit);
    if (size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(size, Math.min(2 * this.buffer.length, this.limit)));
    this.buffer.copy(larger, 0, 0, this.size);
    this.buffer = larger;
  }
}
