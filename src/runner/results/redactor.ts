import { Failure, messageOf, problemOf } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import type { Problem, Span } from "../../base/problems/problem.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import { count, showSize } from "../../base/words.js";
import type { Prose } from "../../language/model.js";
import type { ProjectFiles } from "../../project/files.js";
import { ownStack } from "../step-code/stack.js";
import { MARGIN } from "./exchange.js";
import type { Exchange, Message, ReportedProblem, RowResult, ScenarioResult, StepResult } from "./result.js";

/** Something that was thrown, with where it happened. It is not masked yet. */
export interface Thrown {
  error: unknown;
  span?: Span;
  calls?: Span[];
  exchange?: Exchange;
  /** Put before the message, as in "The beforeSpec hook failed: ". */
  prefix?: string;
  severity?: "warning";
}

const MAX_LENGTH = { message: 600, line: 300, details: 200 };

/** The one way from a run to any output: secrets are masked first, and only then is anything cut short. */
export class Redactor {
  /** How much of a body is kept. The editor raises it for its response view. */
  bodyLimit: number = limits.reportedBody;

  constructor(
    private readonly secrets: Secrets,
    private readonly files: ProjectFiles,
  ) {}

  text(text: string): string {
    return this.secrets.mask(text);
  }

  /** A heading, a tag or prose. It is quicker than `text`, as every scenario has some. */
  title(text: string): string {
    return this.secrets.maskSource(text, "prose");
  }

  /** Something that was printed. */
  message(text: string): string {
    if (text.length <= limits.reportedBody) return this.data(text);
    return `${this.start(text, limits.reportedBody)}\n… (cut at ${showSize(limits.reportedBody)}; "Save file" keeps a whole body)`;
  }

  problem(problem: Problem): ReportedProblem {
    const { severity, message, span, details, hint, replacement } = problem;
    const shown = details?.slice(0, MAX_LENGTH.details).map((line) => this.shortened(line, MAX_LENGTH.message));
    if (details && details.length > MAX_LENGTH.details)
      shown?.push(`… and ${count(details.length - MAX_LENGTH.details, "more line")}`);
    return {
      severity,
      message: this.shortened(message, MAX_LENGTH.message),
      span: span && this.span(span),
      details: shown,
      hint: hint && this.hint(hint),
      replacement: replacement && this.data(replacement),
    };
  }

  async thrown({ error, span, calls, exchange, prefix = "", severity }: Thrown): Promise<ReportedProblem> {
    const plain = problemOf(error, span);
    const [message = "", ...more] =
      error instanceof Failure ? [plain.message] : this.text(withCauses(error)).trimEnd().split("\n");
    const problem = this.problem({
      ...plain,
      severity: severity ?? "error",
      message: prefix + message,
      details: more.length ? more : plain.details,
    });
    const hook = /^The (\w+) hook/.exec(prefix)?.[1];
    if (hook) problem.hook = hook;
    if (calls?.length) problem.calls = calls.map((call) => this.span(call));
    if (exchange) problem.exchange = this.exchange(exchange);
    const stack = error instanceof Failure ? [] : ownStack(error, this.files);
    if (stack.length) problem.stack = stack;
    const compared = error instanceof Failure ? error.explanation.compared : undefined;
    if (compared) {
      const { diffLines } = await import("./diff.js");
      const [expected, actual] = [this.data(compared.expected), this.data(compared.actual)];
      if (expected === actual && compared.expected !== compared.actual)
        problem.details = [...(problem.details ?? []), "The difference is in a secret, which is not shown."];
      problem.diff = diffLines(expected, actual).map((line) => this.shortened(line, MAX_LENGTH.line));
    }
    return problem;
  }

  /** Masks what names a scenario, in place. */
  heading(scenario: ScenarioResult): void {
    scenario.name = this.title(scenario.name);
    if (scenario.specRow) this.row(scenario.specRow);
    if (scenario.ownRow) this.row(scenario.ownRow);
  }

  /** Masks a finished scenario in place. Its problems are masked one by one. */
  scenario(scenario: ScenarioResult): void {
    this.heading(scenario);
    scenario.prose = this.prose(scenario.prose);
    if (scenario.tags.length) scenario.tags = scenario.tags.map((tag) => this.title(tag));
    scenario.skipReason &&= this.shortened(scenario.skipReason, MAX_LENGTH.message);
    scenario.messages &&= scenario.messages.map((message) => this.message(message));
    for (const step of scenario.steps) this.step(step);
  }

  prose(prose: Prose[]): Prose[] {
    return prose.length ? prose.map(({ line, text }) => ({ line, text: this.title(text) })) : prose;
  }

  exchange({ request, response, ...times }: Exchange): Exchange {
    return {
      ...times,
      request: request && {
        ...request,
        url: this.shortened(request.url, 4 * MAX_LENGTH.message),
        ...this.httpMessage(request),
      },
      response: response && { ...response, reason: this.text(response.reason), ...this.httpMessage(response) },
    };
  }

  private step(step: StepResult): void {
    step.text = this.source(step.text);
    if (step.block) step.block = this.source(step.block);
    if (step.table) step.table = this.table(step.table);
    if (step.messages) step.messages = step.messages.map((message) => this.message(message));
    if (step.exchanges) step.exchanges = step.exchanges.map((exchange) => this.exchange(exchange));
    if (step.steps) for (const inner of step.steps) this.step(inner);
  }

  /** A text that may hold names with their values. */
  private data(text: string): string {
    return this.secrets.maskData(text);
  }

  /** A step's words, or its block. */
  private source(text: string): string {
    return text.length <= limits.reportedBody ? this.secrets.maskSource(text, "step") : this.message(text);
  }

  /** A hint's examples, such as `password = …`, are no secrets. A step in it has the user's own arguments. */
  private hint(text: string): string {
    const isPlain = text.length <= 2 * MAX_LENGTH.message && !text.includes("* ");
    return isPlain ? this.text(text) : this.shortened(text, 2 * MAX_LENGTH.message);
  }

  /** A cell is named by its column or, in a table of names and values, by the cell before it. */
  private table([header = [], ...rows]: string[][]): string[][] {
    const isPair = (cells: string[]): boolean => cells.length === 2 && this.secrets.hides(cells[0] ?? "");
    const masked = rows.map((cells) =>
      cells.map((cell, at) => this.secrets.maskValue((at && isPair(cells) ? cells[0] : header[at]) ?? "", cell)),
    );
    return [header.map((cell) => this.source(cell)), ...masked];
  }

  private row(row: RowResult): void {
    row.cells = row.cells.map(([column, value]) => [column, this.shortened(value, MAX_LENGTH.line)]);
  }

  private span(span: Span): Span {
    const { text, column, length } = span;
    const intact = this.data(text) === text;
    if (intact && text.length <= MAX_LENGTH.message) return span;
    // The column stays true to the file. Marks under a changed line would not be, so none are asked for.
    return {
      ...span,
      text: this.shortened(text, MAX_LENGTH.message),
      length: intact && column < 200 ? Math.min(length, 100) : 0,
    };
  }

  private httpMessage({ headers, body = "", size, cut }: Message): Message {
    // The end of a body that was cut may be half a secret, which could not be found.
    const sure = cut ? Math.max(body.length - MARGIN, Math.min(body.length / 4, 512)) : body.length;
    const length = Math.floor(Math.min(this.bodyLimit, sure));
    return {
      headers: headers.map(([name, value]) => [this.text(name), this.secrets.maskValue(name, value)]),
      body: (length < body.length ? this.start(body, length) : this.data(body)) || undefined,
      size,
      cut: length < body.length || undefined,
    };
  }

  private start(text: string, length: number): string {
    return detached(this.secrets.maskPart(text, 0, length));
  }

  private shortened(text: string, most: number): string {
    if (text.length <= most) return this.data(text);
    return `${this.start(text, most / 2)} … ${detached(this.secrets.maskPart(text, text.length - most / 2, text.length))}`;
  }
}

/** A slice keeps the whole of its string in memory. A copy does not, and has no half of a surrogate pair. */
function detached(text: string): string {
  return Buffer.from(text).toString();
}

function withCauses(error: unknown): string {
  const lines: string[] = [];
  for (
    let link = error;
    lines.length < 5 && (link !== undefined || !lines.length);
    link = link instanceof Error ? link.cause : undefined
  ) {
    const text = typeof link === "object" && link && !(link instanceof Error) ? plainObjectText(link) : messageOf(link);
    lines.push(`${lines.length ? "caused by: " : ""}${text || "The step code threw an error with no message"}`);
  }
  return lines.join("\n");
}

function plainObjectText(value: object): string {
  try {
    return "message" in value ? String(value.message) : JSON.stringify(value);
  } catch {
    return "";
  }
}
