import strftime from "strftime";
import { Failure } from "../../base/problems/failure.js";
import { zoneName } from "./zone-name.js";

const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const CODES = "aAbBCdDeFhHIjklLmMnpPrRsStTuUwWyYz%";
/** How Excel, Java and Moment write the parts of a time. */
const LETTERS: Record<string, string> = { yyyy: "%Y", yy: "%y", dd: "%d", hh: "%H", ss: "%S", sss: "%L" };

/** The time now, moved by a shift such as `+3d`, in Python's strftime codes. */
export function formatNow(zone: "time" | "utc", shift: string, format: string | undefined): string {
  if (format && !format.includes("%")) refuseLetters(`${zone}${shift}`, format);
  const date = shifted(new Date(), shift, zone === "time");
  const render = zone === "utc" ? strftime.utc() : strftime;
  // The library lacks some of Python's codes, and prints an unknown one as its letter.
  const own: Record<string, () => string> = {
    f: () => render("%L000", date),
    c: () => render("%a %b %e %H:%M:%S %Y", date),
    x: () => render("%m/%d/%y", date),
    X: () => render("%H:%M:%S", date),
    j: () => String(dayOfYear(calendarDay(date, zone))).padStart(3, "0"),
    s: () => String(Math.floor(date.getTime() / 1000)),
    G: () => String(thursdayOf(calendarDay(date, zone)).getUTCFullYear()),
    V: () => String(Math.ceil(dayOfYear(thursdayOf(calendarDay(date, zone))) / 7)).padStart(2, "0"),
    Z: () => (zone === "utc" ? "UTC" : zoneName(date)),
  };
  const iso = `%Y-%m-%dT%H:%M:%S.%f${zone === "utc" ? "Z" : ""}`;
  return (format || iso).replace(/%[-:]?(.?)/gs, (code, letter: string) => {
    const text = own[letter]?.() ?? (letter && CODES.includes(letter) ? render(code, date) : undefined);
    if (text !== undefined) return text;
    throw new Failure(`${code} is not a code for a part of the time`, {
      hint: "Use %Y, %m, %d, %H, %M and %S for year to second, and %% for a plain %.",
    });
  });
}

/** A format such as YYYY-MM-DD would come out as those very letters. */
function refuseLetters(name: string, format: string): void {
  if (!/yy|dd\W?mm|mm\W?dd|hh\W?mm/i.test(format)) return;
  const codes = format.replace(/yyyy|yy|dd|hh|sss|ss|mm/gi, (letters, at: number) => {
    const isMinutes = /hh\W?$/i.test(format.slice(0, at));
    return LETTERS[letters.toLowerCase()] ?? (isMinutes ? "%M" : "%m");
  });
  throw new Failure(`${format} has no code for a part of the time`, { hint: `Write !{${name}:${codes}}.` });
}

function shifted(date: Date, shift: string, local: boolean): Date {
  if (!shift) return date;
  const [, sign, amount, unit = ""] = /^([+-])(-?\d+(?:\.\d+)?)\s*([smhdw])$/.exec(shift) ?? [];
  const milliseconds = (sign === "-" ? -1 : 1) * Number(amount) * (UNITS[unit] ?? Number.NaN);
  const moved = new Date(date.getTime() + milliseconds);
  // Tomorrow is the same time on the clock, also when summer time starts or ends in between.
  if (local && "dw".includes(unit))
    moved.setTime(moved.getTime() + (moved.getTimezoneOffset() - date.getTimezoneOffset()) * 60_000);
  if (moved.getFullYear() >= 1 && moved.getFullYear() <= 9999) return moved;
  throw new Failure(`The time cannot be moved by ${shift}`, {
    hint: "Write a number and s, m, h, d or w, as in !{time+3d}.",
  });
}

function calendarDay(date: Date, zone: "time" | "utc"): Date {
  return zone === "utc" ? date : new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
}

function dayOfYear(day: Date): number {
  return Math.floor((day.getTime() - Date.UTC(day.getUTCFullYear(), 0, 0)) / 86_400_000);
}

/** An ISO week belongs to the year that holds its Thursday. */
function thursdayOf(day: Date): Date {
  return new Date(day.getTime() + (4 - (day.getUTCDay() || 7)) * 86_400_000);
}
