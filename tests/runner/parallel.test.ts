import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../src/index.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, project, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

/** Holds each request until `size` are waiting, so a run that does not overlap them cannot pass. */
async function barrier(size: number) {
  const waiting: (() => void)[] = [];
  let [open, most] = [0, 0];
  const server = await serve({
    async "/meet"() {
      most = Math.max(most, ++open);
      await new Promise<void>((resume) => waiting.push(resume) >= size && waiting.splice(0).map((each) => each()));
      open--;
      return {};
    },
    "/alone": () => ({ others: open }),
  });
  return { ...server, most: () => most };
}

test("-n specs and rows run at once, each with its own values and stores, and each spec's output stays whole", async () => {
  const server = await barrier(3);
  const steps = (id: string) =>
    `* Store "id" "${id}"\n* Keep "${id}"\n* Request "GET" "${server.url}/meet"\n* Assert value "\${id}" is "${id}"\n* Kept "${id}"\n`;
  const outcome = await project({
    "steps/a.js":
      'const { specStore } = gauge.dataStore;\nstep("Keep <id>", (id) => specStore.put("id", id));\nstep("Kept <id>", (id) => { require("assert").equal(specStore.get("id"), id); console.log("kept", id); });',
    "specs/a.spec": `# A\n## One\n${steps("a")}`,
    "specs/b.spec": `# B\n|n|\n|1|\n|2|\n## Rows\n${steps("${n}")}`,
    "specs/c.spec": `# C\ntags: serial\n## Alone\n* Request "GET" "${server.url}/alone"\n* Assert jsonpath "$.others" = "0"\n* Assert value "\${id:-unset}" is "unset"`,
    "specs/d.spec": `# D\n|n|\n${"|1|\n".repeat(6)}## Rows\n${steps("${n}")}`,
  }).run("specs/ -p -n 3");
  ends(outcome, 0, totals(10, 0), /# B .*\n.*row 1.*\n\s+kept 1\n.*row 2.*\n\s+kept 2\n/);
  assert.is(server.most(), 3);
});

test("a scenario that runs once sets up for every row", async () => {
  const text =
    '# A\n|n|\n|1|\n|2|\n## Once\n* Wait "50ms"\n* Store "ready" "yes" in spec\n## Rows\n* Assert value "${ready}${n}" starts with "yes"';
  ends(await project({ "specs/a.spec": text }).run("specs/ -p"), 0, totals(3, 0));
});

test("retries repeat contexts and teardown, and a pass on retry is flaky", async () => {
  let calls = 0;
  const server = await serve({ "/tick": () => ++calls });
  const text = `# A\n* Request "GET" "/before"\n## One\ntags: wobbly\n* Request "GET" "/tick"\n* Assert body is "3"\n___\n* Request "GET" "/after"`;
  const files = project({ "specs/a.spec": text, "env/default/a.properties": `base_url = ${server.url}` });
  ends(await files.run("specs/ -c 5"), 0, "flaky: passed at attempt 3", "Flaky: 1 scenario", totals(1, 0));
  assert.equal(server.sent(), Array(3).fill(["GET /before", "GET /tick", "GET /after"]).flat());
  ends(await files.run("specs/ -c 2"), 1, "2 attempts");
  ends(await files.run("specs/ -c 9 --retry-only !wobbly"), 1);
  assert.is(calls, 6);
});

test("a parallel run of independent specs gives the serial run's results", async () => {
  const server = await serve();
  const step = fc.constantFrom(
    'Store "x" "${n}" in spec',
    'Store "x" "1" in scenario',
    'Wait "1ms"',
    'Request "GET" "/${n}"',
    'Assert status "200"',
    'Assert value "${n}" is "1"',
    'Print "${n}"',
    'Skip scenario if "${n}" = "2"',
  );
  const specs = fc.array(fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 5,
  });
  const property = fc.asyncProperty(specs, fc.integer({ min: 1, max: 6 }), async (files, parallel) => {
    const texts = files.map((lists, at) => [
      `specs/${at}.spec`,
      `# S\n|n|\n|1|\n|2|\n${lists.map((steps, index) => spec(...steps).replace("# A\n## One", `## ${index}`)).join("")}`,
    ]);
    const options = { cwd: project(Object.fromEntries(texts)).dir, values: { base_url: server.url }, os: {} };
    const timeless = (result: unknown) =>
      JSON.stringify(result, (key, value) => (["startedAt", "duration", "exchange"].includes(key) ? undefined : value));
    assert.is(timeless(await run({ ...options, parallel })), timeless(await run(options)));
  });
  await fc.assert(property, fuzzWith(20261221, 40));
});

test.run();
