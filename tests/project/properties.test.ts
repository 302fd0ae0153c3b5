import { statSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, scenarios, spec, totals } from "../support/project.js";

const SESSION = "env/default/session.properties";

test("a name means its strongest source", async () => {
  const names = ["default", "second", "first", "os", "file", "flag", "session", "spec", "scenario"];
  // Each source sets its own name and every stronger one's.
  const from = (source: string, line: (name: string) => string) => names.slice(names.indexOf(source)).map(line);
  const lines = (source: string) => from(source, (name) => `${name} = ${source}`).join("\n");
  const stores = (where: string) => from(where, (name) => `Store "${name}" = "${where}" in ${where}`);
  const outcome = await project({
    "env/default/a.properties": lines("default"),
    "env/second/deep/a.properties": lines("second"),
    "env/first.properties": lines("first"),
    [SESSION]: lines("file"),
    "specs/a.spec": scenarios(
      [...stores("spec"), ...stores("session")],
      [...stores("scenario"), `Print "${names.map((name) => `\${${name}}`).join(" ")}"`],
    ),
  }).run(["specs/", "--env", "first,second", ...from("flag", (name) => `-D${name}=flag`)], {
    env: Object.fromEntries(from("os", (name) => name).map((name) => [name, "os"])),
  });
  ends(outcome, 0, names.join(" "));
});

test("the latest binding in a scenario wins, and <name> is always the column", async () => {
  const outcome = await project({
    "specs/a.cpt": '# Inner <n>\n* Print "inner ${n}"\n',
    "specs/a.spec":
      '# A\n|n|\n|row|\n## One\n* Store "n" = "stored" in scenario\n* Inner "argument"\n* Print "after ${n}"\n* Print <n>\n',
  }).run();
  ends(outcome, 0, /inner argument\s+after stored\s+row/);
});

test("a value stored in a spec ends with it", async () => {
  ends(
    await project({
      "specs/a.spec": spec('Store "x" "1" in spec'),
      "specs/b.spec": spec('Print "[${x:-gone}]"'),
    }).run(),
    0,
    "[gone]",
  );
});

test("properties follow Java's syntax, and are evaluated at each use", async () => {
  const text = "! note\n a : 1 \nb 2\nc\\ d=\\u00e9\\t3\\\n    4\nid=!{uuid}\nempty\n";
  ends(
    await project({
      "env/default/a.properties": text,
      "specs/a.spec": spec('Print "[${a}][${b}][${c d}][${empty}]"', 'Assert value "${id}" is not "${id}"'),
    }).run(),
    0,
    "[1][2][é\t34][]",
  );
  ends(
    await project({ "env/default/a.properties": "\npath = C:\\users\\ann", "specs/a.spec": spec('Print "x"') }).run(),
    2,
    "a.properties:2:1: error: \\u must be followed",
  );
});

test("a backslash that is lost from a Windows path or a pattern gets a warning", async () => {
  const lost = ["C:\\certs\\ca.pem", "C:\\temp\\new", "data\\Orders.csv", "\\d+"];
  const kept = ["C:\\\\certs", "one\\ntwo", "http\\://a", "\\u00e9"];
  const outcome = await project({
    "env/default/a.properties": [...lost, ...kept].map((value, at) => `name${at} = ${value}`).join("\n"),
    "specs/a.spec": spec('Print "x"'),
  }).run();
  ends(outcome, 0, "Write \\\\ for a backslash");
  assert.equal(
    [...outcome.output.matchAll(/properties:(\d):1: warning: A single \\ in/g)].map(([, line]) => Number(line)),
    [1, 2, 3, 4],
  );
});

test("files directly in env/ are all loaded, unless two disagree", async () => {
  const files = project({
    "env/a.properties": "x = 1\ny = 1",
    "env/b.properties": "x = 1\ny = 2",
    "specs/a.spec": spec('Print "y=${y}"'),
  });
  ends(await files.run(), 2, /env\/b.properties:2:1: error: "y" is set differently here and in env\/a.properties:2/);
  ends(await files.run("specs/ -e b"), 0, "y=2");
  ends(await files.run("specs/ -e c"), 2, 'no environment "c"', "a or b");
});

test("the root is found upwards from the first path, and places are shown from the working folder", async () => {
  const files = project({
    "api/manifest.json": '{"EnvironmentDir": "config"}',
    "api/config/default/a.properties": "x = found",
    "api/note.txt": "note",
    "api/specs/deep/a.spec": spec('Assert value "${x} !{file:note.txt}" is "other"'),
  });
  ends(await files.run("api/specs/deep"), 1, /^api\/specs\/deep\/a.spec:3:1: error: The value is "found note"/m);
  ends(await files.run("", { cwd: "api/specs" }), 1, /^deep\/a.spec:3:1: error:/m);
});

test("a session file in its first format opens whole, and keeps what a run does not change", async () => {
  const stored = "# mine\ntext = a\\n\\\\\\xe9\\u20ac\\U0001f600 = !{uuid}\nold = 1\n";
  const files = project({
    [SESSION]: stored,
    "specs/a.spec": spec('Print "!{json:${text}}"', 'Store "old" " 2€"', 'Store "new" "3"'),
  });
  ends(await files.run(), 0, String.raw`"a\n\\é€😀 = !{uuid}"`);
  assert.is(
    files.read(SESSION),
    `${stored.replace("old = 1", "# Stored with --env default\nold = \\x202\\u20ac")}# Stored with --env default\nnew = 3\n`,
  );
  const { mode, ino, mtimeMs } = statSync(files.path(SESSION));
  if (process.platform !== "win32") assert.is(mode & 0o777, 0o600);
  ends(await files.run(), 0);
  assert.equal([statSync(files.path(SESSION)).ino, statSync(files.path(SESSION)).mtimeMs], [ino, mtimeMs]);
});

test("session_properties moves the file, which is never read as properties, or keeps it in memory", async () => {
  const files = project({
    "env/default/a.properties": "session_properties = env/default/z.properties",
    "specs/a.spec": scenarios(['Print "[${x:-none}]"', 'Store "x" "##{1 + 1}"'], ['Print "<${x}>"']),
  });
  ends(await files.run("specs/ -D session_properties=none"), 0, "<#{1 + 1}>");
  ends(await files.run(), 0, "[none]");
  ends(await files.run(), 0, "[#{1 + 1}]", totals(2, 0));
  assert.not(files.has(SESSION));
});

test("a setting that cannot be read is named", async () => {
  const outcome = await project({
    "specs/a.spec": scenarios(
      ...["timeout", "follow_redirects", "max_redirects"].map((name) => [
        `Store "${name}" = "soon" in scenario`,
        'Request "GET" "http://127.0.0.1:9"',
      ]),
    ),
  }).run();
  ends(outcome, 1, 'timeout is "soon", which is not a duration', "neither true nor false", "not a whole number");
});

test.run();
