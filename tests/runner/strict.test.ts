import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const steps = `import { step } from "specrun";
step("Doubt", function () { this.warn("In doubt"); });
step("Doubt early answers", { kind: "check" }, function () { if (this.response.text.includes("early")) this.warn("Too early"); });
`;
const doubting = () =>
  project({ "steps/s.mjs": steps, "specs/a.spec": scenarios(["Doubt", 'Print "went on"'], ['Print "fine"']) });

test("a warning is counted, and fails its scenario only under strict", async () => {
  const p = doubting();
  ends(await p.run(), 0, totals(2, 0), "warning: In doubt", "Warnings: 1, shown above\n");
  const strict = await p.run("specs/ --strict -v -c 3 --reporter junit");
  ends(strict, 1, totals(1, 1), "✗ Doubt", "went on", "because strict is on", "Warnings: 1");
  lacks(strict, "attempts", "Errors:");
  assert.match(p.read("reports/junit.xml"), '<failure message="In doubt"');
  ends(await p.run("--failed"), 1, totals(0, 1));
  p.write("env/default/default.properties", "strict = true");
  ends(await p.run(), 1, totals(1, 1));
  ends(await p.run("specs/ -D strict=false"), 0);
  ends(await p.run("specs/ -D strict=ture"), 0, "neither true nor false");
});

test("a warning in teardown fails the scenario, and merge keeps the verdict", async () => {
  const p = project({ "steps/s.mjs": steps, "specs/a.spec": `${spec('Print "a"')}___\n* Doubt\n` });
  ends(await p.run("specs/ --strict --shard 1/1 --reporter json"), 1, totals(0, 1));
  ends(await p.run("merge reports"), 1, totals(0, 1), "Warnings: 1");
});

test("a warning about a file gives 2 under strict, before the run and during it", async () => {
  const p = project({ "specs/a.spec": spec('Print "a"'), "specs/b.spec.txt": "" });
  ends(await p.run("specs/ --strict"), 2, totals(1, 0), "Warnings: 1");
  ends(await p.run("check --strict"), 2, "0 errors, 1 warning");
  ends(await p.run("check"), 0);
  const late = project({ "specs/a.spec": spec('Print "!{file:a.txt}"'), "a.txt": Buffer.from([0x63, 0xe9]) });
  ends(await late.run("specs/ --strict"), 2, totals(1, 0), "not UTF-8");
});

test("polling forgets a warning about an answer that it has replaced", async () => {
  let calls = 0;
  const server = await serve({ "/job": () => (++calls < 3 ? "early" : "done") });
  const polled = ['With retries "5" every "1ms"', `Request "GET" "${server.url}/job"`, "Doubt early answers"];
  const p = project({ "steps/s.mjs": steps, "specs/a.spec": spec(...polled, 'Assert body contains "done"') });
  ends(await p.run("specs/ --strict"), 0, totals(1, 0));
});

test.run();
