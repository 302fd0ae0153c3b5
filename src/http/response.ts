import { isUtf8 } from "node:buffer";
import { plainJson } from "../base/data/json.js";
import { parseJson } from "../base/data/parse-json.js";
import { Content } from "../base/paths/content.js";
import { Failure } from "../base/problems/failure.js";
import { fromWindows1252 } from "../project/decode.js";
import { type Header, headerValue, headerValues, mediaTypeOf } from "./headers.js";
import type { SentRequest } from "./request.js";

export type ResponseParts = Pick<
  Response,
  "status" | "reason" | "headers" | "bytes" | "time" | "request" | "cookieLines"
> &
  Partial<Pick<Response, "redirects" | "rawCookieLines" | "extraBytes" | "kind" | "answer">>;

export class Response {
  readonly status: number;
  readonly reason: string;
  readonly headers: readonly Header[];
  /** The body, decompressed. */
  readonly bytes: Buffer;
  /** Milliseconds for the whole exchange, redirects included. */
  readonly time: number;
  /** The last request, after any redirects. A simulated response has none. */
  readonly request: SentRequest | undefined;
  /** The Set-Cookie lines of this response and of the redirects before it. */
  readonly cookieLines: readonly string[];
  /** The same lines, with one character for each byte that came. */
  readonly rawCookieLines: readonly string[];
  /** How many bytes came with the body, but past its Content-Length. They are not part of `bytes`. */
  readonly extraBytes: number;
  /** The redirects that were followed on the way to it, first to last. */
  readonly redirects: readonly Response[];
  /**
   * Set if it is not a whole answer to `request`.
   * - `opening`: the head of a stream or a WebSocket.
   * - `message`: what came on the connection that `request` opened.
   * - `request`: `request` itself, as it came to a mock.
   */
  readonly kind: "opening" | "message" | "request" | undefined;
  /** What the mock answered to a received request, unless it dropped the connection. */
  readonly answer: Response | undefined;
  private parsed: Content | undefined;

  /** `content` is for a body that has been parsed already. */
  constructor(parts: ResponseParts, content?: Content) {
    this.parsed = content;
    this.status = parts.status;
    this.reason = parts.reason;
    this.headers = parts.headers;
    this.bytes = parts.bytes;
    this.time = parts.time;
    this.request = parts.request;
    this.cookieLines = parts.cookieLines;
    this.rawCookieLines = parts.rawCookieLines ?? parts.cookieLines;
    this.extraBytes = parts.extraBytes ?? 0;
    this.redirects = parts.redirects ?? [];
    this.kind = parts.kind;
    this.answer = parts.answer;
  }

  /** A body with no request behind it. It keeps the status and headers of an earlier response, if there is one. */
  static simulated(text: string, earlier?: Response): Response {
    const none = { status: 0, reason: "", headers: [], time: 0, cookieLines: [] };
    const response = new Response({
      ...(earlier ?? none),
      bytes: Buffer.from(text),
      request: undefined,
      kind: undefined,
    });
    response.parsed = new Content(text);
    return response;
  }

  /** The body, for checks and paths. An opening has none, so that no negative check holds on it. */
  get content(): Content {
    if (this.kind === "opening") {
      throw new Failure("The connection is open, but no message has been received, so there is no body to look at", {
        hint: 'Put "* Receive message" or "* Receive all messages" above this step.',
      });
    }
    if (!this.parsed) {
      const type = headerValue(this.headers, "content-type");
      this.parsed = new Content(decodeBody(this.bytes, type), mediaTypeOf(type));
    }
    return this.parsed;
  }

  /** The body, decoded by its charset. */
  get text(): string {
    return this.kind === "opening" ? "" : this.content.text;
  }

  /** The body as plain JavaScript values. Very long numbers are rounded; `content` keeps them exact. */
  json<T = unknown>(): T {
    return plainJson(parseJson(this.text, "The body")) as T;
  }

  /** A header, in any letter case. Repeats are joined with commas. */
  header(name: string): string | undefined {
    const values = headerValues(this.headers, name);
    return values.length ? values.join(", ") : undefined;
  }

  /** The cookies that the last request's responses set. */
  get cookies(): Map<string, string> {
    const pairs = this.cookieLines.map((line) => (line.split(";", 1)[0] ?? "").split(/=(.*)/s));
    return new Map(pairs.map(([name = "", value = ""]) => [name.trim(), value.trim()]));
  }
}

/** By a byte order mark, else the header's charset, else the document's own; else UTF-8, if that fits. */
export function decodeBody(bytes: Buffer, contentType: string | undefined, cut = false): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.toString("utf8", 3);
  const marked =
    bytes[0] === 0xff && bytes[1] === 0xfe
      ? "utf-16le"
      : bytes[0] === 0xfe && bytes[1] === 0xff
        ? "utf-16be"
        : undefined;
  const charset = (
    marked ??
    /charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? "")?.[1] ??
    declaredCharset(bytes)
  )?.toLowerCase();
  if (!charset || /^(utf-?8|(us-)?ascii)$/.test(charset)) {
    // A cut may fall inside a character.
    const fits = isUtf8(bytes) || (cut && [1, 2, 3].some((less) => isUtf8(bytes.subarray(0, -less))));
    return fits || charset?.startsWith("utf") ? bytes.toString() : fromWindows1252(bytes);
  }
  if (/^(iso-?8859-1|latin-?1|windows-1252|cp1252)$/.test(charset)) return fromWindows1252(bytes);
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return decodeBody(bytes, "charset=ascii", cut);
  }
}

function declaredCharset(bytes: Buffer): string | undefined {
  if (bytes[0] !== 0x3c && (bytes[0] ?? 0) > 0x20) return undefined;
  const start = bytes.toString("latin1", 0, 1024).trimStart();
  if (!start.startsWith("<")) return undefined;
  const found = /^<\?xml[^>]*encoding=["']([\w.-]+)|<meta[^>]*charset=["']?([\w.-]+)/i.exec(start);
  const charset = found?.[1] ?? found?.[2];
  // It was readable as single bytes, so it is not UTF-16, whatever it says.
  return /^utf-?16/i.test(charset ?? "") ? undefined : charset;
}
