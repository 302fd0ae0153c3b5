import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export interface Received {
  method: string;
  /** The path and query, as sent. */
  url: string;
  path: string;
  query: Record<string, string>;
  headers: IncomingHttpHeaders;
  rawHeaders: string[];
  body: string;
  bytes: Buffer;
}

/** What it returns is sent as JSON. If it returns nothing, it answers, or stays silent, by itself. */
export type Route = (request: Received, response: ServerResponse) => unknown;

/** A real server on loopback. A path that has no route answers with a description of the request. */
export async function serve(routes: Record<string, Route> = {}) {
  const requests: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const bytes = Buffer.concat(await incoming.toArray().catch(() => []));
    const { method = "", url = "", headers, rawHeaders } = incoming;
    const [path, search] = url.split(/\?(.*)/s);
    const request = {
      method,
      url,
      path,
      query: Object.fromEntries(new URLSearchParams(search)),
      headers,
      rawHeaders,
      body: bytes.toString(),
      bytes,
    };
    requests.push(request);
    const echo = { method, url, query: request.query, headers, body: request.body };
    const answer = Object.hasOwn(routes, path) ? await routes[path](request, response) : echo;
    if (answer === undefined || response.headersSent) return;
    response.setHeader("Content-Type", "application/json").end(JSON.stringify(answer));
  });
  // It ends with the test file, so no test has to stop it.
  server.on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    server,
    requests,
    /** The requests so far, as "GET /path". */
    sent: () => requests.map(({ method, path }) => `${method} ${path}`),
    stop: () => server.close().closeAllConnections(),
  };
}
