import { cpSync, existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, type Outcome, type Project, project, repository } from "../support/project.js";
import { copyExample, DEFINED_AT, EXAMPLE_PASSES, INSTALL, OWN_STEPS, THROWN_AT } from "./installed.js";
import { execute, fromCondaForge, type Program, testWith } from "./programs.js";

const VERSIONS = ["20.19", "22", "24", "26"];
const nodes = await Promise.all(VERSIONS.map((version) => fromCondaForge(`nodejs=${version}`)));
const thisNode: Program = { folder: dirname(dirname(process.execPath)) };
// A package is seldom run by the Node that built it.
const [oldest, newest] = [nodes[0], nodes.at(-1)].map((node) => (node && !node.missing ? node : thisNode));

/** Runs a command with that Node, and its npm, first on the PATH. */
async function under(node: Program, cwd: string, command: string, ...args: string[]): Promise<Outcome> {
  const env = { ...process.env, PATH: join(node.folder, "bin") + delimiter + process.env.PATH };
  const { code = 0, signal, stdout, stderr } = await execute(command, args, { cwd, env }).catch((error) => error);
  return { code: signal ?? code, stdout, stderr, output: stdout + stderr };
}

async function succeed(...call: Parameters<typeof under>) {
  const { code, stdout, output } = await under(...call);
  assert.is(code, 0, `${call.slice(2).join(" ")} failed:\n${output}`);
  return stdout;
}

function onFirstUse<T>(make: () => Promise<T>) {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

/** A repository with the working files, since packing builds and other tests are using dist/. */
const remote = onFirstUse(async () => {
  const copy = project();
  const git = (cwd: string, line: string) => succeed(thisNode, cwd, "git", ...line.split(" "));
  for (const name of (await git(repository, "ls-files -z --cached --others --exclude-standard")).split("\0")) {
    if (name && existsSync(join(repository, name))) cpSync(join(repository, name), copy.path(name));
  }
  await git(copy.dir, "init -q");
  await git(copy.dir, "add -A");
  await git(copy.dir, "-c user.name=test -c user.email=test@example.com commit -q -m Copy");
  // npm cannot clone a path that has a space in it.
  await git(copy.dir, "clone -q --bare . ../bare.git");
  return pathToFileURL(copy.path("../bare.git")).href;
});

const cloned = onFirstUse(async () => {
  const clone = project();
  await succeed(thisNode, clone.dir, "git", "clone", "-q", await remote(), ".");
  await succeed(newest, clone.dir, "npm", "ci", ...INSTALL);
  return clone;
});

async function installed(source: string) {
  const user = project({ "package.json": '{"type": "module"}', ...OWN_STEPS });
  await succeed(oldest, user.dir, "npm", "install", ...INSTALL, source);
  return copyExample(user);
}

const fromTarball = onFirstUse(async () => {
  const clone = await cloned();
  const name = (await succeed(newest, clone.dir, "npm", "pack", "--silent", "--ignore-scripts")).trim().split("\n");
  return installed(clone.path(name.at(-1) ?? ""));
});
const fromGit = onFirstUse(async () => installed(`git+${await remote()}`));

for (const [at, node] of nodes.entries()) {
  const testOn = (name: string, body: () => Promise<void>) => testWith(node)(`Node ${VERSIONS[at]}: ${name}`, body);
  const specrun = (user: Project, path: string) => under(node, user.dir, user.path("node_modules/.bin/specrun"), path);

  testOn("the example runs in a fresh clone", async () => {
    const { dir } = await cloned();
    assert.match(await succeed(node, dir, "node", "--version"), `v${VERSIONS[at]}.`);
    ends(await under(node, dir, "npm", "start"), 0, EXAMPLE_PASSES);
  });

  for (const [source, user] of Object.entries({ "a tarball": fromTarball, "a git URL": fromGit })) {
    testOn(`the example runs when installed from ${source}`, async () => {
      const outcome = await specrun(await user(), "specs/");
      ends(outcome, 0, EXAMPLE_PASSES);
      assert.is(outcome.stderr, "");
    });
  }

  testOn("an installed copy places the user's steps at their own file and line", async () => {
    const user = await fromTarball();
    const thrown = await specrun(user, "own/specs/");
    ends(thrown, 1, ...THROWN_AT);
    lacks(thrown, "node_modules");
    ends(await specrun(user, "twice/specs/"), 2, ...DEFINED_AT);
  });

  testOn("an installed copy is a library", async () => {
    const user = await fromTarball();
    user.write(
      "use.js",
      'import { run } from "specrun";\nfor (const tags of ["smoke", "none"]) console.log((await run({ tags })).exitCode);',
    );
    assert.is(await succeed(node, user.dir, "node", "use.js"), "0\n2\n");
  });
}

test("an installed copy has types", async () => {
  const user = await fromTarball();
  user.write(
    "use.ts",
    `import { run, step, type RunResult, type Table } from "specrun";
    step("Add <name> to <table>", function (name, table) {
      const typed: [string, Table, number] = [name, table, this.response.status];
      // @ts-expect-error there is no such place to store in
      this.store("x", typed, "galaxy");
    });
    // @ts-expect-error a parameter is text
    step("Count <n>", (n: number) => n);
    export const result: RunResult = await run({ paths: ["specs"], parallel: 4 });`,
  );
  const tsc = join(repository, "node_modules/typescript/bin/tsc");
  const flags = "use.ts resources/steps/isbn.ts --noEmit --strict --module nodenext --target es2022 --types node";
  await succeed(
    thisNode,
    user.dir,
    "node",
    tsc,
    ...flags.split(" "),
    "--typeRoots",
    join(repository, "node_modules/@types"),
  );
});

test.run();
