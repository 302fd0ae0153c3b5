import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { body, q } from "../http/cases.js";
import { ends, lacks, project, scenarios, totals } from "../support/project.js";
import { serve } from "../support/server.js";

// Every secret holds Zq7. Only db_password is known before it travels.
const other = await serve();
const server = await serve({
  "/sign-in": () => ({ access_token: "a-Zq7-1", refresh_token: "r/Zq7+2", token_type: "Bearer", token_count: 1234567 }),
  "/xml": (_, response) => void response.end("<session><pwd>x-Zq7&amp;3</pwd></session>"),
  "/back": (_, response) =>
    void response
      .writeHead(302, {
        Location: "/home#access_token=l-Zq7-4",
        Link: '</p?api_key=k-Zq7-5>; rel="next"',
        "X-Subject-Token": "h-Zq7-6",
        "Set-Cookie": "session=c-Zq7-7; HttpOnly",
      })
      .end(),
  "/large": ({ query }) => ({ filler: "x".repeat(200_000), secret: `big-Zq7-${query.n}` }),
  "/quiet": () => ({}),
  "/away": (_, response) => void response.writeHead(302, { Location: other.url }).end(),
});
const get = (path: string) => `Request "GET" "${path}"`;
const POST = 'Request "POST" "/quiet"';
const FAIL = 'Assert status "418"';
const PASSING = [
  [get("/sign-in"), "Print body", 'Save jsonpath "$.refresh_token" as "kept"'],
  ['Print "${kept} !{urlencode:${kept}} !{base64:${kept}}"'],
  [get("/large?n=1"), 'Save jsonpath "$.secret" as "far"'],
  ['Print "${far}"'],
  [get("/back"), "Print headers", 'Print "${header[Location]} ${cookie[session]}"'],
  ['With form field "pwd": "Zq7"', 'With form field "a": "1" as "text/plain"', POST, "Print curl"],
  [`With JSON body ${q({ user: { pwd: "Zq7" } })}`, 'With header "X-Auth": "Zq7"', POST, "Print curl"],
];
const FAILING = [
  ['Print "#{${db_password} + 1}"'],
  ['With headr "X-Api-Key": "typo-Zq7"'],
  [get("/sign-in"), 'Assert jsonpath "$.access_token" is "other"'],
  [get("/sign-in"), `Assert body = ${q({ access_token: "old-Zq7", token_type: "Bearer" })}`],
  [get("/large?n=2"), 'Assert jsonpath "$.secret" is "other"'],
  [get("/xml"), 'Assert xpath "//pwd" is "other"'],
  [get("/back"), 'Assert header "X-Subject-Token" is "other"'],
  [get("/quiet?subscription-key=${A}"), FAIL],
  ['With body "user=ann&pwd=${B}"', POST, FAIL],
  [`With form field "data": ${q({ password: "${C}" })}`, POST, FAIL],
  [`With JSON body ${q('{"password": ${D}}')}`],
  [body({ pwd: "sim-Zq7" }), 'Assert jsonpath "pwd" is "other"', `With JSON body ${q({ password: "unsent-Zq7" })}`],
  [body({ token: "new-Zq7" }), 'Assert body matches snapshot "old"'],
];

test("no output holds a value that travelled under a secret's name", async () => {
  const made = project({
    "env/default/a.properties": `base_url = ${server.url}\ndb_password = Zq7a-Zq7b`,
    "resources/snapshots/old.json": '{"token": "kept-Zq7"}',
    "specs/a.spec": scenarios(...PASSING, ...FAILING),
  });
  const env = { A: "q-Zq7-8", B: "f-Zq7-9", C: "n-Zq7-0", D: "Zq7-bare", GITHUB_ACTIONS: "true" };
  const outcome = await made.run("specs/ -v --reporter html,junit,json", { env });
  ends(outcome, 2, totals(PASSING.length, FAILING.length), '"token_type": "Bearer"', "1234567", "::error");
  ends(outcome, 2, "The difference is in a secret");
  lacks(outcome, "Zq7", '"Z"');
  const reports = readdirSync(made.path("reports"), { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  assert.ok(reports.length >= 3);
  for (const { parentPath, name } of reports)
    assert.equal(readFileSync(join(parentPath, name), "utf8").match(/.{0,80}Zq7/g), null, name);
});

test("a header that is masked is not sent on to another origin", async () => {
  const names = ["pwd", "X-Auth", "X-Access-Key", "Ocp-Apim-Subscription-Key", "X-Team"];
  const steps = [...names.map((name) => `With header "${name}": "abc"`), get(`${server.url}/away`)];
  ends(await project({ "specs/a.spec": scenarios(steps) }).run("specs/ -D follow_redirects=true"), 0);
  assert.equal(
    names.filter((name) => other.requests[0].headers[name.toLowerCase()]),
    ["X-Team"],
  );
});

test.run();
