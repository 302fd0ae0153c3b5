import { callEndpoint } from "../../apis/catalog/call.js";
import { Inputs } from "../../apis/catalog/caller.js";
import type { Catalog } from "../../apis/catalog/catalog.js";
import { type Endpoint, SIGN_IN, summaryOf } from "../../apis/catalog/endpoint.js";
import { isSuccess } from "../../apis/catalog/token-reply.js";
import { problemsOf } from "../../base/problems/failure.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { isSecretName, MASK } from "../../base/secrets/secrets.js";
import { showSize, showTime } from "../../base/words.js";
import type { Response } from "../../http/response.js";
import { problemLines } from "../../report/problem-text.js";
import { Terminal, visible, visibleLines } from "../../report/terminal.js";
import type { ScenarioLog } from "../../runner/scenario/log.js";
import { Scenario } from "../../runner/scenario/scenario.js";
import { SpecState } from "../../runner/scenario/shared.js";
import type { Workspace } from "../workspace/workspace.js";

/** Calls a catalog's endpoints from the command line, and shows what comes of it, masked. */
export class EndpointCommands {
  /** All calls share it, and so its cookies. */
  readonly scenario: Scenario;
  private readonly out = new Terminal(process.stdout);
  private readonly errors = new Terminal(process.stderr);

  constructor(
    readonly catalog: Catalog,
    private readonly workspace: Workspace,
    signal: AbortSignal,
  ) {
    const log: ScenarioLog = {
      print: (text) => this.print(text),
      warn: (message, hint) => this.report([warningAt(undefined, message, hint)]),
      received: () => {},
      afterSteps: () => {},
    };
    this.scenario = new Scenario(workspace.run, new SpecState(), log);
    this.scenario.signal = signal;
  }

  /** One line, which is safe to show. */
  shown(text: string): string {
    return visible(this.workspace.redactor.text(text));
  }

  print(text = ""): void {
    this.out.lines(visibleLines(this.workspace.run.secrets.maskData(text)));
    this.out.flush();
  }

  /** Also shows any warnings about the encodings of the files read so far. */
  report(problems: readonly Problem[]): void {
    const { errors, workspace } = this;
    for (const problem of [...workspace.files.takeWarnings(), ...problems])
      errors.lines(problemLines(workspace.redactor.problem(problem), errors.paint));
    errors.flush();
  }

  /** A line for each endpoint, with their summaries aligned. */
  listing(endpoints: readonly Endpoint[]): string[] {
    const width = endpoints.reduce((most, { name }) => Math.max(most, Math.min(name.length, 40)), 0);
    return endpoints.map((endpoint) => this.shown(`${endpoint.name.padEnd(width)}  ${summaryOf(endpoint)}`));
  }

  /** Resolves to whether the answer was a 2xx. */
  async run(endpoint: Endpoint, inputs = new Inputs(), withHeaders = false): Promise<boolean> {
    try {
      const response = await callEndpoint(this.catalog, this.scenario, { endpoint, inputs });
      this.report([]);
      this.show(endpoint, response, withHeaders);
      return isSuccess(response);
    } catch (error) {
      if (this.scenario.signal.aborted) throw error;
      this.report(
        problemsOf(error).map((problem) => ({ ...problem, message: `${endpoint.name}: ${problem.message}` })),
      );
      return false;
    }
  }

  /** Signs in first, and goes on past failures. `broken` endpoints count as failed. Resolves to whether all passed. */
  async runAll(endpoints: readonly Endpoint[], broken: number): Promise<boolean> {
    const failed: string[] = [];
    for (const endpoint of endpoints.toSorted((a, b) => Number(b.name === SIGN_IN) - Number(a.name === SIGN_IN))) {
      if (!(await this.run(endpoint))) failed.push(endpoint.name);
      this.print();
    }
    if (failed.length) this.print(this.shown(`Failed: ${failed.join(", ")}`));
    this.print(`Endpoints: ${endpoints.length - failed.length} passed, ${failed.length + broken} failed`);
    return failed.length + broken === 0;
  }

  private show({ name }: Endpoint, response: Response, withHeaders: boolean): void {
    const { status, reason, time, headers, bytes, text } = response;
    const outcome = this.out.paint(isSuccess(response) ? "green" : "red", this.shown(`${status} ${reason}`.trim()));
    this.out.line(`${this.shown(name)}: ${outcome} (${showTime(time)})`);
    for (const [header, value] of withHeaders ? headers : [])
      this.out.line(this.shown(`${header}: ${isSecretName(header) ? MASK : value}`));
    if (withHeaders && text) this.out.line();
    if (text) this.print(text.includes("\0") ? `(binary data, ${showSize(bytes.length)})` : text.trimEnd());
    this.out.flush();
  }
}
