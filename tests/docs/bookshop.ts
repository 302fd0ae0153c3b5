import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { repository } from "../support/project.js";

/** Starts the demo API as the tutorial does, on a free port, until the test file ends. Gives its host and port. */
export async function startBookshop(script = "resources/demo-api/server.mjs") {
  const child = spawn(process.execPath, [script, "0"], { cwd: repository, stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => child.kill());
  const [greeting] = await once(child.stdout, "data");
  child.unref();
  (child.stdout as Socket).unref();
  return String(greeting).match(/localhost:\d+/)?.[0] ?? String(greeting);
}
