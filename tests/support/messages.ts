import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";

/** Starts a stream, and sends its head at once. */
export function events(response: ServerResponse, type = "text/event-stream", headers = {}) {
  response.writeHead(200, { "Content-Type": type, ...headers }).flushHeaders();
  return response;
}

export function event(data: unknown) {
  return `data: ${JSON.stringify(data)}\n\n`;
}

/** Has a server take WebSockets on these paths. A route that is a text is sent as the whole answer to the upgrade. */
export function acceptSockets(
  server: Server,
  routes: Record<string, string | ((socket: WebSocket, request: IncomingMessage) => unknown)>,
) {
  const sockets = new WebSocketServer({
    noServer: true,
    handleProtocols: (asked) => asked.has("chat.v1") && "chat.v1",
  });
  server.on("upgrade", (request, socket, head) => {
    const route = routes[request.url?.split("?")[0] ?? ""] ?? "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
    socket.on("error", () => {});
    if (typeof route === "string") socket.end(route);
    else
      sockets.handleUpgrade(request, socket, head, (client) =>
        route(
          client.on("error", () => {}),
          request,
        ),
      );
  });
}
