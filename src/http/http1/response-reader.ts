import { quote } from "../../base/words.js";
import { type Header, headerValues } from "../headers.js";
import { malformed, networkError } from "../network-errors.js";
import { MAX_HEADER_SIZE, type Receiver } from "../transport.js";

const STATUS_LINE = /^HTTP\/(1\.[01]|2|2\.0) +([1-9]\d\d)(?!\d) *(.*)$/is;
const CHUNK_SIZE = /^[\da-f]+(?=[ \t;]|$)/i;
/** How many bytes are turned into text at once: most heads whole, but little of a chunk that follows its size. */
const WINDOW = { head: 1024, chunks: 32 };

type State = "status" | "headers" | "sized" | "chunk size" | "chunk" | "chunk end" | "trailers" | "until closed";

/**
 * Reads one HTTP/1.1 response (RFC 9112) from bytes as they come. It accepts the odd answers that curl accepts, except
 * where it would have to guess at the body's end: no check may see part of a body.
 */
export class ResponseReader {
  /** The response is whole. */
  done = false;
  /** The connection can carry another request. */
  reusable = true;
  /** Whether any byte has come. */
  started = false;
  status = 0;
  headers: Header[] = [];
  /** The bytes that came with the body, but past its Content-Length. */
  extraBytes = 0;
  private state: State = "status";
  private reason = "";
  private line = "";
  /** The bytes of the head, or of the present chunk's line or the trailers. */
  private overhead = 0;
  /** Bytes still to come of the body or the chunk. */
  private left = 0;

  constructor(
    private readonly method: string,
    private readonly receiver: Receiver,
  ) {}

  push(bytes: Buffer): void {
    this.started = true;
    let at = 0;
    while (at < bytes.length && !this.done) at = this.left ? this.readBody(bytes, at) : this.readLines(bytes, at);
    if (at < bytes.length) this.reusable = false;
    if (this.state === "sized") this.extraBytes += bytes.length - at;
  }

  /** The connection has ended. That ends only a body that has no other end. */
  close(): void {
    this.done ||= this.state === "until closed";
  }

  private readLines(bytes: Buffer, from: number): number {
    const inHead = this.state === "status" || this.state === "headers";
    const text = bytes.toString("latin1", from, from + (inHead ? WINDOW.head : WINDOW.chunks));
    let at = 0;
    while (at < text.length && !this.left && !this.done) {
      const next = text.indexOf("\n", at) + 1 || text.length;
      this.overhead += next - at;
      if (this.overhead > MAX_HEADER_SIZE) throw networkError("ERR_HEADERS_TOO_LARGE", "The headers are too large");
      const line = this.line + text.slice(at, next);
      const whole = text[next - 1] === "\n";
      this.line = whole ? "" : line;
      // Another protocol may never send a line's end.
      if (this.state === "status" && !"HTTP/".startsWith(line.slice(0, 5).trim().toUpperCase()))
        throw malformed("There is no status line");
      if (whole) this.takeLine(line.slice(0, line[line.length - 2] === "\r" ? -2 : -1));
      at = next;
    }
    return from + at;
  }

  private takeLine(line: string): void {
    if (this.state === "headers") {
      if (line) this.takeHeader(line);
      else this.startBody();
    } else if (this.state === "status") {
      if (!line) return;
      const { 1: version, 2: status, 3: reason = "" } = STATUS_LINE.exec(line) ?? [];
      if (!status) throw malformed(`The status line ${quote(line)} is malformed`);
      this.status = Number(status);
      this.reason = reason;
      this.headers = [];
      this.reusable = version === "1.1";
      this.state = "headers";
    } else if (this.state === "trailers") {
      if (line && !/^[ \t]|:/.test(line)) throw malformed("A line after the last chunk is no header");
      this.done = !line;
    } else if (this.state === "chunk end") {
      if (line) throw malformed("A chunk is longer than it says");
      this.state = "chunk size";
    } else {
      const size = CHUNK_SIZE.exec(line)?.[0];
      if (!size) throw malformed("A chunk's size is malformed");
      this.left = Number.parseInt(size, 16);
      this.overhead = 0;
      this.state = this.left ? "chunk" : "trailers";
    }
  }

  private takeHeader(line: string): void {
    // Old servers go on with a header's value on an indented line (RFC 9112, 5.2).
    const indented = line[0] === " " || line[0] === "\t";
    const folded = indented ? this.headers.pop() : undefined;
    const colon = line.indexOf(":");
    const fault = line.includes("\0")
      ? "holds a zero byte"
      : folded
        ? ""
        : indented
          ? "is indented"
          : colon < 0
            ? "has no colon"
            : "";
    // The value is left out, as it may be a secret.
    if (fault) throw malformed(`The header ${quote(folded?.[0] ?? /[^\s:=]{1,60}/.exec(line)?.[0] ?? "")} ${fault}`);
    if (folded) this.headers.push([folded[0], [folded[1], withoutPadding(line)].filter(Boolean).join(" ")]);
    else this.headers.push([withoutPadding(line.slice(0, colon)), withoutPadding(line.slice(colon + 1))]);
  }

  private startBody(): void {
    const { status, reason, headers, method } = this;
    if (status < 200 && status !== 101) {
      this.state = "status";
      return;
    }
    const lengths = commaParts(headerValues(headers, "content-length"));
    const chunked = headerValues(headers, "transfer-encoding").some((value) => /\bchunked\b/i.test(value));
    if (headerValues(headers, "connection").some((value) => /\bclose\b/i.test(value))) this.reusable = false;
    if (method === "HEAD" || method === "CONNECT" || status === 101 || status === 204 || status === 304) {
      // What follows a 101 is another protocol, and a faulty server may yet send the body that it has announced.
      if (status === 101 || chunked || lengths.some((length) => Number(length) !== 0)) this.reusable = false;
      this.done = true;
    } else if (chunked) {
      // Chunks overrule a length, but such a server is not trusted with another request (RFC 9112, 6.3).
      if (lengths.length) this.reusable = false;
      this.state = "chunk size";
    } else if (lengths.length) {
      this.left = Number(lengths[0]);
      if (lengths.some((length) => !/^\+?\d+$/.test(length.trim()) || Number(length) !== this.left))
        throw malformed(`The header "Content-Length" is ${quote(lengths.join())}, which is not one number`);
      this.state = "sized";
      this.done = !this.left;
    } else {
      this.left = Number.POSITIVE_INFINITY;
      this.state = "until closed";
      this.reusable = false;
    }
    this.receiver.onHead({ status, reason, headers }, this.state === "sized" ? this.left : undefined);
  }

  private readBody(bytes: Buffer, from: number): number {
    const piece = bytes.subarray(from, from + this.left);
    this.receiver.onData(piece);
    this.left -= piece.length;
    if (!this.left && this.state === "chunk") this.state = "chunk end";
    else if (!this.left) this.done = true;
    return from + piece.length;
  }
}

function commaParts(values: string[]): string[] {
  return values.some((value) => value.includes(",")) ? values.join().split(",") : values;
}

function isPadding(code: number): boolean {
  return code === 0x20 || code === 0x09 || code === 0x0d;
}

/** `trim` would also take the byte 0xa0, which may be the end of a letter in UTF-8. */
function withoutPadding(value: string): string {
  let start = 0;
  let end = value.length;
  while (start < end && isPadding(value.charCodeAt(start))) start++;
  while (start < end && isPadding(value.charCodeAt(end - 1))) end--;
  return value.slice(start, end);
}
