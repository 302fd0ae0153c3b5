import { test } from "uvu";
import * as assert from "uvu/assert";
import { Mock } from "../../../src/apis/mock/mock.js";
import { ends, lacks, project, scenarios, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const withProperties = (text: string, files: Record<string, string>) =>
  project({ "env/default/a.properties": `session_properties = none\n${text}`, ...files });
const get = (path: string, status: number) => [`Request "GET" "\${mock[bank]}${path}"`, `Assert status "${status}"`];

test("it is up before the server under test, and scenarios see only their own answers and requests", async () => {
  const server = `const bank = process.argv[2];
    await fetch(bank + "/hello");
    (await import("node:http")).createServer(async (_, out) => out.writeHead((await fetch(bank + "/charge")).status).end()).listen(process.env.PORT, "127.0.0.1");`;
  const pay = (status: number) => ['Request "POST" "/pay"', `Assert status "${status}"`];
  const made = withProperties(
    "mock.bank.port = 0\nserver_command = node server.mjs ${mock[bank]}\nbase_url = ${server_url}",
    {
      "server.mjs": server,
      "specs/a.spec": scenarios(
        ['Mock "bank" answers "GET" "/charge" with "402"', ...pay(402)],
        [...pay(200)],
        [
          'Start mock "bank"',
          'Receive no request on "bank" for "1ms"',
          ...pay(200),
          'Receive request on "bank"',
          'Assert url ends with "/charge"',
        ],
      ),
    },
  );
  const outcome = await made.run();
  ends(outcome, 0, totals(3, 0));
  lacks(outcome, "warning");
  made.write("endpoints/pay.md", "POST /pay");
  ends(await made.run("api run pay -D catalog=endpoints"), 0);
});

test("specs that run side by side give it answers in turn", async () => {
  const files = [201, 202, 203, 204].map((status) => [
    `specs/${status}.spec`,
    spec(
      `Mock "bank" answers "GET" "/" with "${status}"`,
      'Wait "20ms"',
      ...get("/", status),
      'Receive request on "bank"',
      'Receive no request on "bank" for "1ms"',
    ),
  ]);
  ends(await withProperties("mock.bank.port =", Object.fromEntries(files)).run("specs/ -p -n 4"), 0, totals(4, 0));
});

test("a turn that does not come is given up", async () => {
  const steps = spec('Mock "bank" answers "GET" "/" with "200"', 'Receive no request on "bank" for "1500ms"');
  const made = withProperties("mock.bank.port = 0\ntimeout = 50ms", { "specs/a.spec": steps, "specs/b.spec": steps });
  ends(await made.run("specs/ -p -n 2"), 1, totals(1, 1), 'Another scenario kept the mock "bank"');
});

test("its port, host and public address are as declared", async () => {
  const taken = await serve();
  const { port } = new URL(taken.url);
  const made = withProperties(
    `mock.bank.port = ${port}\nmock.bank.host = 127.0.0.1\nmock.bank.public_url = http://bank.test/`,
    {
      "specs/a.spec": spec(
        'Assert value "${mock[bank]}" is "http://bank.test"',
        `Request "GET" "${taken.url}/a?b"`,
        'Receive request on "bank"',
        'Assert url is "${mock[bank]}/a?b"',
      ),
    },
  );
  ends(await made.run(), 2, `a.properties:2:`, `The mock "bank" cannot start: port ${port} is in use`);
  ends(await made.run("check specs/"), 0, "0 errors");
  taken.stop();
  ends(await made.run(), 0, totals(1, 0));
});

for (const [setting, code, message] of [
  ["mock.bank.port = 70000", 2, "which is not a port"],
  ["mock.bank.host = localhost:9100", 2, "which is not a host"],
  ["mock.bank.public_url = bank.test", 2, "which is not a full address"],
  ["mock.bank.openapi = nowhere.yaml", 2, "nowhere.yaml"],
  ["mock.bank.prot = 1\nmock.bank.url = a\nmock.url = b", 0, /^(?!.*bank\.url).*Did you mean mock\.bank\.port\?/s],
] as const)
  test(`a wrong setting has its place: ${setting}`, async () => {
    const made = withProperties(setting, { "specs/a.spec": spec('Assert value "a" is "a"') });
    for (const command of ["specs/", "check specs/"]) ends(await made.run(command), code, message, "a.properties:2:");
  });

test("check names every wrong setting", async () => {
  const settings = "mock.a.port = x\nmock.a.host = a b\nmock.b.port = -1\nmock.c.public_url = ${mock[b]}";
  const made = withProperties(settings, { "specs/a.spec": spec('Assert value "a" is "a"') });
  ends(await made.run("check specs/"), 2, "3 errors");
});

test("it answers from an OpenAPI file, unless it is told otherwise", async () => {
  const openapi = `openapi: 3.1.0
servers: [{ url: /v1 }]
paths:
  /charges/{id}:
    get:
      responses:
        "404":
          content: { application/json: { example: { error: gone } } }
        "200":
          headers: { X-Left: { schema: { type: integer, minimum: 5 } } }
          content:
            application/json:
              schema:
                type: object
                required: [id, state]
                properties:
                  id: { type: integer, readOnly: true }
                  state: { enum: [paid, open] }
                  card: { type: string, writeOnly: true }
    delete:
      responses: { "204": { description: Gone } }
`;
  const made = withProperties("mock.bank.openapi = bank.yaml", {
    "bank.yaml": openapi,
    "specs/a.spec": spec(
      ...get("/v1/charges/7", 200),
      'Assert body = "{\\"id\\": 1, \\"state\\": \\"paid\\"}"',
      'Assert header "X-Left" is "5"',
      'Request "DELETE" "${mock[bank]}/charges/7"',
      'Assert status "204"',
      ...get("/nothing", 404),
      'Assert body contains "bank.yaml has no operation for GET /nothing"',
      'Mock "bank" answers "GET" "/charges/8" with "404"',
      ...get("/charges/8", 404),
      'Assert jsonpath "$.error" is "gone"',
    ),
  });
  ends(await made.run(), 0, totals(1, 0));
});

test("it keeps no more than 10,000 unread requests, and frees its port", async () => {
  const mock = new Mock(1e9);
  await mock.listen();
  for (let at = 0; at < 10_000; at++) mock.arrivals.add({ at, fault: "" });
  assert.is((await fetch(mock.url)).status, 200);
  assert.equal([mock.arrivals.size, mock.lost], [10_000, { at: 0, limit: "10,000 requests" }]);
  await mock.close();
  assert.is(await fetch(mock.url).catch((error) => error.cause.code), "ECONNREFUSED");
});

test.run();
