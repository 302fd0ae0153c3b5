import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { sharedController, sleep } from "../../base/abort.js";
import { now } from "../../base/clock.js";
import { codeOf, messageOf } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { grouped, showSize } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import { bodyOf } from "../../http/body.js";
import { decompress } from "../../http/decompress.js";
import { decodeHeader, encodeHeader, type Header, overlay, pairedHeaders } from "../../http/headers.js";
import { Changes } from "../../http/messages/changes.js";
import type { SentRequest } from "../../http/request.js";
import { Response } from "../../http/response.js";
import { MAX_HEADER_SIZE } from "../../http/transport.js";
import { type Answer, answerFor, type Reply, textReply } from "./answers.js";

/** What came to a mock: a request, or what should have been one. */
export type Arrival = {
  /** Its `now()`. */
  at: number;
  /** The scenario whose answer it got. No other can receive it. */
  owner?: object;
} & ({ request: Response; fault?: undefined } | { request?: undefined; fault: string });

/** The reply for a request that no step has given a body for. `status` is the step's, if there is one. */
export type DefaultReply = (request: SentRequest, status?: number) => Reply;

const EMPTY: DefaultReply = (_, status = 200) => textReply(status, "");

/** A server that answers as it is told, and keeps the requests that come. */
export class Mock {
  /** Its address, as the API under test is to be given it. */
  url = "";
  readonly changes = new Changes();
  /** Those that no step has received, oldest first. */
  readonly arrivals = new Set<Arrival>();
  /** When the last request came that had to be forgotten unread, and the limit that it met. */
  lost: { at: number; limit: string } | undefined;
  /** The scenario whose answers it gives. */
  told: { owner: object; answers: Answer[] } | undefined;
  private size = 0;
  private readonly closing = sharedController();
  private readonly server = createServer({ maxHeaderSize: MAX_HEADER_SIZE, requireHostHeader: false });

  constructor(
    private readonly maxSize: number,
    private readonly defaultReply: DefaultReply = EMPTY,
  ) {
    this.server.on("request", (incoming, outgoing) => {
      this.serve(incoming, outgoing).catch(() => outgoing.destroy());
    });
    this.server.on("clientError", (error, socket) => {
      // A request that is cut short is noted where its body is read.
      const code = codeOf(error) ?? "";
      if (code === "HPE_HEADER_OVERFLOW")
        this.keep({ at: now(), fault: `its headers are larger than the limit of ${showSize(MAX_HEADER_SIZE)}` });
      else if (code.startsWith("HPE_") && code !== "HPE_INVALID_EOF_STATE")
        this.keep({ at: now(), fault: "it was not plain HTTP. A mock does not speak HTTPS or HTTP/2" });
      (socket as Socket).destroy();
    });
  }

  async listen(port = 0, host = "127.0.0.1"): Promise<void> {
    await once(this.server.listen(port, host), "listening");
    const { address, port: taken } = this.server.address() as AddressInfo;
    const reachable = address === "0.0.0.0" || address === "::" ? "127.0.0.1" : address;
    this.url = `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${taken}`;
  }

  async close(): Promise<void> {
    this.closing.abort();
    const closed = once(this.server.close(), "close");
    this.server.closeAllConnections();
    await closed;
  }

  remove(arrival: Arrival): void {
    if (this.arrivals.delete(arrival)) this.size -= sizeOf(arrival);
  }

  private async serve(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const { method = "", url: target = "/" } = incoming;
    const headers = pairedHeaders(incoming.rawHeaders).map(([name, value]): Header => [name, decodeHeader(value)]);
    // Each request gets a connection of its own. A client may send again, unasked, when one that it reuses is dropped.
    outgoing.setHeader("Connection", "close");
    const bytes = await this.read(incoming, headers);
    if (typeof bytes === "string") {
      this.keep({ at: now(), fault: `${method} ${target} ${bytes}` });
      return write(outgoing, textReply(400, `The request ${bytes}`));
    }
    const address = { origin: resolveAddress(this.url).origin, target: decodeHeader(target) };
    const request: SentRequest = { method, address, headers, body: bytes.length ? bodyOf(bytes) : undefined };
    const { told } = this;
    const answer = told && answerFor(told.answers, request);
    if (answer) answer.used++;
    const reply = this.replyTo(request, answer);
    this.keep({ at: now(), owner: answer && told.owner, request: received(request, bytes, reply) });
    if (answer?.delay) await sleep(answer.delay, this.closing.signal);
    if (reply) write(outgoing, reply);
    else outgoing.destroy();
  }

  /** The body, or what is wrong with it, as the end of a sentence. */
  private async read(incoming: IncomingMessage, headers: Header[]): Promise<Buffer | string> {
    const pieces: Buffer[] = [];
    let size = 0;
    try {
      for await (const piece of incoming.iterator({ destroyOnReturn: false })) {
        size += piece.length;
        if (size > this.maxSize) return `is larger than the limit of ${showSize(this.maxSize)} (max_response_size)`;
        pieces.push(piece);
      }
    } catch {
      return "was cut off in the middle of its body";
    }
    return decompress(Buffer.concat(pieces), headers, this.maxSize, false).catch(
      (error) => `cannot be read. ${messageOf(error).replace("The response", "It")}`,
    );
  }

  /** Undefined if the connection is to be dropped. */
  private replyTo(request: SentRequest, answer: Answer | undefined): Reply | undefined {
    if (!answer) return this.defaultReply(request);
    if (answer.status === undefined) return undefined;
    const { status, body } = answer;
    const reply = body === undefined ? this.defaultReply(request, status) : textReply(status, body);
    return { ...reply, headers: [...overlay(reply.headers, answer.headers)] };
  }

  /** It goes on answering when it is full, since a spec may never look at what a dependency gets. */
  private keep(arrival: Arrival): void {
    this.arrivals.add(arrival);
    this.size += sizeOf(arrival);
    for (const oldest of this.arrivals) {
      const tooMany = this.arrivals.size > limits.unreadRequests;
      if (!tooMany && (this.size <= this.maxSize || oldest === arrival)) break;
      const limit = tooMany
        ? `${grouped(limits.unreadRequests)} requests`
        : `${showSize(this.maxSize)} (max_response_size)`;
      this.lost = { at: oldest.at, limit };
      this.remove(oldest);
    }
    this.changes.notify();
  }
}

function sizeOf({ request }: Arrival): number {
  return request?.headers.reduce((sum, [name, value]) => sum + name.length + value.length, request.bytes.length) ?? 0;
}

function received(request: SentRequest, bytes: Buffer, reply: Reply | undefined): Response {
  const none = { status: 0, reason: "", time: 0, request: undefined, cookieLines: [] };
  const answer =
    reply &&
    new Response({ ...none, ...reply, reason: STATUS_CODES[reply.status] ?? "", bytes: Buffer.from(reply.body) });
  // So that the subject `cookie` reads the cookies that it carries.
  const cookieLines = request.headers.flatMap(([name, value]) => (/^cookie$/i.test(name) ? value.split(";") : []));
  return new Response({ ...none, kind: "request", request, headers: request.headers, bytes, cookieLines, answer });
}

function write(outgoing: ServerResponse, { status, headers, body }: Reply): void {
  outgoing.statusCode = status;
  for (const [name, value] of headers) outgoing.appendHeader(name, encodeHeader(value));
  outgoing.end(Buffer.from(body));
}
