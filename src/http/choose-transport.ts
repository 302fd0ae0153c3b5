import type { ProjectFiles } from "../project/files.js";
import { urlOf } from "./address.js";
import type { Connection } from "./client.js";
import { ConnectionPool } from "./http1/connection-pool.js";
import { openSocket, socketOptions } from "./socket.js";
import type { Transport } from "./transport.js";

export async function chooseTransport(
  connection: Connection,
  secure: boolean,
  files: ProjectFiles,
): Promise<Transport> {
  const options = await socketOptions(connection, secure, files);
  const { proxy } = options;
  // Without TLS a proxy expects the whole URL, and many refuse a tunnel to port 80.
  if (proxy && !secure) {
    const pool = new ConnectionPool((_origin, signal) => openSocket(proxy.origin, { tls: proxy.tls }, signal));
    return {
      send({ address, headers, ...request }, receiver, signal) {
        const absolute = { ...address, target: urlOf(address) };
        return pool.send({ ...request, address: absolute, headers: [...headers, ...proxy.headers] }, receiver, signal);
      },
      close: () => pool.close(),
    };
  }
  const http1 = new ConnectionPool((origin, signal) => openSocket(origin, options, signal));
  return connection.http2 ? new (await import("./http2.js")).Http2Transport(options, http1) : http1;
}
