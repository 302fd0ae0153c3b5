import { inGitHubActions, withoutCommands } from "./job-log.js";

export type Colour = "red" | "green" | "yellow" | "cyan" | "dim" | "bold";
export type Paint = (colour: Colour, text: string) => string;

const CODES: Record<Colour, number> = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2, bold: 1 };
/** Control characters, and the marks that reorder text or end a line. A tab is harmless. */
const UNSAFE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line in which nothing can move the cursor, change colours or start another line. */
export function visible(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(UNSAFE, (char) => {
    const code = char.charCodeAt(0);
    return char === "\n"
      ? "\\n"
      : char === "\r"
        ? "\\r"
        : code > 0xff
          ? `\\u${code.toString(16)}`
          : `\\x${code.toString(16).padStart(2, "0")}`;
  });
}

export function visibleLines(text: string): string[] {
  return text.split(/\r?\n/).map(visible);
}

export const noPaint: Paint = (_, text) => text;

/** Standard output or error. Writes are gathered, since one for each line would be slower than the requests. */
export class Terminal {
  /** A person is watching: there is colour, and a status line. */
  readonly live: boolean;
  readonly paint: Paint;
  private readonly isJobLog = inGitHubActions();
  private pending = "";
  private status = "";
  private statusShown = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    plain = false,
  ) {
    this.live = Boolean(stream.isTTY) && !plain && !process.env.NO_COLOR && process.env.TERM !== "dumb";
    this.paint = this.live ? (colour, text) => `\x1b[${CODES[colour]}m${text}\x1b[0m` : noPaint;
  }

  /** The text must have been made `visible`. */
  line(text = ""): void {
    this.verbatim(this.isJobLog ? withoutCommands(text) : text);
  }

  /** A line that a program reads, and that its writer has made safe for a job's log. */
  verbatim(text: string): void {
    this.pending += `${text}\n`;
    if (this.pending.length > 65_536) this.flush();
    else this.flushSoon();
  }

  lines(texts: readonly string[]): void {
    for (const text of texts) this.line(text);
  }

  /** A line under all the others, which is redrawn. */
  setStatus(text: string): void {
    if (!this.live) return;
    this.status = text;
    this.flushSoon();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    // Wrapping is off while the status is drawn, so that it is always one line to erase.
    const text = `${this.statusShown ? "\r\x1b[K" : ""}${this.pending}${this.status && `\x1b[?7l${this.status}\x1b[?7h`}`;
    this.pending = "";
    this.statusShown = this.status !== "";
    // As bytes, so that what a slow reader has yet to take waits outside the heap.
    if (text && this.stream.writable) this.stream.write(Buffer.from(text));
  }

  private flushSoon(): void {
    this.timer ??= setTimeout(() => this.flush(), 50);
  }
}
