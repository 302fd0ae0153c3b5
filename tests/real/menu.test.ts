import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { backend, catalog, doc, PASSWORD } from "../apis/catalog/support.js";
import { cli, until } from "../support/project.js";

const api = await backend();
const folder = catalog({
  ...api.files,
  "api/config/auth-signin.json": "{}",
  "api/lend.md": doc(`POST ${api.url}/loans/{id}`, { headers: ["access-token string"], body: ["days number"] }),
});

/** Runs the menu in a tmux server of its own. The pane stays afterwards, and shows the exit code and the echo's state. */
async function inTerminal(drive: (terminal: ReturnType<typeof terminalAt>) => Promise<void>) {
  const sockets = mkdtempSync(join(tmpdir(), "specrun-tmux-"));
  const terminal = terminalAt(join(sockets, "menu"));
  const script = 'trap : INT; "$0" "$1" api menu; echo "exit $? $(stty -a | grep -o ".echo ")"; cat';
  terminal.tmux(
    "new-session",
    "-d",
    "-x",
    "100",
    "-y",
    "100",
    "-c",
    folder.dir,
    "sh",
    "-c",
    script,
    process.execPath,
    cli,
  );
  try {
    await terminal.asks("q to quit:");
    await drive(terminal);
  } finally {
    terminal.tmux("kill-session");
    rmSync(sockets, { recursive: true });
  }
}

function terminalAt(socket: string) {
  const tmux = (...words: string[]) =>
    execFileSync("tmux", ["-S", socket, "-f", "/dev/null", ...words], { encoding: "utf8" });
  const screen = () => tmux("capture-pane", "-p").trimEnd();
  const asks = (text: string) => until(() => screen().endsWith(text), `the screen ends with ${text}`);
  const type = async (keys: string[], next: string) => {
    tmux("send-keys", ...keys);
    await asks(next);
  };
  return { tmux, screen, asks, type };
}

test("answers can be edited, a password is not echoed, and q ends the menu", () =>
  inTerminal(async ({ type, screen }) => {
    await type(["1", "Enter"], "Body username (string):");
    await type(["bob", "Enter"], "Body password (string):");
    await type([`${PASSWORD}x`, "BSpace", "Enter"], "q to quit:");
    await type(["Up", "3", "Enter"], "[stored token]:");
    await type(["Enter"], "Path id (string, required):");
    await type(["78", "Left", "BSpace", "End", "9"], "required): 89");
    await type(["Enter"], "Body days (number) [0]:");
    await type(["soon"], "[0]: soon");
    await type(["Enter"], "Body days (number) [0]:");
    await type(["14", "Enter"], "q to quit:");
    await type(["q", "Enter"], "exit 0  echo");
    assert.match(screen(), /Body username \(string\): bob\nBody password \(string\):\nauth-signin: 200 OK/);
    assert.match(screen(), "days must be a number");
    assert.not.match(screen(), /sesame|access-1/);
    const { url, body, headers } = api.last();
    assert.equal([url, body, headers["access-token"]], ["/loans/89", '{"days":14}', "access-1"]);
  }));

test("a password that is pasted ahead is not echoed either, and Ctrl+D ends the menu", () =>
  inTerminal(async ({ tmux, type, screen }) => {
    tmux("send-keys", "-l", `1\rann\r${PASSWORD}\r`);
    await until(() => /auth-signin: 200.*quit:$/s.test(screen()));
    await type(["C-d"], "exit 0  echo");
    assert.not.match(screen(), "sesame");
  }));

test("Ctrl+C at a password gives the terminal back as it was", () =>
  inTerminal(async ({ type, screen }) => {
    await type(["1", "Enter", "ann", "Enter"], "Body password (string):");
    await type(["half", "C-c"], "exit 130  echo");
    assert.not.match(screen(), "half");
  }));

test.run();
