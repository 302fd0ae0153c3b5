import { resolve } from "node:path";
import { ConsoleReporter } from "../../report/console.js";
import { inGitHubActions } from "../../report/job-log.js";
import { Terminal } from "../../report/terminal.js";
import type { Reporter } from "../../runner/results/reporter.js";
import type { Arguments } from "./command.js";

/** What shows a run on standard output. */
export async function listenersFor(args: Arguments): Promise<Reporter[]> {
  const { stdout, env } = process;
  const cwd = resolve(args.value("dir") ?? ".");
  if (args.has("machine-readable")) {
    const { EventReporter } = await import("../../report/events.js");
    return [new EventReporter(new Terminal(stdout, true), cwd)];
  }
  const out = new Terminal(stdout, args.has("simple-console") || inGitHubActions());
  const shown = new ConsoleReporter(out, args.has("verbose"));
  if (!inGitHubActions()) return [shown];
  const { Annotations } = await import("../../report/github.js");
  return [new Annotations(out, cwd, env.GITHUB_WORKSPACE || process.cwd()), shown];
}
