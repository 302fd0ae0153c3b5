import { existsSync, readFileSync } from "node:fs";
import { now } from "../base/clock.js";
import { decodeText } from "./decode.js";
import { fileFailure } from "./file-errors.js";
import type { ProjectFiles } from "./files.js";
import { withLock } from "./lock.js";

const ESCAPED: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPED: Record<string, string> = { "\\": "\\", n: "\n", r: "\r", t: "\t" };

// Comments say which environments a value is for, so that the file stays one that earlier releases can read.
const STORED = "# Stored with ";
const FORGOTTEN = "# Not stored with ";

type Changes = ReadonlyMap<string, string | undefined>;

/** A value with its comment, a note that one is forgotten, or any other line. */
interface SessionRecord {
  lines: string[];
  key?: string;
  value?: string;
  /** As in `--env dev`. */
  owner?: string;
}

/** Values that outlast a run, as `key = value` lines in Python's `unicode_escape` form. */
export class SessionFile {
  private readonly unsaved = new Map<string, string | undefined>();
  /** The names whose values are still those of an earlier run. */
  private earlier = new Set<string>();
  private readonly owner: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** With no path, the session stays in memory. With no `environments`, all runs share its values. */
  constructor(
    private readonly files: ProjectFiles,
    readonly path: string | undefined,
    environments?: readonly string[],
  ) {
    this.owner = environments && ownerOf(environments);
  }

  read(): Map<string, string> {
    const values = parseSession(this.lines(), this.owner);
    this.earlier = new Set(values.keys());
    return values;
  }

  set(key: string, value: string): void {
    this.earlier.delete(key);
    if (this.path) this.unsaved.set(key, value);
  }

  /** Drops an earlier run's value, since this run should have replaced it and did not. */
  forget(key: string): void {
    if (this.earlier.delete(key)) this.unsaved.set(key, undefined);
  }

  get hasEarlierValues(): boolean {
    return this.earlier.size > 0;
  }

  /**
   * Saves at once, unless a save was made just now: then a timer does it. A disk's flush is slower than a scenario.
   * A failure is left for the `save` at the end of the run to report.
   */
  async saveSoon(): Promise<void> {
    if (!this.unsaved.size || this.timer) return;
    const started = now();
    await this.save().catch(() => {});
    const again = (): void => {
      this.timer = undefined;
      void this.saveSoon();
    };
    this.timer ??= setTimeout(again, Math.max(100, 10 * (now() - started))).unref();
  }

  /** Lays this run's values over the file as it is now, so that another run's values and comments stay. */
  async save(): Promise<void> {
    const { path, unsaved } = this;
    if (!path || !unsaved.size) return;
    try {
      const lines = this.lines();
      if (updateSession(lines, unsaved, this.owner).join("\n") === lines.join("\n")) return unsaved.clear();
      await withLock(path, () => {
        this.files.write(path, `${updateSession(this.lines(), unsaved, this.owner).join("\n")}\n`, 0o600);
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

/** The values that `owner` sees: its own, and those with no owner. Without an owner, all are seen. */
export function parseSession(lines: readonly string[], owner?: string): Map<string, string> {
  const all = recordsOf(lines).filter((record) => concerns(record, owner));
  const values = new Map<string, string>();
  for (const { key, value } of [
    ...all.filter((each) => !owner || !each.owner),
    ...all.filter((each) => owner && each.owner),
  ]) {
    if (key !== undefined && value !== undefined) values.set(key, value);
    else if (key !== undefined && owner) values.delete(key);
  }
  return values;
}

/** An undefined value is forgotten. A value with no owner becomes the owner's when it is stored again. */
export function updateSession(lines: readonly string[], values: Changes, owner?: string): string[] {
  const left = new Map(values);
  const linesOf = (key: string, value: string | undefined): string[] =>
    value === undefined ? [] : [...(owner ? [STORED + owner] : []), lineOf(key, value)];
  const records = recordsOf(lines);
  const shared = new Set(records.filter((record) => !record.owner).map((record) => record.key));
  const kept = records.flatMap((record) => {
    const { key } = record;
    if (key === undefined || !values.has(key) || !concerns(record, owner)) return record.lines;
    const value = values.get(key);
    // Other environments still read it.
    if (value === undefined && owner && !record.owner) return record.lines;
    return value !== undefined && left.delete(key) ? linesOf(key, value) : [];
  });
  const added = [...left].flatMap(([key, value]) =>
    value === undefined && owner && shared.has(key) ? [`${FORGOTTEN}${owner}: ${keyText(key)}`] : linesOf(key, value),
  );
  return [...kept, ...added];
}

function concerns(record: SessionRecord, owner: string | undefined): boolean {
  return !owner || !record.owner || record.owner === owner;
}

function recordsOf(lines: readonly string[]): SessionRecord[] {
  const records: SessionRecord[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const owned = line.startsWith(STORED) ? entryOf(lines[at + 1] ?? "") : undefined;
    const [key, value] = owned ?? entryOf(line) ?? [];
    const [owner, forgotten] = line.startsWith(FORGOTTEN) ? line.slice(FORGOTTEN.length).split(/: (.*)/) : [];
    if (owned) records.push({ lines: [line, lines[++at] ?? ""], key, value, owner: line.slice(STORED.length).trim() });
    else records.push({ lines: [line], key: forgotten ? unescaped(forgotten) : key, value, owner });
  }
  return records;
}

/** `default` lies under every environment, so naming it last changes nothing. */
function ownerOf(environments: readonly string[]): string {
  const names = [...new Set(environments)];
  if (names.at(-1) === "default") names.pop();
  return `--env ${names.map((name) => name.replace(/[\\:,\s\p{C}]/gu, escaped)).join(",") || "default"}`;
}

function entryOf(line: string): [string, string] | undefined {
  const at = line.indexOf("=");
  if (at < 0 || line.trimStart().startsWith("#")) return undefined;
  return [unescaped(line.slice(0, at).trim()), unescaped(line.slice(at + 1).trim())];
}

function lineOf(key: string, value: string): string {
  // A space at either end is escaped too, since reading trims the line.
  return `${keyText(key)} = ${value.replace(/[^ -[\]-~]|^ | $/gu, escaped)}`;
}

function keyText(key: string): string {
  return key.replace(/[\\=\p{C}]|^[\s#]|\s$/gu, escaped);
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
