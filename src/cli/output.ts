import type { Problem } from "../problems/problem.js";
import { problemLines } from "../report/problem-text.js";
import { Terminal } from "../report/terminal.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** The problems must have been masked, if they come from a project. */
export function printProblems(problems: readonly Problem[], stream: NodeJS.WriteStream = process.stderr): void {
  const out = new Terminal(stream);
  for (const problem of problems) out.lines([...problemLines(problem, out.paint), ""]);
  out.flush();
}
