import { NEVER_ABORTED } from "../../base/abort.js";
import type { Span } from "../../base/problems/problem.js";
import type { RequestDraft } from "../../http/request.js";
import type { Step } from "../../language/model.js";
import { SLOT } from "../../language/step-text.js";
import type { BoundStep } from "../plan/bind.js";
import type { PlannedScenario, PlannedSpec, Row } from "../plan/plan.js";
import type { HookContext, StepDefinition } from "../registry/definitions.js";
import { rounded } from "../results/exchange.js";
import type { StepResult } from "../results/result.js";
import { failSteps } from "../results/strict.js";
import type { SpecState } from "../scenario/shared.js";
import { ArgumentReader } from "./arguments.js";
import type { ExecutionContext } from "./context.js";
import { StepExecutor } from "./step-executor.js";

type Section = StepResult["section"];

/** One attempt at a scenario: hooks, contexts, steps and teardown. */
export class Attempt extends StepExecutor {
  readonly steps: StepResult[] = [];
  private readonly reader: ArgumentReader;
  /** The remaining steps of this section are skipped. */
  private halted = false;
  private prepared: { request: RequestDraft; span: Span } | undefined;

  constructor(
    context: ExecutionContext,
    state: SpecState,
    private readonly spec: PlannedSpec,
    private readonly planned: PlannedScenario,
    private readonly specContext: () => HookContext,
  ) {
    super(context, state, planned.source.name, [...spec.source.tags, ...planned.source.tags]);
    this.scenario.seedSeries = `${spec.path} ${planned.specRow?.index} ${planned.ownRow?.index}`;
    this.reader = new ArgumentReader(this.scenario, context.data);
  }

  async run(): Promise<void> {
    const { scenario, spec, planned, context } = this;
    const hookContext = (): HookContext => this.hookContext();
    this.span = planned.source.span;
    this.enter(planned.specRow);
    const started = !context.hooks.has("beforeScenario") || (await this.hooks("beforeScenario", hookContext));
    this.halted = !started;
    if (spec.contexts.length) await this.runSteps(spec.contexts, "context", this.steps);
    // An outline's row is in its steps already. As values, its columns could hide settings and stored values.
    const ownRow = planned.source.outline ? undefined : planned.ownRow;
    this.enter(ownRow);
    await this.runSteps(planned.steps, "scenario", this.steps);
    if (this.lateWork.length) await this.finishSection();
    if (ownRow) scenario.values.leave();

    // Cleaning up is not cut short by the first interrupt.
    scenario.signal = NEVER_ABORTED;
    this.halted = !started && this.failures > 0;
    if (spec.teardown.length) await this.runSteps(spec.teardown, "teardown", this.steps);
    if (this.lateWork.length) await this.finishSection();
    if (this.prepared?.request === scenario.http.next && !this.failures && this.skipReason === undefined) {
      this.span = this.prepared.span;
      this.warn(
        "No request came after this step, so it had no effect",
        "Put With steps above the Request step that they are for.",
      );
    }
    this.span = planned.source.span;
    if (context.hooks.has("afterScenario")) await this.hooks("afterScenario", hookContext);
    await this.end();
    if (context.settings.strict && this.thrown.length)
      failSteps(this.steps, new Set(this.thrown.map((each) => each.step)));
  }

  private enter(row: Row | undefined): void {
    if (row) this.scenario.values.enter(this.reader.forRow(row));
  }

  private async runSteps(steps: readonly BoundStep[], section: Section, results: StepResult[]): Promise<void> {
    const hooked = this.context.hooks.has("beforeStep") || this.context.hooks.has("afterStep");
    for (const bound of steps) {
      const result = skippedStep(bound.step, section);
      results.push(result);
      if (this.halted) continue;
      const started = performance.now();
      const { failures, skipReason } = this;
      const { definition } = bound;
      this.step = result;
      this.span = bound.step.span;
      try {
        this.scenario.signal.throwIfAborted();
        if (!definition) await this.runConcept(bound, result);
        else if (hooked) await this.runBetweenHooks(bound, definition);
        else await this.runStep(bound, definition);
      } catch (error) {
        this.recordFailure(error, bound);
      }
      this.step = undefined;
      result.duration = rounded(performance.now() - started);
      result.status = this.failures > failures ? "failed" : this.skipReason === skipReason ? "passed" : "skipped";
    }
  }

  private async finishSection(): Promise<void> {
    for (const { work, step, span, calls } of this.lateWork.splice(0)) {
      [this.step, this.span, this.calls] = [step, span, calls];
      await work(!this.halted).catch((error) => {
        this.note(error, span);
        if (step) step.status = "failed";
      });
    }
    this.step = undefined;
    this.calls = [];
  }

  private recordFailure(error: unknown, { step, definition }: BoundStep): void {
    const { failures } = this;
    this.note(error, step.span);
    this.halted ||= !definition?.continueOnFailure || this.failures === failures || this.scenario.signal.aborted;
  }

  private async runConcept(bound: BoundStep, result: StepResult): Promise<void> {
    const { concept, step } = bound;
    if (!concept) throw new Error("A step without a definition was planned to run");
    const { values } = this.scenario;
    const outer = this.calls;
    values.enter(await this.reader.forConcept(bound, concept.source.parameters));
    this.calls = [step.span, ...outer];
    result.steps = [];
    await this.runSteps(concept.steps, result.section, result.steps);
    this.calls = outer;
    values.leave();
  }

  private async runBetweenHooks(bound: BoundStep, definition: StepDefinition): Promise<void> {
    const { failures } = this;
    const context = (): HookContext => {
      const step = { actualStepText: bound.step.text, parsedStepText: bound.step.key.replaceAll(SLOT, "{}") };
      return { ...this.hookContext(), currentStep: { step, isFailed: this.failures > failures } };
    };
    if (await this.hooks("beforeStep", context)) {
      try {
        await this.runStep(bound, definition);
      } catch (error) {
        this.recordFailure(error, bound);
      }
    } else this.halted = true;
    if (!(await this.hooks("afterStep", context))) this.halted = true;
  }

  private runStep(bound: BoundStep, definition: StepDefinition, told = 0): unknown {
    const { scenario, polling } = this;
    const { http } = scenario;
    const { kind } = definition;
    const listener = scenario.run.listeners.step[told];
    if (listener)
      return Promise.resolve(listener.call(scenario, kind)).then(() => this.runStep(bound, definition, told + 1));
    if (kind === "prepare" && this.prepared?.request !== http.next)
      this.prepared = { request: http.next, span: bound.step.span };
    // A simulated response stands in place of the polled one.
    const polled = polling && (kind === "check" || kind === "save") && http.last?.request;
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
      } finally {
        [this.step, this.span, this.calls, this.inPolledCheck] = [...outer, false];
      }
    };
  }

  private invoke(bound: BoundStep, definition: StepDefinition): unknown {
    const args = this.reader.forStep(bound, definition);
    const { origin, run } = definition;
    return Array.isArray(args) ? this.call(origin, run, args) : args.then((values) => this.call(origin, run, values));
  }

  private hookContext(): HookContext {
    const { name, tags } = this.planned.source;
    return { ...this.specContext(), currentScenario: { name, tags, isFailed: this.failed } };
  }
}

export function skippedStep({ text, span, args }: Step, section: Section): StepResult {
  const result: StepResult = { text, file: span.file, line: span.line, section, status: "skipped", duration: 0 };
  const last = args.at(-1);
  if (last?.kind === "block") result.block = last.text;
  if (last?.kind === "table") result.table = [last.table.header, ...last.table.rows];
  return result;
}
