import { errorAt, isError, type Problem } from "../base/problems/problem.js";
import { grouped, listed } from "../base/words.js";
import { byText } from "../project/walk.js";
import { AFTER_ALL, BEFORE_ALL, type Phase, phasesOf } from "../runner/plan/phases.js";
import type { Coverage } from "../runner/results/coverage.js";
import { rounded } from "../runner/results/exchange.js";
import { type ReportedProblem, type RunResult, type SpecResult, summaryOf } from "../runner/results/result.js";
import type { SavedResult } from "./json.js";
import { problemKey } from "./run-problems.js";

export interface ShardFile {
  name: string;
  result: SavedResult;
}

const SAME_RUN = "Merge only the shards of one run: the same specs, the same flags, and the same N in --shard K/N.";
const MAX_MISSING_LISTED = 20;

/** Why these files are not exactly the shards of one run. */
export function shardProblems(files: readonly ShardFile[]): Problem[] {
  const problems: Problem[] = [];
  const own: ShardFile[] = [];
  // The file that agrees with most others stands for the run, so that the odd one is the one that is named.
  const agreeing = new Map(files.map((file) => [file, files.filter((other) => !difference(file, other)).length]));
  for (const file of files.toSorted((a, b) => (agreeing.get(b) ?? 0) - (agreeing.get(a) ?? 0))) {
    const stranger = own.find((other) => difference(file, other));
    const twin = own.find((other) => indexOf(other) === indexOf(file));
    if (stranger) {
      const message = `${file.name} is from another run than ${stranger.name}: ${difference(file, stranger)}`;
      problems.push(errorAt(undefined, message, SAME_RUN));
    } else if (twin) problems.push(repeated(twin, file));
    else own.push(file);
  }
  return [...problems, ...overlaps(own), ...missing(own)];
}

function indexOf({ result }: ShardFile): number {
  return result.shard?.index ?? 1;
}

function totalOf({ result }: ShardFile): number {
  return result.shard?.total ?? 1;
}

function partOf(file: ShardFile): string {
  return file.result.shard ? `shard ${indexOf(file)}/${totalOf(file)}` : "a whole run";
}

function difference(file: ShardFile, other: ShardFile): string | undefined {
  const [a, b] = [file.result, other.result];
  const environment = ({ environments }: SavedResult): string => environments?.join(",") ?? "default";
  const operations = ({ operations }: Coverage): string => operations.map((each) => each.method + each.path).join();
  if (totalOf(file) !== totalOf(other)) return `it is ${partOf(file)}, and the other is ${partOf(other)}`;
  if (environment(a) !== environment(b)) return `its environment is ${environment(a)}, not ${environment(b)}`;
  // A shard that failed before it had read the specs has neither of these. Its errors are merged.
  if (a.fingerprint && b.fingerprint && a.fingerprint !== b.fingerprint)
    return "its specs or its filters differ, or its --timings";
  if (a.coverage && b.coverage && operations(a.coverage) !== operations(b.coverage))
    return "its OpenAPI file has other operations";
  return undefined;
}

function repeated(first: ShardFile, again: ShardFile): Problem {
  const message =
    first.name === again.name
      ? `${again.name} (${partOf(again)}) is given twice`
      : `${again.name} repeats ${first.name}: each is ${partOf(again)}`;
  return errorAt(undefined, message, "Give each shard once. A shard is a run with --shard K/N.");
}

function overlaps(files: readonly ShardFile[]): Problem[] {
  const holders = new Map<string, string>();
  return files.flatMap(({ name, result }) => {
    const path = result.specs.find((spec) => holders.has(spec.path) && !phasesOf(spec).length)?.path;
    if (path !== undefined) return [errorAt(undefined, `${name} and ${holders.get(path)} both hold ${path}`, SAME_RUN)];
    for (const spec of result.specs) holders.set(spec.path, name);
    return [];
  });
}

function missing(files: readonly ShardFile[]): Problem[] {
  const total = files[0] ? totalOf(files[0]) : 0;
  const present = new Set(files.map(indexOf));
  const absent: string[] = [];
  for (let index = 1; index <= total && absent.length < MAX_MISSING_LISTED; index++)
    if (!present.has(index)) absent.push(`${index}/${total}`);
  if (!absent.length) return [];
  const more = total - present.size - absent.length;
  const names = listed(more ? [...absent, `${grouped(more)} more`] : absent);
  const message = absent.length > 1 ? `Shards ${names} are missing` : `Shard ${names} is missing`;
  return [
    errorAt(
      undefined,
      message,
      "Every shard must run with --reporter json, and keep its result.json even if it fails.",
    ),
  ];
}

/** The result that one run of everything would have had, but for its exit code. */
export function joinShards(files: readonly ShardFile[]): RunResult {
  const results = files.toSorted((a, b) => indexOf(a) - indexOf(b)).map((file) => file.result);
  const selected = results.flatMap((result) => result.specs).filter((spec) => !phasesOf(spec).length);
  // A slash sorts first, as it does when folders are walked.
  if (results.length > 1) selected.sort((a, b) => byText(a.path.replaceAll("/", "\0"), b.path.replaceAll("/", "\0")));
  const specs = [...phaseSpecs(results, BEFORE_ALL), ...selected, ...phaseSpecs(results, AFTER_ALL)];
  const startedAt = Math.min(...results.map((result) => result.startedAt));
  const fakeSeeds = new Set(results.flatMap((result) => result.fakeSeed ?? []));
  const seeds = new Set(results.map((result) => result.seed));
  return {
    project: results.find((result) => result.project)?.project,
    environments: results[0]?.environments,
    exitCode: 2,
    summary: summaryOf(specs),
    startedAt,
    duration: rounded(Math.max(...results.map((result) => result.startedAt - startedAt + result.duration))),
    interrupted: results.find((result) => result.interrupted)?.interrupted,
    fakeSeed: fakeSeeds.size === 1 ? [...fakeSeeds][0] : undefined,
    seed: seeds.size === 1 ? results[0]?.seed : undefined,
    specs,
    coverage: joinCoverage(results.flatMap((result) => result.coverage ?? [])),
    // Every shard reads every file, so each reports the same parse errors.
    setupProblems: once(results.flatMap((result) => result.setupProblems)),
    problems: once(results.flatMap((result) => result.problems)),
    messages: results.flatMap((result) => result.messages),
    reports: [],
  };
}

/** Every shard runs these. Each counts once: as it went in the first shard in which it failed, if there is one. */
function phaseSpecs(results: readonly SavedResult[], phase: Phase): SpecResult[] {
  const failed = (spec: SpecResult): boolean => summaryOf([spec]).failed > 0 || spec.problems.some(isError);
  const kept = new Map<string, SpecResult>();
  for (const { specs } of results) {
    const tagged = specs.filter((spec) => phasesOf(spec).includes(phase));
    // One with both tags is there twice.
    const own = new Map((phase === BEFORE_ALL ? tagged.toReversed() : tagged).map((spec) => [spec.path, spec]));
    for (const [path, spec] of own) {
      const earlier = kept.get(path);
      if (!earlier || (failed(spec) && !failed(earlier))) kept.set(path, spec);
    }
  }
  return [...kept.values()].sort((a, b) => byText(a.path, b.path));
}

function once(problems: readonly ReportedProblem[]): ReportedProblem[] {
  return [...new Map(problems.map((problem) => [problemKey(problem), problem])).values()];
}

function joinCoverage(parts: readonly Coverage[]): Coverage | undefined {
  const [first] = parts;
  if (!first) return undefined;
  const operations = first.operations.map((operation, at) => {
    const same = parts.flatMap((part) => part.operations[at] ?? []);
    const calls = same.reduce((sum, each) => sum + each.calls, 0);
    const seen = operation.declared.filter((status) => same.some((each) => each.seen.includes(status)));
    return { ...operation, calls, seen };
  });
  const minimums = parts.flatMap((part) => part.minimum ?? []);
  return { file: first.file, operations, minimum: minimums.length ? Math.max(...minimums) : undefined };
}
