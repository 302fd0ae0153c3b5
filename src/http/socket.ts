import { connect, isIP, type LookupFunction, type Socket, type TcpNetConnectOpts } from "node:net";
import { abortable } from "../base/abort.js";
import { base64 } from "../base/encodings.js";
import type { ProjectFiles } from "../project/files.js";
import { type Origin, resolveAddress } from "./address.js";
import type { Connection } from "./client.js";
import type { Header } from "./headers.js";
import { requestHead } from "./http1/request-writer.js";
import { ResponseReader } from "./http1/response-reader.js";
import { connectionClosed, proxyRefused } from "./network-errors.js";
import type { TlsOptions } from "./tls.js";

export interface SocketOptions {
  tls?: TlsOptions;
  proxy?: { origin: Origin; tls?: TlsOptions; headers: Header[] };
}

/** Reads the certificates that a connection needs. Its `proxy` is the one that `proxyFor` has chosen. */
export async function socketOptions(
  connection: Connection,
  secure: boolean,
  files: ProjectFiles,
): Promise<SocketOptions> {
  const tlsFor = async (settings: Connection): Promise<TlsOptions> =>
    (await import("./tls.js")).tlsOptions(settings, files);
  const tls = secure ? await tlsFor(connection) : undefined;
  if (!connection.proxy) return { tls };
  const { origin } = resolveAddress(connection.proxy);
  const proxy: SocketOptions["proxy"] = {
    origin,
    tls: origin.secure ? await tlsFor({ ...connection, certFile: undefined, keyFile: undefined }) : undefined,
    headers: origin.credentials ? [["Proxy-Authorization", `Basic ${base64(origin.credentials)}`]] : [],
  };
  return { tls, proxy };
}

/** A socket to an origin: direct or through a proxy's tunnel, and with TLS if the origin is secure. */
export async function openSocket(
  origin: Origin,
  { tls, proxy }: SocketOptions,
  signal: AbortSignal,
  protocols = ["http/1.1"],
): Promise<Socket> {
  const { hostname: host, port } = origin;
  const socket = proxy
    ? await openSocket(proxy.origin, { tls: proxy.tls }, signal)
    : connect({ ...lookupOptions(host), host, port, noDelay: true });
  await whenReady(socket, signal, (ready) =>
    proxy ? requestTunnel(socket, origin, proxy.headers, ready) : socket.once("connect", ready),
  );
  if (!origin.secure) return socket;
  // The certificate is for the address, whatever the Host header says.
  const servername = isIP(host) ? undefined : host;
  const secured = (await import("node:tls")).connect({ ...tls, socket, host, servername, ALPNProtocols: protocols });
  await whenReady(secured, signal, (ready) => secured.once("secureConnect", ready));
  return secured;
}

/** Waits until `start` calls back. Otherwise the socket is destroyed. */
export async function whenReady(
  socket: Socket,
  signal: AbortSignal,
  start: (ready: () => void) => void,
): Promise<void> {
  const ready = new Promise<void>((resolve, reject) => {
    socket.on("error", reject).on("close", () => reject(connectionClosed()));
    start(resolve);
  });
  await abortable(ready, signal).catch((error) => {
    socket.destroy();
    throw error;
  });
}

function requestTunnel(socket: Socket, origin: Origin, signIn: Header[], ready: () => void): void {
  const target = `${origin.host.replace(/:\d+$/, "")}:${origin.port}`;
  const reader = new ResponseReader("CONNECT", {
    onHead({ status }) {
      if (status < 200 || status > 299) throw proxyRefused(status);
      socket.off("data", read);
      ready();
    },
    onData() {},
  });
  const read = (bytes: Buffer): void => {
    try {
      reader.push(bytes);
    } catch (error) {
      socket.destroy(error as Error);
    }
  };
  socket.on("data", read);
  socket.write(
    requestHead({ method: "CONNECT", address: { origin, target }, headers: [["Host", target], ...signIn] }),
    "latin1",
  );
}

const bothLoopbacks: LookupFunction = (_name, _options, found) =>
  process.nextTick(found, null, [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ]);

/** Node drops each address but a name's last after 250 ms, which a far server or a busy moment of ours exceeds. */
function lookupOptions(host: string): Partial<TcpNetConnectOpts> {
  if (!/(^|\.)localhost$/.test(host)) return { autoSelectFamilyAttemptTimeout: 1000 };
  // A local server may listen on either, and the system may name only one.
  return { lookup: bothLoopbacks, autoSelectFamily: true, autoSelectFamilyAttemptTimeout: 10_000 };
}
