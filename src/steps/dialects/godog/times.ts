import { Failure } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";

// Go's times. One is kept as RFC 3339 text, so that built-in steps can read it too.

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|([+-]\d\d):(\d\d))$/;
/** The parts of Go's reference time, the longer of two alike first. */
const LAYOUT =
  /January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|2006|002|0[1-6]|15|__2|_2(?!006)|[1-5]|PM|pm|[Z-]07(?::?00){0,2}|[.,](?:0+|9+)(?!\d)/g;

function padded(number: number, width = 2, pad = "0"): string {
  return String(number).padStart(width, pad);
}

export function localTimeText(date: Date): string {
  if (date.getFullYear() >= 1 && date.getFullYear() <= 9999)
    return format(date.getTime(), -date.getTimezoneOffset(), "2006-01-02T15:04:05.000Z07:00");
  throw new Failure("The time would leave the years 1 to 9999", { hint: "Travel less far." });
}

/** What a method of Go's `time.Time` gives. Undefined if it is not one that we have. */
export function timeMethod(text: string, method: string, layout: string | undefined): string | undefined {
  const [whole, hours = "+00", minutes = "00"] = RFC_3339.exec(text) ?? [];
  const time = Date.parse(whole ?? "");
  if (Number.isNaN(time)) {
    throw new Failure(`${quote(text)} is not a time, so it has no ${method}`, {
      hint: 'Make one with the step "I generate current time and travel …".',
    });
  }
  const offset = Number(hours) * 60 + Number(`${hours[0]}${minutes}`);
  if (layout !== undefined)
    return /^(UTC\.)?Format$/.test(method) ? format(time, method === "Format" ? offset : 0, layout) : undefined;
  if (method.endsWith("Unix")) return String(Math.floor(time / 1000));
  return method.endsWith("UnixMilli") ? String(time) : undefined;
}

/** `offset` is in minutes east of UTC. */
function format(time: number, offset: number, layout: string): string {
  const date = new Date(time + offset * 60_000);
  const named = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleString("en-US", { ...options, timeZone: "UTC" });
  const [year, day, hour] = [date.getUTCFullYear(), date.getUTCDate(), date.getUTCHours()];
  const dayOfYear = Math.floor((date.getTime() - new Date(0).setUTCFullYear(year, 0, 0)) / 86_400_000);
  const numbers = [
    date.getUTCMonth() + 1,
    day,
    hour % 12 || 12,
    date.getUTCMinutes(),
    date.getUTCSeconds(),
    year % 100,
  ];
  const zone = (shape: string): string => {
    const parts = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60, 0];
    return (offset < 0 ? "-" : "+") + shape.slice(1).replace(/\d\d/g, () => padded(parts.shift() ?? 0));
  };
  const words: Record<string, () => string> = {
    January: () => named({ month: "long" }),
    Jan: () => named({ month: "short" }),
    Monday: () => named({ weekday: "long" }),
    Mon: () => named({ weekday: "short" }),
    MST: () => (offset ? zone("-0700") : "UTC"),
    2006: () => padded(year, 4),
    "002": () => padded(dayOfYear, 3),
    __2: () => padded(dayOfYear, 3, " "),
    _2: () => padded(day, 2, " "),
    15: () => padded(hour),
    PM: () => (hour < 12 ? "AM" : "PM"),
    pm: () => (hour < 12 ? "am" : "pm"),
  };
  return layout.replace(LAYOUT, (part) => {
    const word = words[part]?.();
    if (word !== undefined) return word;
    if (/^[Z-]/.test(part)) return part[0] === "Z" && !offset ? "Z" : zone(part);
    if (/^\d/.test(part)) return padded(numbers[Number(part) - 1] ?? 0, part.length);
    const fraction = (part[0] + padded(date.getUTCMilliseconds(), 3)).padEnd(part.length, "0").slice(0, part.length);
    return part[1] === "0" ? fraction : fraction.replace(/[.,]?0*$/, "");
  });
}
