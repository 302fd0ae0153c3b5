// A small bookshop for the example specs to test. specrun starts it: see server_command in env/default/.
// The tutorial starts it by hand, with a port as its argument.
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import { routes } from "./routes.mjs";

function parseBody(text, type = "") {
  if (type.includes("json")) return JSON.parse(text || "{}") ?? {};
  return Object.fromEntries(new URLSearchParams(text));
}

async function answer(request) {
  const url = new URL(request.url, "http://localhost");
  let body;
  try {
    body = parseBody(Buffer.concat(await request.toArray()).toString(), request.headers["content-type"]);
  } catch {
    return { status: 400, json: { error: "The body is not valid JSON" } };
  }
  for (const [route, handle] of Object.entries(routes)) {
    const match = new RegExp(`^${route.replace("{id}", "([^/]+)")}$`).exec(`${request.method} ${url.pathname}`);
    if (match) return handle({ id: match[1], query: url.searchParams, headers: request.headers, body });
  }
  return { status: 404, json: { error: "There is no such page" } };
}

async function sendEvents(response, events) {
  response.writeHead(200, { "Content-Type": "text/event-stream" });
  for (const { name, json } of events) {
    response.write(`event: ${name}\ndata: ${JSON.stringify(json)}\n\n`);
    await setTimeout(5);
  }
  response.end();
}

const server = createServer(async (request, response) => {
  const { status = 200, headers, json, xml, events } = await answer(request);
  if (events) return sendEvents(response, events);
  const type = xml ? "application/xml" : json && "application/json";
  response.writeHead(status, { ...(type && { "Content-Type": type }), ...headers }).end(xml ?? JSON.stringify(json));
});

const port = Number(process.argv[2] ?? process.env.PORT ?? 8080);
server.on("error", ({ code }) => {
  console.error(`The bookshop cannot use port ${port} (${code}). Give another number, such as ${port + 10}.`);
  process.exit(1);
});
server.listen(port, "127.0.0.1", () =>
  console.log(`The bookshop is at http://localhost:${server.address().port}. Press Ctrl+C to stop it.`),
);
