import { Content } from "../../base/paths/content.js";
import type { Found } from "../../base/paths/found.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { count, quote } from "../../base/words.js";
import { checkedHeader } from "../../http/headers.js";
import { learnFromRequestHeaders, learnFromResponse } from "../../http/learn-secrets.js";
import { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { exchangeOf } from "../../runner/results/exchange.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { standsFor } from "../checks/equality.js";
import { printResponse } from "../print.js";
import { byHeader, byJsonPath, byXPath } from "../subjects/find.js";

// What receiving a message and receiving a request have in common.

export const WAIT_LONGER = 'If it only comes late, put "With timeout" above this step, or raise the setting timeout.';
const LISTED = 10;
/** What is in the results already. */
const recorded = new WeakSet<Response>();

/** The `where … is …` of a step. */
export type Where = { text: string } & ({ path: string } | { header: string });

/** Takes the timeout and the retries that `With` steps have set. All else stays for the next request. */
function takeWaiting({ http }: Scenario): RequestDraft {
  const { next } = http;
  const draft = Object.assign(new RequestDraft(), { timeout: next.timeout, retries: next.retries });
  if (next.timeout === undefined && !next.retries) return draft;
  next.timeout = next.retries = undefined;
  if (next.isEmpty()) http.next = new RequestDraft();
  return draft;
}

/** For a step that cannot be done again, or has a time of its own. */
export function refuseRetries({ http }: Scenario, step: string): void {
  if (!http.next.retries) return;
  throw new Failure(`"With retries" cannot be used with ${quote(step)}`, {
    hint: 'Put it right above the "Request", "Receive message" or "Receive request" that it is for.',
  });
}

/** Makes what `take` gives the response. Under `With retries`, a check that fails has it take the next one. */
export async function receive(scenario: Scenario, take: (timeout: number) => Promise<Response>): Promise<void> {
  const { http, settings } = scenario;
  const draft = takeWaiting(scenario);
  const timeout = draft.timeout ?? (await http.client()).timeout;
  http.resend = async () => {
    // After a wait in vain, no step may see what came before.
    http.last = undefined;
    const response = await take(timeout);
    http.last = response;
    recorded.add(response);
    learnSecrets(scenario, response);
    scenario.log.received(response, draft);
    if (await settings.flag("report_response")) printResponse(scenario, response);
    return response;
  };
  await http.resend();
}

function learnSecrets({ run: { secrets } }: Scenario, response: Response): void {
  const { kind, request, answer } = response;
  learnFromResponse(response, secrets);
  if (answer) learnFromResponse(answer, secrets);
  if (kind !== "request" || !request) return;
  learnFromRequestHeaders(request.headers, secrets);
  secrets.learn(request.address.target, "request");
}

/** What a step has looked at without finding what it waits for. */
export class Search {
  private readonly latest: Response[] = [];
  private looked = 0;
  private everFound = false;
  private absentHint: Found["absentHint"];

  private constructor(
    private readonly scenario: Scenario,
    private readonly where: Where | undefined,
  ) {}

  /** A malformed path fails now, and not when something comes. */
  static async start(scenario: Scenario, where?: Where): Promise<Search> {
    if (where && "header" in where) checkedHeader(where.header, "");
    else if (where) await byPath(new Content(isXPath(where.path) ? "<a/>" : "{}"), where.path);
    return new Search(scenario, where);
  }

  /** As in ` where $.id is "7"`. */
  get condition(): string {
    const { where } = this;
    return where ? ` where ${"path" in where ? where.path : `the header ${where.header}`} is ${quote(where.text)}` : "";
  }

  async fits(response: Response): Promise<boolean> {
    const { where } = this;
    this.note(response);
    if (!where) return true;
    try {
      const found = "path" in where ? await byPath(response.content, where.path) : byHeader(response, where.header);
      this.everFound ||= found.matches.length > 0;
      this.absentHint = found.absentHint ?? this.absentHint;
      return found.matches.some((match) => standsFor(found, match, where.text));
    } catch (error) {
      // Among JSON there may be a plain "ping".
      if (error instanceof Mismatch) return false;
      throw error;
    }
  }

  note(response: Response): void {
    this.looked++;
    if (this.latest.push(response) > LISTED) this.latest.shift();
  }

  /** Puts what was looked at in the step's results, but for `chosen`, which goes there as the response. */
  record(chosen?: Response): void {
    for (const response of this.latest.filter((each) => each !== chosen && !recorded.has(each))) {
      recorded.add(response);
      learnSecrets(this.scenario, response);
      this.scenario.log.record?.(exchangeOf(response.request, response));
    }
  }

  /** `what` is "message" or "request". `otherwise` is shown if nothing was looked at. */
  failure(message: string, what: string, hint: string, otherwise: string[]): Failure {
    const { looked, latest, where } = this;
    this.record();
    if (!looked) return new Failure(message, { details: otherwise, hint });
    const heading = `${count(looked, what)} came${looked > latest.length ? `. The last ${latest.length} were` : ""}:`;
    const absent = where && !this.everFound && ("path" in where ? where.path : `the header ${where.header}`);
    return new Failure(message, {
      details: [heading, ...latest.map(lineFor)],
      hint: absent ? `No ${what} had ${absent} at all. ${this.whyAbsent()}` : hint,
    });
  }

  private whyAbsent(): string {
    const { where, latest } = this;
    if (where && "path" in where) {
      const name = where.path.trim().replace(/^\$\./, "");
      if (latest.some((each) => each.header(name) !== undefined))
        return `There is a header of that name. Write: where header ${quote(name)} is ${quote(where.text)}`;
      if (latest.some(({ kind, request }) => kind === "request" && request?.address.target.split("?")[0] === name))
        return `"where" looks in the body. To check the address, receive the request, and then use "Assert url".`;
    }
    return this.absentHint?.() ?? "Check its spelling.";
  }
}

/** A message or a received request, in a list of what came. */
export function lineFor({ kind, request, headers, bytes, text }: Response): string {
  const body = bytes.subarray(0, 1024).includes(0) ? "(binary data)" : text;
  if (kind === "request") return `  ${request?.method} ${request?.address.target} ${body}`.trimEnd();
  const event = headers.find(([name, value]) => name === "event" && value !== "message");
  return `  ${event ? `(${event[1]}) ` : ""}${body || "(empty)"}`;
}

function isXPath(path: string): boolean {
  return path.trimStart().startsWith("/");
}

function byPath(content: Content, path: string): Found | Promise<Found> {
  return isXPath(path) ? byXPath(content, path) : byJsonPath(content, path);
}
