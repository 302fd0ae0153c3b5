import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../src/index.js";
import { ends, lacks, project, scenarios, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

function tagged(tags: string, text: string) {
  return text.replace("\n", `\ntags: ${tags}\n`);
}

function independent(...lists: string[][]) {
  return tagged("independent", scenarios(...lists));
}

/** `/wait` is answered only once `/go` with the same name has come, so two scenarios must overlap to pass. */
async function gates() {
  const server = await serve({
    async "/wait"({ query }) {
      await until(() => server.requests.some((each) => each.path === "/go" && each.query.name === query.name));
      return {};
    },
    "/login": ({ query }, response) => void response.setHeader("Set-Cookie", `user=${query.name}`).end(),
  });
  const within = (files: Record<string, string>) =>
    project({ "env/default/a.properties": `base_url = ${server.url}`, ...files });
  return { ...server, within };
}

const get = (path: string) => [`Request "GET" "${path}"`, 'Assert status "200"'];

test("independent scenarios overlap, see the spec's first values and their own, and keep the file's order", async () => {
  const server = await gates();
  const own = server.within({
    "specs/setup.spec": tagged("before-all", spec('Store "who" "setup"')),
    "specs/a.spec": independent(
      ['Store "who" "one"', 'Store "x" "1" in spec', ...get("/wait?name=a"), 'Assert value "${who}" is "one"'],
      ['Assert value "${who} ${x:-unset}" is "setup unset"', 'Store "who" "two"', ...get("/go?name=a")],
    ),
    "specs/z.spec": tagged("after-all", spec('Assert value "${who}" is "two"')),
  });
  ends(await own.run("specs/ -p --reporter json"), 0, totals(4, 0), /Case 1.*\n.*Case 2/, "they run side by side");
  const { specs } = JSON.parse(own.read("reports/result.json"));
  assert.equal(
    specs[1].scenarios.map(({ name }) => name),
    ["Case 1", "Case 2"],
  );
});

test("--parallel-scenarios needs no tag and no -p, splits tables, and spares serial and before-all specs", async () => {
  const server = await gates();
  const inOrder = scenarios(['Wait "30ms"', 'Store "x" "1" in spec'], ['Assert value "${x}" is "1"']);
  const own = server.within({
    "specs/a.spec": `# A\n## Rows\n|path|\n|wait|\n|go|\n* ${get("/${path}?name=a").join("\n* ")}\n`,
    "specs/b.spec": tagged("serial, independent", inOrder),
    "specs/c.spec": tagged("before-all", inOrder),
  });
  const outcome = await own.run("specs/ --parallel-scenarios -n 2");
  ends(outcome, 0, totals(6, 0));
  lacks(outcome, "warning");
  server.requests.length = 0;
  assert.is((await run({ cwd: own.dir, os: {}, parallelScenarios: true })).summary.passed, 6);
});

test("without -p the tag changes nothing", async () => {
  const outcome = await project({
    "specs/a.spec": independent(['Store "x" "1"'], ['Assert value "${x}" is "1"']),
  }).run();
  ends(outcome, 0, totals(2, 0));
  lacks(outcome, "warning");
});

test("an id of an earlier run is not sent in place of the one that another scenario stores", async () => {
  const server = await gates();
  const text = `${independent(['Store "id" "7"'], get("/orders/${id}"))}___\n* Request "DELETE" "/orders/\${id}"\n`;
  const own = server.within({ "specs/a.spec": text });
  ends(await own.run(), 0);
  server.requests.length = 0;
  own.write("specs/a.spec", text.replace('"7"', '"8"'));
  ends(await own.run("specs/ -p"), 1, totals(1, 1), "specs/a.spec:4 stores it in a scenario that runs beside this one");
  assert.equal(server.sent(), ["DELETE /orders/8"]);
});

test("named HTTP sessions are a scenario's own, unless a before-all spec opened them", async () => {
  const server = await gates();
  const cookie = (text: string) => ['Request "GET" "/me"', `Assert jsonpath "$.headers.cookie" is "${text}"`];
  const signIn = (session: string, name: string) => [`Use HTTP session "${session}"`, ...get(`/login?name=${name}`)];
  const own = server.within({
    "specs/setup.spec": tagged(
      "before-all, independent",
      scenarios([...signIn("admin", "root"), ...get("/wait?name=s")], ['Store "x" "1"', ...get("/go?name=s")]),
    ),
    "specs/a.spec": independent(
      [...signIn("user", "ann"), ...get("/go?name=a"), ...get("/wait?name=b"), ...cookie("user=ann")],
      [...get("/wait?name=a"), ...signIn("user", "bob"), ...get("/go?name=b"), ...cookie("user=bob")],
      ['Use HTTP session "admin"', ...cookie("user=root"), 'Assert value "${x}" is "1"'],
    ),
  });
  ends(await own.run("specs/ -p"), 0, totals(5, 0));
});

test("spec hooks run once around the scenarios, and no more specs are open than -n", async () => {
  const server = await gates();
  const text = independent(['Note "1"'], ['Note "2"']);
  const own = server.within({
    "steps/a.js": `const { specStore } = gauge.dataStore;
const tell = (text) => fetch("${server.url}/" + text).then((response) => response.text());
beforeSpec(async () => { await tell("before"); specStore.put("open", "yes"); });
step("Note <n>", async (n) => { await tell(specStore.get("open") + n); specStore.put("last", n); });
afterSpec(() => tell("after" + specStore.get("last")));`,
    "specs/a.spec": text,
    "specs/b.spec": text,
  });
  for (const _ of ["with no times", "with times"]) {
    ends(await own.run("specs/ -p -n 1"), 0, totals(4, 0));
    const sent = server.requests.splice(0).map(({ path }) => path.replace(/yes\d/, "yes"));
    assert.equal(sent, Array(2).fill(["/before", "/yes", "/yes", "/after2"]).flat());
  }
});

test("--bail starts no further scenario, and --failed runs only the one that failed", async () => {
  const own = project({ "specs/a.spec": independent(['Assert value "1" is "2"'], ['Print "b"'], ['Print "c"']) });
  ends(await own.run("specs/ -p -n 1 --bail"), 1, totals(0, 1, 2));
  ends(await own.run("--failed"), 1, totals(0, 1));
});

test("Ctrl+C ends the running scenarios, runs each one's teardown, and skips the rest", async () => {
  if (process.platform === "win32") return;
  const server = await serve({ "/hang": () => undefined });
  const hang = get(`${server.url}/hang`);
  const text = `${independent(hang, hang, hang)}___\n* Request "DELETE" "${server.url}/clean"\n`;
  const { child, done } = project({ "specs/a.spec": text }).start("specs/ -p -n 2");
  await until(() => server.requests.length === 2);
  child.kill("SIGINT");
  ends(await done, 130, totals(0, 2, 1));
  assert.equal(server.sent().slice(2), ["DELETE /clean", "DELETE /clean"]);
});

test("check warns of a scenario that reads what another stores, and of no other", async () => {
  const own = project({
    "env/default/a.properties": "given = 1\nheader.X-Key = ${key}",
    "specs/a.cpt": '# Show it\n* Print "${order.id}"\n# Make it\n* Store "made" "1"\n* Print "${made}"\n',
    "specs/bad.spec": independent(
      ['Store "order" "{}"', 'Store "key" "k" in spec', 'Print "${later}"'],
      ["Show it", 'Request "GET" "http://localhost/"', 'Store "later" "1"'],
    ),
    "specs/good.spec": independent(
      ['Store "id" "1"', 'Store "mine" "1" in scenario', "Make it", 'Print "${given}"'],
      ['Store "id" "2"', 'Print "${id} ${mine:-none}"', "Make it", 'Store "given" "2"'],
    ),
    "specs/plain.spec": `${scenarios(['Store "n" "1"'], ['Print "${n}"'])}## Tagged\ntags: independent\n* Print "a"`,
  });
  const warning = (place: string, name: string, other: number) =>
    `${place}:1: warning: This step reads \${${name}}, which the scenario "Case ${other}" stores`;
  ends(
    await own.run("check"),
    0,
    warning("bad.spec:6", "later", 2),
    warning("bad.spec:8", "order", 1),
    warning("bad.spec:9", "key", 1),
    "The tag independent does nothing on a scenario",
    "4 warnings",
  );
  ends(await own.run("check --parallel-scenarios --strict"), 2, /plain.spec:5.*reads \$\{n\}/, "the tag serial");
});

test.run();
