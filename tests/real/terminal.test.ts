import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, project, scenarios, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

/** Runs a spec whose second scenario waits, in a tmux server of its own, and gives the screen then and at the end. */
async function screens(...env: string[]) {
  const server = await serve({ "/hang": () => {} });
  const files = project({ "specs/a.spec": scenarios(['Print "first"'], [`Request "GET" "${server.url}/hang"`]) });
  const tmux = (...args: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", files.path("../tmux"), ...args], { encoding: "utf8" });
  const screen = () => tmux("capture-pane", "-p", "-e");
  const command = [
    "env",
    "-u",
    "NO_COLOR",
    "-u",
    "GITHUB_ACTIONS",
    ...env,
    "sh",
    "-c",
    'trap : INT; "$0" "$1"; echo "exit $?"; cat',
    process.execPath,
    cli,
  ];
  tmux("new-session", "-d", "-x", "120", "-y", "40", "-c", files.dir, ...command);
  try {
    await until(() => server.requests.length && screen().includes("first"));
    const during = screen();
    tmux("send-keys", "C-c");
    await until(() => screen().includes("exit "));
    return { during, after: screen() };
  } finally {
    tmux("kill-server");
  }
}

test("a terminal gets colour and a progress line, which is gone after Ctrl+C", async () => {
  const { during, after } = await screens();
  assert.match(during, /1 of 2 .*Case 2/);
  assert.match(during, "\x1b[32m");
  assert.not.match(after, "1 of 2");
  for (const text of [totals(1, 1), "exit 130"]) assert.match(after, text);
});

test("with NO_COLOR it gets neither", async () => {
  const { during, after } = await screens("NO_COLOR=1");
  assert.not.match(during, "1 of 2");
  assert.not.match(after, "\x1b[");
});

test.run();
