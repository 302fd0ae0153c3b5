import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseSession, updateSession } from "../../src/project/session-file.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, lacks, project, scenarios, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

const SESSION = "env/default/session.properties";
const server = () => serve({ "/refused": (_, response) => void response.writeHead(422).end("{}") });
const FAIL = 'Assert value "1" is "2"';
const teardown = (...steps: string[]) => `___\n${steps.map((step) => `* ${step}\n`).join("")}`;

test("a stored value is seen only under the same environments, and an older one by all until it is stored again", async () => {
  const p = project({
    [SESSION]: "old = 1\nid = 0\n",
    "env/dev.properties": "",
    "env/staging.properties": "",
    "specs/a.spec": spec('Print "old=${old} id=${id:-none}."', 'Store "id" "${gauge_environment}"'),
  });
  ends(await p.run("specs/ -e dev"), 0, "old=1 id=0.");
  ends(await p.run("specs/"), 0, "old=1 id=none.");
  ends(await p.run("specs/ -e staging"), 0, "old=1 id=none.");
  ends(await p.run("specs/ -e dev,staging"), 0, "id=none.");
  ends(await p.run("specs/ -e dev,default"), 0, "id=dev.");
  ends(await p.run("specs/ -e default"), 0, "id=default.");
  await p.run("specs/ -e dev -D session_properties=s.txt -D old=1");
  ends(await p.run("specs/ -e staging -D session_properties=s.txt -D old=1"), 0, "id=dev.");
  assert.is(p.read("s.txt"), "id = staging\n");
});

test("whatever runs store and forget, each environment sees what a plain model says", () => {
  const change = fc.tuple(
    fc.constantFrom("--env a", "--env a,b"),
    fc.constantFrom("x", "y: z", "# Stored"),
    fc.option(fc.string(), { nil: undefined }),
  );
  const holds = (changes: [string, string, string | undefined][]) => {
    let lines = ["# mine", "x = old"];
    const shared = new Map([["x", "old"]]);
    const own = new Map<string, string | undefined>();
    for (const [owner, key, value] of changes) {
      lines = updateSession(lines, new Map([[key, value]]), owner);
      own.set(`${owner}|${key}`, value);
      if (value !== undefined) shared.delete(key);
      for (const reader of ["--env a", "--env a,b"])
        assert.is(
          parseSession(lines, reader).get(key),
          own.has(`${reader}|${key}`) ? own.get(`${reader}|${key}`) : shared.get(key),
        );
    }
    assert.is(lines[0], "# mine");
  };
  fc.assert(fc.property(fc.array(change), holds), fuzzWith(1, 200));
});

test("teardown skips what needs a value that was not stored, with all that belongs to it, and goes on", async () => {
  const api = await server();
  const p = project({
    [SESSION]: "id = 7\nuser_id = 8\n",
    "env/default/a.properties": `base_url = ${api.url}\nname = theirs\nunknown_placeholders = keep`,
    "specs/c.cpt": '# Keep <what>\n* Save status as "${what}_id"\n# Remove <id>\n* Request "DELETE" "/mine/${id}"\n',
    "specs/a.spec":
      spec(
        'Request "POST" "/refused"',
        'With header "X-Left": "over"',
        'Assert status "201"',
        'Save status as "id"',
        'Keep "user"',
        'Store "name" = "mine" in scenario',
      ) +
      teardown(
        'Request "DELETE" "/first"',
        'Request "DELETE" "/things/${id}"',
        'Assert status "204"',
        'Request "DELETE" "/things/$id"',
        'Request "DELETE" "/things/${id.part}"',
        'With query "name": "${name}"',
        'Request "DELETE" "/all"',
        'Remove "${user_id}"',
        'Remove "3"',
        'Request "DELETE" "/fallback/${id:-none}"',
        'Assert status "200"',
        'Use header "X-Tenant": "${id}"',
        'Request "DELETE" "/tenant"',
        'Print "went on"',
      ),
  });
  const outcome = await p.run();
  ends(
    outcome,
    1,
    'Skipped Request "DELETE" "/things/${id}": ${id} has no value, since specs/a.spec:6 did not',
    "went on",
  );
  assert.equal(api.sent(), ["POST /refused", "DELETE /first", "DELETE /mine/3", "DELETE /fallback/none"]);
  assert.not.ok(api.requests[1].headers["x-left"]);
  assert.is(outcome.output.match(/error:/g)?.length, 1);
});

test("a name that was not saved gets no earlier run's value, in later scenarios and later runs", async () => {
  const p = project({
    [SESSION]: "a = old\nb = old\nc = old\nd = old\n",
    "env/default/a.properties": "b = property",
    "env/other.properties": "",
    "specs/a.spec": scenarios(
      [FAIL, 'Store "a" "new"', 'Store "b" "new"', 'Store "c" = "new" in scenario'],
      ["No such step", 'Store "d" "new"'],
    ),
    "specs/b.spec": scenarios(['Print "${a:-none} ${b} ${c} ${d:-none}."'], ['Assert value "${a}" is "old"']),
  });
  ends(await p.run(), 2, "none property old none.", "${a} has no value, since specs/a.spec:4 did not store it");
  ends(await p.run("specs/b.spec"), 1, "none property old old.");
  ends(await p.run("specs/b.spec -e other"), 0, "old old old old.");
});

test("the dialects' saves count too", async () => {
  const api = await server();
  const capture = [
    "HTTP request",
    ' """',
    " url: /things/${other}",
    " captures:",
    '   id: ["jsonpath", "$.id"]',
    " asserts: []",
    ' """',
  ];
  const saves = [['I save from the last response "JSON" node "id" as "id"'], ['I grab "$.id"'], capture];
  const p = project({
    [SESSION]: "id = 7\n",
    "env/default/a.properties": `base_url = ${api.url}\ndialects = godog, cucumber-api, pytest-dsl`,
    "specs/a.spec":
      scenarios(...saves.map((steps) => [FAIL, ...steps])) +
      teardown(
        'Request "DELETE" "/things/{{.id}}"',
        'I send a DELETE request to "/things/{id}"',
        'Request "GET" "/end"',
      ),
  });
  ends(await p.run(), 1, totals(0, 3));
  assert.equal(api.sent(), ["GET /end", "GET /end", "GET /end"]);
});

test("an interrupted scenario's teardown does not use an earlier run's id", async () => {
  const api = await server();
  const p = project({
    [SESSION]: "id = 7\n",
    "env/default/a.properties": `base_url = ${api.url}`,
    "specs/a.spec":
      spec('Request "GET" "/start"', 'Wait "60s"', 'Store "id" "8"') + teardown('Request "DELETE" "/things/${id}"'),
    "specs/z.spec": '# Z\ntags: after-all\n## Z\n* Request "DELETE" "/things/${id}"\n* Request "GET" "/end"\n',
  });
  const { child, done } = p.start();
  await until(() => api.requests.length);
  child.kill("SIGINT");
  const outcome = await done;
  if (process.platform === "win32") return;
  ends(outcome, 130, "Skipped Request");
  assert.equal(api.sent(), ["GET /start", "GET /end"]);
});

test("an address that a server gave is not put under the path of base_url twice, but a typed one is", async () => {
  const api = await server();
  const given = ["/api/v1/a?x=1", "api/v1/b", "/c", "/api/v10/d", `${api.url.slice(5)}/api/v1/e`];
  const p = project({
    "env/default/a.properties": `base_url = ${api.url}/api/v1\nlink = /api/v1/typed`,
    "specs/c.cpt": '# Visit <address>\n* Request "GET" <address>\n',
    "specs/a.spec": spec(
      ...given.flatMap((link) => [`Simulate response body: "[\\"${link}\\"]"`, 'Request "GET" "${path[$[0]]}"']),
      'Request "GET" "${link}"',
      'Simulate response body: "[\\"/api/v1/f\\"]"',
      'Save jsonpath "$[0]" as "link"',
      'Visit "${link}/g"',
      'Request "GET" "${base_url}${link}"',
    ),
  });
  const outcome = await p.run();
  ends(outcome, 0);
  lacks(outcome, "warning");
  const paths = ["/a?x=1", "/b", "/c", "/api/v10/d", "/e", "/api/v1/typed", "/f/g", "/f"];
  assert.equal(
    api.requests.map(({ url }) => url),
    paths.map((path) => `/api/v1${path}`),
  );
});

test("a row does not get the value that the row before it stored", async () => {
  for (const where of [" in spec", ""]) {
    const { url, requests } = await server();
    const steps = scenarios(
      ['Assert value "${n}" is not "2"', `Store "id" "\${n}"${where}`],
      ['Request "GET" "/orders/${id}?n=${n}"'],
    );
    const p = project({ "specs/a.spec": steps.replace("\n", "\n\n|n|\n|-|\n|1|\n|2|\n|3|\n\n") });
    ends(await p.run(`specs/ -D base_url=${url}`), 1, "did not store it", totals(4, 2));
    assert.equal(
      requests.map((each) => each.url),
      ["/orders/1?n=1", "/orders/3?n=3"],
    );
  }
});

test("an older value may be read after a failed Store, but nothing is changed with it", async () => {
  const { url, sent } = await server();
  const p = project({
    "env/default/default.properties": `base_url = ${url}\nid = 1\nblank =\ngiven = 7\ntoken = abcdefgh\n`,
    "specs/a.spec": scenarios(
      ['Store "seen" "5"'],
      [FAIL, 'Store "id" "2"', 'Store "seen" "6"', 'Store "token" "other"'],
      ['Skip scenario if "a" = "a"', 'Store "blank" "3"', 'Store "given" "8"'],
      ['Request "GET" "/read/${id}"', 'Request "POST" "/search"'],
      ['Request "DELETE" "/orders/${id}"'],
      ['With query "id": "${seen}"', 'Request "PUT" "/orders"'],
      ['Request "POST" "/orders/${id}/cancel"'],
      ['Request "DELETE" "/orders/${blank}"'],
      ['Use bearer token "${token}"', 'Request "DELETE" "/given/${given}"'],
      ['Store "seen" "9"'],
      ['Request "DELETE" "/again/${seen}"'],
    ),
    "specs/b.spec": spec('Print "b"') + teardown('Request "DELETE" "/orders/${id}"', 'Request "DELETE" "/rest"'),
  });
  ends(await p.run("specs/"), 1, "This request was not sent, since specs/a.spec:", "Skipped Request", totals(6, 5, 1));
  assert.equal(sent(), ["GET /read/1", "POST /search", "DELETE /given/7", "DELETE /again/9", "DELETE /rest"]);
});

test.run();
