import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { Agent, buildConnector, type Dispatcher, Pool, ProxyAgent } from "undici";
import { abortable } from "../base/abort.js";
import { Failure } from "../base/problems/failure.js";
import type { ProjectFiles } from "../project/files.js";
import type { Body } from "./body.js";
import type { Connection } from "./client.js";
import { fromWire, type Header, toWire } from "./headers.js";
import { tlsOptions } from "./tls.js";
import { MAX_HEADER_SIZE, responseTooLarge, type Transport } from "./transport.js";

/** For a proxy, HTTP/2, or both. */
export function undiciTransport(connection: Connection, secure: boolean, files: ProjectFiles): Transport {
  const usual = dispatcherFor(connection, secure, files);
  let http1: Dispatcher | undefined;
  return {
    async open({ method, address, headers, body }, signal, limit) {
      let [dispatcher, content] = [usual, contentOf(body)];
      // Over HTTP/2 undici sends no body with GET or HEAD, and only a stream with other methods that seldom have one.
      if (connection.http2 && body && /^(GET|HEAD)$/.test(method)) {
        http1 ??= dispatcherFor({ ...connection, http2: false }, secure, files);
        dispatcher = http1;
      } else if (connection.http2 && Buffer.isBuffer(content) && !/^(PUT|POST|PATCH)$/.test(method)) {
        content = Readable.from(content, { objectMode: false });
      }
      const options = {
        origin: address.origin.text,
        path: address.target,
        method,
        headers: byName(headers, connection.proxy !== undefined),
        body: content,
        signal,
      };
      // undici hears the signal only once it has a connection.
      const {
        statusCode: status,
        headers: received,
        body: stream,
      } = await abortable(dispatcher.request(options), signal);
      const lines = Object.entries(received).flatMap(([name, values = []]) =>
        [values].flat().map((value): Header => [name, fromWire(value)]),
      );
      return { status, reason: "", headers: lines, bytes: await bytesOf(stream, limit) };
    },
    close() {
      void usual.destroy();
      void http1?.destroy();
    },
  };
}

function contentOf(body: Body | undefined): Buffer | Readable | undefined {
  if (!body) return undefined;
  const { parts } = body;
  if (parts.every((part) => Buffer.isBuffer(part))) return Buffer.concat(parts);
  async function* chunks(): AsyncGenerator<Buffer> {
    for (const part of parts) {
      if (Buffer.isBuffer(part)) yield part;
      else if (part.size) yield* createReadStream(part.path, { end: part.size - 1 });
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}

async function bytesOf(stream: Readable, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limit) throw responseTooLarge(limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

function dispatcherFor(connection: Connection, secure: boolean, files: ProjectFiles): Dispatcher {
  const { proxy, http2: allowH2 } = connection;
  // Our own timer covers the whole exchange, so undici's are off.
  const options = { allowH2, headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: MAX_HEADER_SIZE };
  const tls = { ...tlsOptions(connection, files), timeout: 0 };
  if (!proxy) {
    // With no TLS to agree on it, HTTP/2 is spoken from the first byte.
    const connect = connector(secure ? { ...tls, allowH2 } : { useH2c: allowH2, timeout: 0 });
    return new Agent({ ...options, connect });
  }
  const factory = (origin: string | URL, given: object): Dispatcher => new Pool(origin, { ...given, ...options });
  const connect = connector({
    ...tlsOptions({ ...connection, certFile: undefined, keyFile: undefined }, files),
    timeout: 0,
  });
  return new ProxyAgent({
    uri: proxy,
    clientFactory: (origin) => new Pool(origin, { connect, headersTimeout: 0 }),
    factory,
    // Without TLS a proxy expects the whole URL, and many refuse a tunnel to port 80.
    proxyTunnel: secure,
    proxyTls: { timeout: 0 },
    requestTls: { ...tls, allowH2 },
  });
}

/** The certificate must be for the address. undici would go by the Host header, and give a proxy's IP address as a name. */
function connector(options: buildConnector.BuildOptions & { useH2c?: boolean }): buildConnector.connector {
  const connect = buildConnector(options);
  return (to, done) => connect({ ...to, servername: undefined }, done);
}

/** A ProxyAgent keeps only the last of a repeated name in a list, so repeats are gathered. */
function byName(headers: readonly Header[], proxied: boolean): Record<string, string | string[]> {
  const gathered = new Map<string, [name: string, value: string | string[]]>();
  for (const [name, value] of headers) {
    const key = name.toLowerCase();
    // undici frames a body itself.
    if (key === "transfer-encoding") continue;
    if (/^(expect|upgrade|keep-alive)$/.test(key) || (proxied && key === "proxy-authorization")) {
      throw new Failure(`The header ${name} cannot be sent ${proxied ? "through a proxy" : "over HTTP/2"}`, {
        hint: key.startsWith("proxy")
          ? "Put the sign-in in the setting: http://user:password@host:port."
          : "Remove it.",
      });
    }
    const earlier = gathered.get(key);
    if (earlier) earlier[1] = [earlier[1], toWire(value)].flat();
    else gathered.set(key, [key === "host" ? key : name, toWire(value)]);
  }
  return Object.fromEntries(gathered.values());
}
