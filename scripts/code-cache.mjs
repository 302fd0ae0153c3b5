import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

const SPEC = `# Warm-up
## A usual scenario
* With header "X-Name": "\${name}"
* With JSON body "{}"
* Request "POST" "/"
* Assert status "200"
* Assert header "Content-Type": "application/json"
* Assert jsonpath "$.id" = "1"
* Assert jsonpath "$.id" is "1"
* Print "done"
`;

/** Runs a usual scenario, so that V8 compiles what one needs. src/cli/start.ts saves the result. */
export async function buildCodeCache() {
  const folder = mkdtempSync(join(tmpdir(), "specrun-build-"));
  const server = createServer((_, response) => response.setHeader("Content-Type", "application/json").end('{"id": 1}'));
  try {
    await once(server.listen(0, "127.0.0.1"), "listening");
    mkdirSync(join(folder, "env"));
    writeFileSync(
      join(folder, "env", "default.properties"),
      `name = Ann\nbase_url = http://127.0.0.1:${server.address().port}`,
    );
    writeFileSync(join(folder, "a.spec"), SPEC);
    const env = { SystemRoot: process.env.SystemRoot, SPECRUN_BUILDING_CACHE: "1" };
    await promisify(execFile)(process.execPath, [resolve("dist", "cli.cjs"), "."], { cwd: folder, env });
  } catch (error) {
    // Such as in a sandbox with no loopback. specrun then only starts more slowly.
    console.warn(`The warm-up run failed: ${error.stdout || error.message}`);
  } finally {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
