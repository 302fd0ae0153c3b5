import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, repository } from "../support/project.js";
import { serve } from "../support/server.js";
import { FAILING, HOLDING } from "./newman-scripts.js";
import { execute } from "./programs.js";

const item = (id: number, tag: string) => ({ id, tint: "red", tags: [tag] });
const GOOD = {
  id: 7,
  code: "7",
  name: "Ann Lee",
  link: "a/b",
  active: true,
  boss: null,
  none: [],
  total: 2,
  user: { id: 7, name: "Ann" },
  roles: ["superadmin", "dev"],
  items: [item(1, "a"), item(2, "b")],
};
const JUNK = [undefined, null, 0, 1.5, "", "7", "ab", "true", false, [], [null, null], {}, { a: 1, b: 2 }];
const second = (value: unknown) => [item(1, "a"), value];
/** Values that are nearly right, by the member that they stand in for. */
const NEAR: Record<string, unknown[]> = {
  id: [8, 70, [7], [7, 7], true, "0"],
  code: [7, "1.5", "7x"],
  name: ["Bob", ["Ann Lee"], ["Ann", "Lee"], { Ann: "Ann Lee" }, 1234567],
  active: [1, "false"],
  error: ["denied"],
  total: ["2", 3],
  user: [{ id: "7", name: "Ann" }, { ...GOOD.user, pin: 1 }, { ...GOOD.user, pin: null }, [GOOD.user], { id: 7 }],
  roles: [
    ["dev"],
    ["dev", "superadmin"],
    ["dev", "admin"],
    ["dev", "dev"],
    ["superadmin", 1],
    "dev",
    { 0: "a", 1: "dev" },
  ],
  items: [
    ...[null, 2, "ab", {}, item(0, "b"), item(1, "b"), { ...item(2, "b"), id: "2" }].map(second),
    ...[{ tint: "Ann Lee" }, { tint: "blue" }, { tint: ["red"] }, { pin: 1 }, { tags: { a: "b" } }, { tags: [1] }].map(
      (change) => second({ ...item(2, "b"), ...change }),
    ),
    [null, item(2, "b")],
    [item(2, "b"), item(1, "a")],
    { a: item(1, "a"), b: item(2, "b") },
  ],
};

interface Answer {
  body: string;
  status?: number;
  headers?: Record<string, string>;
  /** Only scripts that hold this are given it. */
  about?: RegExp;
}

const good = JSON.stringify(GOOD);
const ANSWERS: Answer[] = [
  { body: good },
  ...["", "null", "[]", "<h1>Sign in</h1>", '{"error": "denied"}'].map((body) => ({ body })),
  { body: good.replace("a/b", "a\\/b"), about: /link/ },
  ...[201, 404, 500].map((status) => ({ body: good, status, about: /response(\.to|\.code|\)|Code)/ })),
  ...[{}, { "X-Total": "1.5" }, { "X-Total": "" }, { "X-Total": "2", "X-Error": "1" }].map((headers) => ({
    body: good,
    headers,
    about: /X-/,
  })),
  ...[...Object.keys(GOOD), "error"].flatMap((name) =>
    [...JUNK, ...(NEAR[name] ?? [])].map((value) => ({
      body: JSON.stringify({ ...GOOD, [name]: value }),
      about: new RegExp(`json\\.${name}\\b|["/{] ?${name}\\b`),
    })),
  ),
];

const server = await serve({
  "/": ({ query }, response) => {
    const { status = 200, headers = { "X-Total": "2" }, body } = ANSWERS[Number(query.answer)];
    response.writeHead(status, { "Content-Type": "application/json", ...headers }).end(body);
  },
});

const VARIABLES = {
  name: "Ann Lee",
  digits: "7",
  zero: "0",
  status: "200",
  number: 7,
  shared: "pm.expect(json.id).to.eql(7)",
};
const SCRIPTS = [...HOLDING, ...FAILING];

function collection(requests: { name: string; answer: number; scripts: number[] }[]) {
  const wrapped = (at: number) => {
    const start = /\bjson\b(?!$)|eval/.test(SCRIPTS[at]) ? "const json = pm.response.json();" : "";
    return `pm.test("${at}", function () { ${start} ${SCRIPTS[at].replace("@", String(at))}\n});`;
  };
  return JSON.stringify({
    info: { name: "Checks" },
    variable: Object.entries(VARIABLES).map(([key, value]) => ({ key, value, type: typeof value })),
    item: requests.map(({ name, answer, scripts }) => ({
      name,
      request: {
        method: "POST",
        url: `${server.url}/?answer=${answer}&code={{digits}}`,
        body: { mode: "raw", raw: '{"id": {{digits}}, "name": "{{name}}"}' },
      },
      event: [{ listen: "test", script: { exec: scripts.map(wrapped) } }],
    })),
  });
}

test("an imported check never passes where newman fails", async () => {
  const byAnswer = ANSWERS.map(({ about = /^/ }, answer) => ({
    name: String(answer),
    answer,
    scripts: [...SCRIPTS.keys()].filter((at) => about.test(SCRIPTS[at])),
  }));
  const pairs = byAnswer.flatMap(({ answer, scripts }) =>
    scripts.map((at) => ({ name: `${answer} ${at}`, answer, scripts: [at] })),
  );
  // newman tells of each test, so one request does for all scripts. A scenario has one verdict.
  const folder = project({ "all.json": collection(byAnswer) });
  const newman = [`${repository}/tests/real/node_modules/newman/bin/newman.js`, "run", "all.json", "-x"];
  await execute(process.execPath, [...newman, "-r", "junit", "--reporter-junit-export", "newman.xml"], {
    cwd: folder.dir,
  });
  const failsInNewman = new Set<string>();
  for (const suite of folder.read("newman.xml").split("<testsuite ").slice(1)) {
    for (const [, at] of suite.matchAll(/<testcase name="(\d+)"[^>]*[^/]>\s*<failure/g))
      failsInNewman.add(`${/name="(\d+)"/.exec(suite)?.[1]} ${at}`);
  }

  const cases: string[] = [];
  // In parts, so that no command runs for long.
  for (let start = 0; start < pairs.length; start += 1500) {
    const part = project({ "each.json": collection(pairs.slice(start, start + 1500)) });
    ends(await part.run("import postman each.json --out ."), 0);
    await part.run("specs --reporter junit");
    cases.push(...part.read("reports/junit.xml").split("<testcase").slice(1));
  }
  assert.is(cases.length, pairs.length);
  const verdicts = pairs.map(({ name, answer, scripts: [script] }, at) => ({
    script,
    answer,
    passes: !/<failure|<error|<skipped/.test(cases[at]),
    newmanPasses: !failsInNewman.has(name),
    shown: `${SCRIPTS[script]} on ${JSON.stringify({ ...ANSWERS[answer], about: undefined })}`,
  }));
  const wrongly = (pick: (verdict: (typeof verdicts)[number]) => boolean) =>
    verdicts.filter(pick).map(({ shown }) => shown);

  assert.equal(
    wrongly(({ passes, newmanPasses }) => passes && !newmanPasses),
    [],
  );
  // To fail everything would be no conversion.
  assert.equal(
    wrongly(({ answer, script, newmanPasses }) => !answer && newmanPasses !== script < HOLDING.length),
    [],
  );
  assert.equal(
    wrongly(({ answer, passes, newmanPasses }) => !answer && passes !== newmanPasses),
    [],
  );
  const caught = new Set(verdicts.filter(({ newmanPasses }) => !newmanPasses).map(({ script }) => script));
  assert.equal(
    SCRIPTS.filter((_, at) => !caught.has(at)),
    [],
  );
});

test.run();
