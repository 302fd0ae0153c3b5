import { NEVER_ABORTED } from "../../base/abort.js";
import { now } from "../../base/clock.js";
import { isError } from "../../base/problems/problem.js";
import { BEFORE_ALL } from "../plan/phases.js";
import { canStart, cellOf, type PlannedScenario, type PlannedSpec, type Row } from "../plan/plan.js";
import { storedNames } from "../plan/stored-names.js";
import type { HookContext } from "../registry/definitions.js";
import { rounded } from "../results/exchange.js";
import { offloadOutput } from "../results/offload-output.js";
import type { RowResult, ScenarioResult, SpecResult } from "../results/result.js";
import type { SpecState, StateChanges } from "../scenario/shared.js";
import { Attempt } from "./attempt.js";
import type { ExecutionContext } from "./context.js";
import { StepExecutor } from "./step-executor.js";
import { skippedStep } from "./step-sequence.js";

/** One spec as it runs: its hooks around its scenarios, which may overlap. */
export class SpecRun {
  readonly result: SpecResult;
  private readonly results = new Map<PlannedScenario, ScenarioResult>();
  private readonly changes = new Map<PlannedScenario, StateChanges>();
  private hooks: StepExecutor | undefined;
  private notStarted: string | undefined;
  private failed = false;
  private started = 0;

  constructor(
    private readonly context: ExecutionContext,
    readonly planned: PlannedSpec,
    readonly state: SpecState,
  ) {
    const { file, span } = planned.source;
    this.result = {
      name: "",
      file,
      path: planned.path,
      line: span.line,
      tags: [],
      prose: [],
      startedAt: 0,
      duration: 0,
      scenarios: [],
      problems: [],
      messages: [],
    };
  }

  async start(): Promise<void> {
    const { context, planned, result } = this;
    const { redactor } = context;
    const { name, tags, prose } = planned.source;
    Object.assign(result, {
      name: redactor.title(name),
      tags: tags.map((tag) => redactor.title(tag)),
      prose: redactor.prose(prose),
      startedAt: Date.now(),
    });
    this.started = now();
    context.events.emit("specStart", result);
    if (context.halted || !(context.hooks.has("beforeSpec") || context.hooks.has("afterSpec")) || !canStart(planned))
      return;
    this.hooks = new StepExecutor(context, this.state, name, tags);
    if (await this.hooks.hooks("beforeSpec", () => this.hookContext())) return;
    this.notStarted = this.hooks.failures ? "the beforeSpec hook failed" : this.hooks.skipReason;
  }

  async runScenarios(scenarios: readonly PlannedScenario[], state: SpecState): Promise<void> {
    const { events, run } = this.context;
    for (const planned of scenarios) {
      const result = this.startScenario(planned);
      await this.runScenario(planned, state, result);
      this.results.set(planned, result);
      if (result.status === "failed") this.fail();
      events.emit("scenarioEnd", result, this.result);
      offloadOutput(result, this.context);
      await run.project.session.saveSoon();
    }
  }

  /** It sees the stored values as they were when the spec began, and its own. */
  async runIndependently(planned: PlannedScenario): Promise<void> {
    const own = this.state.forScenario(planned.storedBeside);
    await this.runScenarios([planned], own);
    this.changes.set(planned, this.state.changesIn(own));
  }

  async finish(): Promise<void> {
    const { context, hooks, result } = this;
    const scenarios = this.planned.passes.flat();
    // Of two values with one name, the one further down the file lasts, whichever was stored last.
    for (const changes of scenarios.flatMap((planned) => this.changes.get(planned) ?? [])) {
      this.state.apply(changes);
      for (const [name, { text }] of changes.session) context.run.project.session.set(name, text);
    }
    this.changes.clear();
    if (hooks) {
      hooks.scenario.signal = NEVER_ABORTED;
      await hooks.hooks("afterSpec", () => this.hookContext());
      await hooks.end();
      if (hooks.failed) this.fail();
      result.problems = await hooks.takeProblems();
      result.messages = hooks.messages.map((message) => context.redactor.message(message));
    }
    result.scenarios = scenarios.flatMap((planned) => this.results.get(planned) ?? []);
    this.results.clear();
    result.duration = rounded(now() - this.started);
    context.events.emit("specEnd", result);
  }

  private fail(): void {
    this.failed = true;
    if (this.planned.phase === BEFORE_ALL)
      this.context.halted ??= `${this.result.file} is tagged ${BEFORE_ALL}, and failed`;
    if (this.context.settings.bail) this.context.halted ??= "--bail stopped the run at the first failure";
  }

  private startScenario({ source, specRow, ownRow }: PlannedScenario): ScenarioResult {
    const { name, span, tags, prose } = source;
    const result: ScenarioResult = {
      name,
      file: span.file,
      line: span.line,
      tags,
      prose,
      status: "skipped",
      attempts: 0,
      startedAt: Date.now(),
      duration: 0,
      steps: [],
      problems: [],
    };
    if (specRow) result.specRow = this.rowResult(specRow);
    if (ownRow) result.ownRow = this.rowResult(ownRow);
    this.context.redactor.heading(result);
    this.context.events.emit("scenarioStart", result, this.result);
    return result;
  }

  private rowResult({ table, index }: Row): RowResult {
    const cells = table.header.map((column, at): [string, string] => [column, table.rows[index]?.[at] ?? ""]);
    for (const [column, value] of cells) if (!value.includes("${")) this.context.run.secrets.note(column, value);
    return { number: index + (table.firstRow ?? 1), cells };
  }

  private async runScenario(planned: PlannedScenario, state: SpecState, result: ScenarioResult): Promise<void> {
    const { context } = this;
    const { redactor, settings } = context;
    const skipReason = context.halted ?? this.notStarted ?? planned.source.skipReason;
    if (planned.problems.length || skipReason !== undefined) {
      result.steps = planned.source.steps.map((step) => skippedStep(step, "scenario"));
      if (planned.problems.length || context.run.project.session.hasEarlierValues) this.noteUnstored(planned, state);
      if (!planned.problems.length) result.skipReason = skipReason;
      else
        Object.assign(result, {
          status: "failed",
          blocked: true,
          problems: planned.problems.map((problem) => redactor.problem(problem)),
        });
      redactor.scenario(result);
      return;
    }

    const started = now();
    const attempts: Attempt[] = [];
    let last: Attempt;
    do {
      last = new Attempt(context, state, this.planned, planned, () => this.hookContext());
      attempts.push(last);
      await last.run();
    } while (
      // Some warnings are given only once in a run, so a second try would pass with nothing mended.
      last.failures > 0 &&
      attempts.length < settings.attempts &&
      !context.interrupt.aborted &&
      (settings.retryOnly?.(last.scenario.tags) ?? true)
    );

    result.duration = rounded(now() - started);
    result.attempts = attempts.length;
    // A scenario that failed and was then skipped has never passed.
    const failed = last.failed || (attempts.length > 1 && last.skipReason !== undefined);
    result.status = failed ? "failed" : last.skipReason === undefined ? "passed" : "skipped";
    result.steps = last.steps;
    if (result.status === "skipped") result.skipReason = last.skipReason;
    if (last.messages.length) result.messages = last.messages;
    result.problems = await last.takeProblems();
    if (attempts.length > 1) {
      const earlier = await Promise.all(attempts.slice(0, -1).map((attempt) => attempt.takeProblems()));
      result.earlierProblems = earlier.flat().filter(isError);
      if (failed && !last.failed) result.problems.push(...result.earlierProblems.splice(0));
      if (!failed) result.flaky = true;
    }
    redactor.scenario(result);
  }

  /** For a scenario that never started. The session file keeps its values, as it would had it not been selected. */
  private noteUnstored(planned: PlannedScenario, state: SpecState): void {
    const known = (name: string): string | undefined =>
      cellOf(planned, name) ?? this.context.run.project.values.get(name)?.text;
    for (const stored of storedNames([...this.planned.contexts, ...planned.steps], known))
      state.noteUnstored(stored, planned.problems.length > 0, planned.specRow !== undefined);
  }

  private hookContext(): HookContext {
    const { name, tags, file } = this.planned.source;
    return { currentSpec: { name, fileName: file, tags, isFailed: this.failed } };
  }
}
