import { writeFileSync } from "node:fs";
import { codeOf } from "../../base/problems/failure.js";
import type { Problem } from "../../base/problems/problem.js";
import { problemLines } from "../../report/problem-text.js";
import { Terminal } from "../../report/terminal.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** The problems must have been masked, if they come from a project. */
export function printProblems(problems: readonly Problem[], stream: NodeJS.WriteStream = process.stderr): void {
  const out = new Terminal(stream);
  for (const problem of problems) out.lines([...problemLines(problem, out.paint), ""]);
  out.flush();
}

/** Keeps a failing output from ending the process. `finish` waits for what is left, and tells whether all was written. */
export function watchOutput(): { finish(): Promise<boolean> } {
  const { stdout, stderr } = process;
  let failed = false;
  // To a file, Node writes what fits and drops the rest without a word.
  if (stdout.constructor.name === "SyncWriteStream") {
    stdout._write = (chunk: Buffer, _, done): void => {
      try {
        writeFileSync(stdout.fd, chunk);
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    };
  }
  stderr.on("error", () => {});
  stdout.on("error", (error) => {
    // A reader that has seen enough, such as `head`, is no fault. The run goes on to its true result.
    if (failed || codeOf(error) === "EPIPE") return;
    failed = true;
    stderr.write(`specrun: error: The output cannot be written (${codeOf(error)})\n`);
  });
  const drained = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((done) => (stream.writable && stream.writableLength ? stream.write("", done) : setImmediate(done)));
  return { finish: () => Promise.all([drained(stdout), drained(stderr)]).then(() => !failed) };
}
