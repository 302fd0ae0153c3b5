import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, type Project, project, repository, spec, totals } from "../support/project.js";
import { copyExample, DEFINED_AT, EXAMPLE_PASSES, INSTALL, OWN_STEPS, THROWN_AT } from "./installed.js";
import { execute, testWith } from "./programs.js";
import { commandPrompt, windowsNode, windowsPath } from "./wine.js";

const onWindows = testWith(windowsNode);
const user = project({ "package.json": "{}", ...OWN_STEPS });

/** Types a line at the Command Prompt, where the installed package's command is on the PATH. */
function type(where: Project, line: string) {
  return commandPrompt(where.dir, line, [user.path("bin")]);
}

/** As Notepad once saved it. */
function notepad(text: string) {
  return `\ufeff${text.replaceAll("\n", "\r\n")}`;
}

onWindows("the packed package installs", async () => {
  // Packed without its scripts, which would build dist/ anew under the other tests.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
  const copy = project({ "package.json": JSON.stringify(manifest) });
  for (const name of manifest.files) cpSync(join(repository, name), copy.path(name), { recursive: true });
  const { stdout } = await execute("npm", ["pack", "--silent"], { cwd: copy.dir });
  await execute("npm", ["install", ...INSTALL, copy.path(stdout.trim())], { cwd: user.dir });
  // Wine's Command Prompt cannot run the specrun.cmd that npm writes.
  user.write(
    "bin/specrun.cmd",
    `@node "${windowsPath(user.path(`node_modules/specrun/${manifest.bin.specrun}`))}" %*\r\n`,
  );
  ends(await type(user, "specrun --version"), 0, manifest.version);
});

onWindows("the example runs, and writes its reports", async () => {
  ends(await type(copyExample(user), "specrun specs\\ --reporter junit,json,html"), 0, EXAMPLE_PASSES);
  assert.is(JSON.parse(user.read("reports/result.json")).specs[0].path, "specs/1-books.spec");
  assert.ok(user.has("reports/junit.xml") && user.has("reports/index.html"));
});

onWindows("the user's steps are placed at their own file and line", async () => {
  ends(await type(user, "specrun own\\specs"), 1, ...THROWN_AT);
  ends(await type(user, "specrun twice\\specs"), 2, ...DEFINED_AT);
});

const LIKE_THE_SYSTEM = "username = ann\npath = /books\ntemp = 21\nos = none\nCOMPUTERNAME = overridden\n";

onWindows("only the exact spelling of a variable overrides a property", async () => {
  const files = project({
    "env/default/a.properties": `${LIKE_THE_SYSTEM}shop = a\ncity = b\n`,
    "specs/a.spec": spec(
      'Print "[${username} ${path} ${temp} ${os} ${shop} ${city}]"',
      'Assert value "${COMPUTERNAME}" is not "overridden"',
    ),
  });
  const line = 'set "SHOP=x"\r\nset "city=Oslo"\r\nset "GAUGE_ENV_DIR=x"\r\nspecrun specs';
  ends(await type(files, line), 0, "[ann /books 21 none a Oslo]");
});

onWindows("that holds too for the reports of a project that does not open", async () => {
  const files = project({
    "env/default/a.properties": "gauge_reports_dir = right\n",
    "specs/a.spec": spec('Print "x"'),
  });
  ends(await type(files, 'set "GAUGE_REPORTS_DIR=wrong"\r\nspecrun specs --env none --reporter json'), 2);
  assert.equal([files.has("right/result.json"), files.has("wrong")], [true, false]);
});

onWindows("step code sees such properties, and the system's variables stay whole", async () => {
  const files = project({
    "env/default/a.properties": LIKE_THE_SYSTEM,
    "specs/a.spec": spec("Look"),
    "steps/a.ts": `import { execFileSync } from "node:child_process";
      import { tmpdir } from "node:os";
      import { step } from "specrun";
      step("Look", () => {
        const { username, path, temp, OS } = process.env;
        process.env.OS = "changed";
        console.log(username, path, temp, OS, execFileSync("node", ["-p", "process.env.OS"]).toString().trim(), tmpdir());
      });`,
  });
  ends(await type(files, "specrun specs"), 0, "ann /books 21 Windows_NT changed C:\\");
});

onWindows("wildcards choose specs, in any letter case", async () => {
  const passes = spec('Print "x"');
  const files = project({ "specs/a.spec": passes, "specs/B.SPEC": passes, "specs/deep er/c.spec": passes });
  ends(await type(files, "specrun specs\\*.spec"), 0, totals(2, 0));
  ends(await type(files, `specrun "${windowsPath(files.dir)}\\specs\\**\\?.spec"`), 0, totals(3, 0));
  ends(await type(files, "specrun specs\\x*.spec"), 2, "No spec matches specs/x*.spec");
});

onWindows("a folder in quotes may end in a backslash, as the Tab key completes it", async () => {
  const files = project({ "my specs/a.spec": spec('Print "x"') });
  ends(await type(files, 'specrun ".\\my specs\\"'), 0, totals(1, 0));
  ends(await type(files, 'specrun a.spec --dir "my specs\\"'), 0, totals(1, 0));
  ends(await type(files, 'specrun ".\\my specs\\" -v'), 2, "Leave out the \\ before the closing quote");
});

onWindows("a path in another letter case names the same files", async () => {
  const files = project({ "specs/a.spec": spec("Greet"), "specs/a.cpt": '# Greet\n* Print "hello"\n' });
  const outcome = await type(files, `specrun "${windowsPath(files.path("specs")).toLowerCase()}" SPECS\\A.spec`);
  ends(outcome, 0, totals(1, 0));
});

onWindows("a step's file name that Windows cannot hold is refused", async () => {
  const files = project({ "specs/a.spec": spec('Append to "out\\12:30.txt": "x"') });
  ends(await type(files, "specrun specs"), 1, "out/12:30.txt is not a file name on Windows", "Leave out the :");
  assert.not(files.has("out"));
});

onWindows("a new project is made, run, checked and run again after a failure", async () => {
  const files = project();
  ends(await type(files, 'specrun init "my tests"'), 0);
  ends(await type(files, 'specrun "my tests\\specs"'), 0, / passed, 0 failed/);
  files.write("my tests/specs/é b.spec", notepad(spec('Assert value "1" is "2"')));
  ends(await type(files, 'specrun check "my tests\\specs\\*.spec"'), 0, "0 errors");
  ends(await type(files, 'cd "my tests"\r\nspecrun'), 1, "specs/é b.spec:3:1: error");
  ends(await type(files, 'specrun --failed --dir "my tests"'), 1, totals(0, 1));
});

onWindows("files from Notepad are read, and formatted as they were saved", async () => {
  const untidy = '#A\n\n## One\n\n*   Print <file:resources\\note.txt>\n* Store "kept" "${town}"\n';
  const files = project({
    "env/default/a.properties": notepad("town = Malmö\n"),
    "resources/note.txt": notepad("a note\n"),
    "specs/a.spec": notepad(untidy),
  });
  const outcome = await type(files, "specrun specs\\a.spec:3");
  ends(outcome, 0, "a note", totals(1, 0));
  lacks(outcome, "\ufeff");
  assert.match(files.read("env/default/session.properties"), "kept = Malm\\xf6");
  ends(await type(files, "specrun format specs\\*"), 0, "1 file changed");
  assert.is(files.read("specs/a.spec"), notepad(untidy.replace("#A", "# A").replace("*   ", "* ")));
});

test.run();
