import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, totals } from "../support/project.js";
import { serve } from "../support/server.js";
import { ALL } from "./sample.js";

const server = await serve();
const own = project(
  Object.fromEntries(
    ["a", "b", "c", "d"].map((name) => [
      `specs/${name}.spec`,
      `# Spec ${name}\n## One\ntags: ${name}\n* Request "GET" "${server.url}/${name}"\n* Assert status "${name === "c" ? "${status}" : 200}"\n`,
    ]),
  ),
);
own.write("env/default/a.properties", "status = 200\n");
const shard = (part: string, folder: string, more = "", env = {}) =>
  own.run(`--shard ${part} --reporter json -D gauge_reports_dir=${folder} ${more}`, { env });
const saved = (folder: string) => JSON.parse(own.read(`${folder}/result.json`));
/** Writes a changed copy of a shard's result. */
function changed(folder: string, name: string, change) {
  const result = saved(folder);
  change(result);
  own.write(name, JSON.stringify(result, null, 1));
  return name;
}

// As the jobs of a GitHub Actions matrix run.
await Promise.all([1, 2, 3].map((part) => shard(`${part}/3`, `matrix/${part}`, "", { GITHUB_ACTIONS: "true" })));

test("the shards of a matrix make the reports of the whole run", async () => {
  assert.equal(server.sent().sort(), ["GET /a", "GET /b", "GET /c", "GET /d"]);
  ends(await own.run(`merge matrix/3/result.json matrix/1 matrix/2/result.json ${ALL}`), 0, totals(4, 0));
  const { specs, shard } = saved("reports");
  assert.equal([specs.map((spec) => spec.name), shard], [["Spec a", "Spec b", "Spec c", "Spec d"], undefined]);
  assert.match(own.read("reports/junit.xml"), '<testsuites name="specrun" tests="4" failures="0"');
  assert.match(own.read("reports/index.html"), `"url":"${server.url}/d"`);
});

test("the pods of an Indexed Job merge, an empty one too, and a failure in one fails the whole", async () => {
  const pods = [0, 1, 2, 3, 4].map((index) =>
    shard("auto/5", `pods/${index}`, "--fail-safe -D status=500", { JOB_COMPLETION_INDEX: String(index) }),
  );
  for (const pod of await Promise.all(pods)) ends(pod, 0);
  const outcome = await own.run("merge pods");
  ends(outcome, 1, "specs/c.spec:5:1: error:", totals(3, 1));
  lacks(outcome, "Spec a");
  ends(await own.run("merge pods --fail-safe"), 0, totals(3, 1));
});

test("a parse error, which every shard finds, is shown once and gives 2", async () => {
  const broken = project({ "specs/a.spec": '# A\n## One\n* Print "a"\n', "specs/b.spec": "# Broken\n" });
  await Promise.all(
    [1, 2].map((part) => broken.run(`-n 2 -g ${part} --reporter json -D gauge_reports_dir=out/${part}`)),
  );
  const outcome = await broken.run("merge out");
  ends(outcome, 2, totals(1, 0));
  assert.is(outcome.output.match(/has no scenario/g).length, 1);
});

test("a missing or repeated shard is refused by name, and no report is written", async () => {
  const refuse = "--reporter junit -D gauge_reports_dir=refused";
  ends(await own.run(`merge matrix/1 matrix/3 ${refuse}`), 2, "Shard 2/3 is missing");
  ends(await own.run(`merge matrix/2 ${refuse}`), 2, "Shards 1/3 and 3/3 are missing");
  const copy = changed("matrix/2", "copy.json", () => {});
  const outcome = await own.run(`merge matrix ${copy} matrix/1 ${refuse}`);
  ends(outcome, 2, "copy.json repeats matrix/2/result.json", "matrix/1/result.json (shard 1/3) is given twice");
  lacks(outcome, "Scenarios:");
  assert.not(own.has("refused"));
});

test("a shard of another run is refused by name", async () => {
  await Promise.all([
    shard("3/4", "of-four"),
    shard("3/3", "tagged", "--tags !a"),
    own.run("--reporter json -D gauge_reports_dir=whole"),
  ]);
  const staging = changed("matrix/3", "staging.json", (result) => Object.assign(result, { environments: ["staging"] }));
  const outcome = await own.run(`merge of-four tagged whole ${staging} matrix/1 matrix/2`);
  ends(
    outcome,
    2,
    /of-four\/result.json is from another run than .*: it is shard 3\/4, and the other is shard \d\/3/,
    /tagged\/result.json is from another run than .*: its specs or its filters differ/,
    /whole\/result.json is from another run than .*: it is a whole run/,
    /staging.json is from another run than .*: its environment is staging, not default/,
  );
  const relabelled = changed("matrix/2", "relabelled.json", (result) => Object.assign(result.shard, { index: 3 }));
  ends(
    await own.run(`merge matrix/1 matrix/2 ${relabelled}`),
    2,
    "relabelled.json and matrix/2/result.json both hold specs/b.spec",
  );
});

test("a shard that ran other specs is foreign, but other line ends and another folder make no difference", async () => {
  const text = '# A\n## One\n* Print "a"\n';
  const copies = [text, text.replaceAll("\n", "\r\n"), text.replace('"a"', '"b"')].map((each) =>
    project({ "specs/a.spec": each }),
  );
  await Promise.all(copies.map((copy, at) => copy.run(`--shard ${at ? 2 : 1}/2 --reporter json`)));
  const [first, same, edited] = copies.map((copy) => copy.path("reports"));
  ends(await own.run(["merge", first, same]), 0, totals(1, 0));
  ends(await own.run(["merge", first, edited]), 2, "its specs or its filters differ");
});

test("coverage is added up, and only the whole is held to the minimum", async () => {
  const covering = (part: number, seen: string[][], paths = ["/a", "/b", "/c", "/d"]) =>
    changed(`matrix/${part}`, `covered/${part}/result.json`, (result) => {
      const operations = paths.map((path, at) => ({
        method: "GET",
        path,
        calls: seen[at]?.length ?? 0,
        declared: ["200", "404"],
        seen: seen[at] ?? [],
      }));
      result.coverage = { file: "api.yaml", minimum: 75, operations };
    });
  covering(1, [["404"]]);
  covering(2, [["200"], ["200"]]);
  covering(3, [[], [], ["200"]]);
  ends(await own.run("merge covered --reporter json"), 0, "OpenAPI: 3 of 4 operations");
  const [{ calls, seen }] = saved("reports").coverage.operations;
  assert.equal([calls, seen], [2, ["200", "404"]]);
  ends(await own.run(`merge covered --min-coverage 80 ${ALL}`), 1, totals(4, 0));
  for (const report of ["junit.xml", "index.html"])
    assert.match(own.read(`reports/${report}`), "75% of the operations in api.yaml were called, but 80% must be");
  covering(3, []);
  ends(await own.run("merge covered"), 1, "OpenAPI: 2 of 4 operations");
  covering(3, [], ["/other"]);
  ends(await own.run("merge covered"), 2, /covered\/3\/result.json is from another run.*other operations/);
});

test("every damaged file is refused by name, in one pass", async () => {
  own.write("cut.json", own.read("matrix/1/result.json").slice(0, -200));
  own.write("empty.json", "");
  own.write("other.json", "[1]");
  own.write("binary.json", Buffer.from([0x50, 0x4b, 3, 4, 0, 0xff, 0xfe, 0]));
  const scenario = (result) => result.specs[0].scenarios[0];
  const expected = {
    "cut.json": " is damaged: it is cut short",
    "empty.json": " is damaged: it is empty",
    "other.json": " is not a result of specrun",
    "binary.json": "",
    "absent.json": ": there is no such file\n    hint: Name each shard's",
    [changed("matrix/1", "newer.json", (result) => Object.assign(result, { version: 2 }))]: " has format version 2",
    [changed("matrix/1", "bare.json", (result) => delete result.specs)]:
      " is damaged: /specs is missing, but is required",
    [changed("matrix/1", "status.json", (result) => Object.assign(scenario(result), { status: "fine" }))]:
      " is damaged: /specs/0/scenarios/0/status must be",
    [changed("matrix/1", "short.json", (result) => result.specs.pop())]: " is damaged: its summary does not match",
    [changed("matrix/1", "ninth.json", (result) => Object.assign(result.shard, { index: 9 }))]:
      " is damaged: there is no shard 9 of 3",
    [changed("matrix/1", "code.json", (result) => Object.assign(result, { exitCode: 1 }))]:
      " is damaged: it ended with exit code 1, but holds no failure",
  };
  ends(await own.run(["merge", ...Object.keys(expected)]), 2, ...Object.entries(expected).map((pair) => pair.join("")));
});

test("a result that another tool has saved again still opens", async () => {
  own.write("utf16.json", Buffer.from(`\ufeff${JSON.stringify(saved("matrix/1"), null, 2)}`, "utf16le"));
  own.write("bom.json", `\ufeff${JSON.stringify({ later: [{ field: [{}] }], ...saved("matrix/2") })}`);
  ends(await own.run("merge utf16.json bom.json matrix/3"), 0, totals(4, 0));
});

test("bad usage", async () => {
  ends(await own.run("merge"), 2, "merge needs the shards' result.json files");
  ends(await own.run("merge specs"), 2, "There is no result.json in specs");
  ends(await own.run("merge matrix --reporter xml"), 2, 'There is no reporter "xml"');
  ends(await own.run("merge matrix --min-coverage 50"), 2, "--min-coverage has nothing to measure");
  ends(await own.run("merge matrix --min-coverage most"), 2, '--min-coverage cannot take "most"');
});

// specrun 0.1.0 wrote the fixture from sample.ts. It stands for files that users hold, so it is never written again.
test("a result of format version 1 opens", async () => {
  const old = project({ "result.json": readFileSync(new URL("result-v1.fixture", import.meta.url)) });
  ends(await old.run(`merge result.json ${ALL}`), 1, "specs/b.cpt:3:1: error:", totals(6, 2, 1));
  assert.match(old.read("reports/index.html"), "9007199254740993");
  assert.match(old.read("reports/junit.xml"), "<flakyFailure");
});

test.run();
