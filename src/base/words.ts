import { remembered } from "./once.js";

/** `count(2, "match", "matches")` is "2 matches". */
export function count(amount: number, one: string, many: string = `${one}s`): string {
  return `${grouped(amount)} ${amount === 1 ? one : many}`;
}

/** A whole number with commas. `toLocaleString` would cost start-up time. */
export function grouped(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function quote(text: string): string {
  return JSON.stringify(text);
}

export function listed(items: readonly string[], last: "and" | "or" = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}`;
}

/** The trimmed, non-empty parts of a comma-separated list. */
export function commaList(text: string): string[] {
  return text
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean);
}

export function showTime(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${Number((milliseconds / 1000).toFixed(2))} s`;
}

export function showSize(bytes: number): string {
  if (bytes < 1024) return count(bytes, "byte");
  const [unit, size] = bytes < 1024 ** 2 ? ["kB", 1024] : ["MB", 1024 ** 2];
  return `${Number((bytes / size).toFixed(1))} ${unit}`;
}

/** A text's length in characters, of which some take two of JavaScript's. */
export function characterCount(text: string): number {
  return text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

/** A regular expression that matches this text as it is. */
export function literalSource(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A regular expression for a whole text, where `*` stands for any text and `?` for one character. */
export function wildcardSource(glob: string): string {
  const source = glob.replace(/[\\^$.|+()[\]{}]/g, "\\$&").replace(/\*+|\?/g, (sign) => (sign === "?" ? "." : ".*"));
  return `^${source}$`;
}

/** `createdAt` and `created_at` are both "created at". */
export const wordsOf: (name: string) => string = remembered((name) =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/[\W_]+/g, " ")
    .trim()
    .toLowerCase(),
);
