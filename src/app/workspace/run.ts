import { basename } from "node:path";
import { NEVER_ABORTED, onAbort, sharedController } from "../../base/abort.js";
import { now } from "../../base/clock.js";
import { Failure, problemOf, problemsOf } from "../../base/problems/failure.js";
import { isError, type Problem } from "../../base/problems/problem.js";
import { parseRate, RateLimit } from "../../http/rate-limit.js";
import type { ExecutionOptions } from "../../runner/execute/context.js";
import type { Observe } from "../../runner/execute/observer.js";
import { runSuite } from "../../runner/execute/run-suite.js";
import { canStart, type PlannedSpec, runsIn } from "../../runner/plan/plan.js";
import { parseTagExpression } from "../../runner/plan/tags.js";
import type { HookDefinition, HookName } from "../../runner/registry/definitions.js";
import { Dispatcher } from "../../runner/results/dispatcher.js";
import { rounded } from "../../runner/results/exchange.js";
import { exitCodeOf, SIGNAL_CODES } from "../../runner/results/exit-code.js";
import { type RunResult, summaryOf } from "../../runner/results/result.js";
import { strictly } from "../../runner/results/strict.js";
import { addContract } from "./contract.js";
import { rememberRun } from "./last-run.js";
import { distinct, prepare } from "./prepare.js";
import { fileReporters } from "./reporters.js";
import { DEFAULT_STREAMS, type RunOptions, unknownOptions } from "./run-options.js";
import { startServers } from "./servers.js";
import { addStepCode } from "./step-code.js";
import { isStrict } from "./strict.js";
import { recalledTimings } from "./timings.js";
import { openWorkspace, type Workspace } from "./workspace.js";

/** Runs specs and resolves to what happened. Whatever is wrong with the project is in the result, not thrown. */
export function run(options: RunOptions = {}): Promise<RunResult> {
  return runAdjusted(options, (specs) => specs);
}

/** Lets a front end see the open project, and narrow the plan, before anything runs. */
export type Adjust = (specs: PlannedSpec[], workspace: Workspace) => PlannedSpec[];

/** Follows a run's scenarios, and adds to its result before the reports are written. */
export interface Auditor {
  start(workspace: Workspace, specs: readonly PlannedSpec[]): Promise<Observe>;
  finish(workspace: Workspace, result: RunResult, hasReports: boolean): Promise<void>;
}

export async function runAdjusted(options: RunOptions, adjust: Adjust, auditor?: Auditor): Promise<RunResult> {
  const started = now();
  const seed = options.sort === "random" ? (options.seed ?? Math.floor(Math.random() * 1e9)) : undefined;
  const parallel = options.parallel ?? (options.parallelScenarios ? DEFAULT_STREAMS : undefined);
  const result: RunResult = {
    environments: options.environments?.length ? [...options.environments] : undefined,
    exitCode: 2,
    summary: summaryOf([]),
    startedAt: Date.now(),
    duration: 0,
    shard: options.shard ?? options.group,
    seed,
    specs: [],
    setupProblems: [],
    problems: [],
    messages: [],
    reports: [],
  };
  const interruption = sharedController();
  const interrupt = interruption.signal;
  const cleanups: (() => unknown)[] = [interruptOn(options.signal ?? NEVER_ABORTED, result, interruption)];
  const reporters = [...(options.listeners ?? [])];
  const problems: Problem[] = [];
  let workspace: Workspace | undefined;
  let ready: Ready | undefined;
  let strict = options.strict ?? false;

  try {
    workspace = await openWorkspace(options);
    result.project = basename(workspace.files.root);
    strict = await isStrict(workspace, options.strict);
  } catch (error) {
    problems.push(...problemsOf(error));
  }
  try {
    // Reports tell of a project that could not be opened too.
    reporters.unshift(...(await fileReporters(workspace, options, problems)));
    const progress = { problems, cleanups, interrupt, result };
    const planned =
      workspace && !problems.length && (await getReady(workspace, { ...options, seed, strict, parallel }, progress));
    if (workspace && planned) {
      const specs = adjust(planned.specs, workspace);
      const observe = await auditor?.start(workspace, specs);
      ready = { ...planned, specs, settings: { ...planned.settings, observe } };
    }
  } catch (error) {
    if (error !== interrupt.reason) problems.push(...problemsOf(error));
  }
  const redact = (problem: Problem): Problem => workspace?.redactor.problem(problem) ?? problem;
  const reported = (problem: Problem): Problem => (strict ? strictly(redact(problem)) : redact(problem));
  result.setupProblems = distinct([...unknownOptions(options), ...problems]).map(reported);
  const specs = ready?.specs ?? [];
  const consoleSpace = await workspace?.settings.exact("replace_whitespace_in_console").catch(() => undefined);
  const events = new Dispatcher(reporters, result.problems, redact);
  const paths = parallel ? specs.map((spec) => spec.path) : undefined;
  events.emit("runStart", result, { total: runsIn(specs), parallel: parallel !== undefined, paths, consoleSpace });

  let unsaved = false;
  try {
    if (workspace && ready) await execute(workspace, ready, events, interrupt, result);
  } finally {
    try {
      await workspace?.project.session.save();
    } catch (error) {
      result.problems.push(redact(problemOf(error)));
      unsaved = true;
    }
    await workspace?.run.network.close();
    for (const cleanup of cleanups.reverse()) await cleanup();
  }

  const aboutFiles = strict && ready ? (workspace?.files.takeWarnings() ?? []) : [];
  result.problems.push(...aboutFiles.map(reported));
  result.fakeSeed = workspace?.run.seeds.used;
  if (workspace && ready?.settings.observe)
    await auditor?.finish(
      workspace,
      result,
      reporters.some((each) => each.write),
    );
  result.summary = summaryOf(result.specs);
  result.duration = rounded(now() - started);
  result.exitCode = exitCodeOf(result, unsaved || aboutFiles.length > 0, options.failSafe);
  if (workspace && ready && options.remember) remember(workspace, options, specs, result, result.setupProblems);
  await events.writeReports(result);
  events.emit("runEnd", result);
  return result;
}

interface Ready {
  specs: PlannedSpec[];
  settings: ExecutionOptions;
  hasStepCode: boolean;
}

interface Progress {
  problems: Problem[];
  cleanups: (() => unknown)[];
  interrupt: AbortSignal;
  result: RunResult;
}

/** All that comes before the first scenario: step code, the plan, and the server under test. */
async function getReady(
  workspace: Workspace,
  options: RunOptions,
  { problems, cleanups, interrupt, result }: Progress,
): Promise<Ready | undefined> {
  const { parallel, parallelScenarios, rate, attempts = 1, bail = false, strict = false } = options;
  if (rate !== undefined) workspace.run.network.rate = new RateLimit(parseRate(String(rate)));
  const caseSensitive = await workspace.settings.flag("allow_case_sensitive_tags");
  const [retryOnly, parallelOnly] = [options.retryOnly, options.parallelOnly].map((tags) =>
    tags === undefined ? undefined : parseTagExpression(tags, caseSensitive),
  );
  const code = await addStepCode(workspace);
  cleanups.push(code.restore);
  problems.push(...code.problems);
  if (code.output) result.messages.push(workspace.redactor.message(code.output.trimEnd()));
  const plan = await prepare(workspace, options);
  for (const problem of plan.problems) problems.push(problem);
  result.fingerprint = plan.fingerprint;
  // Code that did not load may have held a hook, without which no scenario's result would mean much.
  if (code.problems.some(isError)) return undefined;

  result.coverage = await addContract(workspace, options.minCoverage, problems);
  if (plan.specs.some(canStart)) await startServers(workspace.scenario, interrupt, problems, cleanups);
  // An order that was asked for is kept.
  const timings = parallel && !options.sort ? (plan.timings ?? recalledTimings(workspace.files)) : undefined;
  return {
    specs: plan.specs,
    settings: { parallel, parallelScenarios, parallelOnly, timings, attempts, retryOnly, bail, strict },
    hasStepCode: code.present,
  };
}

async function execute(
  workspace: Workspace,
  ready: Ready,
  events: Dispatcher,
  interrupt: AbortSignal,
  result: RunResult,
): Promise<void> {
  const hooks = new Map<HookName, HookDefinition[]>();
  for (const hook of workspace.library.hooks) hooks.set(hook.name, [...(hooks.get(hook.name) ?? []), hook]);
  const guard = ready.hasStepCode ? await import("../../runner/step-code/user-code-guard.js") : undefined;
  const { redactor, parseOptions } = workspace;
  await runSuite(
    {
      run: workspace.run,
      settings: ready.settings,
      data: parseOptions.data,
      hooks,
      guard,
      redactor,
      events,
      interrupt,
    },
    ready.specs,
    result,
  );
}

function interruptOn(signal: AbortSignal, result: RunResult, interruption: AbortController): () => void {
  return onAbort(signal, () => {
    result.interrupted = Object.hasOwn(SIGNAL_CODES, String(signal.reason)) ? signal.reason : "SIGINT";
    interruption.abort(new Failure("The run was interrupted during this step"));
  });
}

/** The record is a convenience, so a project that cannot be written to only gets a warning, and only if it matters. */
function remember(...args: Parameters<typeof rememberRun>): void {
  const [, , , result] = args;
  try {
    rememberRun(...args);
  } catch (error) {
    if (result.exitCode)
      result.problems.push({ ...problemOf(error), severity: "warning", hint: "--failed will not know of this run." });
  }
}
