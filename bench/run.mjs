// npm run bench [-- names of files in work/]. docs/speed.md has the method.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { floor, here, time } from "./tools.mjs";

const all = readdirSync(join(here, "work")).map((file) => file.replace(/\.\w+$/, ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from ${all.join(", ")}.`);

const server = spawn(process.execPath, [join(here, "server.mjs")], { stdio: ["pipe", "pipe", "inherit"] });
const url = `http://127.0.0.1:${String(await once(server.stdout, "data")).trim()}`;
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
if (!process.versions.node.startsWith("24."))
  console.log("Figures for the docs are measured on Node 24: see docs/speed.md.");
try {
  // The server's own code gets warm first.
  await time(floor(`${url}/users`, 5000));
  for (const name of chosen) {
    const started = performance.now();
    await (await import(`./work/${name}.mjs`)).measure(url);
    console.log(`\n(The part ${name} took ${((performance.now() - started) / 1000).toFixed(0)} s.)`);
  }
} finally {
  server.stdin.end();
}
