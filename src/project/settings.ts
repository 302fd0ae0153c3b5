import { commaList } from "../base/words.js";
import { parseDuration, parseFlag, parseSize, parseWhole } from "./units.js";

export interface SettingSource {
  has(name: string): boolean;
  /** The evaluated value. */
  value(name: string): Promise<string>;
  /** The names that start with a dotted prefix, such as `header.`. */
  namesUnder(prefix: string): readonly string[];
  /** An object that stands for the values of these names, and stays the same only while they do. */
  versionOf?(names: readonly string[]): object | undefined;
}

/** Settings are ordinary values, read with a type. An empty one counts as not set. */
export class Settings {
  constructor(private readonly source: SettingSource) {}

  has(name: string): boolean {
    return this.source.has(name);
  }

  namesUnder(prefix: string): readonly string[] {
    return this.source.namesUnder(prefix);
  }

  /** What was read from these settings can be kept under this key. There is none if they may differ at each use. */
  versionOf(names: readonly string[]): object | undefined {
    return this.source.versionOf?.(names);
  }

  /** As it was written, even if empty. */
  async exact(name: string): Promise<string | undefined> {
    return this.source.has(name) ? this.source.value(name) : undefined;
  }

  async text(name: string): Promise<string | undefined> {
    return this.source.has(name) ? (await this.source.value(name)).trim() || undefined : undefined;
  }

  flag(name: string, fallback = false): Promise<boolean> {
    return this.parsed(name, parseFlag, fallback);
  }

  whole(name: string, fallback: number): Promise<number> {
    return this.parsed(name, parseWhole, fallback);
  }

  /** In milliseconds. */
  duration(name: string, fallback: number): Promise<number> {
    return this.parsed(name, parseDuration, fallback);
  }

  size(name: string, fallback: number): Promise<number> {
    return this.parsed(name, parseSize, fallback);
  }

  list(name: string, fallback: string[] = []): Promise<string[]> {
    return this.parsed(name, commaList, fallback);
  }

  private parsed<T>(name: string, parse: (text: string, what: string) => T, fallback: T): Promise<T> {
    if (!this.source.has(name)) return Promise.resolve(fallback);
    return this.text(name).then((text) => (text === undefined ? fallback : parse(text, `The setting ${name}`)));
  }
}
