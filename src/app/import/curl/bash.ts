import { isUtf8 } from "node:buffer";
import { lineCounter, type ShellCommand, variableMark } from "./words.js";

const PLAIN = /[^ \t\n\u00a0;&|<>'"\\$`]+/y;
const GAP = /(?:[ \t\u00a0]|\\[ \t]*\n|#[^\n]*)*/y;
const C_ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(?:u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8}))|c(.)|(.))|([^\\]+)/gsu;
const LETTERS: Record<string, string> = {
  ...{ a: "\x07", b: "\b", e: "\x1b", E: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" },
  ...{ "\\": "\\", "'": "'", '"': '"', "?": "?" },
};

/** Splits text, whose line end is `\n`, as bash does. Nothing is run. */
export function bashCommands(text: string): ShellCommand[] {
  return new BashReader(text).commands();
}

class BashReader {
  private at = 0;
  private command: ShellCommand = { words: [], line: 1, piped: false, faults: [] };

  constructor(
    private readonly text: string,
    private readonly assigned = new Map<string, string>(),
  ) {}

  commands(): ShellCommand[] {
    const commands: ShellCommand[] = [];
    const lineAt = lineCounter(this.text);
    let documents: [command: ShellCommand, end: string, quoted: boolean][] = [];
    for (;;) {
      this.take(GAP);
      const { command } = this;
      const separator = this.take(/\n|;|&&|\|\||&(?!>)|\||$/y);
      if (separator !== undefined) {
        if ((command.words.length && !this.assign(command)) || command.broken) commands.push(command);
        if (!separator) return commands;
        const piped = separator === "|" || (command.piped && !command.words.length);
        this.command = { words: [], line: 0, piped, faults: [] };
        if (separator !== "\n") continue;
        for (const [owner, end, quoted] of documents) this.document(owner, end, quoted);
        documents = [];
        continue;
      }
      if (!command.words.length) command.line = lineAt(this.at);
      const redirection = this.take(/\d?(?:<<<|<<-?|[<>]&|>>|[<>])|&>>?/y);
      if (redirection) this.take(GAP);
      const start = this.at;
      const word = this.word();
      if (!redirection) command.words.push(word);
      else if (redirection === "<<<") command.input = `${word}\n`;
      else if (redirection.startsWith("<<"))
        documents.push([command, word, /['"\\]/.test(this.text.slice(start, this.at))]);
      else if (redirection === "<" && this.text[this.at] === ">") {
        command.faults.push("A placeholder in angle brackets stands where a value belongs");
        this.at++;
      }
    }
  }

  /** `NAME=value` and `export NAME=value` hold for the commands after them. */
  private assign({ words, faults }: ShellCommand): boolean {
    const pairs = words.slice(Number(words[0] === "export")).map((word) => /^([a-z_]\w*)=(.*)$/is.exec(word));
    if (faults.length || !pairs.length || pairs.includes(null)) return false;
    for (const pair of pairs) this.assigned.set(pair?.[1] ?? "", pair?.[2] ?? "");
    return true;
  }

  private document(owner: ShellCommand, end: string, quoted: boolean): void {
    let body = "";
    for (let line = this.take(/[^\n]*\n?/y); line && line.trim() !== end; line = this.take(/[^\n]*\n?/y)) body += line;
    const reader = new BashReader(body, this.assigned);
    reader.command = owner;
    owner.input = quoted ? body : reader.expanded("");
  }

  private word(): string {
    let word = "";
    for (;;) {
      const plain = this.take(PLAIN);
      const char = this.text.charAt(this.at);
      word += plain ?? "";
      if (this.take(/\\\n/y)) continue;
      if (char === "\\") word += this.take(/\\.?/suy)?.slice(1);
      else if (this.take(/\$'/y)) word += this.cString(this.closed(/[^'\\]+|\\./sy));
      else if (this.take(/'/y)) word += this.closed(/[^']+/y);
      else if (this.take(/\$?"/y)) word += this.expanded('"');
      else if (char === "$" || char === "`") word += this.expansion();
      else return word;
    }
  }

  /** Up to the closing single quote. */
  private closed(piece: RegExp): string {
    const start = this.at;
    while (this.take(piece));
    const inside = this.text.slice(start, this.at);
    if (!this.take(/'/y)) this.unclosed("'");
    return inside;
  }

  /** The inside of double quotes, or of a here-document, which has no closer. */
  private expanded(closer: '"' | ""): string {
    let inside = "";
    for (;;) {
      inside += this.take(/[^"\\$`]+/y) ?? "";
      const [char, next = ""] = [this.text[this.at], this.text[this.at + 1]];
      if (char === undefined && closer) this.unclosed(closer);
      if (char === "$" || char === "`") inside += this.expansion();
      else if (char === "\\" && next && `$\`\\\n${closer}`.includes(next)) {
        inside += next === "\n" ? "" : next;
        this.at += 2;
      } else if (char === undefined) return inside;
      else {
        this.at++;
        if (char === closer) return inside;
        inside += char;
      }
    }
  }

  private expansion(): string {
    const name = this.take(/\$[a-z_]\w*|\$\{[a-z_]\w*\}/iy)?.replace(/[${}]/g, "");
    if (name) return this.assigned.get(name) ?? variableMark(name);
    const start = this.at;
    if (this.take(/\$\(/y)) {
      for (let depth = 1; depth && this.at < this.text.length; this.at++)
        depth += Number(this.text[this.at] === "(") - Number(this.text[this.at] === ")");
    } else if (!this.take(/`[^`]*`?|\$\{[^}]*\}?|\$[\d@*#?$!-]/y)) return this.take(/\$/y) ?? "";
    this.command.faults.push("A part of the command is worked out by the shell, as with $(…)");
    return this.text.slice(start, this.at);
  }

  /** The inside of `$'…'`. */
  private cString(inside: string): string {
    const bytes = Buffer.concat(
      [...inside.matchAll(C_ESCAPE)].map(([whole, octal, hex, short, long, control, letter]) => {
        if (octal || hex) return Buffer.of(Number.parseInt(octal ?? hex ?? "", octal ? 8 : 16));
        if (control) return Buffer.of(control.charCodeAt(0) & 0x1f);
        const code = Number.parseInt(short ?? long ?? "", 16);
        // Firefox writes a character beyond U+FFFF as two escapes, so halves are kept until they can be joined.
        if (code >= 0xd800 && code <= 0xdfff) return Buffer.of(0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
        return Buffer.from(code <= 0x10ffff ? String.fromCodePoint(code) : (LETTERS[letter ?? ""] ?? whole));
      }),
    );
    const joined = Buffer.from(
      bytes.toString("latin1").replace(/\xed[\xa0-\xaf].\xed[\xb0-\xbf]./gs, (pair) => {
        const half = (at: number): number =>
          0xd000 | ((pair.charCodeAt(at) & 0x3f) << 6) | (pair.charCodeAt(at + 1) & 0x3f);
        return Buffer.from(String.fromCharCode(half(1), half(4))).toString("latin1");
      }),
      "latin1",
    );
    if (isUtf8(joined) && !joined.includes(0)) return joined.toString();
    this.command.faults.push("The command holds bytes that are not text. Save them in a file, and send that");
    return joined.toString("latin1").replaceAll("\0", "");
  }

  private unclosed(mark: string): void {
    this.command.broken ??= `A quote (${mark}) in this command is never closed`;
    this.at = this.text.length;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}
