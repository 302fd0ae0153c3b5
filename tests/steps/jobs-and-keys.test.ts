import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const run = (properties: string, ...lists: string[][]) =>
  project({
    "env/default/a.properties": properties,
    "resources/rows.ndjson": '{"id": 1}\n{"id": 2}\n',
    "specs/a.spec": scenarios(...lists),
  }).run();
const given = (body: unknown) => `Simulate response body: ${JSON.stringify(JSON.stringify(body))}`;

test("polling gives up at a value that will not change, and not before", async () => {
  const states = { bad: [undefined, "running", "failed", "done"], good: ["running", "done"] };
  const api = await serve({ "/job": ({ query }) => ({ state: states[query.id].shift() }) });
  const wait = (id: string) => [
    'With retries "9" every "1ms" giving up if "$.state" is "failed"',
    `Request "GET" "/job?id=${id}"`,
    'Assert jsonpath "$.state" is "done"',
  ];
  const outcome = await run(`base_url = ${api.url}`, wait("bad"), wait("good"));
  ends(outcome, 1, totals(1, 1), 'Gave up after 3 tries, because $.state is "failed".');
  assert.equal(states, { bad: ["done"], good: [] });
});

test("Save every keeps a list, which can be compared and added up exactly", async () => {
  const page = given({ items: [{ n: 0.1 }, { n: "0.2" }, { n: -7 }], none: [], words: ["a"] });
  const save = 'Save every jsonpath "$.items[*].n" as "all" in scenario';
  const outcome = await run(
    "",
    [page, save, 'Assert value "!{sum:${all}}" is "-6.7"', 'Assert no value "[3, 4]" is one of "${all}"'],
    [page, 'Save every regex "\\d\\.\\d" as "all"', 'Assert value "${all}" is "[\\"0.1\\",\\"0.2\\"]"'],
    [page, save, 'Assert no value "[3, -7]" is one of "${all}"'],
    [page, 'Save every jsonpath "$.none" as "all"'],
    [page, 'Save jsonpath "$.items[*].n" as "all"'],
    [page, 'Print "!{sum:${path[$.words]}}"'],
    [page, save, 'Print "#{sum(${all})}"'],
  );
  ends(
    outcome,
    1,
    totals(2, 5),
    "$.none has no items to save",
    'keep them all with "Save every jsonpath"',
    'cannot add item 1, since "a" is not a number',
    "Then write !{sum:${amounts}}.",
  );
});

test("a JWT is signed with HS256, and a value cannot add a claim", async () => {
  const claims = JSON.stringify('{"sub": "1234567890", "name": "${name}", "iat": 1516239022}');
  const outcome = await run(
    "name = John Doe",
    [
      `Store "claims" = ${claims} in scenario`,
      'Assert value "!{jwt:your-256-bit-secret:${claims}}" ends with ".SflKxwRJSMeKKF2QT4fwpMeJf36POk6yJV_adQssw5c"',
    ],
    [
      given({ name: 'a", "admin": "yes' }),
      'Assert claim "$" of "!{jwt:k:{\\"sub\\": \\"${path[$.name]}\\"}}" has length "1"',
    ],
    ['Print "!{jwt:k:[1]}"'],
  );
  ends(outcome, 1, totals(2, 1), "!{jwt} needs a key, and then its claims as a JSON object");
});

test("a scenario is skipped with its reason", async () => {
  const outcome = await run("", ['Skip scenario "Not built yet"', 'To do "never"'], ['Print "a"']);
  ends(outcome, 0, totals(1, 0, 1), "skipped: Not built yet");
});

test("a member named key is hidden if its value looks like an API key", async () => {
  const [secret, id] = ["0a1b2c3d".repeat(8), "3f2b8c1e-5d4a-4b6f-9c7e-1a2b3c4d5e6f"];
  const api = await serve({ "/keys": () => [{ key: secret }, { key: id }, { key: "SHOP-12" }] });
  const outcome = await run(`base_url = ${api.url}`, [
    'Request "GET" "/keys"',
    "Print body",
    'Assert jsonpath "$[0].key" is "other"',
  ]);
  ends(outcome, 1, id, "SHOP-12");
  lacks(outcome, secret);
});

test("slips in uploads, sign-in, times and statuses get the hint that mends them", async () => {
  const api = await serve({
    "/rows": ({ headers }, response) =>
      void response.writeHead(headers["content-type"] === "application/x-ndjson" ? 200 : 415).end(),
    "/private": (_, response) => void response.writeHead(403).end(),
  });
  const post = ['Request "POST" "/rows"', 'Assert status "200"'];
  const get = ['Request "GET" "/private"', 'Assert status "200"'];
  const outcome = await run(
    `base_url = ${api.url}\nauth.token = abcdefgh`,
    ['With body from file "resources/rows.ndjson"', ...post],
    ['With file "file": "resources/rows.ndjson"', ...post],
    ['With body "a,b"', ...post],
    ['With JSON body from "resources/rows.ndjson"', ...post],
    ['With body from file "rows.ndjson"', ...post],
    ['Use bearer token "Bearer abcdefgh"', ...get],
    get,
    ['Request "GET" "/"', 'Assert status "done"', 'Assert value "2020-01-01" is before "tomorrow"'],
  );
  ends(
    outcome,
    1,
    totals(1, 7),
    'write "With body from file" in place of "With file"',
    "does not take a body of the type application/x-www-form-urlencoded",
    "has a JSON object on each line",
    'Did you mean "resources/rows.ndjson"?',
    "was sent twice",
    "auth.token is set, but counts only with auth.type",
    'Assert jsonpath "$.status" is "done"',
    'A day from now is "!{utc+1d}"',
  );
});

test.run();
