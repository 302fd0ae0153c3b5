// Windows, as far as Wine and a Node built for Windows give it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type Outcome, project } from "../support/project.js";
import { cached, fromCondaForge, onPath, type Program } from "./programs.js";

export const wine = onPath("wine");
export const windowsNode: Program = wine.missing ? wine : await fromCondaForge("nodejs=22", "win-64");

/** Wine shows the whole file system as drive Z. */
export function windowsPath(path: string) {
  return `Z:${path.replaceAll("/", "\\")}`;
}

// Wine's taskkill cannot end a command's children, so each Node ends itself when this folder goes with the tests.
const scratch = project({
  "leave.cjs": 'setInterval(() => require("fs").existsSync(__filename) || process.exit(1), 200).unref();',
});
let count = 0;

/** The output goes to a file, since Node for Windows cannot write to a pipe of the host. */
async function runWine(prefix: string, args: string[], cwd: string, env = {}): Promise<Outcome> {
  const name = `${++count}.txt`;
  const file = openSync(scratch.path(name), "a");
  const { PATH, HOME } = process.env;
  const quiet = { WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=", WINEDEBUG: "-all" };
  const child = spawn("wine", args, {
    cwd,
    env: { PATH, HOME, LANG: "C.UTF-8", WINEPREFIX: prefix, WINEARCH: "win64", ...quiet, ...env },
    stdio: ["ignore", file, file],
    timeout: 120_000,
  });
  const [code] = await once(child, "exit").finally(() => closeSync(file));
  const output = scratch.read(name);
  return { code, output, stdout: output, stderr: "" };
}

async function createPrefix(prefix: string) {
  for (const command of ["wineboot -i", "winecfg -v win10"]) {
    const { code, output } = await runWine(prefix, command.split(" "), scratch.dir);
    if (code !== 0) throw new Error(`wine ${command} failed:\n${output}`);
  }
  symlinkSync(windowsNode.folder, join(prefix, "drive_c/Program Files/nodejs"));
}

/** Runs a line as if typed at the Command Prompt, with Node and the folders in `path` on the PATH. */
export async function commandPrompt(cwd: string, line: string, path: string[] = []) {
  const batch = `${++count}.cmd`;
  scratch.write(batch, `@echo off\r\n${line}\r\n`);
  return runWine(await cached("wine", createPrefix), ["cmd", "/c", windowsPath(scratch.path(batch))], cwd, {
    WINEPATH: ["C:\\Program Files\\nodejs", ...path.map(windowsPath)].join(";"),
    NODE_OPTIONS: `--require ${JSON.stringify(windowsPath(scratch.path("leave.cjs")))}`,
    npm_config_update_notifier: "false",
  });
}
