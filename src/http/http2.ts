import {
  type ClientHttp2Session,
  connect,
  constants,
  type IncomingHttpStatusHeader,
  type OutgoingHttpHeaders,
} from "node:http2";
import type { Socket } from "node:net";
import { Readable } from "node:stream";
import { TLSSocket } from "node:tls";
import { onAbort } from "../base/abort.js";
import { Failure } from "../base/problems/failure.js";
import type { Origin } from "./address.js";
import { readBody } from "./body.js";
import { encodeHeader, pairedHeaders } from "./headers.js";
import { connectionClosed } from "./network-errors.js";
import { isIdempotent, type SentRequest } from "./request.js";
import { openSocket, type SocketOptions, whenReady } from "./socket.js";
import { MAX_HEADER_SIZE, type Receiver, STREAM_CLOSED, type Transport } from "./transport.js";

/** How many bytes a server may send ahead. The default of 64 kB would slow a far one down. */
const WINDOW_SIZE = 1024 * 1024;

/** HTTP/2 to the servers that speak it, and `http1` to the others. */
export class Http2Transport implements Transport {
  /** For each origin, the connection that takes new requests. */
  private readonly current = new Map<string, Http2Connection | "http1">();
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly options: SocketOptions,
    private readonly http1: Transport,
  ) {}

  async send(request: SentRequest, receiver: Receiver, signal: AbortSignal): Promise<number> {
    const { origin } = request.address;
    const known = this.current.get(origin.text);
    if (known === "http1" || (request.body && /^(GET|HEAD)$/.test(request.method)))
      return this.http1.send(request, receiver, signal);
    if (known?.isOpen() && !known.abandoned && (await known.exchange(request, receiver, signal, true))) return 0;
    const connection = await this.connect(origin, signal);
    if (connection) {
      this.current.set(origin.text, connection);
      await connection.exchange(request, receiver, signal, false);
      return 0;
    }
    const extraBytes = await this.http1.send(request, receiver, signal);
    // Only now, since a server that is still starting has not said what it speaks.
    this.current.set(origin.text, "http1");
    return extraBytes;
  }

  close(): void {
    for (const socket of this.sockets) socket.destroy();
    this.http1.close();
  }

  private async connect(origin: Origin, signal: AbortSignal): Promise<Http2Connection | undefined> {
    const socket = await openSocket(origin, this.options, signal, ["h2", "http/1.1"]);
    if (socket instanceof TLSSocket && socket.alpnProtocol !== "h2") return void socket.destroy();
    this.sockets.add(socket.on("close", () => this.sockets.delete(socket)));
    const connection = new Http2Connection(origin, socket);
    if (origin.secure) return connection;
    // With no TLS to agree on a version, the server's answer to our greeting shows it.
    return whenReady(socket, signal, (ready) => connection.session.once("remoteSettings", ready)).then(
      () => connection,
      () => void signal.throwIfAborted(),
    );
  }
}

class Http2Connection {
  readonly session: ClientHttp2Session;
  /** The last stream that the server handles, once it has said that it is going away. */
  private lastStream = Number.POSITIVE_INFINITY;
  /** A request on it was given up, so it may be dead without a sign. */
  abandoned = false;

  constructor(
    origin: Origin,
    private readonly socket: Socket,
  ) {
    this.session = connect(origin.text, {
      createConnection: () => socket,
      settings: { enablePush: false, initialWindowSize: WINDOW_SIZE, maxHeaderListSize: MAX_HEADER_SIZE },
      maxHeaderListPairs: MAX_HEADER_SIZE / 32,
      maxSessionMemory: 1024,
    });
    this.session.on("connect", () => this.session.destroyed || this.session.setLocalWindowSize(WINDOW_SIZE));
    // Each stream is told of an error too.
    this.session.on("error", () => {}).on("close", () => socket.destroy());
    this.session.on("goaway", (_code, lastStream) => {
      this.lastStream = lastStream;
    });
  }

  isOpen(): boolean {
    return !this.session.closed && !this.session.destroyed && !this.socket.destroyed;
  }

  /** With `mayRetry`, it gives false for a request that can safely go again on a new connection (RFC 9113, 8.7). */
  async exchange(request: SentRequest, receiver: Receiver, signal: AbortSignal, mayRetry: boolean): Promise<boolean> {
    if (!this.isOpen()) throw this.socket.errored ?? connectionClosed();
    const { body, method } = request;
    const cancel = new AbortController();
    const stream = this.session.request(requestHeaders(request), { endStream: !body, signal: cancel.signal });
    const forget = onAbort(signal, (reason) => cancel.abort(reason));
    let status = 0;
    try {
      await new Promise<void>((resolve, reject) => {
        onAbort(cancel.signal, reject);
        const receive = (call: () => void): void => {
          try {
            call();
          } catch (error) {
            cancel.abort(error);
          }
        };
        stream.on("response", (named: IncomingHttpStatusHeader, _flags: number, raw: string[]) => {
          status = named[":status"] ?? 0;
          const headers = pairedHeaders(raw).filter(([name]) => name[0] !== ":");
          receive(() => receiver.onHead({ status, reason: "", headers }));
        });
        stream.on("data", (bytes: Buffer) => receive(() => receiver.onData(bytes)));
        // Node ends a stream that is cut just as it ends a whole one, but closes it first. On a flowing stream,
        // "readable" marks the very moment of the end. Unlike `on`, `prependListener` leaves it flowing.
        let whole = false;
        stream.prependListener("readable", () => {
          whole ||= !stream.closed;
        });
        const settle = (): void => (whole && status && !stream.readableLength ? resolve() : reject(connectionClosed()));
        stream.on("error", reject).on("close", settle);
        // As over HTTP/1.1, a server that accepts an upload early gets the rest, unless it says that it wants no more.
        stream.on("end", () => (status >= 300 || stream.aborted) && settle()).on("aborted", () => whole && settle());
        if (body) {
          const source = Readable.from(readBody(body)).on("error", (error) => cancel.abort(error));
          source.pipe(stream.on("close", () => source.destroy()));
        }
      });
      return true;
    } catch (error) {
      if (cancel.signal.aborted) throw cancel.signal.reason;
      const refused = stream.rstCode === constants.NGHTTP2_REFUSED_STREAM || (stream.id ?? 0) > this.lastStream;
      if (mayRetry && !status && (refused || (isIdempotent(method) && !this.isOpen()))) return false;
      throw this.socket.errored ?? error;
    } finally {
      forget();
      this.abandoned ||= signal.aborted && signal.reason !== STREAM_CLOSED;
      if (!stream.destroyed) cancel.abort();
    }
  }
}

function requestHeaders({ method, address, headers }: SentRequest): OutgoingHttpHeaders {
  const values = new Map<string, string[]>();
  for (const [name, value] of headers) {
    const key = name.toLowerCase().replace(/^host$/, ":authority");
    // HTTP/2 has its own ways to frame a body and to keep a connection.
    if (key === "transfer-encoding" || key === "connection") continue;
    if (/^(upgrade|keep-alive|proxy-connection|http2-settings)$/.test(key) || (key === "te" && value !== "trailers"))
      throw new Failure(`The header ${name} cannot be sent over HTTP/2`, { hint: "Remove it, or set http2 = false." });
    values.set(key, [...(values.get(key) ?? []), encodeHeader(value)]);
  }
  return { ":method": method, ":path": address.target, ...Object.fromEntries(values) };
}
