import type { CodeLens } from "vscode-languageserver";
import type { Span } from "../../base/problems/problem.js";
import { startOwnCommand } from "../watch/own-command.js";
import type { OpenFile } from "./documents.js";
import { rangeOf } from "./places.js";
import { COMMANDS } from "./protocol.js";
import { isSpec } from "./source.js";

export async function lenses({ source, document }: OpenFile): Promise<CodeLens[]> {
  const spec = await source();
  if (!isSpec(spec) || !spec.scenarios.length) return [];
  const lens = (span: Span, title: string, ...line: number[]): CodeLens => ({
    range: rangeOf(span),
    command: { title, command: COMMANDS.run, arguments: [document.uri, ...line] },
  });
  // An outline has one lens for all its rows, since a lens on each would pull the table apart.
  const headings = new Set(spec.scenarios.map((scenario) => (scenario.outline ?? scenario).span));
  return [lens(spec.span, "Run spec"), ...[...headings].map((span) => lens(span, "Run scenario", span.line))];
}

/** Runs the saved file, for editors that leave a lens's command to the server. The run masks its own output. */
export function runLens(
  { path, project }: OpenFile,
  line: number | undefined,
  environments: readonly string[],
): Promise<{ exitCode: number; output: string }> {
  const flags = environments.map((name) => `--env=${name}`);
  const child = startOwnCommand(["run", line ? `${path}:${line}` : path, ...flags], {
    cwd: project.root,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  const stop = (): void => void child.kill();
  process.on("exit", stop);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => {
      output += text;
    });
  }
  return new Promise<{ exitCode: number; output: string }>((resolve) => {
    child.on("error", (error) => resolve({ exitCode: 2, output: error.message }));
    child.on("close", (code) => resolve({ exitCode: code ?? 2, output }));
  }).finally(() => process.off("exit", stop));
}
