import { Failure, Mismatch } from "../../base/problems/failure.js";
import { type Problem, place } from "../../base/problems/problem.js";
import { count } from "../../base/words.js";
import { urlOf } from "../../http/address.js";
import type { RequestDraft, SentRequest } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { OperationCoverage } from "../../runner/results/coverage.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { type Ignored, nameOf } from "./ignored.js";
import { type ApiBaseUrls, Locator } from "./locate.js";
import type { BrokenOperation, OpenApi, Operation } from "./model.js";
import type { Violation } from "./schemas.js";
import { Fault } from "./sources.js";
import { isExempt } from "./steps.js";
import { declaredFor, ResponseCheck } from "./violations.js";

type Target = Operation | BrokenOperation;

/** Holds a run's responses to an OpenAPI file, and counts which operations they came from. */
export class Contract {
  readonly coverage = new Map<Target, OperationCoverage>();
  private readonly locator: Locator<Target>;
  private readonly check: ResponseCheck;
  /** What has been warned of, since once in a run is enough. */
  private readonly warned = new Set<string>();

  constructor(
    private readonly api: OpenApi,
    private readonly file: string,
    private readonly ignored?: Ignored,
  ) {
    const targets = [...api.operations, ...api.broken];
    this.locator = new Locator(targets);
    this.check = new ResponseCheck(api, ignored);
    for (const target of targets) {
      const declared = "responses" in target ? target.responses.map(({ status }) => status) : [];
      this.coverage.set(target, { method: target.method, path: target.path, calls: 0, declared, seen: [] });
    }
  }

  /** Throws if the response, or a redirect on the way to it, breaks the contract. */
  async validate(last: Response, draft: RequestDraft, scenario: Scenario): Promise<void> {
    const where = await apiBaseUrls(scenario);
    const answers: [Target, Response][] = [];
    for (const response of [...last.redirects, last]) {
      const target = response.request && this.locator.find(response.request, where);
      if (target) {
        // A redirect to the same operation, such as from http to https, is not that operation's answer.
        const [before, redirect] = answers.at(-1) ?? [];
        if (before === target && redirect && declaredStatus(target, redirect) !== String(redirect.status))
          answers.pop();
        answers.push([target, response]);
      } else if (response.request && !isExempt(draft)) this.warnIfUnmatched(response.request, where, scenario);
    }
    if (!scenario.dryRun) for (const [target, response] of answers) this.count(target, response);
    if (!isExempt(draft)) for (const [target, response] of answers) await this.judge(target, response, draft, scenario);
  }

  private count(target: Target, response: Response): void {
    const coverage = this.coverage.get(target) as OperationCoverage;
    coverage.calls++;
    const status = declaredStatus(target, response);
    if (status && !coverage.seen.includes(status))
      coverage.seen = coverage.declared.filter((each) => each === status || coverage.seen.includes(each));
  }

  private async judge(target: Target, response: Response, draft: RequestDraft, scenario: Scenario): Promise<void> {
    if (this.ignored?.has(target)) return;
    if ("problem" in target) throw uncheckable(target, target.problem);
    const warn = (what: string, hint: string): void => {
      const message = `The response to ${target.method} ${target.path} has ${what} in ${this.file}`;
      this.warnOnce(scenario, message, message, hint);
    };
    let violations: Violation[];
    try {
      violations = await this.check.violations(target, response, warn);
    } catch (error) {
      if (error instanceof RangeError) throw uncheckable(target, { message: "It is nested too deeply for its schema" });
      throw error instanceof Fault ? uncheckable(target, await this.api.sources.problemOf(error)) : error;
    }
    const [first] = violations;
    if (!first) return;
    const total = count(violations.length, "violation");
    const entry = `${nameOf(target)} ${first.part.replace(/\[\d+\]/g, "[*]")}`;
    // A server's error is no fault of the description.
    const aside =
      response.status >= 500 ? "" : ` For a known fault of the file, add this to the setting openapi_ignore: ${entry}`;
    const isNulls = aside && !this.ignored?.optionalNulls && violations.filter(isNullMember).length > 1;
    const nulls = isNulls
      ? "\nTo allow null in every member that is not required, add this instead: optional nulls"
      : "";
    const polled = draft.retries ? " Every try of a polled request is checked." : "";
    throw new Mismatch(`The response does not fit ${target.method} ${target.path} in ${this.file}: ${total}`, {
      details: violations.map(({ text }) => text),
      hint: `If the response is right, change that file, or put "* Without contract check" before the request.${polled}${aside}${nulls}`,
    });
  }

  /** A stray slash, or a wrong guess at where the API runs, would leave responses unchecked, so it is told. */
  private warnIfUnmatched(request: SentRequest, where: ApiBaseUrls, scenario: Scenario): void {
    const [url] = urlOf(request.address).split("?", 1);
    const unslashed = this.locator.findBarSlashes(request, where);
    if (unslashed) {
      const operation = `${unslashed.method} ${unslashed.path}`;
      const message = `${url} was not checked: it differs from ${operation} in ${this.file} by a slash`;
      this.warnOnce(scenario, operation, message, "Write the path as that file has it.");
      return;
    }
    const origin = request.address.origin.text;
    if (where.named.length || this.warned.has(origin)) return;
    const target = this.locator.lookalike(request, where.clientUrl);
    if (!target) return;
    this.warnOnce(
      scenario,
      origin,
      `${url} was not checked: it looks like ${target.method} ${target.path} in ${this.file}, but is not at that API's address`,
      "Set openapi_url to the address at which the API runs. Only responses from there are then checked.",
    );
  }

  private warnOnce(scenario: Scenario, subject: string, message: string, hint: string): void {
    if (scenario.dryRun) return;
    if (!this.warned.has(subject)) scenario.warn(message, hint);
    this.warned.add(subject);
  }
}

function isNullMember({ part, text }: Violation): boolean {
  return text.startsWith(`${part} is null,`) && !/\[\d+\]$/.test(part);
}

function declaredStatus(target: Target, response: Response): string | undefined {
  return "responses" in target ? declaredFor(target, response.status)?.status : undefined;
}

async function apiBaseUrls({ settings, http }: Scenario): Promise<ApiBaseUrls> {
  const named = await settings.list("openapi_url");
  const client = http.lastClient;
  if (client?.name === "default") return { named, baseUrl: client.baseUrl, clientUrl: client.baseUrl };
  const baseUrl = (await settings.text("client.default.base_url")) ?? (await settings.text("base_url"));
  return { named, baseUrl, clientUrl: client?.baseUrl };
}

function uncheckable({ method, path }: Target, { message, span, hint }: Omit<Problem, "severity">): Failure {
  return new Failure(`The response to ${method} ${path} cannot be checked`, {
    details: [span ? `${place(span)}: ${message}` : message],
    hint: `${hint ? `${hint} ` : ""}To leave it unchecked, add this to the setting openapi_ignore: ${method} ${path}`,
  });
}
