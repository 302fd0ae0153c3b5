import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { delimiter } from "node:path";
import { project, until } from "../support/project.js";
import { listen } from "./tls-parts.js";

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
}

/** Runs a server in a folder of `files` until the test file ends, and waits until it listens. */
export async function startDaemon(command: string, args: string[], files: Record<string, string>, port: number) {
  const env = { PATH: `${process.env.PATH}${delimiter}/usr/sbin` };
  const child = spawn(command, args, { cwd: project(files).dir, env, stdio: "ignore" });
  child.unref();
  process.on("exit", () => child.kill("SIGKILL"));
  const listens = async () => {
    const socket = connect(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => socket.destroy(),
      () => false,
    );
  };
  await until(listens, `${command} listens`);
}

/** Debian's tinyproxy. Its address holds the sign-in that it wants. */
export async function startTinyproxy() {
  const port = await freePort();
  const config = `Port ${port}\nListen 127.0.0.1\nTimeout 60\nLogLevel Critical\nBasicAuth ann open-sesame\n`;
  await startDaemon("tinyproxy", ["-d", "-c", "proxy.conf"], { "proxy.conf": config }, port);
  return `http://ann:open-sesame@127.0.0.1:${port}`;
}
