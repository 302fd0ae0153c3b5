import { Failure, Mismatch, messageOf } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";
import { NoResponse } from "../../http/network-errors.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { tagKey } from "../plan/tags.js";
import type { HookContext, HookDefinition, HookName, Origin } from "../registry/definitions.js";
import { exchangeOf, withCurl } from "../results/exchange.js";
import type { Thrown } from "../results/redactor.js";
import type { Exchange, ReportedProblem, StepResult } from "../results/result.js";
import { strictly } from "../results/strict.js";
import type { ScenarioLog } from "../scenario/log.js";
import { NotStored } from "../scenario/not-stored.js";
import { Scenario, Skip } from "../scenario/scenario.js";
import type { SpecState } from "../scenario/shared.js";
import type { OutputOwner } from "../step-code/user-code-guard.js";
import type { ExecutionContext } from "./context.js";
import { Polling } from "./polling.js";

type LateWork = Parameters<ScenarioLog["afterSteps"]>[0];

/** Where a scenario is: its step, the concept calls that led to it, and the items of the loops that it is in. */
export type Place = Pick<StepExecutor, "step" | "span" | "calls" | "items">;

interface Noted extends Thrown {
  step?: StepResult;
  items?: readonly string[];
  /** A polled check said it of a response that the next try replaces. */
  provisional?: boolean;
}

export const DEFAULT_TEST_TIMEOUT = 60_000;
/** Polling may make thousands; a report shows the last ones. */
const MAX_EXCHANGES = 20;
/** How much of a body is kept with a failure. The step's own exchange has more, for the reports that show it. */
const BRIEF_BODY = 2048;

/** Runs code for one attempt at a scenario, or for a spec's or the suite's hooks, and notes what comes of it. */
export class StepExecutor implements ScenarioLog {
  readonly scenario: Scenario;
  thrown: Noted[] = [];
  /** What was printed outside any step. */
  readonly messages: string[] = [];
  failures = 0;
  skipReason: string | undefined;
  polling: Polling | undefined;
  /** The step that is running, its place, and the concept calls that led to it. */
  step: StepResult | undefined;
  span: Span | undefined;
  calls: Span[] = [];
  items: readonly string[] = [];
  protected readonly lateWork: (Pick<StepExecutor, "step" | "span" | "calls"> & { work: LateWork })[] = [];
  /** A check is running that polling may repeat. */
  protected inPolledCheck = false;
  /** The response that the last failure showed. Further failures on it do not show it again. */
  private shown: Response | undefined;
  private over = false;
  private unfinishedLine: string[] | undefined;

  constructor(
    protected readonly context: ExecutionContext,
    spec: SpecState,
    name?: string,
    tags?: readonly string[],
  ) {
    this.scenario = new Scenario(context.run, spec, this, name, tags);
    this.scenario.signal = context.interrupt;
  }

  get failed(): boolean {
    return this.failures > 0 || (this.context.settings.strict && this.warned);
  }

  protected get place(): Place {
    return { step: this.step, span: this.span, calls: this.calls, items: this.items };
  }

  private get warned(): boolean {
    return this.thrown.some(({ severity }) => severity === "warning");
  }

  print(text: string): void {
    if (this.over) this.context.unclaimed.wrote(`${text}\n`);
    else this.printed().push(text);
    this.unfinishedLine = undefined;
  }

  warn(message: string, hint?: string, lasting = false): void {
    this.warnAt(this.place, message, hint, this.inPolledCheck && !lasting);
  }

  protected warnAt(place: Place, message: string, hint?: string, provisional = false): void {
    const { span, calls } = place;
    const isSame = (other: Thrown): boolean =>
      other.severity === "warning" &&
      other.span === span &&
      other.calls?.[0] === calls[0] &&
      messageOf(other.error) === message;
    if (this.thrown.some(isSame)) return;
    this.thrown.push({ ...place, error: new Failure(message, { hint }), severity: "warning", provisional });
  }

  received(response: Response, request: RequestDraft): void {
    const { step, scenario } = this;
    if (request === this.polling?.request) this.thrown = this.thrown.filter((each) => !each.provisional);
    else {
      for (const each of this.thrown) each.provisional = false;
      this.polling = request.retries && new Polling(request, scenario);
    }
    if (response.extraBytes) {
      this.warn(
        `The body is longer than its Content-Length of ${response.header("content-length")}, so the checks do not see its end`,
        "This is a fault of the server. It may count characters in place of bytes, or write on after its answer.",
      );
    }
    if (!step || !this.context.events.wantsExchanges) return;
    this.record(withCurl(exchangeOf(response.request, response, this.context.redactor.bodyLimit), scenario));
  }

  record(exchange: Exchange): void {
    const { step } = this;
    if (step && this.context.events.wantsExchanges)
      step.exchanges = [...(step.exchanges ?? []).slice(1 - MAX_EXCHANGES), exchange];
  }

  afterSteps(work: LateWork): void {
    this.lateWork.push({ work, step: this.step, span: this.span, calls: this.calls });
  }

  /** Notes what a step or a hook threw. */
  note(error: unknown, span: Span | undefined, prefix?: string): void {
    if (error instanceof Skip) this.skipReason ??= error.message;
    else if (error instanceof NotStored)
      this.print(`Skipped${this.step ? ` ${this.step.text}` : " a hook"}: ${error.message}`);
    else {
      this.failures++;
      this.thrown.push({
        error,
        span,
        calls: this.calls,
        items: this.items,
        exchange: this.exchangeFor(error),
        prefix,
      });
    }
  }

  /** Calls a step's or a hook's function. The project's own code gets a time limit, and is watched. */
  call(origin: Origin, run: (...args: never[]) => unknown, args: readonly unknown[]): unknown {
    return origin === "project" ? this.callGuarded(run, args) : Reflect.apply(run, this.scenario, args);
  }

  /** Runs the hooks of one kind in turn. After a before-hook fails, the rest are left out. */
  async hooks(name: HookName, context: () => HookContext): Promise<boolean> {
    let passed = true;
    for (const hook of this.context.hooks.get(name) ?? []) {
      if (!appliesTo(hook, this.scenario.tags)) continue;
      const outer = this.span;
      this.span = hook.span ?? outer;
      try {
        await this.call(hook.origin, hook.run, [context()]);
      } catch (error) {
        this.note(error, this.span, hook.origin === "project" ? `The ${name} hook failed: ` : undefined);
        passed = false;
      }
      this.span = outer;
      if (!passed && name.startsWith("before")) break;
    }
    return passed;
  }

  /** The problems so far, masked. */
  async takeProblems(): Promise<ReportedProblem[]> {
    const { redactor, run, settings } = this.context;
    // Under strict, a warning about a file is the run's to report, with its own exit code.
    const problems = settings.strict ? [] : run.project.files.takeWarnings().map((each) => redactor.problem(each));
    for (const thrown of this.thrown) {
      const problem = await redactor.thrown(thrown);
      const items = thrown.items?.map((message) => redactor.problem({ severity: "error", message }).message);
      problems.push(items?.length ? { ...problem, details: [...items, ...(problem.details ?? [])] } : problem);
    }
    return settings.strict ? problems.map(strictly) : problems;
  }

  /** Closes what the scenario opened. From then on, what its code still does is the run's concern. */
  async end(): Promise<void> {
    const { closers } = this.scenario;
    for (let close = closers.pop(); close; close = closers.pop()) {
      try {
        await (this.context.guard ? this.callGuarded(() => close(), []) : close());
      } catch (error) {
        this.note(error, this.span, "Closing what was opened failed: ");
      }
    }
    this.over = true;
  }

  private exchangeFor(error: unknown): Exchange | undefined {
    if (error instanceof NoResponse) {
      const exchange = exchangeOf(error.request, error.partial, BRIEF_BODY);
      return this.context.events.wantsExchanges ? withCurl(exchange, this.scenario) : exchange;
    }
    const { last } = this.scenario.http;
    const aboutResponse = error instanceof Mismatch || !(error instanceof Failure);
    if (!aboutResponse || !last || last === this.shown) return undefined;
    this.shown = last;
    return exchangeOf(last.request, last, BRIEF_BODY);
  }

  private printed(): string[] {
    if (!this.step) return this.messages;
    this.step.messages ??= [];
    return this.step.messages;
  }

  private async callGuarded(run: (...args: never[]) => unknown, args: readonly unknown[]): Promise<unknown> {
    const { scenario, span } = this;
    const { guard, unclaimed } = this.context;
    if (!guard) throw new Error("Step code was loaded without its guard");
    const owner: OutputOwner = {
      scenario,
      wrote: (text) => (this.over ? unclaimed.wrote(text) : this.wrote(text)),
      onUncaught: (error) => (this.over ? unclaimed.onUncaught(error) : this.note(error, span)),
    };
    const timeout = await scenario.settings.whole("test_timeout", DEFAULT_TEST_TIMEOUT);
    const outer = scenario.signal;
    const work = (signal: AbortSignal): unknown => {
      scenario.signal = signal;
      return guard.withDone(run, scenario, args);
    };
    const excused = (signal: AbortSignal): number => scenario.run.network.rate?.waitedBy(signal) ?? 0;
    return guard.callGuarded(work, { timeout, signal: outer, owner, excused }).finally(() => {
      scenario.signal = outer;
    });
  }

  /** A line that is written in parts is kept whole, so that a secret in it is still found. */
  private wrote(text: string): void {
    if (this.scenario.dryRun) return;
    const lines = this.printed();
    const start = this.unfinishedLine === lines ? (lines.pop() ?? "") : "";
    lines.push(start + text.replace(/\r?\n$/, ""));
    this.unfinishedLine = text.endsWith("\n") ? undefined : lines;
  }
}

function appliesTo({ tags: wanted, operator }: HookDefinition, tags: readonly string[]): boolean {
  if (!wanted?.length) return true;
  const has = (tag: string): boolean => tags.some((each) => tagKey(each) === tagKey(tag));
  return operator?.toUpperCase() === "OR" ? wanted.some(has) : wanted.every(has);
}
