import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { takeGroup, takeShard } from "../../src/runner/plan/shard.js";
import { fuzz } from "../support/fuzz.js";
import { ends, lacks, type Outcome, project, scenarios, spec, totals } from "../support/project.js";

const ran = ({ stdout }: Outcome) => [...stdout.matchAll(/ran:(\w+)/g)].map((match) => match[1]).join(" ");
const suite = () =>
  project({
    "specs/a.spec": '# A\ntags: Shop\n## One\ntags: log in\n* Print "ran:a1"\n## Two\ntags: slow\n* Print "ran:a2"\n',
    "specs/b.spec": '# B\n|n|\n|1|\n|2|\n|3|\n## Rows\n* Print "ran:b${n}"\n## Once\n* Print "ran:once"\n',
  });

const SELECTIONS: [string[], string][] = [
  [[], "a1 a2 b1 once b2 b3"],
  [["specs/b.spec", "specs/a.spec:8", "specs/b.spec"], "b1 once b2 b3 a2"],
  [["specs/b.spec:9", "specs/a.spec", "--sort"], "a1 a2 once"],
  [["specs/a.spec:3", "specs\\a.spec:6:1"], "a1 a2"],
  [["-t", "shop & !slow"], "a1"],
  [["--tags=LOGIN | slow"], "a1 a2"],
  [["--scenario", "Two", "--scenario", "Once"], "a2 once"],
  [["specs/b.spec", "-r", "2-3"], "b2 once b3"],
  [["-n", "2", "-g", "2"], "b1 once b2 b3"],
  [["--shard", "2/2"], "a1 a2"],
  [["--shard", "3/3"], ""],
  [["--tags", "none", "--allow-empty"], ""],
];
for (const [args, expected] of SELECTIONS) {
  test(`specrun ${args.join(" ")} runs: ${expected}`, async () => {
    const outcome = await suite().run(args);
    ends(outcome, 0);
    assert.is(ran(outcome), expected);
  });
}

const REFUSALS: [string[], string][] = [
  [["--tags", "shop or slow"], "Tags are joined with &"],
  [["--tags", "shop & (slow"], "column 13: a ) is missing"],
  [["--tags", "shop", "-D", "allow_case_sensitive_tags=true"], "No scenario was selected"],
  [["--scenario", "Twoo"], 'Did you mean "Two"?'],
  [["specs/a.spec:1"], "specs/a.spec:1:1: error: Line 1 is not in a scenario"],
  [["-r", "4"], "has 3 rows"],
  [["--shard", "0/2"], "K from 1 to N"],
  [["--shard", "auto/2"], "JOB_COMPLETION_INDEX"],
  [["-g", "3", "-n", "2"], "no group 3"],
  [["--paralel"], "Did you mean --parallel?"],
  [["--tags", "--bail"], "--tags needs a value"],
  [["-c", "0"], "from 1 up"],
  [["--retry-only", "slow"], "does nothing without retries"],
  [["--env", ""], "--env was given no name"],
  [["chek"], "specrun check"],
  [["--failed"], "No earlier run"],
];
for (const [args, message] of REFUSALS) {
  test(`specrun ${args.join(" ")} is refused`, async () => {
    const outcome = await suite().run(args);
    ends(outcome, 2, message);
    assert.is(ran(outcome), "");
  });
}

test("a random order names its seed, which repeats it", async () => {
  const files = project({ "specs/a.spec": scenarios(...Array.from({ length: 20 }, (_, at) => [`Print "ran:${at}"`])) });
  const first = await files.run("--sort=random");
  assert.is.not(ran(first), Array.from({ length: 20 }, (_, at) => at).join(" "));
  assert.is(
    ran(await files.run(`--sort random --random-seed ${/--random-seed (\d+)/.exec(first.output)?.[1]}`)),
    ran(first),
  );
});

test("--failed runs what failed with the same flags, also after lines have moved, and --repeat runs it all", async () => {
  const text = scenarios(['Print "ran:good"'], ['Print "ran:${word}"', 'Assert value "${api_token}" is "other"']);
  const files = project({ "specs/a.spec": text });
  ends(await files.run("specs/ -D word=bad -D api_token=very-private"), 1);
  assert.not.match(files.read(".specrun/last-run.json"), "very-private");
  ends(await files.run("--repeat"), 2, "Give it again: specrun --repeat -D api_token=");
  assert.is(ran(await files.run("--repeat -D api_token=very-private")), "good bad");
  files.write("specs/a.spec", `\n\n${text}`);
  ends(await files.run("--failed specs/"), 2, "cannot take specs/");
  const again = await files.run("--failed -D api_token=other");
  ends(again, 0, totals(1, 0));
  assert.is(ran(again), "bad");
  ends(await files.run("--failed -D api_token=other"), 2, "Nothing failed");
});

test("--failed does not pass over a failure that has been renamed, and the record holds no credentials", async () => {
  const files = project({ "specs/a.spec": scenarios(['To do "a"'], ['To do "b"']) });
  ends(await files.run("-D header.Cookie=sid=private -D proxy=http://ann:private@a.test"), 1);
  assert.not.match(files.read(".specrun/last-run.json"), "private");
  files.write("specs/a.spec", scenarios(['Print "mended"'], ['To do "b"']).replace("Case 2", "Renamed"));
  ends(await files.run("--failed -D header.Cookie= -D proxy="), 2, '"Case 2" failed last time');
});

test("--bail skips the rest, and --fail-safe hides a failure but not an error", async () => {
  const files = project({ "specs/a.spec": scenarios(['Assert value "a" is "b"'], ['Print "ran:later"']) });
  const bailed = await files.run("--bail");
  ends(bailed, 1, totals(0, 1, 1));
  lacks(bailed, "ran:later");
  ends(await files.run("--fail-safe"), 0, totals(1, 1));
  files.write("specs/b.spec", spec("Dance"));
  ends(await files.run("--fail-safe"), 2);
});

test("shards, and groups, cover a suite exactly once, whatever order its files are found in", () => {
  const property = fc.property(
    fc.array(fc.nat(9), { maxLength: 30 }),
    fc.integer({ min: 1, max: 12 }),
    (sizes, total) => {
      const specs = sizes.map((size, at) => ({ path: `${at}`, scenarios: Array(size), rows: [] }));
      for (const take of [takeShard, takeGroup]) {
        const parts = Array.from({ length: total }, (_, at) =>
          take(take === takeShard && at % 2 ? specs.toReversed() : specs, { index: at + 1, total }),
        );
        assert.equal(
          parts
            .flat()
            .map((each) => each.path)
            .sort(),
          specs.map((each) => each.path).sort(),
        );
      }
    },
  );
  fc.assert(property, fuzz);
});

test.run();
