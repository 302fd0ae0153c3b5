import { test } from "uvu";
import * as assert from "uvu/assert";
import { builtInLibrary } from "../../src/app/workspace/built-in.js";
import { textOf } from "../../src/base/data/json.js";
import { parseSpec } from "../../src/language/parse-spec.js";
import { Registry } from "../../src/runner/registry/registry.js";
import { checks } from "../../src/steps/checks/checks.js";
import { SAMPLES } from "../../src/steps/examples.js";
import { CHECKS_GROUP } from "../../src/steps/subjects/subjects.js";
import { acceptSockets, events } from "../support/messages.js";
import { ends, project, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const all = builtInLibrary().steps;
const steps = all.filter((step) => step.example || step.group !== CHECKS_GROUP);
const USER = '{"name":"Ann"}';
const TEXTS = Object.entries(SAMPLES).map(([name, value]) => [name, textOf(value)]);
const element = (name: string, text: string) => `<${name}>${text}</${name}>`;
const BODIES = {
  json: JSON.stringify(SAMPLES),
  xml: element(
    "page",
    TEXTS.map(([name, text]) =>
      (text[0] === "[" ? JSON.parse(text) : [text]).map((each) => element(name, each)).join(""),
    ).join(""),
  ),
  script: TEXTS.flatMap(([name, text]) =>
    (text[0] === "[" ? JSON.parse(text) : [text]).map((each) => `${name} = ${each};`),
  ).join("\n"),
  ...Object.fromEntries(TEXTS),
  pages: '{"items": [1]}',
};

/** The response that an example is written for. */
function bodyFor({ example = "", phrase }: { example?: string; phrase: string | RegExp }) {
  if (/ xpath /.test(example)) return "xml";
  if (example.includes("all pages")) return "pages";
  if (/^\* [\w ]+ regex /.test(example)) return "script";
  const check = checks.find((each) => phrase === `Assert body ${each.phrase}`);
  return check ? Object.keys(check.examples)[0] : "json";
}

test("every built-in step has help, and an example that uses it", async () => {
  const registry = new Registry(all, []);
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
    ...Object.fromEntries(TEXTS.map(([name, text]) => [`X-${name}`, text])),
    "Set-Cookie": TEXTS.map(([name, text]) => `${name}=${text}; SameSite=Lax`),
  };
  const server = await serve({
    "/sample": ({ query: { kind, offset, page } }, response) =>
      void response.writeHead(200, headers).end(offset || page === "2" ? '{"items": []}' : BODIES[kind]),
    "/events": (_, response) => void events(response).end('event: order\ndata: {"state": "paid"}\n\n'),
  });
  acceptSockets(server.server, {
    "/chat": (socket) => socket.on("message", (text) => String(text) === "bye" && socket.close(1000)),
  });
  const scenarios = steps.map(
    ({ example = "", kind, phrase }, at) =>
      `## ${at}\n* Request "GET" "/sample?kind=${bodyFor({ example, phrase })}"\n${example}\n${kind === "prepare" ? `* Request "POST" "/sample?kind=${bodyFor({ example, phrase })}"\n` : ""}`,
  );
  const files = project({
    "env/default/a.properties": `base_url = ${server.url}\nclient.shop.base_url = ${server.url}\ncatalog = endpoints\nsession_properties = none\n${TEXTS.map((pair) => `${pair.join(" = ")}\n`).join("")}id_token = e30.${Buffer.from(BODIES.json).toString("base64url")}.c2ln\napi_token = abcdefg\npassword = hijklmn`,
    "endpoints/list-users.md": "GET /users",
    "endpoints/get-user.md": "GET /users/{id}",
    "resources/user.json": USER,
    "resources/name.txt": "Ann",
    "specs/a.spec": `# Examples\n${scenarios.join("")}`,
  });
  // "To do" is the one step that is there to fail, and "Skip scenario" always skips.
  ends(await files.run("specs/ --update-snapshots"), 1, "error: To do:", totals(steps.length - 2, 1, 1));
});

test.run();
