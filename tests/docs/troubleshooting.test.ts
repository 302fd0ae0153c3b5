import { test } from "uvu";
import * as assert from "uvu/assert";
import { networkFailure } from "../../src/http/network-errors.js";
import { project, scenarios, spec } from "../support/project.js";
import { serve } from "../support/server.js";
import { page } from "./page.js";

test("specrun really gives each message that the page quotes", async () => {
  const api = await serve({
    "/shop": () => ({ id: 1, tags: ["a", "b"], notes: [] }),
    "/status": ({ query }, response) => void response.writeHead(Number(query.is)).end("<p>No</p>"),
    "/silent": () => {},
    "/drop": (_, response) => void response.destroy(),
  });
  const stopped = await serve();
  stopped.stop();
  const get = (path: string) => `Request "GET" "${api.url}${path}"`;
  const made = project({
    "env/default/default.properties": "strict = true",
    ".env.txt": "A=b",
    "specs/quote.spec": spec('Print "open'),
    "specs/column.spec": spec("Print <name>"),
    "specs/dash.spec": `${spec('Print "a"')}- Assert status "200"\n`,
    "specs/a.spec": scenarios(
      ['Asert status "200"'],
      ['Request "GET" "/shop"'],
      ['Print "a"', get("/${book}")],
      ['With JSON body "{a: 1}"', get("/shop")],
      ['With body from file "none.txt"', get("/shop")],
      ['With header "A": "b"'],
      [`Request "GET" "${stopped.url}"`],
      ['With timeout "50ms"', get("/silent")],
      [get("/shop").replace("http:", "https:")],
      [get("/drop")],
      ...[401, 404, 302].map((is) => [get(`/status?is=${is}`), 'Assert status "200"', 'Assert jsonpath "$.a" exists']),
      [
        get("/shop"),
        'Assert jsonpath "$.name" is "a"',
        'Assert jsonpath "$.tags[*]" is "a"',
        'Assert every jsonpath "$.notes" is "a"',
        'Assert jsonpath "$.id" = "\\"1\\""',
        'Assert body matches snapshot "shop"',
      ],
      ['Assert status "200"'],
    ),
  });
  const runs = [
    project().run(),
    ...["specs/", "specs/dash.spec --tags none", "specs/ --env none"].map((args) => made.run(args)),
  ];
  // These would need another machine, or a certificate, which tests/real/ has.
  const request = { address: { origin: { text: "https://shop" } } } as Parameters<typeof networkFailure>[1];
  const far = ["ENOTFOUND", "EHOSTUNREACH", "SELF_SIGNED_CERT_IN_CHAIN"].map(
    (code) => networkFailure(Object.assign(new Error(code), { code }), request).message,
  );
  const said = [...(await Promise.all(runs)).map(({ output }) => output), ...far].join("\n");

  const ours = page("troubleshooting.md").split("## Nothing runs")[1];
  const messages = [...ours.matchAll(/^\| `(.*?)` \|/gm)].map(([, message]) => message);
  assert.ok(messages.length > 25);
  const pattern = (message: string) => new RegExp(message.replace(/[$.{}]/g, "\\$&").replaceAll("…", ".+"));
  assert.equal(
    messages.filter((message) => !pattern(message).test(said)),
    [],
    said,
  );
});

test.run();
