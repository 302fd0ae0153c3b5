import { fromWire, type Header } from "../headers.js";
import { MALFORMED, MAX_HEADER_SIZE, type RawResponse, responseTooLarge } from "../transport.js";

const STATUS_LINE = /^HTTP\/1\.([01]) ([1-9]\d\d)(?: ([\t -~\x80-\xff]*))?\r?$/;
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+):([\t -~\x80-\xff]*)\r?$/;
const FOLDED_LINE = /^[ \t][\t -~\x80-\xff]*\r?$/;
const CHUNK_LINE = /^([\da-f]{1,12})[ \t]*(?:;.*)?\r?$/i;
const NOTHING = Buffer.alloc(0);

/** With the codes of Node's own parser, by which the cause is put into words. */
function malformed(why: string, code = MALFORMED): Error {
  return Object.assign(new Error(why), { code });
}

/**
 * Reads one HTTP/1.1 response (RFC 9112) from bytes as they come. It is strict: what it would have to guess at, it
 * refuses, so that no check ever sees part of a body.
 */
export class ResponseReader {
  /** Set once the response is whole. */
  arrival: RawResponse | undefined;
  /** The connection can carry another request. */
  reusable = true;
  /** Whether any byte has come. */
  started = false;
  private state: "status" | "headers" | "sized" | "chunk size" | "chunk" | "chunk end" | "trailers" | "until closed" =
    "status";
  private status = 0;
  private reason = "";
  private headers: Header[] = [];
  private line = "";
  /** The bytes of the head, or of the present chunk's line or the trailers. */
  private overhead = 0;
  /** Bytes still to come of the body or the chunk. */
  private left = 0;
  private body: Buffer = NOTHING;
  private size = 0;

  constructor(
    private readonly method: string,
    private readonly limit: number,
  ) {}

  /** Takes `bytes` up to `end`, and keeps no hold of them. */
  push(bytes: Buffer, end: number = bytes.length): void {
    this.started = true;
    let at = 0;
    while (at < end && !this.arrival) {
      const inBody = this.state === "sized" || this.state === "chunk" || this.state === "until closed";
      at = inBody ? this.takeBody(bytes, at, end) : this.takeLines(bytes, at, end);
    }
    if (at < end) this.reusable = false;
  }

  /** The connection has ended. That ends only a body that has no other end. */
  close(): void {
    this.reusable = false;
    if (this.state === "until closed") this.finish();
  }

  private takeLines(bytes: Buffer, from: number, end: number): number {
    // A head is decoded in one go, and a chunk's short line without the chunk.
    const text = bytes.toString(
      "latin1",
      from,
      Math.min(end, from + (this.state === "status" || this.state === "headers" ? 1024 : 32)),
    );
    let at = 0;
    while (at < text.length && !this.arrival && this.left === 0 && this.state !== "until closed") {
      const stop = text.indexOf("\n", at);
      const next = stop < 0 ? text.length : stop + 1;
      this.overhead += next - at;
      if (this.overhead > MAX_HEADER_SIZE) throw malformed("The headers are too large", "HPE_HEADER_OVERFLOW");
      const line = this.line + text.slice(at, stop < 0 ? next : stop);
      this.line = stop < 0 ? line : "";
      at = next;
      if (stop >= 0) this.takeLine(line);
      // Another protocol may never send a line's end.
      else if (this.state === "status" && !"HTTP/".startsWith(line.slice(0, 5).trim()))
        throw malformed("There is no status line");
    }
    return from + at;
  }

  private takeLine(line: string): void {
    const empty = line === "" || line === "\r";
    if (empty && this.state === "headers") this.startBody();
    else if (empty && this.state === "trailers") this.finish();
    else if (this.state === "headers" || this.state === "trailers") {
      const header = HEADER_LINE.exec(line);
      if (!header) this.unfold(line);
      else if (this.state === "headers")
        this.headers.push([header[1] ?? "", fromWire(withoutPadding(header[2] ?? ""))]);
    } else if (this.state === "status") {
      if (empty) return;
      const start = STATUS_LINE.exec(line);
      if (!start) throw malformed("The status line is malformed");
      this.status = Number(start[2]);
      this.reason = fromWire(start[3] ?? "");
      this.reusable = start[1] === "1";
      this.state = "headers";
    } else if (this.state === "chunk end") {
      if (!empty) throw malformed("A chunk is longer than it says");
      this.state = "chunk size";
    } else {
      const size = CHUNK_LINE.exec(line)?.[1];
      if (!size) throw malformed("A chunk's size is malformed");
      this.left = Number.parseInt(size, 16);
      this.overhead = 0;
      this.state = this.left ? "chunk" : "trailers";
    }
  }

  /** Old servers go on with a header's value on an indented line (RFC 9112, 5.2). */
  private unfold(line: string): void {
    const last = this.state === "headers" && FOLDED_LINE.test(line) ? this.headers.pop() : undefined;
    if (!last) throw malformed("A header is malformed");
    const more = fromWire(withoutPadding(line));
    this.headers.push([last[0], last[1] && more ? `${last[1]} ${more}` : last[1] + more]);
  }

  private startBody(): void {
    const { status } = this;
    if (status < 200 && status !== 101) {
      this.headers = [];
      this.state = "status";
      return;
    }
    let length: string | undefined;
    let coding: string | undefined;
    for (const header of this.headers) {
      const name = header[0].toLowerCase();
      if (name === "content-length") {
        if (!/^\d{1,15}$/.test(header[1]) || (length ?? header[1]) !== header[1])
          throw malformed("Content-Length is malformed");
        length = header[1];
      } else if (name === "transfer-encoding") coding = coding ? `${coding}, ${header[1]}` : header[1];
      else if (name === "connection" && /\bclose\b/i.test(header[1])) this.reusable = false;
    }
    if (this.method === "HEAD" || status === 101 || status === 204 || status === 304) {
      // What follows a 101 is another protocol, and a faulty server may yet send the body that it has announced.
      if (status === 101 || coding !== undefined || Number(length) > 0) this.reusable = false;
      this.finish();
    } else if (coding !== undefined && length !== undefined)
      throw malformed("It has both Content-Length and Transfer-Encoding");
    else if (coding && /gzip|deflate|compress/i.test(coding))
      throw malformed("It has a Transfer-Encoding that was not asked for");
    else if (length === undefined) this.state = /(^|[\s,])chunked$/i.test(coding ?? "") ? "chunk size" : "until closed";
    else {
      this.left = Number(length);
      this.state = "sized";
      this.reserve(this.left);
      if (!this.left) this.finish();
    }
  }

  private takeBody(bytes: Buffer, from: number, end: number): number {
    const open = this.state === "until closed";
    const taken = open ? end - from : Math.min(end - from, this.left);
    this.reserve(this.size + taken);
    this.size += bytes.copy(this.body, this.size, from, from + taken);
    if (!open) this.left -= taken;
    if (!this.left && this.state === "sized") this.finish();
    else if (!this.left && this.state === "chunk") this.state = "chunk end";
    return from + taken;
  }

  private reserve(size: number): void {
    if (size > this.limit) throw responseTooLarge(this.limit);
    if (size <= this.body.length) return;
    const larger = Buffer.allocUnsafe(Math.max(size, Math.min(2 * this.body.length, this.limit)));
    if (this.size) this.body.copy(larger, 0, 0, this.size);
    this.body = larger;
  }

  private finish(): void {
    const { status, reason, headers, body, size } = this;
    this.arrival = { status, reason, headers, bytes: size === body.length ? body : body.subarray(0, size) };
  }
}

/** `trim` would also take the byte 0xa0, which may be the end of a letter in UTF-8. */
function withoutPadding(value: string): string {
  let start = 0;
  let end = value.length;
  while (start < end && value.charCodeAt(start) <= 32) start++;
  while (start < end && value.charCodeAt(end - 1) <= 32) end--;
  return value.slice(start, end);
}
