import { resolve } from "node:path";
import { ConsoleReporter } from "../report/console.js";
import { Terminal } from "../report/terminal.js";
import type { Reporter } from "../run/reporter.js";
import type { Arguments } from "./command.js";

/** What shows a run on standard output. */
export async function listenersFor(args: Arguments): Promise<Reporter[]> {
  const { stdout, env } = process;
  const cwd = resolve(args.value("dir") ?? ".");
  if (args.has("machine-readable")) {
    const { EventReporter } = await import("../report/events.js");
    return [new EventReporter(new Terminal(stdout, true), cwd)];
  }
  if (env.GITHUB_ACTIONS === "true") {
    const { Annotations, GitHubLog } = await import("../report/github.js");
    const log = new GitHubLog(stdout, true);
    return [
      new Annotations(log, cwd, env.GITHUB_WORKSPACE || process.cwd()),
      new ConsoleReporter(log, args.has("verbose")),
    ];
  }
  return [new ConsoleReporter(new Terminal(stdout, args.has("simple-console")), args.has("verbose"))];
}
