import { existsSync, readFileSync } from "node:fs";
import { decodeText } from "./decode.js";
import { fileFailure } from "./file-errors.js";
import type { ProjectFiles } from "./files.js";
import { withLock } from "./lock.js";

const ESCAPED: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPED: Record<string, string> = { "\\": "\\", n: "\n", r: "\r", t: "\t" };

/** Values that outlast a run, as `key = value` lines in Python's `unicode_escape` form. */
export class SessionFile {
  private readonly unsaved = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;

  /** With no path, the session stays in memory. */
  constructor(
    private readonly files: ProjectFiles,
    readonly path: string | undefined,
  ) {}

  read(): Map<string, string> {
    return parseSession(this.lines());
  }

  set(key: string, value: string): void {
    if (this.path) this.unsaved.set(key, value);
  }

  /**
   * Saves at once, unless a save was made just now: then a timer does it. A disk's flush is slower than a scenario.
   * A failure is left for the `save` at the end of the run to report.
   */
  async saveSoon(): Promise<void> {
    if (!this.unsaved.size || this.timer) return;
    const started = performance.now();
    await this.save().catch(() => {});
    const again = (): void => {
      this.timer = undefined;
      void this.saveSoon();
    };
    this.timer ??= setTimeout(again, Math.max(100, 10 * (performance.now() - started))).unref();
  }

  /** Lays this run's values over the file as it is now, so that another run's values and comments stay. */
  async save(): Promise<void> {
    const { path, unsaved } = this;
    if (!path || !unsaved.size) return;
    try {
      const stored = this.read();
      if ([...unsaved].every(([key, value]) => stored.get(key) === value)) return unsaved.clear();
      await withLock(path, () => {
        this.files.write(path, `${updateSession(this.lines(), unsaved).join("\n")}\n`, 0o600);
        unsaved.clear();
      });
    } catch (error) {
      throw fileFailure("write", this.files.display(path), error);
    }
  }

  private lines(): string[] {
    if (!this.path || !existsSync(this.path)) return [];
    const name = this.files.display(this.path);
    try {
      const text = decodeText(readFileSync(this.path), name).text.trimEnd();
      return text ? text.split(/\r\n?|\n/) : [];
    } catch (error) {
      throw fileFailure("read", name, error);
    }
  }
}

export function parseSession(lines: readonly string[]): Map<string, string> {
  return new Map(lines.map(entryOf).filter((entry) => entry !== undefined));
}

export function updateSession(lines: readonly string[], values: ReadonlyMap<string, string>): string[] {
  const added = new Map(values);
  const kept = lines.map((line) => {
    const key = entryOf(line)?.[0];
    const value = key === undefined ? undefined : values.get(key);
    if (key === undefined || value === undefined) return line;
    added.delete(key);
    return lineOf(key, value);
  });
  return [...kept, ...[...added].map(([key, value]) => lineOf(key, value))];
}

function entryOf(line: string): [string, string] | undefined {
  const at = line.indexOf("=");
  if (at < 0 || line.trimStart().startsWith("#")) return undefined;
  return [unescaped(line.slice(0, at).trim()), unescaped(line.slice(at + 1).trim())];
}

function lineOf(key: string, value: string): string {
  // A space at either end is escaped too, since reading trims the line.
  const safeKey = key.replace(/[\\=\p{C}]|^[\s#]|\s$/gu, escaped);
  return `${safeKey} = ${value.replace(/[^ -[\]-~]|^ | $/gu, escaped)}`;
}

function escaped(char: string): string {
  const code = char.codePointAt(0) ?? 0;
  const [letter, width] = code > 0xffff ? ["U", 8] : code > 0xff ? ["u", 4] : ["x", 2];
  return ESCAPED[char] ?? `\\${letter}${code.toString(16).padStart(width, "0")}`;
}

function unescaped(text: string): string {
  return text.replace(
    /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[\\nrt])/g,
    (_, code: string) => UNESCAPED[code] ?? String.fromCodePoint(Number.parseInt(code.slice(1), 16)),
  );
}
