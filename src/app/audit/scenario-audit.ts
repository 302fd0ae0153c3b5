import { contractCheckOf } from "../../apis/openapi/steps.js";
import { limits } from "../../base/problems/limits.js";
import { type Problem, type Span, warningAt } from "../../base/problems/problem.js";
import { grouped } from "../../base/words.js";
import { urlOf } from "../../http/address.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { mayHoldExpression } from "../../language/expression/parse.js";
import type { PassedStep, ScenarioObserver, StepSite } from "../../runner/execute/observer.js";
import { ResponseChecks } from "../../runner/execute/response-checks.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Frame } from "../../runner/scenario/values.js";
import { copyBody } from "./copy.js";
import { headParts } from "./head-parts.js";
import { bit, changesIn, type Part } from "./parts.js";
import { type Recheck, Rechecks } from "./rechecks.js";
import { keyOf, type Observation, type Requests } from "./requests.js";
import { SentValues } from "./sent-values.js";
import { explainParts } from "./variation.js";
import { isWrite } from "./writes.js";

/** A response whose checks are still coming. */
interface Open {
  response: Response;
  draft?: RequestDraft;
  site: StepSite;
  frame: Frame | undefined;
  lastCheck: Span;
  checks: Recheck[];
  notes: Problem[];
  /** What the scenario's expressions gave when it came. */
  expressions?: ReadonlyMap<string, string>;
}

/** Audits each response of one scenario as soon as its checks are over, so that no body is kept. */
export class ScenarioAudit implements ScenarioObserver {
  private readonly sent: SentValues;
  private readonly waiting: Open[] = [];
  private readonly observations: Observation[] = [];
  private open: Open | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly requests: Requests,
    private readonly isIgnored: (part: Part) => boolean,
  ) {
    this.sent = new SentValues(scenario, requests.generated);
  }

  received(response: Response, draft: RequestDraft | undefined, site: StepSite): void {
    const { open } = this;
    const isPolled = open && draft?.retries && open.draft === draft;
    // Of the requests that one step sends, later checks see only the last.
    if (open && !isPolled && (open.expressions || open.checks.length)) this.waiting.push(open);
    const frame = this.scenario.values.frame;
    this.open = isPolled
      ? { ...open, response, checks: [] }
      : { response, draft, site, frame, lastCheck: site.span, checks: [], notes: [] };
    const { method, address } = requestOf(response);
    this.requests.writes.note(method, address, response.status);
  }

  checked(run: () => unknown, { span }: StepSite): void {
    this.open?.checks.push({ span, run });
  }

  async passed(step: PassedStep): Promise<void> {
    const { scenario } = this;
    const { kind, origin, phrase } = step.definition;
    const { last } = scenario.http;
    // A simulated response, and one that is joined from pages, are not told of.
    if (last && last !== this.open?.response) this.received(last, undefined, step);
    const isCheck = kind === "check" || kind === "save";
    if (!isCheck && !String(phrase).startsWith("Print")) this.sent.noteStep(step);
    await this.auditWaiting();
    const { open } = this;
    if (!open) return;
    if (!open.expressions) {
      await this.sent.noteRequest(open.response.request);
      open.expressions = this.sent.expressions;
    }
    if (origin === "project" && !isCheck && kind !== "prepare" && kind !== "local")
      open.notes.push(ownStepNote(step.span));
    if (!isCheck) return;
    let afresh = false;
    const { run } = new ResponseChecks(scenario).add(step.span, () => step.again(afresh));
    open.checks.push({
      span: step.span,
      phrase: origin === "built-in" ? String(phrase) : undefined,
      saves: kind === "save",
      usesValues:
        origin !== "built-in" ||
        step.bound.args.some((arg) => arg && (!("text" in arg) || mayHoldExpression(arg.text))),
      run(evaluated) {
        afresh = evaluated;
        return run();
      },
    });
    const { span, section } = open.site;
    const isBeside = scenario.values.frame === open.frame && step.section === section && step.span.file === span.file;
    if (isBeside && step.span.line > open.lastCheck.line) open.lastCheck = step.span;
  }

  async end(passed: boolean): Promise<void> {
    if (this.open) this.waiting.push(this.open);
    if (passed) await this.auditWaiting();
    for (const { site } of passed ? [] : [...this.observations, ...this.waiting]) this.requests.noteFailed(site.span);
    for (const observation of passed ? this.observations : []) this.requests.add(observation);
  }

  private async auditWaiting(): Promise<void> {
    for (const open of this.waiting.splice(0)) {
      // The head of a stream has no body, and fails its own step if it is refused.
      if (open.response.kind === "opening") continue;
      const { values } = this.scenario;
      const { frame } = values;
      values.frame = open.frame;
      try {
        this.observations.push(await this.audit(open));
      } finally {
        values.frame = frame;
      }
    }
  }

  private async audit({
    response,
    draft,
    site,
    frame,
    lastCheck,
    checks,
    notes,
    expressions,
  }: Open): Promise<Observation> {
    const { scenario, requests, sent } = this;
    const { method, address } = requestOf(response);
    const copy = await copyBody(response);
    const note = (message: string, span = site.span): void => void notes.push(warningAt(span, message));
    if (copy.passedOver) note(`The body ${copy.passedOver}, so it was passed over`);
    if (copy.parts.length > limits.auditedValues)
      note(
        `The body has ${grouped(copy.parts.length)} values, and only the first ${grouped(limits.auditedValues)} were changed`,
      );
    const inBody = copy.parts.slice(0, limits.auditedValues);
    const unchanged = await sent.unchanged(expressions ?? new Map());
    const own = sent.isOwn(address);
    const isRow = site.section === "scenario" && !site.inConcept && isPlainRow(frame);
    explainParts(inBody, {
      sent,
      expressions: unchanged,
      secrets: scenario.run.secrets,
      writes: isWrite(method, address),
      storedAt: method === "POST" && response.status < 300 && isWrite(method, address) ? address : undefined,
      creates: [201, 202].includes(response.status),
      isRow,
    });

    const rechecks = new Rechecks(scenario, response, copy);
    const contract = draft && !response.kind && contractCheckOf(scenario);
    if (contract) await rechecks.add({ run: () => contract(scenario.response, draft, scenario) });
    for (const check of checks) await rechecks.add(check);
    for (const { span } of rechecks.unrepeatable)
      note("This check could not be run on a copy of the response, so it may notice more than the audit says", span);

    const parts: Part[] = [];
    const known = requests.knownParts(site.span);
    for (const [part, notice] of headParts(response, inBody, rechecks)) {
      if (this.isIgnored(part)) continue;
      if (known?.get(part.path)?.noticed || (await notice())) part.noticed = part.tried;
      if (isRow && part.subject === "status") part.choices = [String(part.value)];
      parts.push(part);
    }
    for (const { part, values, change } of inBody) {
      if (this.isIgnored(part)) continue;
      parts.push(part);
      const readers = rechecks.readersOf(part);
      const open = readers.length ? part.tried & ~(known?.get(part.path)?.noticed ?? 0) : 0;
      for (const each of changesIn(open)) {
        // A check of one item, such as $[0].id, does not cover a list.
        let noticed = true;
        for (const last of values.length > 1 ? [true, false] : [false]) {
          const undo = change(each, last);
          noticed &&= await rechecks.notice(readers);
          undo();
        }
        if (noticed) part.noticed |= bit(each);
      }
    }

    const judged: Observation["checks"] = new Map();
    for await (const [span, reads, canFail] of rechecks.canFail((each) => !requests.checks.get(keyOf(each))?.canFail))
      judged.set(keyOf(span), { span, reads, canFail });
    const shared = site.inConcept || site.section !== "scenario" || frame !== undefined;
    const { span, section, inConcept } = site;
    return {
      site: { span, section, inConcept },
      lastCheck,
      shared,
      address,
      method,
      own,
      parts,
      notes,
      checks: judged,
    };
  }
}

/** The items of a loop and the arguments of a concept are not authored. */
function isPlainRow(frame: Frame | undefined): boolean {
  return !!frame && [...frame.parameters.values()].every(({ authored, text }) => authored && !mayHoldExpression(text));
}

function requestOf({ request, kind }: Response): { method: string; address: string } {
  if (!request || kind) return { method: "", address: "" };
  return { method: request.method, address: urlOf(request.address).replace(/\/?(\?.*)?$/s, "") };
}

function ownStepNote(span: Span): Problem {
  return warningAt(
    span,
    "This step of your own was not run again, so it may notice more than the audit says",
    'If it only checks the response, give its definition the option { kind: "check" }.',
  );
}
