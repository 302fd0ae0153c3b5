// Runs each uvu test file in a process of its own, several at once, and adds up the results.
//   node scripts/test.mjs [--real] [words in a file's path]
import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const real = process.argv.includes("--real");
const words = process.argv.slice(2).filter((word) => word !== "--real");

function testFiles(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name === "node_modules" || entry.name === "real") return [];
    return entry.isDirectory() ? testFiles(path) : path.endsWith(".test.ts") ? [path] : [];
  });
}

function runFile(path) {
  const child = spawn(process.execPath, ["--import", "tsx", path], {
    env: { ...process.env, NO_COLOR: "1" },
    timeout: 600_000,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  }
  return new Promise((resolve) => child.on("close", (code) => resolve({ code, output })));
}

const queue = testFiles(real ? join("tests", "real") : "tests").filter(
  (path) => !words.length || words.some((word) => path.includes(word)),
);
let [passed, failed, skipped] = [0, 0, 0];
async function work() {
  for (let path = queue.shift(); path; path = queue.shift()) {
    const { code, output } = await runFile(path);
    const [total, good, skips] = ["Total", "Passed", "Skipped"].map((name) =>
      Number(new RegExp(`^\\s*${name}:\\s+(\\d+)`, "m").exec(output)?.[1] ?? 0),
    );
    // A file that crashes, or holds no test, counts as a failure.
    const bad = Math.max(total - good, code !== 0 || total + skips === 0 ? 1 : 0);
    passed += good;
    failed += bad;
    skipped += skips;
    const reasons = output.match(/^skip .*/gm) ?? [];
    console.log(bad ? `FAIL ${path}\n${output}` : [`ok   ${path} (${good})`, ...reasons].join("\n"));
  }
}
await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, work));
console.log(`${skipped} skipped\n${passed} passed, ${failed} failed`);
process.exitCode = failed || passed + skipped === 0 ? 1 : 0;
