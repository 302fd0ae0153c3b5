import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openWorkspace } from "../../../src/app/workspace/workspace.js";
import { readElements } from "../../../src/language/elements.js";
import { Registry } from "../../../src/runner/registry/registry.js";
import { ends, lacks, project, repository, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { type Case, check } from "./cases.js";

const NAMES = ["godog", "cucumber-api", "bdd-for-all", "heat", "pytest-dsl"];
const settings = (dialects: string) => ({ "env/default/default.properties": `dialects = ${dialects}` });

test("a step of a dialect that is off names the setting", async () => {
  const steps = [
    'Then the "JSON" response should have node "a"',
    "I send and accept JSON",
    "And I should get a status code of 200",
  ];
  const outcome = await project({
    ...settings("heat"),
    "specs/a.spec": spec(...steps, "HTTP request", '  """', "  url: /", '  """', "Fly away"),
  }).run();
  ends(
    outcome,
    2,
    "No step matches: Fly away",
    ...NAMES.filter((name) => name !== "heat").map((name) => `dialects = heat, ${name}`),
  );
});

test("a placeholder of a dialect that is off names the setting, also in Print", async () => {
  const off = {
    godog: ["{{.NAME}}"],
    "bdd-for-all": ["{{response::a->b}}", "{{response.headers::a->b}}"],
    heat: "preload[a] SysProp[a,b] TODAY TODAY+1_dd Present getStep(1).getOutputParam(a) wiremock[A].requests path[.] path[a.size()] path[a.find{it.b}] path[[1],size()]"
      .split(" ")
      .map((name) => `\${${name}}`),
  };
  await check(
    "",
    [
      ...Object.entries(off).flatMap(([name, all]) =>
        all.map((each): Case => [`Print "${each}"`, `dialects = ${name}`]),
      ),
      'Assert value "${TODAY:-soon}" is "soon"',
      'Store "unknown_placeholders" = "keep" in scenario\nAssert value "{{.NAME}}" has length "9"',
    ],
    { before: 'Simulate response body: "{\\"a\\": [1]}"' },
  );
});

test("an unknown dialect is refused with the nearest one", async () => {
  const outcome = await project({ ...settings("godog, haet"), "specs/a.spec": spec('Print "a"') }).run();
  ends(outcome, 2, "default.properties:1", 'Did you mean "heat"?');
});

test("a mistyped step of a dialect gets the nearest one", async () => {
  const steps = ["I should get a status of 200", 'the JSON response should have required key "a" of type strng'];
  const outcome = await project({ ...settings(String(NAMES)), "specs/a.spec": spec(...steps) }).run();
  ends(outcome, 2, "Did you mean: I should get a status code of <code>", /Did you mean: .* of type string$/m);
});

test("with all on, each example means its own step and no other", async () => {
  const { library } = await openWorkspace({ cwd: project(settings(`${NAMES}, Godog`)).dir, os: {} });
  const registry = new Registry(library.steps, []);
  const own = library.steps.filter(({ origin }) => NAMES.includes(origin));
  assert.ok(own.length > 100);
  for (const definition of own) {
    assert.ok(definition.help);
    const { elements, problems } = await readElements(`* Given ${definition.example?.slice(2)}`, "a.spec");
    const targets = elements.flatMap((each) => (each.kind === "step" ? registry.match(each.step) : []));
    assert.ok(!problems.length && targets.length === 1 && targets[0].target === definition, String(definition.example));
  }
});

test("specrun steps lists a dialect's steps only when it is on", async () => {
  const [on, off] = await Promise.all(["bdd-for-all", ""].map((names) => project(settings(names)).run("steps status")));
  ends(on, 0, "bdd-for-all", "I should get a status code of <code>");
  lacks(off, "I should get");
});

test("each dialect's way to name a column runs a scenario per row", async () => {
  const server = await serve();
  const uses = [
    'Request "GET" "/a{{.id}}"',
    'I send a GET request to "/b{id}"',
    'Request "GET" "/c${preload[id]}"',
    'I request GET "/d{{vars::id}}"',
  ];
  uses.push('I send a GET request to "/e" with:\n  |q|\n  |{id}|', 'Request "GET" "/f{id}"');
  const outcome = await project({
    ...settings(`${NAMES}\nbase_url = ${server.url}`),
    "specs/a.spec": `# A\n|id|\n|--|\n|1|\n|2|\n${uses.map((step, at) => `## Use ${at}\n* ${step}\n`).join("")}`,
  }).run();
  ends(outcome, 0, totals(11, 0));
  assert.is(server.requests.map(({ url }) => url).join(" "), "/a1 /b1 /c1 /d1 /e?q=1 /f{id} /a2 /b2 /c2 /d2 /e?q=2");
});

test("a run loads only the dialects that are on", async () => {
  const dist = join(repository, "dist");
  const marks = [
    "should be valid according to schema",
    "I send and accept JSON",
    "API consumer",
    "resetScenarios",
    "HTTP request <yaml>",
  ];
  const loaded = async (names: string) => {
    const tiny = project({
      ...settings(names),
      "specs/a.spec": spec('Assert value "a" is "a"'),
      "list.cjs": 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));',
    });
    const { output } = await tiny.run("specs/", { node: ["--require", tiny.path("list.cjs")] });
    const code = readdirSync(dist)
      .filter((file) => output.includes(join(dist, file)))
      .map((file) => readFileSync(join(dist, file), "utf8"));
    return NAMES.filter((_, at) => code.some((text) => text.includes(marks[at])));
  };
  assert.equal(await Promise.all(["", "heat", String(NAMES)].map(loaded)), [[], ["heat"], NAMES]);
});

test("the spec on the page of HEAT or pytest-dsl is valid with that dialect alone", async () => {
  for (const name of ["heat", "pytest-dsl"]) {
    const page = readFileSync(join(repository, "docs", "coming-from", `${name}.md`), "utf8");
    const [, , text] = /^(`{3,})markdown\r?\n(.*?)^\1/ms.exec(page) ?? [];
    const outcome = await project({ ...settings(name), "specs/a.spec": text }).run("check");
    ends(outcome, 0);
    lacks(outcome, /warning:/);
  }
});

test.run();
