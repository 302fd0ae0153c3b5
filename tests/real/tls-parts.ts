import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { Http2ServerRequest, Http2ServerResponse } from "node:http2";
import { createServer as createSecureServer } from "node:https";
import { type AddressInfo, connect, type Server } from "node:net";
import type { Duplex } from "node:stream";
import type { TLSSocket } from "node:tls";
import { project } from "../support/project.js";

/** A private CA, and what it has signed, made by openssl. */
export function certificates() {
  const made = project();
  const make = (name: string, ...more: string[]) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
    const args = ["req", "-x509", ...key, "-days", "2", "-subj", `/CN=${name}`, "-out", `${name}.pem`, ...more];
    execFileSync("openssl", args, { cwd: made.dir, stdio: "pipe" });
    return { cert: made.read(`${name}.pem`), key: made.read(`${name}.key`) };
  };
  const signed = (name: string, names: string) =>
    make(
      name,
      "-CA",
      "ca.pem",
      "-CAkey",
      "ca.key",
      "-addext",
      "basicConstraints=CA:FALSE",
      "-addext",
      `subjectAltName=${names}`,
    );
  const all = {
    ca: make("ca"),
    server: signed("server", "IP:127.0.0.1,DNS:api.invalid"),
    misnamed: signed("misnamed", "DNS:other.invalid"),
    client: signed("client", "DNS:client.invalid"),
    stranger: make("stranger"),
  };
  const files = Object.entries(all).flatMap(([name, { cert, key }]) => [
    [`certs/${name}.pem`, cert],
    [`certs/${name}.key`, key],
  ]);
  return { ...all, files: Object.fromEntries(files) as Record<string, string> };
}

/** Starts a server on loopback, to end with the test file, and gives its port. */
export async function listen(server: Server) {
  server.on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return (server.address() as AddressInfo).port;
}

/** Answers with a description of the request. `to` in the query redirects, and the path /silent never answers. */
export async function echo(
  incoming: IncomingMessage | Http2ServerRequest,
  answer: ServerResponse | Http2ServerResponse,
) {
  const response = answer as ServerResponse;
  const { url = "", method, headers, httpVersion: version } = incoming;
  const client = (incoming.socket as TLSSocket).getPeerCertificate?.().subject?.CN;
  const body = Buffer.concat(await incoming.toArray().catch(() => [])).toString();
  const to = new URLSearchParams(url.split("?")[1]).get("to");
  if (url === "/silent") return;
  if (url === "/cut") return void response.writeHead(200).write("{", () => response.destroy(new Error("cut")));
  response.writeHead(to ? 307 : 200, {
    "Content-Type": "application/json",
    "Set-Cookie": ["a=1", "b=2"],
    ...(to && { Location: to }),
  });
  response.end(JSON.stringify({ method, url, headers, body, version, client }));
}

/** A proxy that looks no name up: whatever it is asked for, it connects to one of two ports on loopback. */
export async function startProxy(
  ports: { plain: number; secure: number },
  { signIn, tls }: { signIn?: string; tls?: object } = {},
) {
  const asked: string[] = [];
  const admits = ({ method, url, headers }: IncomingMessage) => {
    asked.push(`${method} ${url}`);
    return !signIn || headers["proxy-authorization"] === `Basic ${btoa(signIn)}`;
  };
  const server = tls ? createSecureServer(tls) : createServer();
  server.on("request", (incoming, response) => {
    if (!admits(incoming)) return void response.writeHead(407).end();
    const { "proxy-authorization": _, ...headers } = incoming.headers;
    const options = {
      host: "127.0.0.1",
      port: ports.plain,
      method: incoming.method,
      path: incoming.url?.replace(/^http:\/\/[^/]+/, ""),
      headers,
      agent: false,
    };
    incoming.pipe(
      request(options, (answer) => answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.rawHeaders))),
    );
  });
  server.on("connect", (incoming: IncomingMessage, socket: Duplex) => {
    socket.on("error", () => {});
    if (!admits(incoming)) return void socket.end("HTTP/1.1 407 Sign in\r\n\r\n");
    if (incoming.url?.startsWith("silent.")) return;
    const port = incoming.url?.endsWith(":80") ? ports.plain : ports.secure;
    const onward = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    onward.unref().on("error", () => socket.destroy());
    socket.pipe(onward).pipe(socket);
  });
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${await listen(server)}`, asked };
}
