import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { recalledTimings } from "../../src/app/workspace/timings.js";
import { ProjectFiles } from "../../src/project/files.js";
import { takeShard } from "../../src/runner/plan/shard.js";
import { Timings } from "../../src/runner/plan/timings.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const server = await serve();
const get = (name: string) => [`Request "GET" "${server.url}/${name}"`, 'Assert status "200"'];
const order = () =>
  server.requests
    .splice(0)
    .map(({ path }) => path.slice(1))
    .join(" ");
const suite = (...names: string[]) =>
  project(Object.fromEntries(names.map((name) => [`specs/${name}.spec`, spec(...get(name))])));

/** Runs all specs, and writes their result as `name` with these times in place of the real ones. */
async function timed(own, name: string, times: number[]) {
  if (!own.has("reports/result.json")) ends(await own.run("specs/ --reporter json --skip-save"), 0);
  const result = JSON.parse(own.read("reports/result.json"));
  for (const [at, scenario] of result.specs.flatMap((each) => each.scenarios).entries()) scenario.duration = times[at];
  own.write(name, JSON.stringify(result));
  order();
}

test("-p starts the longest work first by the last run's times, and shows specs in the files' order", async () => {
  const own = suite("a", "b", "c");
  ends(await own.run("specs/ -p -n 1"), 0);
  assert.is(order(), "a b c");
  const saved = JSON.parse(own.read(".specrun/times.json"));
  for (const [at, [, [[, runs]]]] of saved.entries()) runs[0] = [1e6, 3e6, 2e6][at];
  own.write(".specrun/times.json", JSON.stringify(saved));
  ends(
    await own.run("specs/ specs/b.spec -p -n 1 --skip-save"),
    0,
    /a\.spec[\s\S]*b\.spec[\s\S]*c\.spec/,
    totals(3, 0),
  );
  assert.is(order(), "b c a");
  ends(await own.run("specs/ -p -n 1 --sort --skip-save"), 0);
  assert.is(order(), "a b c");
  // A run of one spec renews only that spec's time.
  ends(await own.run("specs/b.spec"), 0);
  ends(await own.run("specs/ -p -n 1"), 0);
  assert.is(order(), "b c a b");
  for (const damaged of ["", "{}", '[["specs/c.spec",[["One",["x"]]]]]']) {
    own.write(".specrun/times.json", damaged);
    ends(await own.run("specs/ -p -n 1"), 0);
    assert.is(order(), "a b c");
  }
});

test("independent scenarios are ordered among the specs, and a serial spec keeps its place", async () => {
  const own = suite("b", "d", "e");
  own.write("specs/a.spec", scenarios(get("a1"), get("a2")).replace("\n", "\ntags: independent\n"));
  own.write("specs/c.spec", spec(...get("c")).replace("\n", "\ntags: serial\n"));
  await timed(own, "times.json", [10, 30, 20, 90, 40, 50]);
  ends(await own.run("specs/ -p -n 1 --timings times.json"), 0, totals(6, 0));
  assert.is(order(), "a2 b a1 c e d");
});

test("shards are balanced by --timings, also when it is outdated, and merge only if it was the same", async () => {
  const own = suite("a", "b", "c", "d");
  await timed(own, "times.json", [100, 100, 900, 100]);
  await timed(own, "other.json", [100, 100, 901, 100]);
  own.write("specs/new.spec", spec(...get("new")));
  const shard = async (index: number, flags: string) => {
    ends(await own.run(`specs/ --shard ${index}/2 --reporter json -D gauge_reports_dir=shards/${index} ${flags}`), 0);
    return order();
  };
  assert.equal([await shard(1, "--timings times.json"), await shard(2, "--timings times.json")], ["c", "a b d new"]);
  ends(await own.run("merge shards"), 0, totals(5, 0));
  for (const flags of ["--timings other.json", ""]) {
    await shard(2, flags);
    ends(await own.run("merge shards"), 2, "is from another run", "--timings");
  }

  own.write("cut.json", own.read("times.json").slice(0, 200));
  for (const [file, why] of [
    ["none.json", "no such file"],
    ["cut.json", "is damaged"],
    ["shards/1/result.json", "holds only shard 1/2"],
  ]) {
    const outcome = await own.run(`specs/ --shard 1/2 --fail-safe --timings ${file}`);
    ends(outcome, 2, "--timings cannot be used", why);
    lacks(outcome, "✓");
  }
  ends(await own.run("specs/ --timings times.json"), 2, "does nothing without --shard or -p");
  assert.is(order(), "");
});

test("whatever the times, each spec is in exactly one shard", () => {
  const time = fc.option(fc.integer({ min: 1, max: 1e6 }), { nil: undefined, freq: 3 });
  const property = fc.property(fc.array(time, { maxLength: 20 }), fc.integer({ min: 1, max: 6 }), (times, total) => {
    const specs = times.map((_, at) => ({ path: `${at}.spec`, scenarios: [{ name: "One" }], rows: [] }));
    const known = times.flatMap((ms, at) => (ms ? [[`${at}.spec`, new Map([["One", [ms]]])]] : []));
    const timings = new Timings(new Map(known));
    // Machines may list the files in different orders.
    const dealt = Array.from({ length: total }, (_, at) =>
      takeShard(at % 2 ? specs.toReversed() : specs, { index: at + 1, total }, timings),
    );
    assert.equal(
      dealt
        .flat()
        .map(({ path }) => path)
        .sort(),
      specs.map(({ path }) => path).sort(),
    );
  });
  fc.assert(property, fuzzWith(20261224, 200));
});

test("whatever .specrun/times.json holds, it gives times or none", () => {
  const made = project();
  const files = new ProjectFiles(made.dir, made.dir);
  const or = (arbitrary: fc.Arbitrary<unknown>) => fc.oneof(fc.jsonValue({ maxDepth: 1 }), { arbitrary, weight: 9 });
  const own = or(
    fc.array(or(fc.tuple(or(fc.constant("One")), or(fc.array(or(fc.integer()), { maxLength: 2 })))), { maxLength: 2 }),
  );
  const property = fc.property(
    or(fc.array(or(fc.tuple(or(fc.constant("a.spec")), own)), { maxLength: 2 })),
    (saved) => {
      made.write(".specrun/times.json", JSON.stringify(saved));
      const time = recalledTimings(files)?.ofSpec({ path: "a.spec", scenarios: [{ name: "One" }], rows: [] } as never);
      assert.ok(Number.isInteger(time ?? 0));
    },
  );
  fc.assert(property, fuzzWith(1));
});

test.run();
