import { Failure } from "../../base/problems/failure.js";
import { commaList } from "../../base/words.js";
import { parseRate } from "../../http/rate-limit.js";
import { parseWhole } from "../../project/units.js";
import { REPORT_NAMES } from "../../report/formats.js";
import { parseShard, type Shard } from "../../runner/plan/shard.js";
import { DEFAULT_STREAMS, type RunOptions } from "../workspace/run-options.js";
import { type Arguments, type Command, PROJECT_FLAGS, workspaceOptions } from "./command.js";
import { printProblems } from "./output.js";
import { percentOf } from "./percent.js";

/** The flags of `run`, most of which `audit` takes too. */
export const RUN_FLAGS: Command["flags"] = {
  ...PROJECT_FLAGS,
  tags: { short: "t", value: "EXPRESSION", help: "Run the scenarios whose tags fit: & is and, | is or, ! is not" },
  scenario: { value: "NAME", help: "Run the scenario with this heading. Can be repeated" },
  "table-rows": { short: "r", value: "ROWS", help: "Run these rows of a spec's table: 2, 2-4 or 1,3" },
  failed: { short: "f", help: "Run again what failed last time" },
  repeat: { help: "Run again what was run last time" },
  "allow-empty": { help: "Selecting no scenario is not an error" },
  sort: {
    short: "s",
    value: "ORDER",
    choices: ["alpha", "random"],
    help: "Order specs by path (alpha), or shuffle them and their scenarios (random)",
  },
  "random-seed": { value: "N", help: "Shuffle as an earlier run did" },
  "fake-seed": { value: "N", help: "Make the same fake data as an earlier run did" },
  parallel: { short: "p", help: "Run specs, rows of a spec's table, and scenarios of an independent spec at once" },
  "parallel-scenarios": { help: "As -p, with the scenarios of every spec that is not serial side by side" },
  n: {
    short: "n",
    value: "N",
    help: `How many run at once (default ${DEFAULT_STREAMS}), or how many groups there are`,
  },
  only: { short: "o", value: "EXPRESSION", help: "With -p, run at once only the specs whose tags fit" },
  shard: { value: "K/N", help: "Run part K of N. auto/N takes K from JOB_COMPLETION_INDEX" },
  timings: { value: "FILE", help: "Balance --shard, and order -p, by the times in this result.json" },
  rate: { value: "N", help: "Send at most N requests a second" },
  group: { short: "g", value: "K", help: "Run group K of -n, dealt as Gauge deals them" },
  "max-retries-count": { short: "c", value: "N", help: "Try a failing scenario up to N times in all" },
  "retry-only": { value: "EXPRESSION", help: "Try again only the scenarios whose tags fit" },
  bail: { help: "Stop at the first failure" },
  strict: { help: "Count warnings as errors" },
  "fail-safe": { help: "Exit with 0 even if scenarios fail" },
  "update-snapshots": { help: "Write snapshots in place of comparing with them" },
  reporter: { value: "LIST", help: `Also write these reports: ${REPORT_NAMES.join(", ")}` },
  "min-coverage": { value: "PERCENT", help: "Exit with 1 if fewer of the openapi file's operations are called" },
  watch: { help: "Run again whenever a file changes" },
  "machine-readable": { short: "m", help: "Print events as lines of JSON, as Gauge does" },
  verbose: { short: "v", help: "Show every step" },
  "simple-console": { help: "No colour and no progress line" },
  strategy: { value: "NAME" },
  "hide-suggestion": {},
  "install-plugins": {},
  "skip-save": { help: "Keep no record of this run for --failed and --repeat" },
};

export function runOptions(args: Arguments): RunOptions {
  const whole = (name: string, least: number): number | undefined => {
    const text = args.value(name);
    return text === undefined ? undefined : parseWhole(text, name.length > 1 ? `--${name}` : `-${name}`, least);
  };
  const streams = whole("n", 1);
  const attempts = whole("max-retries-count", 1);
  const [sort, shard, seed] = [args.value("sort"), args.value("shard"), whole("random-seed", 0)];
  if (args.has("retry-only") && (attempts ?? 1) < 2)
    throw new Failure("--retry-only does nothing without retries", { hint: "Add --max-retries-count 2, or more." });
  if (seed !== undefined && sort !== "random")
    throw new Failure("--random-seed does nothing without --sort=random", {
      hint: "Add --sort=random. To repeat fake data, use --fake-seed.",
    });
  const parallel = args.has("parallel") || args.has("parallel-scenarios");
  const rate = args.value("rate");
  if (args.has("timings") && !parallel && shard === undefined)
    throw new Failure("--timings does nothing without --shard or -p", { hint: "Add one of them, as in --shard 1/4." });
  if (streams && !parallel && !args.has("group")) {
    printProblems([
      { severity: "warning", message: "-n does nothing without -p", hint: "Add -p to run specs at once." },
    ]);
  }
  return {
    ...workspaceOptions(args),
    tags:
      args.values("tags").length > 1
        ? args
            .values("tags")
            .map((tags) => `(${tags})`)
            .join(" & ")
        : args.value("tags"),
    scenarios: args.values("scenario"),
    tableRows: args.value("table-rows"),
    allowEmpty: args.has("allow-empty"),
    sort: sort === "random" || sort === "alpha" ? sort : undefined,
    seed,
    fakeSeed: whole("fake-seed", 0),
    parallel: parallel ? (streams ?? DEFAULT_STREAMS) : undefined,
    parallelScenarios: args.has("parallel-scenarios"),
    rate: rate === undefined ? undefined : parseRate(rate),
    timings: args.value("timings"),
    parallelOnly: args.value("only"),
    shard: shard === undefined ? undefined : parseShard(shard, process.env),
    group: groupOf(whole("group", 1), streams),
    attempts,
    retryOnly: args.value("retry-only"),
    bail: args.has("bail"),
    strict: args.has("strict"),
    failSafe: args.has("fail-safe"),
    reporters: args.has("reporter") ? args.values("reporter").flatMap(commaList) : undefined,
    minCoverage: percentOf(args.value("min-coverage")),
    updateSnapshots: args.has("update-snapshots"),
  };
}

function groupOf(index: number | undefined, total: number | undefined): Shard | undefined {
  if (index === undefined) return undefined;
  if (total && index <= total) return { index, total };
  throw new Failure(total ? `There is no group ${index} of ${total}` : "-g needs -n, the number of groups", {
    hint: "Write it like -n 4 -g 2.",
  });
}
