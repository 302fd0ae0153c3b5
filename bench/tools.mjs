import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = fileURLToPath(new URL(".", import.meta.url));
export const cli = join(here, "..", "dist", "cli.cjs");
const scratch = mkdtempSync(join(tmpdir(), "specrun-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function folderWith(files) {
  const folder = mkdtempSync(join(scratch, "work-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function ids(count) {
  return Array.from({ length: count }, (_, at) => at + 1);
}

/** The measured scenario: one header, one GET and three checks. */
export function usualSteps(id, path = `/users/${id}`) {
  return [
    `With header "X-Trace": "t-${id}"`,
    `Request "GET" "${path}"`,
    'Assert status "200"',
    `Assert jsonpath "$.id" = "${id}"`,
    'Assert jsonpath "$.name" = "Ann"',
  ];
}

/** A project of `count` scenarios. */
export function suite(url, count, { perFile = 20, steps = usualSteps, more = {} } = {}) {
  const files = { "env/default/default.properties": `base_url = ${url}\n`, ...more };
  for (const id of ids(count)) {
    const name = `specs/${Math.ceil(id / perFile)}.spec`;
    files[name] = `${files[name] ?? "# Users\n"}\n## User ${id}\n\n* ${steps(id).join("\n* ")}\n`;
  }
  return folderWith(files);
}

/** The same scenarios as `suite`, as feature files. */
export function features(url, count) {
  const files = { "env/default/default.properties": `base_url = ${url}\n` };
  for (const id of ids(count)) {
    const name = `specs/${Math.ceil(id / 20)}.feature`;
    const steps = usualSteps(id).map((step, at) => `    ${["Given", "When", "Then"][at] ?? "And"} ${step}\n`);
    files[name] = `${files[name] ?? "Feature: Users\n"}\n  Scenario: User ${id}\n${steps.join("")}`;
  }
  return folderWith(files);
}

export function node(args, cwd, expected = "") {
  return { command: process.execPath, args: ["-r", join(here, "peak.cjs"), ...args], cwd, expected };
}

export function specrun(cwd, count, ...flags) {
  return node([cli, "specs/", ...flags], cwd, `Scenarios: ${count} passed, 0 failed`);
}

export function floor(url, count, concurrency = 1) {
  return node([join(here, "floor.cjs"), url, String(count), String(concurrency)]);
}

export function socket(url, count) {
  return node([join(here, "socket.cjs"), url, String(count)]);
}

/** For a program that cannot report its own memory. Gives a function that stops, with the peak in kB. Linux only. */
function watchPeak({ pid }) {
  let peak;
  const timer = setInterval(() => {
    try {
      peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? peak;
    } catch {
      // It has ended, or the system has no such file.
    }
  }, 20);
  return () => {
    clearInterval(timer);
    return peak;
  };
}

/** One whole process, from start to exit. It must succeed, and print what is expected. */
export function time({ command, args, cwd, expected, watchMemory }) {
  const started = performance.now();
  const { PATH, HOME, SystemRoot, TEMP } = process.env;
  const child = spawn(command, args, {
    cwd,
    env: { PATH, HOME, SystemRoot, TEMP },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const stopWatching = watchMemory ? watchPeak(child) : undefined;
  const read = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const streams = Promise.all(child.stdio.slice(1).map(read));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", async (code) => {
      const milliseconds = performance.now() - started;
      const watched = stopWatching?.();
      const [stdout, stderr, reported] = await streams;
      const peak = reported || watched;
      if (code === 0 && stdout.match(expected))
        resolve({ milliseconds, megabytes: peak ? Number(peak) / 1024 : undefined, stdout });
      else reject(new Error(`${args.join(" ")} failed:\n${stdout.slice(-1500)}${stderr.slice(-1500)}`));
    });
  });
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/**
 * Runs the entries in turn, round after round, so that a slow moment of the machine falls on all of them.
 * An entry may have fewer `rounds` of its own.
 */
export async function compare(title, rounds, entries) {
  const results = new Map(Object.keys(entries).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, entry] of Object.entries(entries)) {
      if (round < (entry.rounds ?? rounds)) results.get(name).push(await time(entry));
    }
  }
  const rows = [...results].map(([name, runs]) => ({
    name,
    milliseconds: median(runs.map((run) => run.milliseconds)),
    megabytes: median(runs.map((run) => run.megabytes)),
  }));
  console.log(`\n${title}`);
  for (const { name, milliseconds, megabytes } of rows) {
    const cells = [
      `${milliseconds.toFixed(0)} ms`,
      `${(milliseconds / rows[0].milliseconds).toFixed(2)} x`,
      megabytes ? `${megabytes.toFixed(0)} MB` : "",
    ];
    console.log(`  ${name.padEnd(44)}${cells.map((cell) => cell.padStart(10)).join("")}`);
  }
  return Object.fromEntries(rows.map((row) => [row.name, row.milliseconds]));
}
