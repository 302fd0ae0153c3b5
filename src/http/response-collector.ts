import { now } from "../base/clock.js";
import { decompress, mayBeCompressed } from "./decompress.js";
import { decodeHeader, type Header, headerValues } from "./headers.js";
import { connectionClosed, responseTooLarge } from "./network-errors.js";
import type { SentRequest } from "./request.js";
import { Response } from "./response.js";
import type { Receiver, ResponseHead } from "./transport.js";

const EMPTY: Buffer = Buffer.alloc(0);

/** Keeps a response in memory, with up to `limit` bytes of body. */
export class ResponseCollector implements Receiver {
  private head: ResponseHead | undefined;
  private buffer = EMPTY;
  private size = 0;
  /** The size that the server has stated, if any. */
  private expected = 0;

  constructor(private readonly limit: number) {}

  onHead(head: ResponseHead, length = 0): void {
    this.head = head;
    this.expected = length;
    if (length > this.limit) throw responseTooLarge(this.limit);
  }

  onData(bytes: Buffer): void {
    const size = this.size + bytes.length;
    // A small body comes in one piece, which needs no copy.
    if (!this.size && size === this.expected) this.buffer = bytes;
    else {
      this.reserve(Math.max(size, this.expected));
      bytes.copy(this.buffer, this.size);
    }
    this.size = size;
  }

  /** What has come. `started` is the `now()` of the first request. */
  async response(request: SentRequest, started: number, { partial = false, extraBytes = 0 }): Promise<Response> {
    if (!this.head) throw connectionClosed();
    const { status } = this.head;
    const headers = this.head.headers.map(({ 0: name, 1: value }): Header => [decodeHeader(name), decodeHeader(value)]);
    const body = this.size === this.buffer.length ? this.buffer : this.buffer.subarray(0, this.size);
    const bytes = mayBeCompressed(headers) ? await decompress(body, headers, this.limit, partial) : body;
    const time = now() - started;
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
