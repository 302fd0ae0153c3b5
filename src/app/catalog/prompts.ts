import { createInterface, type Interface } from "node:readline";
import { Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { abortable } from "../../base/abort.js";

export class EndOfInput extends Error {}

/** Asks questions on standard input: with line editing on a terminal, and else one answer for each line. */
export class Prompts {
  private readonly terminal = Boolean(process.stdin.isTTY);
  private readonly reader: Interface;
  private readonly lines: AsyncIterator<string>;
  /** Off between questions too, since what is typed or pasted ahead may be a password. */
  private echo = false;
  private closed = false;

  constructor(private readonly signal: AbortSignal) {
    const output = new Writable({
      write: (chunk, _, done) => {
        if (this.echo) process.stdout.write(chunk);
        done();
      },
    });
    Object.defineProperty(output, "columns", { get: () => process.stdout.columns });
    // With no history, the up arrow cannot bring a secret back.
    const options = { input: process.stdin, output, terminal: this.terminal, historySize: 0, crlfDelay: Infinity };
    this.reader = createInterface(options);
    this.reader.on("line", () => {
      this.echo = false;
    });
    this.reader.on("close", () => {
      this.closed = true;
    });
    // In raw mode Ctrl+C is only a key.
    this.reader.on("SIGINT", () => process.emit("SIGINT"));
    this.lines = this.reader[Symbol.asyncIterator]();
  }

  async ask(question: string, secret = false): Promise<string> {
    const next = this.lines.next();
    const ahead = this.terminal && (await Promise.race([next, setImmediate(undefined)]));
    const edited = this.terminal && !secret && !ahead && !this.closed;
    this.echo = edited;
    if (edited) {
      this.reader.setPrompt(question);
      this.reader.prompt(true);
    } else process.stdout.write(question);
    const { done, value } = await abortable(next, this.signal);
    if (done || !edited) process.stdout.write("\n");
    if (done) throw new EndOfInput();
    return value;
  }

  close(): void {
    this.reader.close();
  }
}
