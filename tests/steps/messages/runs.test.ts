import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { acceptSockets, event, events } from "../../support/messages.js";
import { cli, ends, lacks, project, spec, totals, until } from "../../support/project.js";
import { serve } from "../../support/server.js";

let open = 0;
const api = await serve({
  "/events": (_, response) => {
    open++;
    events(response.on("close", () => open--)).write(event({ n: 1 }));
  },
});
acceptSockets(api.server, {
  "/echo": (socket) => {
    open++;
    socket.on("message", (data) => socket.send(String(data))).on("close", () => open--);
  },
});
const properties = (more = "") => ({
  "env/default/a.properties": `base_url = ${api.url}\nsession_properties = none\n${more}`,
});

test("results hold what was sent and received, in order and masked", async () => {
  const made = project({
    ...properties("api_token = hush-hush-1"),
    "specs/a.spec": spec(
      'Open WebSocket "/echo"',
      'Send message "password=hush-hush-3"',
      'Send JSON message "{\\"as\\": \\"${api_token}\\", \\"n\\": 2}"',
      'Receive message where "$.n" is "2"',
      'Start mock "hooks"',
      'With header "X-Api-Key": "hush-hush-2"',
      'With body "paid"',
      'Request "POST" "${mock[hooks]}/paid?token=hush-hush-4"',
      'Receive request on "hooks"',
      'Assert body is "paid"',
    ),
  });
  const outcome = await made.run("specs/ --reporter json,html -D report_request=true -D report_response=true");
  ends(outcome, 0, /sent to .*password.*received from .*"n": 2.*\/paid\S+ \(received by a mock\)/s);
  const [json, html] = [...outcome.stdout.matchAll(/^Report: (.*)/gm)]
    .map(([, path]) => made.read(path))
    .sort()
    .reverse();
  for (const output of [outcome.output, json, html]) assert.not.match(output, "hush-hush");
  const exchanges = JSON.parse(json).specs[0].scenarios[0].steps.flatMap((step) => step.exchanges ?? []);
  assert.equal(
    exchanges.map(({ kind, request, response }) => [kind, request.body, response?.status, response?.body]),
    [
      [undefined, undefined, 101, undefined],
      ["sent message", "password=********", undefined, undefined],
      ["sent message", '{"as": "********", "n": 2}', undefined, undefined],
      ["received message", undefined, 101, "password=********"],
      ["received message", undefined, 101, '{"as": "********", "n": 2}'],
      [undefined, "paid", 200, undefined],
      ["received request", "paid", 200, undefined],
    ],
  );
});

test("after a wait in vain, teardown does not see the response before it", async () => {
  const steps = spec('Open stream "GET" "/events"', "Receive message", 'With timeout "50ms"', "Receive message");
  const outcome = await project({
    ...properties(),
    "specs/a.spec": `${steps}___\n* Assert jsonpath "$.n" = "1"\n`,
  }).run();
  ends(outcome, 1, "No message came", "There is no response to look at");
});

test("Ctrl+C ends a wait, and all is closed", async () => {
  await until(() => !open);
  const steps = [
    'Start mock "m"',
    'Open stream "GET" "/events"',
    'Use connection "b"',
    'Open WebSocket "/echo"',
    "Receive message",
  ];
  const { child, done } = project({ ...properties("timeout = 0"), "specs/a.spec": spec(...steps) }).start();
  await until(() => open === 2);
  child.kill("SIGINT");
  ends(await done, 130, "interrupted");
  await until(() => !open);
});

test("a program that calls run() ends by itself", async () => {
  const made = project({
    ...properties("mock.bank.port = 0"),
    "specs/a.spec": spec(
      'Open stream "GET" "/events"',
      'Use connection "b"',
      'Open WebSocket "/echo"',
      'Send message "a"',
      'Start mock "m"',
      'Mock "m" answers "GET" "/" with "200"',
      'Mock "m" delays its answer by "1h"',
      'With timeout "100ms"',
      'Request "GET" "${mock[m]}/"',
    ),
    "main.cjs": `require(${JSON.stringify(join(dirname(cli), "index.cjs"))}).run({ paths: ["specs"] }).then(({ summary }) => console.log(summary));`,
  });
  ends(await made.run([], { node: ["main.cjs"] }), 0, "failed: 1");
});

test("an open stream is held to the OpenAPI file, and its messages are not", async () => {
  const file = (type: string) =>
    `openapi: 3.1.0\npaths:\n  /events:\n    get:\n      responses:\n        "200":\n          content:\n            ${type}: { schema: { type: string, maxLength: 0 } }\n`;
  const made = project({
    ...properties("openapi = api.yaml"),
    "api.yaml": file("text/event-stream"),
    "specs/a.spec": spec('Open stream "GET" "/events"', "Receive message", 'Assert jsonpath "$.n" = "1"'),
  });
  ends(await made.run(), 0, totals(1, 0));
  made.write("api.yaml", file("application/json"));
  ends(await made.run(), 1, "The content type is text/event-stream");
});

test("a plain run loads none of it", async () => {
  const made = project({
    ...properties(),
    "specs/a.spec": spec('Request "GET" "/x"', 'Assert status "200"'),
    "loaded.cjs": 'process.on("exit", () => console.error(JSON.stringify(Object.keys(require.cache))));',
  });
  const outcome = await made.run("specs/", { node: ["-r", "./loaded.cjs"] });
  const code = (paths: string[]) => ({ ...outcome, output: paths.map((path) => readFileSync(path, "utf8")).join("") });
  const all = code(
    readdirSync(dirname(cli))
      .filter((name) => name.endsWith(".cjs"))
      .map((name) => join(dirname(cli), name)),
  );
  const marks = ["Sec-WebSocket-Version", "max-buffer-size-exceeded", "A mock does not speak", "No connection is open"];
  for (const mark of marks) assert.ok(all.output.includes(mark), mark);
  lacks(code(JSON.parse(outcome.stderr)), ...marks);
});

test.run();
