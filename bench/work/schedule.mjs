import { compare, floor, folderWith, ids, specrun, suite, time, usualSteps } from "../tools.mjs";

/** In milliseconds: many quick specs, and in the last files a few that take 40 to 80 times as long. */
const UNEVEN = [...Array(120).fill(50), 2000, 2000, 3000, 4000];
const AT_ONCE = 4;

export async function measure(url) {
  const oneSpec = suite(url, 200, {
    perFile: 200,
    steps: (id) => usualSteps(id, `/wait/20/${id}`),
    more: { "specs/1.spec": "# Users\ntags: independent\n" },
  });
  await compare("One independent spec of 200 scenarios, 50 at once, against a server that takes 20 ms", 11, {
    floor: floor(`${url}/wait/20`, 200, 50),
    "specrun -p -n 50": specrun(oneSpec, 200, "-p", "-n", "50"),
  });
  await measureUneven(url);
}

async function measureUneven(url) {
  const specs = UNEVEN.map((wait, at) => [
    `specs/${String(at).padStart(3, "0")}.spec`,
    `# Users\n## User ${at}\n* ${usualSteps(at, `/wait/${wait}/${at}`).join("\n* ")}\n`,
  ]);
  const folder = folderWith({ "env/default/default.properties": `base_url = ${url}\n`, ...Object.fromEntries(specs) });
  const whole = (...flags) => specrun(folder, UNEVEN.length, "-p", "-n", String(AT_ONCE), ...flags);
  const shards = (...flags) =>
    ids(AT_ONCE).map((index) => ({
      ...specrun(folder, 0, "--shard", `${index}/${AT_ONCE}`, "--skip-save", ...flags),
      expected: " 0 failed",
    }));
  await time(whole("--reporter", "json"));
  // No order can end before the longest spec does, or before an even share of all the waiting is done.
  const best = Math.max(...UNEVEN, UNEVEN.reduce((sum, wait) => sum + wait) / AT_ONCE);
  const row = (name, milliseconds) =>
    console.log(
      `  ${name.padEnd(44)}${`${milliseconds.toFixed(0)} ms`.padStart(10)}${`${(milliseconds / best).toFixed(2)} x`.padStart(10)}`,
    );
  console.log(`\n${UNEVEN.length} specs that take from 50 ms to 4 s, ${AT_ONCE} at once`);
  row("the best possible", best);
  for (const [name, commands] of Object.entries({
    "specrun -p, in the files' order": [whole("--sort")],
    "specrun -p": [whole()],
    "the slowest shard, without --timings": shards(),
    "the slowest shard, with --timings": shards("--timings", "reports/result.json"),
  })) {
    // Once is enough, as nearly all of the time is waiting. Each shard would have a machine of its own, so they take turns.
    let slowest = 0;
    for (const command of commands) slowest = Math.max(slowest, (await time(command)).milliseconds);
    row(name, slowest);
  }
}
