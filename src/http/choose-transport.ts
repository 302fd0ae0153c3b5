import { connect, isIP, type LookupFunction, type TcpNetConnectOpts } from "node:net";
import type { ProjectFiles } from "../project/files.js";
import type { Connection } from "./client.js";
import { ConnectionPool } from "./http1/connection-pool.js";
import type { Transport } from "./transport.js";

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
    const settings = { ...options, ...wayTo(host), port, servername, ALPNProtocols: ["http/1.1"], onread };
    return tls.connect(settings, ready).setNoDelay();
  });
}

const bothLoopbacks: LookupFunction = (_name, _options, found) =>
  process.nextTick(found, null, [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ]);

/** Node gives up on each address but a name's last after 250 ms, which a far server or a busy moment of ours exceeds. */
function wayTo(host: string): Partial<TcpNetConnectOpts> {
  if (!/(^|\.)localhost$/.test(host)) return { host, autoSelectFamilyAttemptTimeout: 1000 };
  // A local server may listen on either, and the system may name only one.
  return { host, lookup: bothLoopbacks, autoSelectFamily: true, autoSelectFamilyAttemptTimeout: 10_000 };
}

function cleartext(): Transport {
  return new ConnectionPool(({ hostname: host, port }, onread, ready) =>
    connect({ ...wayTo(host), port, onread, noDelay: true }, ready),
  );
}
