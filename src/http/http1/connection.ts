import type { OnReadOpts, Socket } from "node:net";
import { codeOf } from "../../base/problems/failure.js";
import type { Origin } from "../address.js";
import { headerValue } from "../headers.js";
import type { SentRequest } from "../request.js";
import type { RawResponse } from "../transport.js";
import { writeRequest } from "./request-writer.js";
import type { ResponseReader } from "./response-reader.js";

/** Opens a socket, and calls `ready` once a request may be written to it. */
export type Dial = (origin: Origin, onread: OnReadOpts, ready: () => void) => Socket;

export interface Exchange {
  request: SentRequest;
  reader: ResponseReader;
  /** Set while a body is being written. */
  writing?: Promise<void>;
  /** Called once: with the response, or with the error. */
  end(arrival: RawResponse | undefined, error?: unknown): void;
}

type Written = (error?: Error | null) => void;

/** A close that follows a response comes within this many milliseconds. */
const SETTLED = 20;
/** Every socket reads into this, and each reader copies out what it keeps. */
const incoming = Buffer.allocUnsafeSlow(64 * 1024);

export function isHangUp(error: unknown): boolean {
  return /^(ECONNRESET|EPIPE)$/.test(codeOf(error) ?? "");
}

/** One socket, which carries one exchange at a time. */
export class Http1Connection {
  readonly socket: Socket;
  idleSince = 0;
  private exchange: Exchange | undefined;
  private ready = false;
  private hungUp = false;

  constructor(origin: Origin, dial: Dial) {
    const callback = (size: number): boolean => {
      this.read(size);
      return true;
    };
    this.socket = dial(origin, { buffer: incoming, callback }, () => {
      this.ready = true;
      this.write();
    });
    this.readOnAfterHangUp();
    this.socket.on("error", (error) => this.fail(error));
    this.socket.on("end", () => {
      if (!this.exchange?.reader.arrival) this.exchange?.reader.close();
      this.fail(Object.assign(new Error("The connection was closed"), { code: "ECONNRESET" }));
    });
  }

  start(exchange: Exchange): void {
    this.exchange = exchange;
    if (this.ready) this.write();
  }

  /** Whether the server leaves this idle connection open. Some close after each response without saying so. */
  staysOpen(): Promise<boolean> {
    const { socket } = this;
    return new Promise((resolve) => {
      const look = (): void => {
        clearTimeout(timer);
        socket.off("close", look);
        resolve(!socket.destroyed);
      };
      // Sockets are read between a timer and an immediate, so a close that came while we were busy is seen.
      const timer = setTimeout(() => setImmediate(look), Math.max(0, this.idleSince + SETTLED - performance.now()));
      socket.on("close", look);
    });
  }

  /** Closes the socket. A response that is whole already still counts. */
  fail(error: unknown): void {
    const { exchange } = this;
    this.exchange = undefined;
    this.socket.destroy();
    exchange?.end(isHangUp(error) ? exchange.reader.arrival : undefined, error);
  }

  /**
   * A server may refuse an upload and hang up. A failed write would destroy the socket with that answer unread,
   * so it is left to the reading side to meet the end.
   */
  private readOnAfterHangUp(): void {
    const { socket } = this;
    const { _write: write, _writev: writeMany } = socket;
    const lenient =
      (done: Written): Written =>
      (error) => {
        if (!error || !isHangUp(error)) return done(error);
        this.hungUp = true;
        done();
      };
    socket._write = (bytes, encoding, done) => write.call(socket, bytes, encoding, lenient(done));
    socket._writev = writeMany && ((pieces, done) => writeMany.call(socket, pieces, lenient(done)));
  }

  private write(): void {
    const { exchange } = this;
    if (!exchange) return;
    try {
      exchange.writing = writeRequest(this.socket, exchange.request)?.then(
        () => {
          exchange.writing = undefined;
        },
        (error) => this.fail(error),
      );
    } catch (error) {
      this.fail(error);
    }
  }

  private read(size: number): void {
    const { exchange } = this;
    // Bytes that nobody asked for would be taken for the next response.
    if (!exchange || exchange.reader.arrival) {
      this.fail(Object.assign(new Error("The server sent more than its response"), { code: "ECONNRESET" }));
      return;
    }
    try {
      exchange.reader.push(incoming, size);
    } catch (error) {
      this.fail(error);
      return;
    }
    if (exchange.reader.arrival) this.answered(exchange, exchange.reader.arrival);
  }

  /** A server may answer before it has read the whole request. If it accepts and stays, it wants the rest. */
  private answered(exchange: Exchange, { status }: RawResponse): void {
    const { socket } = this;
    const sent = !exchange.writing && socket.writableLength === 0;
    if (sent || status >= 300 || !exchange.reader.reusable) this.finish(exchange, sent);
    else {
      const flushed = (): void => {
        if (this.exchange === exchange) this.finish(exchange, false);
      };
      void Promise.resolve(exchange.writing).then(() => socket.write("", flushed));
    }
  }

  private finish({ request, reader, end }: Exchange, keep: boolean): void {
    this.exchange = undefined;
    if (!keep || this.hungUp || !reader.reusable || /close/i.test(headerValue(request.headers, "connection") ?? ""))
      this.socket.destroy();
    this.idleSince = performance.now();
    end(reader.arrival);
  }
}
