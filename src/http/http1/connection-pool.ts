import type { Socket } from "node:net";
import { now } from "../../base/clock.js";
import type { Origin } from "../address.js";
import { headerValue } from "../headers.js";
import { isHangUp } from "../network-errors.js";
import { isIdempotent, type SentRequest } from "../request.js";
import type { Receiver, Transport } from "../transport.js";
import { Http1Connection } from "./connection.js";
import { ResponseReader } from "./response-reader.js";

/**
 * In milliseconds. Servers drop idle connections, some after a second. A request that cannot be sent twice must not
 * meet that drop.
 */
const MAX_IDLE = { idempotent: 4000, other: 500 };

interface Server {
  /** The one that has waited longest is first. */
  idle: Http1Connection[];
  /** It has said or shown that it leaves a connection open after a response. */
  keepsOpen: boolean;
}

/** HTTP/1.1 over sockets that are kept open for the next request to the same origin. */
export class ConnectionPool implements Transport {
  private readonly servers = new Map<string, Server>();

  constructor(private readonly openSocket: (origin: Origin, signal: AbortSignal) => Promise<Socket>) {}

  async send(request: SentRequest, receiver: Receiver, signal: AbortSignal): Promise<number> {
    const { origin } = request.address;
    const server = this.servers.get(origin.text) ?? { idle: [], keepsOpen: false };
    this.servers.set(origin.text, server);
    const idempotent = isIdempotent(request.method);
    let reused = takeIdle(server.idle, idempotent ? MAX_IDLE.idempotent : MAX_IDLE.other);
    // A second connection would spare the wait, but some servers serve only one at a time.
    if (reused && !idempotent && !server.keepsOpen && !(await reused.staysOpen())) reused = undefined;
    for (; ; reused = undefined) {
      const connection = reused ?? new Http1Connection(await this.openSocket(origin, signal));
      const reader = new ResponseReader(request.method, receiver);
      try {
        await connection.exchange(request, reader, signal);
      } catch (error) {
        // A server may close an idle connection just as it is used again (RFC 9112, 9.3.1).
        if (reused && idempotent && !reader.started && isHangUp(error)) continue;
        throw error;
      }
      server.keepsOpen ||= reused !== undefined || /keep-alive/i.test(headerValue(reader.headers, "connection") ?? "");
      if (!connection.socket.destroyed) server.idle.push(connection);
      return reader.extraBytes;
    }
  }

  close(): void {
    for (const { idle } of this.servers.values()) for (const { socket } of idle) socket.destroy();
  }
}

function takeIdle(idle: Http1Connection[], maxIdle: number): Http1Connection | undefined {
  while (idle[0] && idle[0].idleSince < now() - maxIdle) idle.shift()?.socket.destroy();
  while (idle.at(-1)?.socket.destroyed) idle.pop();
  return idle.pop();
}
