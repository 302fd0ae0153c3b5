import type { OnReadOpts, Socket } from "node:net";
import { codeOf } from "../../problems/failure.js";
import type { Stop } from "../../support/stop.js";
import type { Origin } from "../address.js";
import { headerValue } from "../headers.js";
import type { SentRequest } from "../request.js";
import type { Arrival, Transport } from "../transport.js";
import { writeRequest } from "./request-writer.js";
import { ResponseReader } from "./response-reader.js";

/** Opens a socket, and calls `ready` once a request may be written to it. */
export type Dial = (origin: Origin, onread: OnReadOpts, ready: () => void) => Socket;

/** Many servers drop a connection that has been idle for 5 s. Ours ends sooner, so that no POST meets that drop. */
const LONGEST_IDLE = 4000;
const REPEATABLE = /^(GET|HEAD|OPTIONS|PUT|DELETE)$/;
/** Every socket reads into this, and each reader copies out what it keeps. */
const incoming = Buffer.allocUnsafeSlow(64 * 1024);

interface Exchange {
  request: SentRequest;
  reader: ResponseReader;
  writing: boolean;
  /** Called once: with the response, or with the error. */
  end(arrival: Arrival | undefined, error?: unknown): void;
}

/** One socket, which carries one exchange at a time. */
class Line {
  readonly socket: Socket;
  idleSince = 0;
  private exchange: Exchange | undefined;
  private ready = false;

  constructor(origin: Origin, dial: Dial) {
    const callback = (size: number): boolean => {
      this.read(size);
      return true;
    };
    this.socket = dial(origin, { buffer: incoming, callback }, () => {
      this.ready = true;
      this.write();
    });
    this.socket.on("error", (error) => this.fail(error));
    this.socket.on("end", () => {
      this.exchange?.reader.close();
      if (this.exchange?.reader.arrival) this.finish(this.exchange);
      else this.fail(Object.assign(new Error("The connection was closed"), { code: "ECONNRESET" }));
    });
  }

  start(exchange: Exchange): void {
    this.exchange = exchange;
    if (this.ready) this.write();
  }

  fail(error: unknown): void {
    const { exchange } = this;
    this.exchange = undefined;
    this.socket.destroy();
    exchange?.end(undefined, error);
  }

  private write(): void {
    const { exchange } = this;
    if (!exchange) return;
    try {
      const writing = writeRequest(this.socket, exchange.request);
      exchange.writing = writing !== undefined;
      const written = (): void => {
        exchange.writing = false;
      };
      writing?.then(written, (error) => this.fail(error));
    } catch (error) {
      this.fail(error);
    }
  }

  private read(size: number): void {
    const { exchange } = this;
    try {
      exchange?.reader.push(incoming, size);
    } catch (error) {
      this.fail(error);
      return;
    }
    // Bytes that nobody asked for would be taken for the next response.
    if (!exchange) this.socket.destroy();
    else if (exchange.reader.arrival) this.finish(exchange);
  }

  private finish({ request, reader, writing, end }: Exchange): void {
    this.exchange = undefined;
    // A server may answer before it has read the whole request, as with 413.
    const unfinished = writing || this.socket.writableLength > 0;
    if (!reader.reusable || unfinished || /close/i.test(headerValue(request.headers, "connection") ?? ""))
      this.socket.destroy();
    this.idleSince = performance.now();
    end(reader.arrival);
  }
}

/** HTTP/1.1 over sockets that are kept open for the next request to the same origin. */
export class ConnectionPool implements Transport {
  private readonly idle = new Map<string, Line[]>();
  private readonly lines = new Set<Line>();

  constructor(private readonly dial: Dial) {}

  open(request: SentRequest, stop: Stop, limit: number): Promise<Arrival> {
    return this.send(request, stop, limit, this.idleLine(request.address.origin));
  }

  close(): void {
    for (const line of this.lines) line.fail(new Error("The run has ended"));
  }

  private send(request: SentRequest, stop: Stop, limit: number, reused?: Line): Promise<Arrival> {
    const { origin } = request.address;
    const line = reused ?? this.newLine(origin);
    const reader = new ResponseReader(request.method, limit);
    return new Promise((resolve, reject) => {
      let forget: (() => void) | undefined;
      const end: Exchange["end"] = (arrival, error) => {
        forget?.();
        if (arrival) {
          if (!line.socket.destroyed) this.idle.get(origin.text)?.push(line);
          return resolve(arrival);
        }
        // A server may close an idle connection just as it is used again (RFC 9112, 9.3.1).
        const stale = reused && !reader.started && /^(ECONNRESET|EPIPE)$/.test(codeOf(error) ?? "");
        return stale && REPEATABLE.test(request.method) ? resolve(this.send(request, stop, limit)) : reject(error);
      };
      line.start({ request, reader, writing: false, end });
      forget = stop.listen((reason) => line.fail(reason));
    });
  }

  private idleLine(origin: Origin): Line | undefined {
    const lines = this.idle.get(origin.text);
    for (let line = lines?.pop(); line; line = lines?.pop()) {
      if (!line.socket.destroyed && performance.now() - line.idleSince < LONGEST_IDLE) return line;
      line.socket.destroy();
    }
    return undefined;
  }

  private newLine(origin: Origin): Line {
    const line = new Line(origin, this.dial);
    if (!this.idle.has(origin.text)) this.idle.set(origin.text, []);
    this.lines.add(line);
    line.socket.on("close", () => this.lines.delete(line));
    return line;
  }
}
