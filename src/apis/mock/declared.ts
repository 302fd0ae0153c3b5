import { codeOf, Failure, messageOf } from "../../base/problems/failure.js";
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
  for (const name of names) {
    const mock = await new Declaration(scenario, name).start(problems);
    cleanups.push(() => mock.close());
    mocksIn(scenario.run.state).set(name, mock);
  }
}

class Declaration {
  constructor(
    private readonly scenario: Scenario,
    private readonly name: string,
  ) {}

  async start(problems: Problem[]): Promise<Mock> {
    const [port = "0", host, publicUrl, openapi] = await Promise.all(
      KEYS.map((key) => this.scenario.settings.text(this.setting(key))),
    );
    if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
      throw this.wrong(
        "port",
        `is ${quote(port)}, which is not a port`,
        "Write a number up to 65535, or 0 for any free port.",
      );
    if (
      publicUrl &&
      !(/^https?:\/\//i.test(checkedAddress(this.setting("public_url"), publicUrl)) && URL.canParse(publicUrl))
    )
      throw this.wrong(
        "public_url",
        `is ${quote(publicUrl)}, which is not a full address`,
        "Start it with http:// or https://.",
      );
    const replies = openapi === undefined ? undefined : await this.repliesFrom(openapi, problems);
    const mock = new Mock(await this.scenario.settings.size("max_response_size", limits.responseSize), replies);
    await mock.listen(Number(port), host).catch((error) => {
      throw this.cannotListen(error, port, host);
    });
    if (publicUrl) mock.url = publicUrl.replace(/\/$/, "");
    return mock;
  }

  private async repliesFrom(file: string, problems: Problem[]): Promise<DefaultReply> {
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

  private setting(key: string): string {
    return `mock.${this.name}.${key}`;
  }
}
