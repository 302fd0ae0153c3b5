import { ConsoleReporter } from "../report/console.js";
import { Terminal } from "../report/terminal.js";
import type { Reporter } from "../run/reporter.js";
import type { Arguments } from "./command.js";

/** What shows a run on standard output. */
export async function listenersFor(args: Arguments): Promise<Reporter[]> {
  return [new ConsoleReporter(new Terminal(process.stdout, args.has("simple-console")), args.has("verbose"))];
}
