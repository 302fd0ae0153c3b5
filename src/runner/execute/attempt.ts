import { NEVER_ABORTED } from "../../base/abort.js";
import { andThen } from "../../base/and-then.js";
import type { Span } from "../../base/problems/problem.js";
import { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { SLOT } from "../../language/step-text.js";
import type { BoundStep } from "../plan/bind.js";
import { AFTER_ALL } from "../plan/phases.js";
import type { PlannedScenario, PlannedSpec, Row } from "../plan/plan.js";
import type { HookContext, StepDefinition } from "../registry/definitions.js";
import type { StepResult } from "../results/result.js";
import { failSteps } from "../results/strict.js";
import { NotStored } from "../scenario/not-stored.js";
import type { SpecState } from "../scenario/shared.js";
import { mayHaveBraces, passesOnlyIfMeant, warnOfBraces } from "./argument-warnings.js";
import { ArgumentReader } from "./arguments.js";
import type { ExecutionContext } from "./context.js";
import type { ScenarioObserver, StepSite } from "./observer.js";
import type { Place } from "./step-executor.js";
import { StepSequence } from "./step-sequence.js";
import { UncheckedResponses } from "./unchecked-responses.js";

/** One attempt at a scenario: hooks, contexts, steps and teardown. */
export class Attempt extends StepSequence {
  readonly steps: StepResult[] = [];
  protected readonly reader: ArgumentReader;
  private readonly unchecked = new UncheckedResponses<Place>();
  private readonly observer: ScenarioObserver | undefined;
  private readonly columns: readonly string[];
  /** The project's own code is running, which may check what it sends in ways that cannot be seen. */
  private inOwnCode = false;
  private prepared: { request: RequestDraft; span: Span } | undefined;

  constructor(
    context: ExecutionContext,
    state: SpecState,
    private readonly spec: PlannedSpec,
    private readonly planned: PlannedScenario,
    private readonly specContext: () => HookContext,
  ) {
    super(context, state, planned.source.name, spec.source.tags.concat(planned.source.tags));
    this.scenario.seedSeries = `${spec.path} ${planned.specRow?.index} ${planned.ownRow?.index}`;
    this.reader = new ArgumentReader(this.scenario, context.data);
    this.observer = context.settings.observe?.(this.scenario);
    this.inRow = planned.specRow !== undefined;
    this.columns = spec.source.table?.header ?? [];
  }

  async run(): Promise<void> {
    const { scenario, spec, planned, context } = this;
    const hookContext = (): HookContext => this.hookContext();
    this.span = planned.source.span;
    this.enter(planned.specRow);
    if (spec.phase === AFTER_ALL) scenario.values.startTeardown();
    const started = !context.hooks.has("beforeScenario") || (await this.hooks("beforeScenario", hookContext));
    this.halted = !started;
    if (spec.contexts.length) await this.runSection(spec.contexts, "context", this.steps);
    // An outline's row is in its steps already. As values, its columns could hide settings and stored values.
    const ownRow = planned.source.outline ? undefined : planned.ownRow;
    this.enter(ownRow);
    await this.runSection(planned.steps, "scenario", this.steps);
    if (this.lateWork.length) await this.finishSection();
    if (ownRow) scenario.values.leave();

    // Cleaning up is not cut short by the first interrupt.
    scenario.signal = NEVER_ABORTED;
    // What was prepared for a request that never left is not for teardown to send.
    if (this.halted) scenario.http.next = new RequestDraft();
    scenario.values.startTeardown();
    this.halted = !started && this.failures > 0;
    if (spec.teardown.length) await this.runSection(spec.teardown, "teardown", this.steps);
    if (this.lateWork.length) await this.finishSection();
    if (this.prepared?.request === scenario.http.next && !this.failures && this.skipReason === undefined) {
      this.span = this.prepared.span;
      this.warn(
        "No request came after this step, so it had no effect",
        "Put With steps above the Request step that they are for.",
      );
    }
    const passed = !this.failures && this.skipReason === undefined;
    for (const { message, hint, place } of this.unchecked.warnings(passed, spec.phase !== undefined))
      this.warnAt(place, message, hint);
    this.span = planned.source.span;
    if (context.hooks.has("afterScenario")) await this.hooks("afterScenario", hookContext);
    if (this.observer) await this.observer.end(!this.failed && this.skipReason === undefined);
    await this.end();
    if (context.settings.strict && this.thrown.length)
      failSteps(this.steps, new Set(this.thrown.map((each) => each.step)));
  }

  override received(response: Response, request: RequestDraft): void {
    super.received(response, request);
    if (this.observer && this.step) this.observer.received(response, request, this.site());
    if (this.step && !this.inOwnCode) this.unchecked.received(response, request, this.step.section, this.place);
  }

  checked(by?: StepDefinition): void {
    if (this.step) this.unchecked.checked(this.step.section, by);
  }

  canRecheck(run: () => unknown): void {
    this.observer?.checked(run, this.site());
  }

  protected runStep(bound: BoundStep): unknown {
    const { definition } = bound;
    const { hooks } = this.context;
    if (mayHaveBraces(bound) && !passesOnlyIfMeant(bound)) warnOfBraces(bound, this.scenario, this.columns);
    if (!definition) return undefined;
    return hooks.has("beforeStep") || hooks.has("afterStep")
      ? this.runBetweenHooks(bound, definition)
      : this.runDefinition(bound, definition);
  }

  protected override recordFailure(error: unknown, bound: BoundStep): void {
    super.recordFailure(error, bound);
    if (passesOnlyIfMeant(bound)) warnOfBraces(bound, this.scenario, this.columns);
  }

  private enter(row: Row | undefined): void {
    if (row) this.scenario.values.enter(this.reader.forRow(row));
  }

  private async finishSection(): Promise<void> {
    for (const { work, step, span, calls } of this.lateWork.splice(0)) {
      [this.step, this.span, this.calls] = [step, span, calls];
      await work(!this.halted).catch((error) => {
        this.note(error, span);
        if (step) step.status = error instanceof NotStored ? "skipped" : "failed";
      });
    }
    this.step = undefined;
    this.calls = [];
  }

  private async runBetweenHooks(bound: BoundStep, definition: StepDefinition): Promise<void> {
    const { failures } = this;
    const context = (): HookContext => {
      const step = { actualStepText: bound.step.text, parsedStepText: bound.step.key.replaceAll(SLOT, "{}") };
      return { ...this.hookContext(), currentStep: { step, isFailed: this.failures > failures } };
    };
    if (await this.hooks("beforeStep", context)) {
      try {
        await this.runDefinition(bound, definition);
      } catch (error) {
        this.recordFailure(error, bound);
      }
    } else this.halt();
    if (!(await this.hooks("afterStep", context))) this.halt();
  }

  private runDefinition(bound: BoundStep, definition: StepDefinition, told = 0): unknown {
    const { scenario, polling } = this;
    const { http } = scenario;
    const { kind, origin } = definition;
    const listener = scenario.run.listeners.step[told];
    if (listener)
      return Promise.resolve(listener.call(scenario, kind)).then(() => this.runDefinition(bound, definition, told + 1));
    if (kind === "prepare" && this.prepared?.request !== http.next)
      this.prepared = { request: http.next, span: bound.step.span };
    this.inOwnCode = origin === "project";
    if (kind === "check" || (this.inOwnCode && kind !== "prepare" && kind !== "local")) this.checked(definition);
    // A simulated response stands in place of the polled one. After a failure nothing more is sent.
    const polled = polling && !this.halted && (kind === "check" || kind === "save") && http.last?.request;
    return polled ? polling.check(bound.step.span, this.repeatable(bound, definition)) : this.invoke(bound, definition);
  }

  /** The running check, for polling to run again. Its warnings keep their place. */
  private repeatable(bound: BoundStep, definition: StepDefinition): () => Promise<void> {
    const { step, span, calls } = this;
    return async () => {
      const outer = [this.step, this.span, this.calls] as const;
      [this.step, this.span, this.calls, this.inPolledCheck] = [step, span, calls, true];
      try {
        await this.invoke(bound, definition);
        if (definition.kind === "check") this.checked(definition);
      } finally {
        [this.step, this.span, this.calls, this.inPolledCheck] = [...outer, false];
      }
    };
  }

  private invoke(bound: BoundStep, definition: StepDefinition): unknown {
    return andThen(this.reader.forStep(bound, definition), (values) => {
      const { observer } = this;
      this.skippedRequests.ran(definition);
      if (!observer || this.scenario.dryRun) return this.call(definition.origin, definition.run, values);
      const run = (): unknown => this.call(definition.origin, definition.run, values);
      const again = (afresh: boolean): unknown => (afresh ? this.invoke(bound, definition) : run());
      return Promise.resolve(run()).then(() => observer.passed({ ...this.site(), bound, definition, again }));
    });
  }

  private site(): StepSite {
    const span = this.span ?? this.planned.source.span;
    return { span, section: this.step?.section ?? "scenario", inConcept: this.calls.length > 0 };
  }

  private hookContext(): HookContext {
    const { name, tags } = this.planned.source;
    return { ...this.specContext(), currentScenario: { name, tags, isFailed: this.failed } };
  }
}
