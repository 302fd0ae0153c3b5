import { rmSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, spec, totals, until } from "../../support/project.js";

const PROPERTIES = "env/default/default.properties";
const WAITING = "Watching for changes";

/** `after` makes a change, and gives what the next round printed. */
async function watching(files: Record<string, string>, args = "specs/ --watch") {
  const folder = project(files);
  const { child, seen, done } = folder.start(args);
  let rounds = 0;
  const next = async () => {
    await until(() => seen.output.split(WAITING).length > rounds + 1, `round ${rounds + 1} in:\n${seen.output}`);
    return seen.output.split(WAITING)[rounds++];
  };
  const after = (name: string, text: string) => {
    folder.write(name, text);
    return next();
  };
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return done;
  };
  return { folder, seen, first: await next(), next, after, stop };
}

const ran = (round: string) => [...round.matchAll(/^# .* specs\/(\w+)\.\w+$/gm)].map(([, name]) => name).join();

test("a change reruns what it affects", async () => {
  const { folder, first, next, after, stop } = await watching({
    [PROPERTIES]: "word = one\nwhich = picked",
    "specs/a.spec": spec("Outer"),
    "specs/b.spec": "# B\ntable: resources/rows.csv\n## One\n* Print <n>\n",
    "specs/c.spec": spec('Print "${word} !{file:resources/${which}.txt}"'),
    "concepts/outer.cpt": "# Outer\n* Inner\n",
    "concepts/inner.cpt": '# Inner\n* Print "inner"\n',
    "resources/rows.csv": "n\n1\n",
    "resources/picked.txt": "old",
  });
  assert.is(ran(first), "a,b,c");
  assert.is(ran(await after("concepts/inner.cpt", '# Inner\n* Print "changed"\n')), "a");
  const rows = await after("resources/rows.csv", "n\n1\n2\n");
  assert.match(rows, "Running 1 spec, because resources/rows.csv changed");
  assert.match(rows, totals(2, 0));
  assert.match(await after("resources/picked.txt", "new"), "one new");
  assert.is(ran(await after(PROPERTIES, "word = two\nwhich = picked")), "a,b,c");

  folder.write("notes.txt", "no spec uses this");
  folder.write("specs/README.md", "# Only prose");
  assert.match(await after("specs/d.spec", spec('Print "new"')), "Running 1 spec, because specs/d.spec changed");
  rmSync(folder.path("concepts/inner.cpt"));
  assert.match(await next(), "No step matches: Inner");
  assert.match(await after("concepts/other.cpt", '# Inner\n* Print "back"\n'), totals(1, 0));
  ends(await stop("SIGINT"), 130);
});

test("a failure stays in sight until its spec passes or goes", async () => {
  const bad = spec('Assert value "1" is "2"');
  const { folder, next, after, stop } = await watching({ "specs/a.spec": bad, "specs/b.spec": bad });
  const round = await after("specs/b.spec", spec('Print "fine"'));
  assert.match(round, /1 passed, 0 failed.*Still failing from earlier:\nspecs\/a.spec:3:1: error: /s);
  assert.not.match(round, "specs/b.spec:3");
  rmSync(folder.path("specs/a.spec"));
  assert.not.match(await next(), "Still failing");
  ends(await stop(), 143);
});

test("filters and lines hold in every round", async () => {
  const text = '# A\n## One\n* Print "first"\n## Two\n* Print "second"\n';
  const { after, stop } = await watching(
    { "specs/a.spec": text, "specs/b.spec": text },
    "specs/a.spec:4 specs/b.spec --watch",
  );
  assert.match(await after("specs/a.spec", `${text}\n`), /Two.*1 passed/s);
  await stop();
});

test("nothing that a run writes starts another", async () => {
  const { folder, seen, after, stop } = await watching(
    {
      [PROPERTIES]: "gauge_reports_dir = out",
      "specs/a.spec": spec(
        'Simulate response body: "!{uuid}"',
        'Save file "resources/saved.txt"',
        'Print "!{file:resources/saved.txt}"',
        'Save file "env/default/saved.properties"',
        'Append to "specs/log.md": "!{uuid}"',
        'Store "id" "!{uuid}"',
        'Assert body matches snapshot "latest"',
      ),
      "specs/b.spec": spec('Print "b"'),
    },
    "specs/ --watch --update-snapshots --reporter junit,json,html",
  );
  // A round that the first one had caused would come before these, or be named with them.
  for (const word of ["one", "two"])
    assert.match(await after("specs/b.spec", spec(`Print "${word}"`)), "Running 1 spec, because specs/b.spec changed");
  assert.match(seen.output, totals(2, 0));
  assert.is(folder.read("specs/log.md").trim().split("\n").length, 1);
  assert.is(ran(await after("resources/saved.txt", "by a person")), "a");
  await stop();
});

test("step code is loaded afresh, and files that it keeps writing do not keep the watcher running", async () => {
  const code = (word: string, file: string) =>
    `require("specrun").step("Write", function () { require("fs").writeFileSync(${file}, "# " + Math.random()); this.print("${word}"); });`;
  const { folder, seen, first, after, stop } = await watching({
    "specs/a.spec": spec("Write"),
    "steps/a.js": code("old words", '"debug.log"'),
  });
  assert.match(first, "old words");
  assert.match(
    await after("steps/a.js", code("new words", '"resources.js"')),
    /because steps\/a.js changed.*new words/s,
  );
  await until(() => seen.output.includes("resources.js changed during run after run"));
  folder.write("steps/a.js", code("again", '"made.properties"'));
  await until(() => seen.output.includes("made.properties changed during run after run"));
  ends(await stop(), 143);
});

test("it outlasts broken properties and a round that dies", async () => {
  const { first, after, stop } = await watching({ [PROPERTIES]: "a = \\u", "specs/a.spec": spec('Print "a"') });
  assert.match(first, "four hexadecimal digits");
  assert.match(await after(PROPERTIES, "a = 1"), totals(1, 0));
  assert.match(await after("steps/a.js", 'process.kill(process.pid, "SIGKILL");'), "The run ended early");
  assert.match(await after("steps/a.js", ""), totals(1, 0));
  await stop();
});

test("a signal in the middle of a round lets teardown run", async () => {
  const folder = project({
    "specs/a.spec": `${spec('Append to "begun.txt": "x"', 'Wait "100s"')}___\n* Print "torn down"\n`,
  });
  const { child, done } = folder.start("specs/ --watch");
  await until(() => folder.has("begun.txt"));
  child.kill("SIGTERM");
  const outcome = await done;
  ends(outcome, 143, "torn down", "Interrupted by SIGTERM");
  lacks(outcome, WAITING);
});

test("with -m, standard output holds only events", async () => {
  const { stop } = await watching({ "specs/a.spec": spec('Print "a"') }, "specs/ --watch -m");
  const lines = (await stop()).stdout.trim().split("\n");
  assert.ok(lines.every((line) => JSON.parse(line).type));
});

test("a path that is not there is refused", async () => {
  ends(await project().run("nowhere/ --watch"), 2, "There is no file or folder nowhere");
});

test.run();
