import { connect, isIP } from "node:net";
import type { ProjectFiles } from "../project/files.js";
import type { Connection } from "./client.js";
import type { Transport } from "./transport.js";
import { ConnectionPool } from "./wire/connection-pool.js";

/** Direct HTTP/1.1 is spoken by wire/, for speed (docs/architecture.md). Proxies and HTTP/2 go through undici. */
export async function chooseTransport(
  connection: Connection,
  secure: boolean,
  files: ProjectFiles,
): Promise<Transport> {
  if (connection.proxy || connection.http2) {
    const transport = (await import("./undici-transport.js")).undiciTransport(connection, secure, files);
    if (secure || connection.proxy) return transport;
    return (await import("./cleartext-http2.js")).http2WhereSpoken(transport, cleartext());
  }
  if (!secure) return cleartext();
  const [tls, { tlsOptions }] = await Promise.all([import("node:tls"), import("./tls.js")]);
  const options = tlsOptions(connection, files);
  return new ConnectionPool(({ hostname: host, port }, onread, ready) => {
    // The certificate is for the address, whatever the Host header says.
    const servername = isIP(host) ? undefined : host;
    const settings = { ...options, host, port, servername, ALPNProtocols: ["http/1.1"], onread };
    return tls.connect(settings, ready).setNoDelay();
  });
}

function cleartext(): Transport {
  return new ConnectionPool(({ hostname: host, port }, onread, ready) =>
    connect({ host, port, onread, noDelay: true }, ready),
  );
}
