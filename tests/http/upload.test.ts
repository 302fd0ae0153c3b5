import { once } from "node:events";
import { truncateSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec } from "../support/project.js";

const MB = 1024 * 1024;
const server = createServer(async (request, response) => {
  if (request.url === "/refuse") return void response.writeHead(413).end("Too large");
  let size = 0;
  for await (const chunk of request) size += chunk.length;
  response.end(String(size));
});
server.on("connection", (socket) => socket.unref());
await once(server.listen(0, "127.0.0.1").unref(), "listening");

async function upload(...steps: string[]) {
  const made = project({
    "env/default/a.properties": `base_url = http://127.0.0.1:${(server.address() as AddressInfo).port}\ntimeout = 100s`,
    "specs/a.spec": spec(...steps),
    "big.bin": "",
    "peak.cjs":
      'process.on("exit", () => require("node:fs").writeFileSync("peak.txt", `${process.resourceUsage().maxRSS}`));',
  });
  truncateSync(made.path("big.bin"), 500 * MB);
  ends(await made.run("specs/", { node: ["--require", "./peak.cjs"] }), 0);
  return Number(made.read("peak.txt")) / 1024;
}

for (const step of ['With body from file "big.bin"', 'With file "a": "big.bin"']) {
  test(`${step} streams 500 MB within 150 MB of memory`, async () => {
    const peak = await upload(step, 'Request "POST" "/"', `Assert body is at least "${500 * MB}"`);
    assert.ok(peak < 150, `the peak was ${peak} MB`);
  });
}

test("an answer that comes before the upload ends is the response", async () => {
  await upload(
    'With body from file "big.bin"',
    'Request "POST" "/refuse"',
    'Assert status "413"',
    'Request "GET" "/"',
    'Assert body is "0"',
  );
});

test.run();
