import { basename, resolve } from "node:path";
import { Failure, ProblemsError, problemOf } from "../../base/problems/failure.js";
import { isError, type Problem } from "../../base/problems/problem.js";
import { isFolder } from "../../project/walk.js";
import { filesAt, isPattern } from "../../project/wildcards.js";
import { joinShards, type ShardFile, shardProblems } from "../../report/join-shards.js";
import { readResult } from "../../report/read-result.js";
import { Dispatcher } from "../../runner/results/dispatcher.js";
import { exitCodeOf } from "../../runner/results/exit-code.js";
import type { RunResult } from "../../runner/results/result.js";
import { fileReporters } from "./reporters.js";
import type { RunOptions } from "./run-options.js";
import { openWorkspace, type Workspace, type WorkspaceOptions } from "./workspace.js";

export type MergeOptions = WorkspaceOptions & Pick<RunOptions, "reporters" | "minCoverage" | "failSafe" | "listeners">;

/** Joins the results in these files or folders. Unless they are all the shards of one run, it throws and writes nothing. */
export async function merge(inputs: readonly string[], options: MergeOptions): Promise<RunResult> {
  const workspace = await openWorkspace(options);
  const redact = (problem: Problem): Problem => workspace.redactor.problem(problem);
  const problems: Problem[] = [];
  const reporters = await fileReporters(workspace, options, problems);
  const reports = new Dispatcher(reporters, problems, redact);
  const shards = problems.length ? [] : readShards(workspace, inputs, reports, problems);
  // A file that cannot be read would be reported as missing too.
  if (!problems.length) problems.push(...shardProblems(shards));
  if (problems.length) throw new ProblemsError(problems.map(redact));

  const result = joinShards(shards);
  if (options.minCoverage !== undefined) {
    if (result.coverage) result.coverage.minimum = options.minCoverage;
    else if (!result.setupProblems.some(isError))
      throw new Failure("--min-coverage has nothing to measure", { hint: "Run the shards with the setting openapi." });
  }
  const unsaved = shards.some((shard) => shard.result.exitCode === 2);
  result.exitCode = exitCodeOf(result, unsaved, options.failSafe);
  await reports.writeReports(result);
  replayFailures(result, new Dispatcher(options.listeners ?? [], result.problems, redact));
  reports.emit("runEnd", result);
  return result;
}

function readShards(
  { files }: Workspace,
  inputs: readonly string[],
  reports: Dispatcher,
  problems: Problem[],
): ShardFile[] {
  const paths = inputs.flatMap((input) => {
    const path = resolve(files.cwd, input);
    if (!isFolder(path) && !isPattern(path)) return [path];
    const named = isPattern(path) && /\.json$/i.test(path);
    const found = filesAt(path, [".json"]).filter((file) => named || basename(file) === "result.json");
    if (found.length) return found;
    throw new Failure(`There is no result.json in ${input}`, { hint: "Run each shard with --reporter json." });
  });
  return paths.flatMap((path) => {
    try {
      const result = readResult(files, path, (scenario, spec) => reports.emit("scenarioEnd", scenario, spec));
      return [{ name: files.display(path), result }];
    } catch (error) {
      problems.push(problemOf(error));
      return [];
    }
  });
}

/** The shards have shown their passes already. Warnings are shown again, since the totals count them. */
function replayFailures(result: RunResult, events: Dispatcher): void {
  events.emit("runStart", result, { total: result.specs.flatMap((spec) => spec.scenarios).length, parallel: false });
  for (const spec of result.specs) {
    const shown = spec.scenarios.filter((scenario) => scenario.status === "failed" || scenario.problems.length);
    if (!shown.length && !spec.problems.length) continue;
    events.emit("specStart", spec);
    for (const scenario of shown) events.emit("scenarioEnd", scenario, spec);
    events.emit("specEnd", spec);
  }
  events.emit("runEnd", result);
}
