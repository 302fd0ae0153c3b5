import { choiceHint } from "../../base/problems/nearest.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { Shard } from "../../runner/plan/shard.js";
import type { Reporter } from "../../runner/results/reporter.js";

export interface RunOptions {
  /** Where relative paths start. The default is the process's working folder. */
  cwd?: string;
  /** Folders, files and `file:line`. The first one decides which project this is. */
  paths?: readonly string[];
  /** Environments from env/, strongest first. */
  environments?: readonly string[];
  /** As `-D name=value`. */
  values?: Readonly<Record<string, string>>;
  yamlVars?: readonly string[];
  /** As `--env-file`. A later one wins. */
  envFiles?: readonly string[];
  /** In place of the process's environment variables. */
  os?: Readonly<Record<string, string | undefined>>;
  updateSnapshots?: boolean;
  /** A tag expression, such as `smoke & !slow`. */
  tags?: string;
  /** Exact headings. */
  scenarios?: readonly string[];
  /** Of spec tables, counted from 1: `2-4` or `1,3`. */
  tableRows?: string;
  sort?: "alpha" | "random";
  seed?: number;
  /** Makes the same fake data as the run whose result had this `fakeSeed`. */
  fakeSeed?: number;
  shard?: Shard;
  /** The `result.json` of an earlier run, by whose times `shard` deals the specs and `parallel` starts the longest first. */
  timings?: string;
  /** Gauge's `-g`. */
  group?: Shard;
  /** Selecting nothing is no error. */
  allowEmpty?: boolean;
  /** @deprecated It serves `--failed`. Use `paths` or `scenarios`. */
  only?: Readonly<Record<string, readonly string[]>>;
  /** How many specs, rows or independent scenarios run at once. Without it, one after another. */
  parallel?: number;
  /** As if every spec had the tag `independent`. Without `parallel`, 16 run at once. */
  parallelScenarios?: boolean;
  /** The most requests that the whole run sends in a second. */
  rate?: number;
  /** A tag expression: only the specs whose scenarios all fit it run at once. */
  parallelOnly?: string;
  /** How often a failing scenario is tried in all. */
  attempts?: number;
  /** A tag expression: only these scenarios are tried again. */
  retryOnly?: string;
  /** Start no further scenario after a failure. */
  bail?: boolean;
  /** Warnings count as errors, whatever the setting `strict` says. */
  strict?: boolean;
  /** Exit code 1 becomes 0. */
  failSafe?: boolean;
  /** The reports to write: `junit`, `json`, `html`. Without it, those of the setting `reporters`. */
  reporters?: readonly string[];
  /** The least share of the `openapi` file's operations that must be called, in percent. */
  minCoverage?: number;
  /** Told of the run as it goes. Without any, nothing is printed. */
  listeners?: readonly Reporter[];
  /** Interrupts the run. Teardown still runs. A reason of "SIGTERM" or "SIGHUP" gives that signal's exit code. */
  signal?: AbortSignal;
  /** Keep a record for `--failed` and `--repeat`. */
  remember?: boolean;
}

export const DEFAULT_STREAMS = 16;

// A record, so that the compiler keeps it complete.
const KNOWN: Record<keyof RunOptions, 1> = {
  cwd: 1,
  paths: 1,
  environments: 1,
  values: 1,
  yamlVars: 1,
  envFiles: 1,
  os: 1,
  updateSnapshots: 1,
  tags: 1,
  scenarios: 1,
  tableRows: 1,
  sort: 1,
  seed: 1,
  fakeSeed: 1,
  shard: 1,
  timings: 1,
  group: 1,
  allowEmpty: 1,
  only: 1,
  parallel: 1,
  parallelScenarios: 1,
  rate: 1,
  parallelOnly: 1,
  attempts: 1,
  retryOnly: 1,
  bail: 1,
  strict: 1,
  failSafe: 1,
  reporters: 1,
  minCoverage: 1,
  listeners: 1,
  signal: 1,
  remember: 1,
};

/** A misspelt option, such as `env` for `environments`, would send the run elsewhere without a word. */
export function unknownOptions(options: RunOptions): Problem[] {
  return Object.keys(options)
    .filter((name) => !Object.hasOwn(KNOWN, name))
    .map((name) => warningAt(undefined, `run() has no option ${quote(name)}`, choiceHint(name, Object.keys(KNOWN))));
}
