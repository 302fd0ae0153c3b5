import { now } from "../../base/clock.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { grouped } from "../../base/words.js";
import type { Step } from "../../language/model.js";
import type { BoundStep } from "../plan/bind.js";
import { storedNames } from "../plan/stored-names.js";
import { rounded } from "../results/exchange.js";
import type { StepResult } from "../results/result.js";
import type { LoopItem } from "../scenario/log.js";
import { NotStored } from "../scenario/not-stored.js";
import type { ArgumentReader } from "./arguments.js";
import { SkippedRequests } from "./skipped-requests.js";
import { StepExecutor } from "./step-executor.js";

export type Section = StepResult["section"];

/** Decides which of a scenario's steps run, and how often: concepts, loops, and what follows a failure. */
export abstract class StepSequence extends StepExecutor {
  protected abstract readonly reader: ArgumentReader;
  protected readonly skippedRequests: SkippedRequests = new SkippedRequests(this.scenario);
  /** The scenario runs for a row of its spec's table. */
  protected inRow = false;
  /** The remaining steps of this section are skipped. */
  protected halted = false;
  /** A check has failed, and only checks have come since. They run although the section is `halted`. */
  private checksGoOn = false;
  private loop: { name: string; items: readonly LoopItem[] } | undefined;
  private repeated = 0;
  /** The steps of teardown that lacked a value. */
  private readonly notRun = new Set<StepResult>();

  /** Runs a step. Of a concept, it only looks at the arguments. */
  protected abstract runStep(bound: BoundStep): unknown;

  beforeSend(): void {
    this.skippedRequests.beforeSend();
  }

  repeat(name: string, items: readonly LoopItem[]): void {
    this.loop = { name, items };
  }

  protected runSection(steps: readonly BoundStep[], section: Section, results: StepResult[]): Promise<void> {
    this.checksGoOn = false;
    return this.runSteps(steps, section, results);
  }

  protected recordFailure(error: unknown, bound: BoundStep): void {
    const { failures, scenario } = this;
    const { step, definition } = bound;
    this.note(error, step.span);
    this.noteUnstored([bound]);
    if (error instanceof NotStored) {
      this.skippedRequests.skipped(bound, error);
      if (this.step) this.notRun.add(this.step);
      return;
    }
    const mayGoOn = this.failures > failures && !scenario.signal.aborted;
    if (mayGoOn && definition?.continueOnFailure) return;
    this.halted = true;
    // With no response, each further check would only say so again.
    const hasSubject = error instanceof Mismatch || scenario.http.last !== undefined;
    // A snapshot must not be written from a response that is known to be wrong.
    this.checksGoOn = mayGoOn && onlyChecks(bound) && hasSubject && !scenario.run.updateSnapshots;
  }

  /** Nothing more runs in this section, not even checks. */
  protected halt(): void {
    this.halted = true;
    this.checksGoOn = false;
  }

  private async runSteps(steps: readonly BoundStep[], section: Section, results: StepResult[]): Promise<void> {
    for (let at = 0; at < steps.length; at++) {
      const bound = steps[at] as BoundStep;
      this.checksGoOn &&= onlyChecks(bound);
      if (this.halted && !this.checksGoOn) {
        this.skip([bound], section, results);
        continue;
      }
      const result = skippedStep(bound.step, section);
      results.push(result);
      const body = bound.loopLength ? steps.slice(at + 1, at + 1 + bound.loopLength) : undefined;
      const started = now();
      const { failures, skipReason } = this;
      this.step = result;
      this.span = bound.step.span;
      try {
        this.scenario.signal.throwIfAborted();
        const running = this.runStep(bound);
        if (running) await running;
        if (!bound.definition) await this.runConcept(bound, result);
        if (body) await this.runLoop(body, result);
      } catch (error) {
        this.recordFailure(error, bound);
      }
      this.step = undefined;
      result.duration = rounded(now() - started);
      if (this.failures > failures) result.status = "failed";
      else if (this.skipReason === skipReason && !this.notRun.has(result)) result.status = "passed";
      if (!body) continue;
      if (!result.steps) this.skip(body, section, results);
      at += body.length;
    }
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

  /** Each item is a step of the result, with the loop's steps in it. */
  private async runLoop(body: readonly BoundStep[], result: StepResult): Promise<void> {
    const { scenario, loop, items: outer } = this;
    this.loop = undefined;
    if (!loop?.items.length || this.halted) return;
    const { name, items } = loop;
    this.repeated += items.length * body.reduce((size, { concept }) => size + (concept?.size ?? 1), 0);
    if (this.repeated > limits.stepsInScenario) {
      const message = `With its loops repeated, this scenario passes the limit of ${grouped(limits.stepsInScenario)} steps`;
      throw new Failure(message, { hint: "Visit fewer items, or check them all in one step with Assert every." });
    }
    result.steps = [];
    for (const [at, { text, mayBeString }] of items.entries()) {
      const { failures } = this;
      const started = now();
      const number = `${grouped(at + 1)} of ${grouped(items.length)}`;
      const steps: StepResult[] = [];
      scenario.noteSecret(name, text);
      scenario.values.enter(new Map([[name, { text, mayBeString, authored: false, source: "parameter" }]]));
      this.items = [`for item ${number}: ${name} = ${text}`, ...outer];
      await this.runSteps(body, result.section, steps);
      this.items = outer;
      scenario.values.leave();
      const status = this.failures > failures ? "failed" : this.halted ? "skipped" : "passed";
      const { file, line, section } = result;
      const duration = rounded(now() - started);
      result.steps.push({ text: `Item ${number}`, file, line, section, status, duration, steps });
      if (this.halted) return;
    }
  }

  private skip(steps: readonly BoundStep[], section: Section, results: StepResult[]): void {
    for (const { step } of steps) results.push(skippedStep(step, section));
    this.noteUnstored(steps);
  }

  private noteUnstored(steps: readonly BoundStep[]): void {
    const { values, spec, run } = this.scenario;
    for (const stored of storedNames(steps, (name) => (values.parameter(name) ?? values.get(name))?.text)) {
      values.unstored.set(stored.name, stored.span);
      spec.noteUnstored(stored, this.failures > 0, this.inRow);
      if (stored.where === "session") run.project.session.forget(stored.name);
    }
  }
}

function onlyChecks({ definition, concept }: BoundStep): boolean {
  return concept ? concept.steps.every(onlyChecks) : definition?.kind === "check";
}

export function skippedStep({ text, span, args }: Step, section: Section): StepResult {
  const result: StepResult = { text, file: span.file, line: span.line, section, status: "skipped", duration: 0 };
  const last = args[args.length - 1];
  if (last?.kind === "block") result.block = last.text;
  if (last?.kind === "table") result.table = [last.table.header, ...last.table.rows];
  return result;
}
