import { test } from "uvu";
import * as assert from "uvu/assert";
import { builtInLibrary } from "../../src/app/workspace/built-in.js";
import { parseSpec } from "../../src/language/parse-spec.js";
import { Registry } from "../../src/runner/registry/registry.js";
import { acceptSockets, events } from "../support/messages.js";
import { ends, project, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const { steps } = builtInLibrary();
const USER = '{"name":"Ann"}';
const BODIES = {
  json: `{"name": "Ann", "total": 200, "user": ${USER}}`,
  xml: `<page><name>Ann</name><total>200</total><user><id>1</id></user><script>${USER}</script></page>`,
  script: `total = 200; user = ${USER};`,
  object: USER,
  text: "Ann",
  number: "200",
};

/** The response that an example is written for. */
function bodyFor(example: string) {
  if (/ xpath /.test(example)) return "xml";
  if (/^\* \w+ regex /.test(example)) return "script";
  if (!example.startsWith("* Assert body")) return "json";
  if (/ (type|length|includes|schema|snapshot) /.test(example)) return "object";
  return / (than|least|most) /.test(example) ? "number" : "text";
}

test("every built-in step has help, and an example that uses it", async () => {
  const registry = new Registry(steps, []);
  for (const step of steps) {
    assert.match(step.help ?? "", /^[A-Z].*[.…]$/, `the help of ${step.phrase}`);
    const [scenario] = (await parseSpec(`# A\n## B\n${step.example}`, "a")).scenarios;
    assert.ok(
      scenario.steps.some((line) => registry.match(line)[0]?.target === step),
      `the example of ${step.phrase}`,
    );
  }
});

test("every example runs", async () => {
  const headers = {
    "Content-Type": "application/json",
    "X-Name": "Ann",
    "X-Total": "200",
    "X-User": USER,
    "Set-Cookie": ["name=Ann", "total=200", `user=${USER}`],
  };
  const server = await serve({
    "/sample": ({ query }, response) => void response.writeHead(200, headers).end(BODIES[query.kind]),
    "/events": (_, response) => void events(response).end('event: order\ndata: {"state": "paid"}\n\n'),
  });
  acceptSockets(server.server, { "/chat": () => {} });
  const scenarios = steps.map(
    ({ example = "", kind }, at) =>
      `## ${at}\n* Request "GET" "/sample?kind=${bodyFor(example)}"\n${example}\n${kind === "prepare" ? '* Request "POST" "/users"\n' : ""}`,
  );
  const files = project({
    "env/default/a.properties": `base_url = ${server.url}\nclient.shop.base_url = ${server.url}\ncatalog = endpoints\nsession_properties = none\nname = Ann\ntotal = 200\nuser = ${USER}\napi_token = abcdefg\npassword = hijklmn`,
    "endpoints/list-users.md": "GET /users",
    "endpoints/get-user.md": "GET /users/{id}",
    "resources/user.json": USER,
    "specs/a.spec": `# Examples\n${scenarios.join("")}`,
  });
  // "To do" is the one step that is there to fail.
  ends(await files.run("specs/ --update-snapshots"), 1, "error: To do:", totals(steps.length - 1, 1));
});

test.run();
