import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { problemMatcher, repositoryTasks } from "../../../src/app/editor/tasks.js";
import { cli, ends, type Project, project, repository, totals, until } from "../../support/project.js";

const FILE = "specs/Ann's $pecs & (more).spec";
const SPEC =
  '# a.spec:1:1: error: a heading\n## Good\n* Print "x.spec:1:1: error: printed"\n## Bad\n* Assert value "1" is "2"\n- Print "not run"\n';
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(repository, ...path), "utf8"));

async function started(bin: string) {
  const folder = project({ [FILE]: SPEC });
  ends(await folder.run("init"), 0);
  mkdirSync(folder.path(bin), { recursive: true });
  symlinkSync(cli, folder.path(`${bin}/specrun`));
  return folder;
}

/** Starts a task as VS Code starts one of the type "process": variables are filled in, and no shell is used. */
function launch(folder: Project, label: string, line = 1) {
  const { tasks, options } = JSON.parse(folder.read(".vscode/tasks.json"));
  const task = tasks.find((each) => each.label === `specrun: ${label}`);
  assert.is(task.type, "process");
  const variables = {
    workspaceFolder: folder.dir,
    file: folder.path(FILE),
    lineNumber: line,
    "env:PATH": [folder.path("../global"), dirname(process.execPath)].join(delimiter),
  };
  const filled = (text: string) => text.replace(/\$\{(.*?)\}/g, (_, name) => variables[name]);
  const child = spawn(task.command, task.args.map(filled), {
    cwd: folder.dir,
    env: { PATH: filled(options.env.PATH) },
  });
  const seen = { output: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => {
    seen.output += text;
  });
  return { task, child, seen, done: new Promise<string>((resolve) => child.on("close", () => resolve(seen.output))) };
}

function matched(output: string, { regexp, file, line, column, severity } = problemMatcher.pattern) {
  return output.split("\n").flatMap((text) => {
    const found = new RegExp(regexp).exec(text);
    return found ? [[file, line, column, severity].map((group) => found[group]).join(" ")] : [];
  });
}

// Windows has no such links, and other commands in its tasks.
const onPosix = process.platform === "win32" ? test.skip : test;

onPosix("each task does its job with specrun in the project, and the matcher finds just the problems", async () => {
  const folder = await started("node_modules/.bin");
  const all = await launch(folder, "run all").done;
  assert.match(all, totals(2, 1));
  assert.equal(matched(all), [`${FILE} 6 1 error`, `${FILE} 5 1 error`]);
  assert.match(await launch(folder, "run the failed ones").done, totals(0, 1));
  assert.match(await launch(folder, "run this file").done, totals(1, 1));
  assert.match(await launch(folder, "run the scenario at the cursor", 3).done, totals(1, 0));
  assert.equal(matched(await launch(folder, "check").done), [`${FILE} 6 1 error`]);
});

onPosix("the watch task works with a global specrun, and marks where each round begins and ends", async () => {
  const { task, child, seen, done } = launch(await started("../global"), "watch");
  const { beginsPattern, endsPattern } = task.problemMatcher.background;
  await until(() => new RegExp(endsPattern, "m").test(seen.output));
  child.kill();
  const lines = (await done).trim().split("\n");
  assert.equal(
    lines.filter((line) => new RegExp(beginsPattern).test(line)),
    [lines[0]],
  );
  assert.ok(matched(seen.output, task.problemMatcher.pattern).includes(`${FILE} 5 1 error`));
});

test("this repository's tasks and the extension's matcher are those of src/app/editor/tasks.ts", () => {
  assert.equal(readJson(".vscode", "tasks.json"), repositoryTasks());
  assert.equal(readJson("editors", "vscode", "package.json").contributes.problemMatchers, [
    { name: "specrun", ...problemMatcher },
  ]);
});

test.run();
