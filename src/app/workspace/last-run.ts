import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { Failure } from "../../base/problems/failure.js";
import { isError, type Problem } from "../../base/problems/problem.js";
import { listed } from "../../base/words.js";
import { ProjectFiles } from "../../project/files.js";
import { findRoot } from "../../project/root.js";
import { BEFORE_ALL } from "../../runner/plan/phases.js";
import type { PlannedSpec } from "../../runner/plan/plan.js";
import type { RunResult } from "../../runner/results/result.js";
import { recordPath, writeRecord } from "./records-folder.js";
import type { RunOptions } from "./run-options.js";
import { rememberTimes } from "./timings.js";
import type { Workspace } from "./workspace.js";

/** What `--failed` and `--repeat` need. Paths start at the project's root. */
interface LastRun {
  version: 1;
  options: RunOptions;
  /** The names of `-D` values that are secrets, and so were not kept. */
  withheld: string[];
  /** By a spec's path: the failed scenarios' names, or null for all of it. */
  failures: Record<string, string[] | null>;
}

const FILE = "last-run.json";

export function rememberRun(
  { files, run }: Workspace,
  given: RunOptions,
  specs: readonly PlannedSpec[],
  result: RunResult,
  problems: readonly Problem[],
): void {
  const { cwd, os, listeners, signal, remember, values = {}, ...options } = given;
  const inProject = (path: string): string =>
    relative(files.root, resolve(files.cwd, path)).replaceAll("\\", "/") || ".";
  const withheld = Object.entries(values).flatMap(([name, value]) =>
    run.secrets.hides(name) ||
    /authorization$|cookie$/i.test(name) ||
    /:\/\/[^/]*@/.test(value) ||
    run.secrets.mask(value) !== value
      ? [name]
      : [],
  );
  const failures: LastRun["failures"] = {};
  for (const { span } of problems.filter(isError))
    if (span && /\.(spec|md|feature)$/i.test(span.file)) failures[inProject(span.file)] = null;
  // What a before-all spec has kept from running is still to be done.
  const heldBack = result.specs.some(
    (spec, at) => specs[at]?.phase === BEFORE_ALL && spec.scenarios.some(({ status }) => status === "failed"),
  );
  result.specs.forEach((spec, at) => {
    // By place, since a result's name may be masked.
    const lines = new Set(
      spec.scenarios.filter((scenario) => heldBack || scenario.status === "failed").map((scenario) => scenario.line),
    );
    const names = specs[at]?.source.scenarios
      .filter((scenario) => lines.has(scenario.span.line))
      .map((scenario) => scenario.name);
    if (result.problems.some(isError) || spec.problems.some(isError)) failures[spec.path] = null;
    else if (names?.length) failures[spec.path] = names;
  });
  const kept = Object.fromEntries(Object.entries(values).filter(([name]) => !withheld.includes(name)));
  const record: LastRun = {
    version: 1,
    options: {
      ...options,
      seed: result.seed,
      values: kept,
      paths: options.paths?.map(inProject),
      yamlVars: options.yamlVars?.map(inProject),
      envFiles: options.envFiles?.map(inProject),
      timings: options.timings && inProject(options.timings),
    },
    withheld,
    failures,
  };
  writeRecord(files, FILE, JSON.stringify(record));
  // Some of the rows, or a scenario that was cut short, would say little about the next run.
  if (!result.interrupted && options.tableRows === undefined) rememberTimes(files, specs, result);
}

/** The options of the last run in the project around `cwd`; for "failed", narrowed to what failed in it. */
export function recallRun(
  cwd: string,
  which: "failed" | "repeat",
  values: Readonly<Record<string, string>>,
): RunOptions {
  const files = new ProjectFiles(findRoot(cwd, cwd), cwd);
  const { options, withheld, failures } = readRecord(files);
  const missing = withheld.filter((name) => !Object.hasOwn(values, name));
  if (missing.length) {
    throw new Failure(`The last run was given ${listed(missing)} with -D, and secrets are not kept`, {
      hint: `Give it again: specrun --${which} -D ${missing[0]}=…`,
    });
  }
  const full = (path: string): string => files.display(resolve(files.root, path));
  const again = {
    ...options,
    values: { ...options.values, ...values },
    paths: options.paths?.map(full),
    yamlVars: options.yamlVars?.map(full),
    envFiles: options.envFiles?.map(full),
    timings: options.timings && full(options.timings),
  };
  if (which === "repeat") return again;
  const paths = Object.keys(failures).map(full);
  if (!paths.length)
    throw new Failure("Nothing failed in the last run, so there is nothing to run again", {
      hint: 'Run "specrun" to run everything.',
    });
  const only = Object.fromEntries(Object.entries(failures).flatMap(([path, names]) => (names ? [[path, names]] : [])));
  return {
    ...again,
    paths,
    only,
    shard: undefined,
    timings: undefined,
    group: undefined,
    scenarios: undefined,
    allowEmpty: false,
  };
}

function readRecord(files: ProjectFiles): LastRun {
  const path = recordPath(files, FILE);
  const hint = 'Run "specrun" first, from inside the project.';
  if (!existsSync(path)) throw new Failure("No earlier run is recorded in this project", { hint });
  try {
    const record: LastRun = JSON.parse(files.readText(path));
    if (record.version === 1 && record.options && record.failures && Array.isArray(record.withheld)) return record;
  } catch {
    // Reported below, like a record of the wrong shape.
  }
  throw new Failure(`${files.display(path)} is damaged`, { hint });
}
