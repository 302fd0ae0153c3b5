import { Agent, type Dispatcher, Pool, ProxyAgent } from "undici";
import type { ProjectFiles } from "../project/files.js";
import type { Connection } from "./client.js";
import { tlsOptions } from "./tls.js";
import { contentOf, flatHeaders, MAX_HEADER_SIZE, pairs, reasonFor, type Transport } from "./transport.js";

/** For a proxy, HTTP/2, or both. Our own timer covers the whole exchange, so undici's are off. */
export function undiciTransport(connection: Connection, secure: boolean, files: ProjectFiles): Transport {
  const { proxy, http2 } = connection;
  const tls = { ...tlsOptions(connection, files), timeout: 0 };
  const options = { allowH2: http2, headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: MAX_HEADER_SIZE };
  let dispatcher: Dispatcher;
  if (proxy) {
    const proxyTls = tlsOptions({ ...connection, certFile: undefined, keyFile: undefined }, files);
    // Without TLS a proxy expects the whole URL, and many refuse a tunnel to port 80.
    dispatcher = new ProxyAgent({
      ...options,
      uri: proxy,
      proxyTunnel: secure,
      proxyTls,
      requestTls: { ...tls, allowH2: http2 },
    });
  } else if (secure) dispatcher = new Agent({ ...options, connect: tls });
  // With no TLS to agree on it, HTTP/2 is spoken from the first byte.
  else dispatcher = new Agent({ factory: (origin) => new Pool(origin, { ...options, useH2c: true } as Pool.Options) });

  return {
    async open({ method, address, headers, body }, stop) {
      const abort = new AbortController();
      stop.listen((reason) => abort.abort(reason));
      const answer = dispatcher.request({
        origin: address.origin.text,
        path: address.target,
        method,
        headers: flatHeaders(headers),
        body: contentOf(body),
        signal: abort.signal,
      });
      // undici hears the signal only once it has a connection.
      const { statusCode: status, headers: received, body: stream } = await stop.race(answer);
      const flat = Object.entries(received).flatMap(([name, values = []]) =>
        [values].flat().flatMap((value) => [name, value]),
      );
      return { status, reason: reasonFor(status), headers: pairs(flat), stream };
    },
    close: () => void dispatcher.destroy(),
  };
}
