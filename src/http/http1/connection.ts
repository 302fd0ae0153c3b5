import type { Socket } from "node:net";
import { onAbort } from "../../base/abort.js";
import { now } from "../../base/clock.js";
import { headerValue } from "../headers.js";
import { connectionClosed, isHangUp } from "../network-errors.js";
import type { SentRequest } from "../request.js";
import { writeRequest } from "./request-writer.js";
import type { ResponseReader } from "./response-reader.js";

/** A close that follows a response comes within this many milliseconds. */
const CLOSE_DELAY = 20;

/** One socket, which carries one exchange at a time. */
export class Http1Connection {
  idleSince = 0;
  private current: { reader: ResponseReader; onProgress(): void; onError(error: unknown): void } | undefined;

  constructor(readonly socket: Socket) {
    socket.on("data", (bytes: Buffer) => {
      try {
        // Bytes that nobody asked for would be taken for the next response.
        if (!this.current || this.current.reader.done) throw connectionClosed();
        this.current.reader.push(bytes);
        this.current.onProgress();
      } catch (error) {
        this.fail(error);
      }
    });
    socket.on("error", (error) => this.fail(error));
    socket.on("close", () => this.fail(connectionClosed()));
    socket.on("end", () => {
      this.current?.reader.close();
      this.fail(connectionClosed());
    });
  }

  /** Resolves once `reader` has the whole response. The socket stays open only if it can carry another request. */
  async exchange(request: SentRequest, reader: ResponseReader, signal: AbortSignal): Promise<void> {
    const { socket } = this;
    let sent = false;
    let answeredEarly = false;
    let forget: (() => void) | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        // A server may answer before it has read the whole request. If it accepts and stays, it wants the rest.
        const onProgress = (): void => {
          answeredEarly ||= reader.done && !sent;
          if (reader.done && (sent || reader.status >= 300 || !reader.reusable)) resolve();
        };
        this.current = {
          reader,
          onProgress,
          onError: (error) => (reader.done && isHangUp(error) ? resolve() : reject(error)),
        };
        forget = onAbort(signal, this.fail);
        if (socket.destroyed) return this.fail(socket.errored ?? connectionClosed());
        const writing = writeRequest(socket, request);
        sent = !writing;
        writing?.then(() => {
          sent = true;
          onProgress();
        }, this.fail);
      });
    } catch (error) {
      socket.destroy();
      throw error;
    } finally {
      forget?.();
    }
    this.current = undefined;
    this.idleSince = now();
    if (answeredEarly || !reader.reusable || /close/i.test(headerValue(request.headers, "connection") ?? ""))
      socket.destroy();
  }

  /** Whether the server leaves this idle connection open. Some close after each response without saying so. */
  staysOpen(): Promise<boolean> {
    const { socket } = this;
    return new Promise((resolve) => {
      const check = (): void => {
        clearTimeout(timer);
        socket.off("close", check);
        resolve(!socket.destroyed);
      };
      // Sockets are read between a timer and an immediate, so a close that came while we were busy is seen.
      const timer = setTimeout(() => setImmediate(check), Math.max(0, this.idleSince + CLOSE_DELAY - now()));
      socket.on("close", check);
    });
  }

  private readonly fail = (error: unknown): void => {
    this.socket.destroy();
    this.current?.onError(error);
  };
}
