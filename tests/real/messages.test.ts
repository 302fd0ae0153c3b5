import { createSecureServer } from "node:http2";
import { createServer } from "node:https";
import { join } from "node:path";
import { test } from "uvu";
import { cases, q, set } from "../http/cases.js";
import { acceptSockets, event } from "../support/messages.js";
import { ends, project, scenarios, spec, totals } from "../support/project.js";
import { freePort, startDaemon, startTinyproxy } from "./daemons.js";
import { fromCondaForge, onPath, testWith } from "./programs.js";
import { certificates, listen } from "./tls-parts.js";

const [etcd, ntfy] = [await fromCondaForge("etcd"), await fromCondaForge("ntfy")];
const run = (url: string, text: string) =>
  project({ "env/default/a.properties": `base_url = ${url}\nsession_properties = none\n`, "specs/a.spec": text }).run(
    "specs/ --strict",
  );

testWith(etcd)("etcd's watch tells of each change", async () => {
  const port = await freePort();
  const [url, peer] = [port, await freePort()].map((each) => `http://127.0.0.1:${each}`);
  const urls = { "listen-client": url, "advertise-client": url, "listen-peer": peer, "initial-advertise-peer": peer };
  const args = [
    ...Object.entries(urls).map(([name, value]) => `--${name}-urls=${value}`),
    `--initial-cluster=default=${peer}`,
  ];
  await startDaemon(join(etcd.folder, "bin", "etcd"), args, {}, port);
  const put = (key: string, value: string) => [
    `With JSON body ${q({ key: btoa(key), value: btoa(value) })}`,
    'Request "POST" "/v3/kv/put"',
    'Assert status "200"',
  ];
  const watch = `With JSON body ${q({ create_request: { key: btoa("tea") } })}`;
  const outcome = await run(
    url,
    scenarios(
      [
        watch,
        'Open stream "POST" "/v3/watch"',
        "Receive message",
        'Assert jsonpath "$.result.created" = "true"',
        ...put("tea", "green"),
        "Receive message",
        `Assert jsonpath "$.result.events[0].kv.value" is "${btoa("green")}"`,
        ...put("coffee", "black"),
        'Receive no message for "200ms"',
        ...put("tea", "white"),
        ...put("tea", "red"),
        `Receive message where "$.result.events[*].kv.value" is "${btoa("red")}"`,
      ],
      [watch, 'With timeout "1s"', 'Request "POST" "/v3/watch"'],
    ),
  );
  ends(outcome, 1, totals(1, 1), "✓ Case 1", '"Open stream"');
});

testWith(ntfy)("ntfy gives one notice as an event, as a line of JSON and on a WebSocket", async () => {
  const port = await freePort();
  await startDaemon(
    join(ntfy.folder, "bin", "ntfy"),
    ["serve", "-c", "ntfy.yml"],
    { "ntfy.yml": `listen-http: "127.0.0.1:${port}"\n` },
    port,
  );
  const ways = {
    sse: 'Open stream "GET" "/tea/sse"',
    json: 'Open stream "GET" "/tea/json"',
    ws: 'Open WebSocket "/tea/ws"',
  };
  const steps = [
    ...Object.entries(ways).flatMap(([name, open]) => [
      `Use connection "${name}"`,
      open,
      'Receive message where "$.event" is "open"',
    ]),
    'With body "It is ready: é 😀"',
    'Request "POST" "/tea"',
    'Assert status "200"',
    ...Object.keys(ways).flatMap((name) => [
      `Use connection "${name}"`,
      "Receive message",
      'Assert jsonpath "$.message" is "It is ready: é 😀"',
    ]),
    'Open stream "GET" "/tea/sse?poll=1"',
    "Receive all messages",
    'Assert jsonpath "$[*].topic" is "tea"',
  ];
  ends(await run(`http://127.0.0.1:${port}`, spec(...steps)), 0, totals(1, 0));
});

const websocketd = onPath("websocketd");
testWith(websocketd)("websocketd carries messages to a program and back", async () => {
  const port = await freePort();
  await startDaemon("websocketd", ["--address=127.0.0.1", `--port=${port}`, "cat"], {}, port);
  const long = "tea ".repeat(20_000);
  const steps = [
    'Open WebSocket "/"',
    'Send JSON message "{\\"n\\": 1}"',
    `Send message "${long}"`,
    "Receive message",
    'Assert jsonpath "$.n" = "1"',
    "Receive message",
    `Assert body is "${long}"`,
    "Close connection",
  ];
  ends(await run(`http://127.0.0.1:${port}`, spec(...steps)), 0, totals(1, 0));
});

const { server, ca, files } = certificates();
const guarded = createServer({ ...server, ca: ca.cert, requestCert: true });
acceptSockets(guarded, { "/": (socket) => socket.send("hello") });
const wss = `wss://127.0.0.1:${await listen(guarded)}/`;
const h2 = `https://127.0.0.1:${await listen(
  createSecureServer(server, ({ url, httpVersion, stream }, response) => {
    response.writeHead(200, { "Content-Type": "text/event-stream" });
    response.write(event({ httpVersion }), () =>
      url === "/cut" ? stream.session?.destroy() : url === "/end" && response.end(),
    );
  }),
)}`;
const proxy = await startTinyproxy();
const { passes, fails } = cases({ files, properties: { ca_file: "certs/ca.pem" } });
const certified = set({ cert_file: "certs/client.pem", key_file: "certs/client.key" });
const hello = [`Open WebSocket "${wss}"`, "Receive message", 'Assert body is "hello"'];

passes("a WebSocket has the client's certificates", [certified, hello]);
passes("and goes through its proxy", [certified, set({ proxy }), hello]);
fails(
  "which may refuse it",
  [certified, set({ proxy: proxy.replace("open-sesame", "wrong-words") }), hello[0]],
  "the proxy refused",
);
fails(
  "an unknown certificate is refused",
  [certified, set({ ca_file: "" }), hello[0]],
  "its certificate is not trusted",
);
passes("streams share a connection of HTTP/2, through a proxy", [
  set({ http2: true, proxy }),
  'Use connection "a"',
  `Open stream "GET" "${h2}/"`,
  'Use connection "b"',
  `Open stream "GET" "${h2}/end"`,
  "Receive all messages",
  'Assert jsonpath "$[0].httpVersion" is "2.0"',
  'Use connection "a"',
  "Receive message",
  'Receive no message for "50ms"',
]);
fails(
  "a cut one is not whole",
  [set({ http2: true }), `Open stream "GET" "${h2}/cut"`, "Receive all messages"],
  "the connection was cut",
);

test.run();
