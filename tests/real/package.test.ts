import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Project, project, repository } from "../support/project.js";

function sh(cwd: string, command: string, ...args: string[]) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

/** A repository with the working files, since packing builds and other tests are using dist/. */
function checkout() {
  const copy = project();
  for (const name of sh(repository, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (name && existsSync(join(repository, name))) cpSync(join(repository, name), copy.path(name));
  }
  sh(copy.dir, "git", "init", "-q");
  sh(copy.dir, "git", "add", "-A");
  sh(copy.dir, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-q", "-m", "Copy");
  return copy;
}

function installed(source: string) {
  const user = project({ "package.json": '{"type": "module"}' });
  sh(user.dir, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  for (const folder of ["specs", "env", "resources"])
    cpSync(user.path(`node_modules/specrun/${folder}`), user.path(folder), { recursive: true });
  assert.match(sh(user.dir, "npx", "--no-install", "specrun", "specs/"), /Scenarios: \d\d passed, 0 failed/);
  return user;
}

function checkTypes(user: Project) {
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
  const types = ["--typeRoots", join(repository, "node_modules/@types"), "--types", "node"];
  sh(
    user.dir,
    process.execPath,
    join(repository, "node_modules/typescript/bin/tsc"),
    "use.ts",
    "resources/steps/isbn.ts",
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...types,
  );
}

test("installed from a packed file, it runs the example as a command and as a typed library", () => {
  const copy = checkout();
  sh(copy.dir, "npm", "ci", "--no-audit", "--no-fund", "--prefer-offline", "--ignore-scripts");
  const user = installed(copy.path(sh(copy.dir, "npm", "pack", "--silent").trim().split("\n").at(-1) ?? ""));
  user.write(
    "use.js",
    'import { run } from "specrun";\nfor (const tags of ["smoke", "none"]) console.log((await run({ tags })).exitCode);',
  );
  assert.is(sh(user.dir, process.execPath, "use.js"), "0\n2\n");
  checkTypes(user);
});

test("installed from a git URL, it runs the example", () => {
  const copy = checkout();
  // npm cannot clone a path that has a space in it.
  const bare = copy.path("../bare.git");
  sh(copy.dir, "git", "clone", "-q", "--bare", ".", bare);
  installed(`git+${pathToFileURL(bare)}`);
});

test.run();
