import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import WebSocket from "ws";
import { onAbort } from "../../base/abort.js";
import { codeOf, Failure, messageOf } from "../../base/problems/failure.js";
import { commaList, quote } from "../../base/words.js";
import { encodeHeader, headerValues, pairedHeaders, withoutHeader } from "../headers.js";
import { malformed } from "../network-errors.js";
import type { SentRequest } from "../request.js";
import { MAX_HEADER_SIZE, type Opener, type ResponseHead } from "../transport.js";
import { type Ending, MessageConnection, messageTooLarge, type OnOpen, SEE_THE_LOG, type Wire } from "./connection.js";

export const SUBPROTOCOLS = "Sec-WebSocket-Protocol";
/** How long a server gets to answer our goodbye, in milliseconds. */
const CLOSE_TIMEOUT = 500;
/** Close codes that report no fault: normal, going away, and none given (RFC 6455, 7.4.1). */
const IN_GOOD_ORDER = [1000, 1001, 1005];
const NO_CLOSE_FRAME = 1006;

/** Has the `ws` package shake hands on a socket of ours, which has been through any proxy and TLS. */
export function webSocketOpener(maxSize: number, onOpen: OnOpen): Opener {
  return (_usual, connect) => ({
    async send(request, collector, signal) {
      const protocols = subprotocolsOf(request);
      const socket = await connect();
      let forget: (() => void) | undefined;
      try {
        await new Promise<void>((resolve, reject) => {
          forget = onAbort(signal, reject);
          const client = clientOn(socket, request, protocols, maxSize);
          client.on("error", (error) => reject(handshakeError(error)));
          client.on("unexpected-response", (_, response) => {
            const collect = async (): Promise<void> => {
              collector.onHead(headOf(response));
              for await (const bytes of response) collector.onData(bytes);
              socket.destroy();
            };
            collect().then(resolve, reject);
          });
          client.on("upgrade", (response) =>
            client.on("open", () => {
              const head = headOf(response);
              onOpen(listen(client, new MessageConnection(request, head, wireOf(client), maxSize), maxSize));
              collector.onHead(head);
              resolve();
            }),
          );
        });
        return 0;
      } catch (error) {
        socket.destroy();
        throw error;
      } finally {
        forget?.();
      }
    },
  });
}

function subprotocolsOf({ headers }: SentRequest): string[] {
  const names = [...new Set(commaList(headerValues(headers, SUBPROTOCOLS).join()))];
  const wrong = names.find((name) => !/^[\w!#$%&'*+.^`|~-]+$/.test(name));
  if (wrong === undefined) return names;
  throw new Failure(`${quote(wrong)} cannot be a subprotocol's name`, {
    hint: 'Use letters, digits, dots and dashes, with commas between names, as in "chat.v2, chat.v1".',
  });
}

function clientOn(socket: Socket, { address, headers }: SentRequest, protocols: string[], maxSize: number): WebSocket {
  const others = withoutHeader(headers, SUBPROTOCOLS);
  const joined = (name: string): string => headerValues(others, name).map(encodeHeader).join(", ");
  const options = {
    createConnection: () => socket,
    headers: Object.fromEntries(others.map(([name]) => [name, joined(name)])),
    maxHeaderSize: MAX_HEADER_SIZE,
    // The package takes 0, and what does not fit 32 bits, for no limit.
    maxPayload: Math.min(Math.max(maxSize, 1), 2 ** 31 - 1),
    closeTimeout: CLOSE_TIMEOUT,
    // It would tidy a path in the URL, and ours goes as typed.
    finishRequest(request: { path: string; end(): void }) {
      request.path = address.target;
      request.end();
    },
  };
  return new WebSocket(`ws://${address.origin.host}`, protocols, options);
}

function headOf({ statusCode = 0, statusMessage = "", rawHeaders }: IncomingMessage): ResponseHead {
  return { status: statusCode, reason: statusMessage, headers: pairedHeaders(rawHeaders) };
}

/** The network's errors have a code. The package's complaints about the server's answer have none. */
function handshakeError(error: Error): Error {
  const code = codeOf(error);
  if (code) return code.startsWith("HPE_") ? malformed(error.message) : error;
  return new Failure(`The WebSocket could not be opened: ${error.message}`, {
    hint: /subprotocol/.test(error.message)
      ? 'Ask for one that the server speaks, as in: * Open WebSocket "/chat" with subprotocols "chat.v2"'
      : "The server's answer does not follow the WebSocket rules. Look at it, and at any proxy on the way.",
  });
}

function wireOf(client: WebSocket): Wire {
  const closed = new Promise<void>((resolve) => client.on("close", () => resolve()));
  return {
    // If it cannot be written, the connection is ending, and its end will tell why.
    send: (text) =>
      new Promise((resolve) => client.send(text, (error) => resolve(error ? closed.then(() => false) : true))),
    close() {
      client.close(1000);
      return closed;
    },
  };
}

function listen(client: WebSocket, connection: MessageConnection, maxSize: number): MessageConnection {
  client.on("message", (data: Buffer) => connection.put(data));
  client.on("error", (error) => {
    const cause = `the server broke the WebSocket rules. ${messageOf(error)}`;
    const tooLarge = codeOf(error) === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
    connection.end(tooLarge ? messageTooLarge(maxSize) : { by: "fault", cause, hint: SEE_THE_LOG });
  });
  client.on("close", (code, reason) => connection.end(endingOf(code, reason.toString())));
  return connection;
}

function endingOf(code: number, reason: string): Ending {
  if (code === NO_CLOSE_FRAME)
    return { by: "fault", cause: "the connection was cut", hint: `The server may have crashed. ${SEE_THE_LOG}` };
  const given = code === 1005 ? "" : ` with code ${code}${reason && ` (${quote(reason)})`}`;
  const by = IN_GOOD_ORDER.includes(code) ? "server" : "fault";
  const hint = `${SEE_THE_LOG} If it should close here, write: * Receive close with code "${code}"`;
  return { by, cause: `the server has closed the connection${given}`, hint, close: { code, reason } };
}
