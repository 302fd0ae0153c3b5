// Mistakes that a new user makes, and the mend that each message gives.
import type { ServerResponse } from "node:http";
import { test } from "uvu";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const refuse = (status: number) => (_: unknown, response: ServerResponse) =>
  void response.writeHead(status).end("Not for you");
const api = await serve({
  "/v1/v1/me": refuse(404),
  "/v1/users/<id>": refuse(404),
  "/v1/users/:id": refuse(404),
  "/v1/locked": refuse(401),
  "/v1/missing": refuse(404),
  "/v1/list": () => [{ name: "Ann", at: "2024-05-06T10:00:00Z" }],
  "/v1/typed": (_, response) => void response.setHeader("Content-Type", "text/plain; charset=utf-8").end("x"),
  "/v1/nulls": () => ({ id: 1, owner: null, due: null }),
  "/v1/null-id": () => ({ id: null, owner: null }),
  "/v1/wrong": () => ({ id: 1, due: 5 }),
});
const settings = (more = "") => ({ "env/default/default.properties": `base_url = ${api.url}/v1\n${more}` });
const OK = 'Assert status "200"';
const LIST = 'Request "GET" "/list"';

test("a failed check names the fault in the request", async () => {
  const other = await serve({ "/file": refuse(404) });
  const cases: [string[], string][] = [
    [['Request "GET" "/v1/me"', OK], "The address has /v1 twice"],
    [['Request "GET" "/users/<id>"', OK], "sent with <id> in it. To put a value there, write ${id}."],
    [['Request "GET" "/users/:id"', OK], "sent with :id in it"],
    [['Request "GET" "/locked"', OK], "did not accept the credentials"],
    [[`Request "GET" "${other.url}/file"`, OK], `sends them only to ${api.url}. If ${other.url} is the same server`],
    [['Request "GET" "/missing"', 'Assert jsonpath "$.a" exists'], "it is plain text"],
  ];
  const files = project({
    ...settings("auth.type = token\nauth.token = abcdefgh"),
    "specs/a.spec": scenarios(...cases.map(([steps]) => steps)),
  });
  ends(await files.run(), 1, totals(0, cases.length), ...cases.map(([, hint]) => hint));

  const open = project({ ...settings(), "specs/a.spec": spec(`Request "GET" "${other.url}/file"`, OK) });
  lacks(await open.run(), "credentials");
});

test("a hint gives the line that was meant, and that line passes", async () => {
  const cases: [before: string, wrong: string, hint: string, right?: string][] = [
    [LIST, 'Assert jsonpath "$.name" is "Ann"', "write $[0].name. For all, write $[*].name", 'Print "x"'],
    [LIST, 'Assert jsonpath "$[*]" has length "1"', 'Assert jsonpath "$[*]" exists "1"'],
    [LIST, 'Assert jsonpath "$[0].at" is "2024-05-06"', 'Assert jsonpath "$[0].at" starts with "2024-05-06"'],
    [LIST, 'Assert jsonpath "$[0].at" is "today"', 'starts with "!{utc:%Y-%m-%d}"', 'Print "x"'],
    [LIST, 'Save jsonpath "$[0].name" as "${me}"', 'Save jsonpath "$[0].name" as "me"'],
    [LIST, 'Store "${you}" = "1" in scenario', 'Store "you" = "1" in scenario'],
    [
      'Request "GET" "/typed"',
      'Assert header "Content-Type" is "text/plain"',
      'Assert header "Content-Type" starts with "text/plain"',
    ],
    [
      'Store "n" = "1" in scenario',
      'Assert value "2" is "${n + 1}"',
      "#{${n} + 1}",
      'Assert value "2" is "#{${n} + 1}"',
    ],
    [LIST, 'Store "a" "!{today+7d}"', "!{time+7d:%Y-%m-%d}", 'Print "!{time+7d:%Y-%m-%d}"'],
    [LIST, 'Store "a" "!{utc+1d:YYYY-MM-DD hh:mm:ss}"', "!{utc+1d:%Y-%m-%d %H:%M:%S}", 'Print "x"'],
  ];
  const files = project({
    ...settings(),
    "specs/wrong.spec": scenarios(...cases.map(([before, wrong]) => [before, wrong])),
    "specs/right.spec": scenarios(...cases.map(([before, , hint, right = hint]) => [before, right])),
  });
  ends(await files.run("specs/wrong.spec"), 1, totals(0, cases.length), ...cases.map(([, , hint]) => hint));
  ends(await files.run("specs/right.spec"), 0, totals(cases.length, 0));
});

test("a block can be stored for a scenario", async () => {
  const block = ['  """', '  say "hi"', "  twice", '  """'];
  const files = project({
    "specs/a.spec": scenarios(
      ['Store "text" in scenario', ...block, 'Assert value "${text}" is "say \\"hi\\"\\ntwice"'],
      ['Assert value "${text:-gone}" is "gone"'],
    ),
    "other/b.spec": spec('Set "text" in scenario to', ...block, 'Stoer "text" in scenario', ...block),
  });
  ends(await files.run(), 0, totals(2, 0));
  const outcome = await files.run("other/");
  ends(outcome, 2, "No step matches");
  lacks(outcome, / {2}in scenario/);
});

test("a shortened flag and a spec's bare name get the whole one", async () => {
  const files = project({ "specs/shop/orders.spec": spec('Print "x"') });
  ends(await files.run("specs --report html"), 2, "Did you mean --reporter?");
  ends(await files.run("orders"), 2, "Did you mean specs/shop/orders.spec?");
  ends(await files.run("users"), 2, "Check its spelling.");
});

test("optional nulls sets aside a null, but not in a required member, and no other value", async () => {
  const properties = { id: { type: "integer" }, owner: { type: "object" }, due: { type: "string" } };
  const get = { responses: { 200: { description: "", schema: { required: ["id"], properties } } } };
  const names = ["/nulls", "/null-id", "/wrong"];
  const paths = Object.fromEntries(names.map((name) => [name, { get }]));
  const files = project({
    ...settings("openapi = api.json"),
    "api.json": JSON.stringify({ swagger: "2.0", info: { title: "", version: "1" }, paths }),
    "specs/a.spec": scenarios(...names.map((name) => [`Request "GET" "${name}"`, OK])),
  });
  ends(await files.run(), 1, totals(0, 3), "add this instead: optional nulls");
  const outcome = await files.run(["specs", "-D", "openapi_ignore=optional nulls"]);
  ends(outcome, 1, totals(1, 2), "$.id is null, but must be integer", "$.due is 5, but must be string");
  lacks(outcome, "$.owner is null", "add this instead");
});

test.run();
