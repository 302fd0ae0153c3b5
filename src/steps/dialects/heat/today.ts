import { Failure } from "../../../base/problems/failure.js";

const DAY = 86_400_000;

function padded(number: number, width: number): string {
  return String(number).padStart(width, "0");
}

function named(date: Date, part: "month" | "weekday", width: number): string {
  return date.toLocaleString("en-US", { [part]: width > 3 ? "long" : "short", timeZone: "UTC" });
}

const year = (date: Date, width: number): string => padded(date.getUTCFullYear() % (width === 2 ? 100 : 1e6), width);

/** Joda's letters. `width` is how often one is repeated. */
const LETTERS: Record<string, (date: Date, width: number) => string> = {
  Y: year,
  y: year,
  M: (date, width) => (width > 2 ? named(date, "month", width) : padded(date.getUTCMonth() + 1, width)),
  d: (date, width) => padded(date.getUTCDate(), width),
  D: (date, width) => padded(Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 0)) / DAY), width),
  E: (date, width) => named(date, "weekday", width),
  H: (date, width) => padded(date.getUTCHours(), width),
  h: (date, width) => padded(date.getUTCHours() % 12 || 12, width),
  a: (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  m: (date, width) => padded(date.getUTCMinutes(), width),
  s: (date, width) => padded(date.getUTCSeconds(), width),
  S: (date, width) => padded(date.getUTCMilliseconds(), 3).padEnd(width, "0").slice(0, width),
  Z: (_, width) => ["+0000", "+00:00"][width - 1] ?? "UTC",
};

/** Now in UTC, moved by some days. Without a format: that day's start, in milliseconds since 1970. */
export function today(days: number, format: string | undefined, now: number = Date.now()): string {
  const date = new Date(now + days * DAY);
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999))
    throw new Failure(`Today cannot be moved by ${days} days`, { hint: "Write it like ${TODAY+3_YYYY-MM-dd}." });
  if (format === undefined) return String(Math.floor(date.getTime() / DAY) * DAY);
  return format.replace(/'((?:[^']|'')*)'|([A-Za-z'])\2*|^$/g, (letters, literal: string | undefined, letter = "") => {
    if (literal !== undefined) return literal.replaceAll("''", "'") || "'";
    const write = LETTERS[letter];
    if (write) return write(date, letters.length);
    throw new Failure(`${letters || "Nothing"} is not a part of a date, in the format "${format}"`, {
      hint: "Use YYYY, MM, dd, HH, mm, ss and SSS for year to millisecond. Put plain letters in single quotes.",
    });
  });
}
