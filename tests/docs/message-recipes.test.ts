import { createHmac } from "node:crypto";
import { test } from "uvu";
import type { WebSocket } from "ws";
import { acceptSockets, event, events } from "../support/messages.js";
import { ends, totals } from "../support/project.js";
import { serve } from "../support/server.js";
import { recipe } from "./page.js";

const STRICT = "specs/ --strict";
const at = (name: string, { url }: { url: string }) => recipe(name, { "https://api.example.com": url });

test("a token stream", async () => {
  let end = `${event({ choices: [{ delta: {}, finish_reason: "stop" }] })}data: [DONE]\n\n`;
  const pieces = [{ role: "assistant" }, { content: "Hel" }, { content: "lo!" }].map((delta) =>
    event({ choices: [{ delta }] }),
  );
  const made = at(
    "token-stream",
    await serve({ "/chat/completions": (_, response) => void events(response).end(pieces.join("") + end) }),
  );
  ends(await made.run(STRICT), 0, totals(2, 0));
  end = "";
  ends(await made.run(STRICT), 1, totals(1, 1));
});

test("a chat", async () => {
  let echoes = false;
  const api = await serve();
  const room = new Set<WebSocket>();
  acceptSockets(api.server, {
    "/rooms/tea": (socket, { headers }) => {
      const from = /ann|bob/.exec(headers.authorization ?? "")?.[0];
      const tell = (news: object) => {
        for (const other of room) if (echoes || other !== socket) other.send(JSON.stringify(news));
      };
      room.add(socket.on("message", (data) => tell({ ...JSON.parse(String(data)), from })));
      tell({ joined: from });
    },
  });
  ends(await at("chat", api).run(STRICT), 0, totals(1, 0));
  echoes = true;
  ends(await at("chat", api).run(STRICT), 1, "none was expected");
});

test("a webhook", async () => {
  let hook = { url: "", secret: "" };
  let salt = "";
  const api = await serve({
    "/webhooks": ({ body }, response) => {
      hook = JSON.parse(body);
      response.writeHead(201).end();
    },
    "/orders/7/pay": (_, response) => {
      const body = '{"order": 7,  "state": "paid", "note": "é: ${x}"}\n';
      const headers = {
        "X-Signature": `sha256=${createHmac("sha256", hook.secret + salt)
          .update(body)
          .digest("hex")}`,
      };
      response.writeHead(204).end(() => fetch(hook.url, { method: "POST", headers, body }).catch(() => {}));
    },
  });
  ends(await at("webhook", api).run(STRICT), 0, totals(1, 0));
  salt = "wrong";
  ends(await at("webhook", api).run(STRICT), 1, "The header X-Signature is");
});

test("a failing dependency", async () => {
  const made = recipe("failing-dependency", {});
  const server = (tries: number) => `import { createServer } from "node:http";
async function pay(tries) {
  const answer = await fetch(process.argv[3] + "/charges", { method: "POST", body: '{"order": 7}', signal: AbortSignal.timeout(3000) });
  if (answer.status === 503) return tries > 1 ? pay(tries - 1) : [502];
  return answer.ok ? [204] : [answer.status, await answer.text()];
}
createServer(async (_, response) => {
  const [status, body] = await pay(${tries}).catch((error) => [error.name === "TimeoutError" ? 504 : 502]);
  response.writeHead(status).end(body);
}).listen(process.env.PORT, "127.0.0.1");`;
  made.write("server.mjs", server(3));
  ends(await made.run(STRICT), 0, totals(4, 0));
  made.write("server.mjs", server(2));
  ends(await made.run(["specs/", "--scenario", "A short outage goes unnoticed"]), 1, "The status is 502");
});

test.run();
