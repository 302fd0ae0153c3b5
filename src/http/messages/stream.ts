import type { Transform } from "node:stream";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { onAbort } from "../../base/abort.js";
import { codeOf, messageOf } from "../../base/problems/failure.js";
import { headerValue, mediaTypeOf } from "../headers.js";
import { type Opener, type Receiver, type ResponseHead, STREAM_CLOSED } from "../transport.js";
import { type Ending, MessageConnection, messageTooLarge, type OnOpen, SEE_THE_LOG } from "./connection.js";
import { readerFor } from "./readers.js";

/** Takes a stream's body as it comes. `end` is given the error, if the body was cut short. */
interface BodyReader {
  push(bytes: Buffer): void;
  end(error?: unknown): void;
}

const DECOMPRESSORS = new Map<string, () => Transform>([
  ["gzip", createUnzip],
  ["x-gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
]);

/** Sends by the usual transport, and reads a successful response's body as messages. */
export function streamOpener(maxSize: number, onOpen: OnOpen): Opener {
  return (usual) => ({
    send: (request, collector, signal) =>
      new Promise((resolve, reject) => {
        // The request's signal, with its timeout, counts only until the stream is open.
        const own = new AbortController();
        const forget = onAbort(signal, (reason) => own.abort(reason));
        let body: BodyReader | undefined;
        const receiver: Receiver = {
          onHead(head, length) {
            const accepted = head.status >= 200 && head.status < 300;
            const connection = new MessageConnection(request, head, { close: () => own.abort(STREAM_CLOSED) }, maxSize);
            collector.onHead(head, accepted ? undefined : length);
            onOpen(connection);
            if (!accepted) return connection.end(refusal(head));
            forget();
            body = bodyReader(head, connection, maxSize);
            resolve(0);
          },
          onData: (bytes) => (body ? body.push(bytes) : collector.onData(bytes)),
        };
        usual
          .send(request, receiver, own.signal)
          .then(
            (extraBytes) => (body ? body.end() : resolve(extraBytes)),
            (error) => (body ? body.end(error) : reject(error)),
          )
          .finally(forget);
      }),
  });
}

function refusal({ status }: ResponseHead): Ending {
  return {
    by: "fault",
    cause: `the server answered with status ${status}, and opened no stream`,
    hint: 'Check the address and the sign-in. "* Print body" after "Open stream" shows what the server said.',
  };
}

function fault(cause: string, hint = SEE_THE_LOG): Ending {
  return { by: "fault", cause, hint };
}

function bodyReader({ headers }: ResponseHead, connection: MessageConnection, maxSize: number): BodyReader {
  const type = mediaTypeOf(headerValue(headers, "content-type"));
  const coding = headerValue(headers, "content-encoding")?.toLowerCase().replace("identity", "");
  const decompressor = DECOMPRESSORS.get(coding ?? "")?.();
  const reader = readerFor(type, {
    maxSize,
    onMessage: (data, event, id) => connection.put(data, event, id),
    onTooLarge: () => connection.abandon(messageTooLarge(maxSize)),
  });
  if (!reader || (coding && !decompressor)) {
    const hint = reader
      ? "Ask only for gzip, deflate or br in the Accept-Encoding header."
      : 'Check the address. Some servers also want: * With header "Accept": "text/event-stream"';
    const cause = reader
      ? `the stream is compressed with ${coding}, which cannot be decompressed`
      : `the response is ${type}, and not events or lines of JSON`;
    connection.abandon(fault(cause, hint));
    return { push() {}, end() {} };
  }
  const end = (error: unknown): void => {
    if (connection.ending) return;
    const where = reader.finish() ? "" : " in the middle of a message";
    if (codeOf(error) === "ERR_MALFORMED")
      connection.end(fault(`the stream does not follow HTTP. ${messageOf(error)}`));
    else if (error)
      connection.end(fault(`the connection was cut${where}`, `The server may have crashed. ${SEE_THE_LOG}`));
    else if (where) connection.end(fault(`the stream ended${where}`));
    else connection.end({ by: "server", cause: "the server has ended the stream", hint: SEE_THE_LOG });
  };
  if (!decompressor) return { push: reader.push, end };

  let cut: unknown;
  decompressor.on("data", (bytes: Buffer) => (connection.ending ? decompressor.destroy() : reader.push(bytes)));
  decompressor.on("end", () => end(cut));
  decompressor.on("error", () => {
    if (cut) end(cut);
    else connection.end(fault(`the stream says that it is compressed with ${coding}, but it cannot be decompressed`));
    connection.wire.close();
  });
  return {
    push: (bytes) => void decompressor.write(bytes),
    end(error) {
      cut = error;
      decompressor.end();
    },
  };
}
