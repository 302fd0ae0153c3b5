import { Agent, request as httpRequest, type IncomingMessage } from "node:http";
import { pipeline, Readable } from "node:stream";
import { codeOf } from "../problems/failure.js";
import type { ProjectFiles } from "../project/files.js";
import type { Stop } from "../support/stop.js";
import type { Connection } from "./client.js";
import type { SentRequest } from "./request.js";
import {
  type Arrival,
  contentOf,
  flatHeaders,
  MAX_HEADER_SIZE,
  pairs,
  reasonFor,
  type Transport,
} from "./transport.js";

const REPEATABLE = /^(GET|HEAD|OPTIONS|PUT|DELETE)$/;
/** Many servers drop a connection that has been idle for 5 s. Ours ends sooner, so that no POST meets that drop. */
const KEEP_ALIVE = { keepAlive: true, timeout: 4000 };

/**
 * Plain HTTP/1.1 goes through Node's own client. undici, which proxies and HTTP/2 need, compiles its parser
 * when it starts, and that alone would nearly double a short run.
 */
export async function createTransport(
  connection: Connection,
  secure: boolean,
  files: ProjectFiles,
): Promise<Transport> {
  const plain = (): Transport => nodeTransport(httpRequest, new Agent(KEEP_ALIVE));
  if (connection.proxy || connection.http2) {
    const transport = (await import("./undici-transport.js")).undiciTransport(connection, secure, files);
    if (secure || connection.proxy) return transport;
    return (await import("./cleartext-http2.js")).http2WhereSpoken(transport, plain());
  }
  if (!secure) return plain();
  const [https, { tlsOptions }] = await Promise.all([import("node:https"), import("./tls.js")]);
  return nodeTransport(https.request, new https.Agent({ ...KEEP_ALIVE, ...tlsOptions(connection, files) }));
}

function nodeTransport(send: typeof httpRequest, agent: Agent): Transport {
  const open = (request: SentRequest, stop: Stop, mayResend = true): Promise<Arrival> =>
    new Promise((resolve, reject) => {
      const { method, address, body } = request;
      const { hostname: host, port } = address.origin;
      // Node takes a flat list as it is, with its order and repeats, though its types only know an object.
      const headers = flatHeaders(request.headers) as unknown as Record<string, string>;
      const options = { agent, method, host, port, path: address.target, headers, maxHeaderSize: MAX_HEADER_SIZE };
      let answered = false;
      const arrive = (incoming: IncomingMessage, stream: Readable = incoming): void => {
        answered = true;
        const status = incoming.statusCode ?? 0;
        const reason = incoming.statusMessage || reasonFor(status);
        resolve({ status, reason, headers: pairs(incoming.rawHeaders), stream });
      };
      const outgoing = send(options, arrive);
      // 101 is a response too. What follows it is another protocol, and no body.
      outgoing.on("upgrade", (incoming, socket) => {
        socket.destroy();
        arrive(incoming, Readable.from([]));
      });
      stop.listen((reason) => outgoing.destroy(reason));
      outgoing.on("error", (error) => {
        // A server may close an idle connection just as it is used again (RFC 9112, 9.3.1).
        const stale = !answered && outgoing.reusedSocket && codeOf(error) === "ECONNRESET";
        if (stale && mayResend && REPEATABLE.test(method)) resolve(open(request, stop, false));
        else reject(error);
      });
      const content = contentOf(body);
      if (content instanceof Readable) pipeline(content, outgoing, (error) => error && reject(error));
      else outgoing.end(content);
    });
  return { open, close: () => agent.destroy() };
}
