import { test } from "uvu";
import * as assert from "uvu/assert";
import { Response } from "../../src/http/response.js";
import { retryDelay } from "../../src/http/retry-after.js";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const based = (url: string, files: Record<string, string>) =>
  project({ "env/default/a.properties": `base_url = ${url}\nsession_properties = none`, ...files });
const lines = (output: string) => [...output.matchAll(/^specs\/(\S+:\d+):\d+: error/gm)].map(([, place]) => place);

test("the checks right under a failed one still run, the response is shown once, and nothing else runs", async () => {
  const api = await serve();
  const wrong = 'Assert status "201"';
  const outcome = await based(api.url, {
    "specs/c.cpt": `# Checks\n* ${wrong}\n# Mixed\n* ${wrong}\n* Request "GET" "/no"\n`,
    "specs/a.spec": spec(
      'With retries "1" every "1ms"',
      'Request "GET" "/a"',
      wrong,
      'Assert status "200"',
      "Checks",
      wrong,
      "Mixed",
      wrong,
    ),
  }).run();
  assert.equal(lines(outcome.output), ["a.spec:5", "c.cpt:2", "a.spec:8"]);
  assert.is(outcome.output.match(/< 200 OK/g)?.length, 1);
  assert.equal(api.sent(), ["GET /a", "GET /a"]);
});

test("checks of values go on too, but a missing response is reported once", async () => {
  const lists = [
    ['Assert value "1" is "2"', 'Assert value "1" is "3"'],
    ['Assert status "200"', 'Assert status "201"'],
  ];
  const outcome = await project({ "specs/a.spec": scenarios(...lists) }).run();
  assert.equal(lines(outcome.output), ["a.spec:3", "a.spec:4", "a.spec:6"]);
});

const around = async () => {
  const api = await serve({
    "/in": (_, response) => void response.writeHead(200, { "Set-Cookie": "who=ann" }).end(),
  });
  const uses = (name: string) =>
    `# ${name}\ntags: ${name}\n## One\n* Use HTTP session "s"\n* Request "GET" "/${name}/\${word}"\n* Assert jsonpath "$.headers.cookie" is "who=ann"\n* Store "last" "done"\n`;
  const p = based(api.url, {
    "specs/z/in.spec":
      '# In\ntags: before-all\n## In\n* Use HTTP session "s"\n* Request "POST" "/in"\n* Assert status "${status:-200}"\n* Store "word" "w"\n',
    "specs/0-out.spec": '# Out\ntags: After-All\n## Out\n* Request "POST" "/out/${last:-none}"\n',
    "specs/a.spec": uses("a"),
    "specs/b.spec": uses("b"),
  });
  const sent = async (args: string, code: number, ...texts: string[]) => {
    api.requests.length = 0;
    ends(await p.run(args), code, ...texts);
    return api.requests.map(({ path }) => path).join(" ");
  };
  return { p, sent };
};

test("before-all and after-all run around any selection, and make no empty one pass", async () => {
  const { sent } = await around();
  assert.is(await sent("specs/b.spec:3", 0), "/in /b/w /out/done");
  assert.is(await sent("specs/ --tags a --sort=random", 0), "/in /a/w /out/done");
  assert.is(await sent("specs/ -p -n 1 --sort", 0), "/in /a/w /b/w /out/done");
  assert.is(await sent("specs/ --tags !a&!b", 2, "No scenario was selected"), "");
  assert.is(await sent("specs/ --tags c --allow-empty", 0), "");
  assert.is(await sent("specs/z/in.spec", 0), "/in /out/none");
});

test("a failed before-all skips the rest but for after-all, and --failed runs what it held back", async () => {
  const { sent } = await around();
  assert.is(
    await sent("specs/ --bail -D status=201", 1, totals(1, 1, 2), "is tagged before-all, and failed"),
    "/in /out/none",
  );
  assert.is(await sent("--failed -D status=200", 0), "/in /a/w /b/w /out/done");
});

test("each shard runs them, and merge counts them once, as failed if they failed anywhere", async () => {
  const { sent } = await around();
  assert.is(await sent("specs/ --shard 1/2 --reporter json -D gauge_reports_dir=out/1", 0), "/in /a/w /out/done");
  assert.is(await sent("specs/ --shard 2/2 --reporter json -D gauge_reports_dir=out/2", 0), "/in /b/w /out/done");
  await sent("merge out --reporter junit,html", 0, totals(4, 0));
  await sent("specs/ --shard 2/2 --reporter json -D gauge_reports_dir=out/2 -D status=201", 1);
  await sent("merge out", 1, totals(2, 1, 1));
});

test("For each repeats its steps, also nested and in concepts, and a failure names its item", async () => {
  const api = await serve({
    "/cups": () => ({ cups: [{ id: 1, lids: ["a", "${x}"] }, { id: 2, lids: ["c"] }, { id: 3 }], none: [] }),
  });
  const list = 'Request "GET" "/cups"';
  const p = based(api.url, {
    "specs/c.cpt": '# Visit <lids>\n* For each value <lids> as "lid"\n* Print "${cup.id}:${lid}"\n* End for each\n',
    "specs/a.spec": scenarios(
      [
        list,
        'For each jsonpath "$.cups[?@.lids]" as "cup"',
        'Visit "${cup.lids}"',
        "End for each",
        'Print "after ${cup:-none}"',
      ],
      [
        list,
        'For each jsonpath "$.cups" as "cup"',
        'Request "GET" "/cups/${cup.id}"',
        'Assert value "${cup.id}" is "1"',
        "End for each",
      ],
      [list, 'For each jsonpath "$.none" as "cup"', 'Request "GET" "/never"', "End for each", 'Print "went on"'],
    ),
  });
  const outcome = await p.run("specs/ --reporter html,json,junit");
  ends(
    outcome,
    1,
    totals(2, 1),
    /1:a\s+1:\$\{x\}\s+2:c\s+after none/,
    'for item 2 of 3: cup = {"id":2',
    "warning: $.none has no items",
    "went on",
  );
  assert.equal(
    api.sent().filter((sent) => sent !== "GET /cups"),
    ["GET /cups/1", "GET /cups/2"],
  );
  ends(await p.run("merge reports"), 1, totals(2, 1));
});

test("check finds a loop with no end, no start or no steps, and a run refuses too many rounds", async () => {
  const each = 'For each value "[1]" as "n"';
  const faulty = project({ "specs/a.spec": scenarios([each, 'Print "a"'], ["End for each"], [each, "End for each"]) });
  ends(
    await faulty.run("check"),
    2,
    "a.spec:3:1: error: This For each has no end",
    "no For each for this to end",
    "has no steps",
  );
  const many = project({
    "specs/a.spec": spec('For each value <file:n.json> as "n"', 'Print "round"', "End for each"),
    "n.json": JSON.stringify(Array(100_001).fill(1)),
  });
  const outcome = await many.run();
  ends(outcome, 1, "limit of 100,000 steps");
  lacks(outcome, "round\n");
});

test("Retry-After lengthens the pause, up to the timeout", async () => {
  const delay = (...headers: [string, string][]) =>
    retryDelay(
      new Response({
        status: 429,
        reason: "",
        headers,
        bytes: Buffer.of(),
        time: 0,
        request: undefined,
        cookieLines: [],
      }),
      100,
      30_000,
    );
  assert.equal(
    ["2", "0", "3600", "soon", "-1"].map((value) => delay(["Retry-After", value])),
    [2000, 100, 30_000, 100, 100],
  );
  assert.is(delay(["Date", "Wed, 21 Oct 2015 07:28:00 GMT"], ["Retry-After", "Wed, 21 Oct 2015 07:28:05 GMT"]), 5000);
  const times: number[] = [];
  const api = await serve({
    "/busy": (_, response) =>
      void response.writeHead(times.push(Date.now()) < 2 ? 429 : 200, { "Retry-After": "1" }).end(),
  });
  ends(
    await based(api.url, {
      "specs/a.spec": spec('With retries "1" every "1ms"', 'Request "GET" "/busy"', 'Assert status "200"'),
    }).run("specs/ --strict"),
    0,
  );
  assert.ok(times[1] - times[0] > 900);
});

test.run();
