import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as assert from "uvu/assert";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const cli = join(repository, "dist", "cli.cjs");

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "specrun-test-")));
const running = new Set<ChildProcess>();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, in the order in which they came. */
  output: string;
}

export interface LaunchOptions {
  env?: Record<string, string>;
  /** Without it, standard input stays open. */
  stdin?: string;
  cwd?: string;
  /** Flags for Node, such as a cap on memory. */
  node?: string[];
}

/** A tiny project in a new folder, and the built command to run in it. */
export class Project {
  // A space in every path, as on most desktops.
  readonly dir = join(mkdtempSync(join(scratch, "case-")), "my project");

  constructor(files: Record<string, string | Buffer>) {
    mkdirSync(this.dir);
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string) {
    return join(this.dir, name);
  }

  write(name: string, content: string | Buffer) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  has(name: string) {
    return existsSync(this.path(name));
  }

  /** Starts the command, for tests that talk to it or signal it. `seen` fills as it runs. */
  start(args: string | string[] = "specs/", { env, stdin, cwd = ".", node = [] }: LaunchOptions = {}) {
    const { PATH, HOME, SystemRoot, TEMP } = process.env;
    const words = typeof args === "string" ? args.split(" ").filter(Boolean) : args;
    const child = spawn(process.execPath, [...node, cli, ...words], {
      cwd: this.path(cwd),
      env: { PATH, HOME, SystemRoot, TEMP, ...env },
      timeout: 120_000,
      killSignal: "SIGKILL",
    });
    running.add(child);
    const seen = { stdout: "", stderr: "", output: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text) => {
        seen[name] += text;
        seen.output += text;
      });
    }
    child.stdin.on("error", () => {});
    if (stdin !== undefined) child.stdin.end(stdin);
    const done = new Promise<Outcome>((resolve) => child.on("close", (code) => resolve({ ...seen, code })));
    return { child, seen, done: done.finally(() => running.delete(child)) };
  }

  run(args: string | string[] = "specs/", options: LaunchOptions = {}) {
    return this.start(args, { stdin: "", ...options }).done;
  }
}

export function project(files: Record<string, string | Buffer> = {}) {
  return new Project(files);
}

/** A spec with one scenario. Its first step is on line 3. A line that is no step, such as a table's, starts with a space. */
export function spec(...steps: string[]) {
  return `# A\n## One\n${bullets(steps)}\n`;
}

/** A spec with a scenario for each list of steps. */
export function scenarios(...lists: string[][]) {
  return `# A\n${lists.map((steps, at) => `## Case ${at + 1}\n${bullets(steps)}\n`).join("")}`;
}

function bullets(steps: string[]) {
  return steps.map((step) => (step.startsWith(" ") ? step : `* ${step}`)).join("\n");
}

/** Checks the exit code, that each text or pattern is in the output, and that no stack trace of ours is. */
export function ends(outcome: Outcome, code: number, ...expected: (string | RegExp)[]) {
  assert.is(outcome.code, code, `the exit code should be ${code}:\n${outcome.output}`);
  for (const text of expected) assert.match(outcome.output, text, `the output should have ${text}:\n${outcome.output}`);
  lacks(outcome, /node:internal|\.cjs:\d+:\d+\)/);
}

export function lacks(outcome: Outcome, ...unwanted: (string | RegExp)[]) {
  for (const text of unwanted)
    assert.not.match(outcome.output, text, `the output should not have ${text}:\n${outcome.output}`);
}

export function totals(passed: number, failed: number, skipped = 0) {
  return `Scenarios: ${passed} passed, ${failed} failed, ${skipped} skipped`;
}

/** Waits for something that is bound to happen. The bound only keeps a broken test from hanging. */
export async function until(condition: () => unknown, what = String(condition)) {
  for (
    const deadline = Date.now() + 60_000;
    !(await condition());
    await new Promise((resume) => setTimeout(resume, 20))
  ) {
    if (Date.now() > deadline) assert.unreachable(`this never happened: ${what}`);
  }
}
