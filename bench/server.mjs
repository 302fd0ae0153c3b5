// The API that everything is measured against. It runs in a process of its own, and prints its port.
import { randomUUID } from "node:crypto";
import { createServer } from "node:http";

const bodies = new Map();

/** A JSON document of about this many megabytes, made of small records. */
function large(megabytes) {
  if (!bodies.has(megabytes)) {
    const item = (id) => ({
      id,
      name: `Item ${id}`,
      price: (id % 1000) + 0.25,
      tags: ["a", "b"],
      inStock: id % 2 === 0,
      note: "x".repeat(16),
    });
    const items = Array.from({ length: megabytes * 10_000 }, (_, id) => item(id));
    bodies.set(megabytes, Buffer.from(JSON.stringify({ id: 1, name: "Ann", items })));
  }
  return bodies.get(megabytes);
}

/** Server-sent events of the kind that a language model streams, in writes of 100. */
function sendEvents(response, count) {
  response.writeHead(200, { "Content-Type": "text/event-stream" });
  const event = (n) => `id: ${n}\ndata: {"n":${n},"choices":[{"delta":{"content":"word ${n}"}}]}\n\n`;
  if (!bodies.has(`events ${count}`)) {
    const batch = (_, at) => Buffer.from(Array.from({ length: 100 }, (_, n) => event(at * 100 + n + 1)).join(""));
    bodies.set(`events ${count}`, Array.from({ length: count / 100 }, batch));
  }
  for (const batch of bodies.get(`events ${count}`)) response.write(batch);
  response.end();
}

/** An object with this many values. */
function wide(count) {
  const name = (at) => `field${String.fromCharCode(97 + (at % 26), 97 + Math.floor(at / 26))}`;
  const members = Array.from({ length: count }, (_, at) => [name(at), at % 3 ? "some words" : at]);
  if (!bodies.has(`wide ${count}`)) bodies.set(`wide ${count}`, JSON.stringify(Object.fromEntries(members)));
  return bodies.get(`wide ${count}`);
}

const server = createServer((request, response) => {
  const [, kind, value, id] = request.url.split("/");
  const answer = (body) =>
    response
      .writeHead(200, { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(body) })
      .end(body);
  const user = `{"id":${Number(value) || 0},"name":"Ann"}`;
  if (kind === "slow") setTimeout(answer, 50, user);
  else if (kind === "token") answer(`${user.slice(0, -1)},"access_token":"${randomUUID()}"}`);
  else if (kind === "wait") setTimeout(answer, Number(value), `{"id":${Number(id)},"name":"Ann"}`);
  else if (kind === "large") answer(large(Number(value)));
  else if (kind === "wide") answer(wide(Number(value)));
  else if (kind === "events") sendEvents(response, Number(value));
  else if (kind === "upload") request.resume().on("end", () => answer(user));
  else answer(user);
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
process.stdin.resume().on("end", () => process.exit());
