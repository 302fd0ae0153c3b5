import { isIPv6 } from "node:net";
import { codeOf, Failure, messageOf, problemOf } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { nearest } from "../../base/problems/nearest.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import { checkedAddress } from "../../http/address.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { mocksIn } from "./known.js";
import { type DefaultReply, Mock } from "./mock.js";

const KEYS = ["port", "host", "public_url", "openapi"];

/** Starts the mocks that properties declare. What closes each is added to `cleanups`. */
export async function startDeclaredMocks(
  scenario: Scenario,
  problems: Problem[],
  cleanups: (() => unknown)[],
): Promise<void> {
  for (const name of declaredNames(scenario, problems)) {
    const mock = await new Declaration(scenario, name).start(problems);
    cleanups.push(() => mock.close());
    mocksIn(scenario.run.state).set(name, mock);
  }
}

/** What is wrong with the mocks' settings. Nothing listens, so a port in use is not found. */
export async function declaredMockProblems(scenario: Scenario): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const name of declaredNames(scenario, problems)) await new Declaration(scenario, name).check(problems);
  return problems;
}

function declaredNames(scenario: Scenario, problems: Problem[]): Set<string> {
  const names = new Set<string>();
  for (const setting of scenario.settings.namesUnder("mock.")) {
    const [, name, key = ""] = /^mock\.([^.]+)\.([^.]+)$/.exec(setting) ?? [];
    // Any other name under `mock.` may be a value of the project's own.
    const near = name && nearest(key, KEYS, 0);
    if (name && KEYS.includes(key)) names.add(name);
    else if (near && key.length >= near.length - 1) {
      const { span } = scenario.values.get(setting) ?? {};
      problems.push(warningAt(span, `${setting} is not a setting of a mock`, `Did you mean mock.${name}.${near}?`));
    }
  }
  return names;
}

class Declaration {
  constructor(
    private readonly scenario: Scenario,
    private readonly name: string,
  ) {}

  async start(problems: Problem[]): Promise<Mock> {
    const port = await this.port();
    const host = await this.host();
    const publicUrl = await this.publicUrl();
    const replies = await this.replies(problems);
    const mock = new Mock(await this.scenario.settings.size("max_response_size", limits.responseSize), replies);
    await mock.listen(Number(port), host).catch((error) => {
      throw this.cannotListen(error, port, host);
    });
    if (publicUrl) mock.url = publicUrl.replace(/\/$/, "");
    return mock;
  }

  async check(problems: Problem[]): Promise<void> {
    const readers = {
      port: () => this.port(),
      host: () => this.host(),
      public_url: () => this.publicUrl(),
      openapi: () => this.replies(problems),
    };
    for (const [key, read] of Object.entries(readers)) {
      const value = this.scenario.values.get(this.setting(key));
      // Another mock has no address until it runs.
      if (value?.text.includes("${mock[")) continue;
      await read().catch((error) => {
        if (!(error instanceof Failure)) throw error;
        error.explanation.span ??= value?.span;
        problems.push(problemOf(error));
      });
    }
  }

  private async port(): Promise<string> {
    const port = (await this.text("port")) ?? "0";
    if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
      throw this.wrong(
        "port",
        `is ${quote(port)}, which is not a port`,
        "Write a number up to 65535, or 0 for any free port.",
      );
    return port;
  }

  private async host(): Promise<string | undefined> {
    const host = await this.text("host");
    if (!host || isIPv6(host) || /^[\p{L}\d_.-]+$/u.test(host)) return host;
    throw this.wrong(
      "host",
      `is ${quote(host)}, which is not a host`,
      `Write only a name or an IP address, such as 127.0.0.1. A full address goes in ${this.setting("public_url")}.`,
    );
  }

  private async publicUrl(): Promise<string | undefined> {
    const publicUrl = await this.text("public_url");
    if (
      publicUrl &&
      !(/^https?:\/\//i.test(checkedAddress(this.setting("public_url"), publicUrl)) && URL.canParse(publicUrl))
    )
      throw this.wrong(
        "public_url",
        `is ${quote(publicUrl)}, which is not a full address`,
        "Start it with http:// or https://.",
      );
    return publicUrl;
  }

  private async replies(problems: Problem[]): Promise<DefaultReply | undefined> {
    const file = await this.text("openapi");
    if (!file) return undefined;
    const { files, values } = this.scenario;
    if (/^https?:\/\//i.test(file))
      throw this.wrong(
        "openapi",
        `is ${quote(file)}, but must name a file`,
        "Save that file in the project, for example in resources/.",
      );
    const { readOpenApi } = await import("../openapi/document.js");
    const api = await readOpenApi(files, files.resolveSetting(file)).catch((error) => {
      if (error instanceof Failure) error.explanation.span ??= values.get(this.setting("openapi"))?.span;
      throw error;
    });
    problems.push(...api.problems, ...files.takeWarnings());
    if (!api.operations.length)
      throw this.wrong("openapi", `names ${file}, which has no operations`, 'They go under "paths".');
    return (await import("./openapi-replies.js")).repliesFrom(api, file);
  }

  private cannotListen(error: unknown, port: string, host: string | undefined): Failure {
    const code = codeOf(error);
    const [key, cause, hint] =
      code === "EADDRINUSE"
        ? [
            "port",
            `port ${port} is in use`,
            "Stop the program that has it, or choose another port. 0 takes any free one.",
          ]
        : code === "EACCES"
          ? ["port", `this user may not listen on port ${port}`, "Choose a port from 1024 up."]
          : [
              "host",
              host ? `${quote(host)} is not an address of this computer` : messageOf(error),
              `Leave it out to listen on 127.0.0.1. The address that the API is to call goes in ${this.setting("public_url")}.`,
            ];
    const { span } = this.scenario.values.get(this.setting(key)) ?? {};
    return new Failure(`The mock ${quote(this.name)} cannot start: ${cause}`, { span, hint });
  }

  private wrong(key: string, fault: string, hint: string): Failure {
    const setting = this.setting(key);
    return new Failure(`The setting ${setting} ${fault}`, { span: this.scenario.values.get(setting)?.span, hint });
  }

  private text(key: string): Promise<string | undefined> {
    return this.scenario.settings.text(this.setting(key));
  }

  private setting(key: string): string {
    return `mock.${this.name}.${key}`;
  }
}
