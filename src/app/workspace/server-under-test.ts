import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { delimiter, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../../base/problems/failure.js";
import { quote, showTime } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import { NoResponse } from "../../http/network-errors.js";
import { evaluateValue } from "../../language/expression/evaluate.js";
import { flattened } from "../../language/expression/pieces.js";
import type { Scenario } from "../../runner/scenario/scenario.js";

const WINDOWS = process.platform === "win32";
const KEPT_OUTPUT = 64 * 1024;

/** Starts `server_command` on a free port, waits for it, and offers `${server_url}`. Resolves to its stopper. */
export async function startServer(scenario: Scenario, interrupt: AbortSignal): Promise<() => Promise<void>> {
  const { settings, run, files } = scenario;
  const port = await freePort();
  const define = (name: string, text: string): void => run.base.set(name, { text, authored: false, source: "flag" });
  define("PORT", String(port));
  define("server_url", `http://127.0.0.1:${port}`);
  const command = await commandLine(scenario);
  const readyUrl = await settings.text("server_ready_url");
  const patience = await settings.duration("server_timeout", 30_000);

  // The Node that runs specrun is found even where an editor's PATH lacks it.
  const path = Object.keys(run.project.os).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const env = {
    ...run.project.os,
    PORT: String(port),
    SPECRUN_PATH: __filename,
    [path]: [run.project.os[path], dirname(process.execPath)].join(delimiter),
  };
  const child = spawn(command, {
    shell: true,
    cwd: files.root,
    env,
    detached: !WINDOWS,
    windowsHide: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const stop = stopperOf(child);
  let output = "";
  let ended: string | undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      if (output.length < KEPT_OUTPUT) output += text;
    });
  }
  child.on("error", (error) => {
    ended = `could not be started: ${error.message}`;
  });
  child.on("close", (code, signal) => {
    ended ??= `ended (${signal ?? `exit code ${code}`}) before it was ready`;
  });

  try {
    for (const deadline = Date.now() + patience; ; await sleep(25, interrupt)) {
      const host = await acceptingHost(port);
      if (host) define("server_url", `http://${host}:${port}`);
      if (readyUrl ? await answers(scenario, interrupt) : host) return stop;
      if (Date.now() > deadline) ended ??= `was not ready within ${showTime(patience)}`;
      if (ended === undefined) continue;
      const lines = run.secrets.maskData(output).trimEnd().split(/\r?\n/).slice(-40);
      throw new Failure(`The server under test ${ended}`, {
        span: scenario.values.get("server_command")?.span,
        details: [`server_command: ${command}`, ...(output.trim() ? lines : ["It printed nothing."])],
        hint: "It must keep running, and listen on the port in the variable PORT. The setting server_timeout gives it longer.",
      });
    }
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Data, such as a value that a server once sent, must not become part of a shell command. */
async function commandLine(scenario: Scenario): Promise<string> {
  const value = scenario.values.get("server_command");
  if (!value?.authored) return value?.text ?? "";
  const command = await evaluateValue("server_command", value, scenario.scope);
  const risky = flattened([command]).find(
    ({ kind, text }) => kind === "data" && /[^\p{L}\p{N} _@+=:,./\\-]/u.test(text),
  );
  if (!risky) return command.text;
  throw new Failure(`server_command would put ${quote(risky.text)} into a shell command`, {
    span: value.span,
    hint: "Let the server read that value from its environment variables or from a file.",
  });
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A server that listens on "localhost" may have taken only the IPv6 address. */
async function acceptingHost(port: number): Promise<string | undefined> {
  for (const [host, inUrl] of [
    ["127.0.0.1", "127.0.0.1"],
    ["::1", "[::1]"],
  ]) {
    const socket = connect({ port, host });
    const accepted = await once(socket, "connect").then(
      () => socket.localPort !== port,
      () => false,
    );
    socket.destroy();
    if (accepted) return inUrl;
  }
  return undefined;
}

async function answers(scenario: Scenario, signal: AbortSignal): Promise<boolean> {
  const address = resolveAddress(await scenario.value("server_ready_url"), await scenario.value("server_url"));
  const client = { ...(await scenario.http.client()), timeout: 2000 };
  try {
    return (
      (await scenario.run.network.send({ method: "GET", address, headers: [] }, { client, trusted: true, signal }))
        .status < 500
    );
  } catch (error) {
    if (error instanceof NoResponse) return false;
    throw error;
  }
}

/** Ends the command and its children: asked first, then forced. It also happens if specrun itself is killed. */
function stopperOf(child: ChildProcess): () => Promise<void> {
  const { pid } = child;
  if (pid === undefined) return async () => {};
  const signal = (name: NodeJS.Signals): boolean => {
    try {
      return process.kill(-pid, name);
    } catch {
      return false;
    }
  };
  const force = (): void =>
    void (WINDOWS
      ? spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true })
      : signal("SIGKILL"));
  process.on("exit", force);
  // Its children hold its output open too. Asking the system would count those that are dead but not yet reaped.
  const closed = new Promise((done) => child.on("close", done));
  // This shell waits on a pipe that only we hold, so it wakes when we are gone, however that came about.
  const guard = WINDOWS
    ? undefined
    : spawn("/bin/sh", ["-c", `read line; kill -KILL -${pid}`], {
        detached: true,
        stdio: ["pipe", "ignore", "ignore"],
      });
  guard?.on("error", () => {});
  return async () => {
    if (!WINDOWS && signal("SIGTERM")) await Promise.race([closed, sleep(2000, undefined, { ref: false })]);
    force();
    guard?.kill("SIGKILL");
    process.off("exit", force);
  };
}
