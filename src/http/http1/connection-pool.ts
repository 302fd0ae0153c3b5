import { onAbort } from "../../base/abort.js";
import type { Origin } from "../address.js";
import { headerValue } from "../headers.js";
import type { SentRequest } from "../request.js";
import type { RawResponse, Transport } from "../transport.js";
import { type Dial, type Exchange, Http1Connection, isHangUp } from "./connection.js";
import { ResponseReader } from "./response-reader.js";

const REPEATABLE = /^(GET|HEAD|OPTIONS|PUT|DELETE)$/;
/**
 * In milliseconds. Servers drop idle connections, some after a second. A request that cannot be sent twice must not
 * meet that drop.
 */
const MAX_IDLE = { repeatable: 4000, once: 500 };

interface Server {
  /** The one that has waited longest is first. */
  idle: Http1Connection[];
  /** It has said or shown that it leaves a connection open after a response. */
  keepsOpen: boolean;
}

/** HTTP/1.1 over sockets that are kept open for the next request to the same origin. */
export class ConnectionPool implements Transport {
  private readonly servers = new Map<string, Server>();
  private readonly lines = new Set<Http1Connection>();
  private ended: Error | undefined;

  constructor(private readonly dial: Dial) {}

  open(request: SentRequest, signal: AbortSignal, limit: number): Promise<RawResponse> {
    const { text } = request.address.origin;
    let server = this.servers.get(text);
    if (!server) {
      server = { idle: [], keepsOpen: false };
      this.servers.set(text, server);
    }
    const repeatable = REPEATABLE.test(request.method);
    const line = idleLine(server.idle, repeatable);
    if (!line || repeatable || server.keepsOpen) return this.send(request, signal, limit, server, line);
    // A second connection would spare the wait, but some servers serve only one at a time.
    return line.staysOpen().then((open) => {
      if (signal.reason || this.ended) throw signal.reason ?? this.ended;
      return this.send(request, signal, limit, server, open ? line : undefined);
    });
  }

  close(): void {
    this.ended = new Error("The run has ended");
    for (const line of this.lines) line.fail(this.ended);
  }

  private send(
    request: SentRequest,
    signal: AbortSignal,
    limit: number,
    server: Server,
    reused?: Http1Connection,
  ): Promise<RawResponse> {
    const line = reused ?? this.newLine(request.address.origin);
    const reader = new ResponseReader(request.method, limit);
    return new Promise((resolve, reject) => {
      let forget: (() => void) | undefined;
      const end: Exchange["end"] = (arrival, error) => {
        forget?.();
        if (arrival) {
          server.keepsOpen ||=
            reused !== undefined || /keep-alive/i.test(headerValue(arrival.headers, "connection") ?? "");
          if (!line.socket.destroyed) server.idle.push(line);
          return resolve(arrival);
        }
        // A server may close an idle connection just as it is used again (RFC 9112, 9.3.1).
        const again = reused && !reader.started && isHangUp(error) && REPEATABLE.test(request.method);
        return again ? resolve(this.send(request, signal, limit, server)) : reject(error);
      };
      line.start({ request, reader, writing: undefined, end });
      forget = onAbort(signal, (reason) => line.fail(reason));
    });
  }

  private newLine(origin: Origin): Http1Connection {
    const line = new Http1Connection(origin, this.dial);
    this.lines.add(line);
    line.socket.on("close", () => this.lines.delete(line));
    return line;
  }
}

function idleLine(idle: Http1Connection[], repeatable: boolean): Http1Connection | undefined {
  const oldest = performance.now() - (repeatable ? MAX_IDLE.repeatable : MAX_IDLE.once);
  while (idle[0] && idle[0].idleSince < oldest) idle.shift()?.socket.destroy();
  let line = idle.pop();
  while (line?.socket.destroyed) line = idle.pop();
  return line;
}
