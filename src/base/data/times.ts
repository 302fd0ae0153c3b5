const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
/** As in headers and cookies: `Wed, 21 Oct 2026 07:28:00 GMT`, also with dashes. */
const HTTP = /^(?:[a-z]{3,9}, )?(\d\d?)[ -]([a-z]{3})[ -](\d{4}|\d\d) (\d\d:\d\d:\d\d) (GMT|UTC|[+-]\d{4})$/i;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/** Fewer digits are likelier a year or a count than a time before 1973. */
const UNIX = /^(\d{9,19})(\.\d+)?$/;

/** Milliseconds since 1970 for an ISO time, an HTTP date or a Unix time. One that names no zone is in UTC. */
export function timeIn(text: string): number | undefined {
  const digits = UNIX.exec(text)?.[1]?.length;
  if (!digits) return calendarTime(text);
  // Seconds have up to 11 digits, and each smaller unit has three more.
  return Number(text) * 1000 ** (1 - Math.floor((digits - 9) / 3));
}

/** As `timeIn`, but never from a number. */
export function calendarTime(text: string): number | undefined {
  const parts = ISO.exec(HTTP.test(text) ? isoOfHttpDate(text) : text);
  if (!parts) return undefined;
  const [, year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, , , hours = 0, minutes = 0] = parts.map(
    (part) => Number(part ?? 0),
  );
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 60 || hours > 23 || minutes > 59)
    return undefined;
  const offset = (parts[8] === "-" ? -1 : 1) * (hours * 60 + minutes);
  return date.getTime() + ((hour * 60 + minute - offset) * 60 + second) * 1000 + Number(`0.${parts[7] ?? 0}e3`);
}

function isoOfHttpDate(text: string): string {
  const [, day = "", name = "", year = "", time, zone] = HTTP.exec(text) ?? [];
  const month = String(MONTHS.indexOf(name.toLowerCase()) + 1);
  const whole = year.padStart(4, Number(year) < 70 ? "20" : "19");
  return `${whole}-${month.padStart(2, "0")}-${day.padStart(2, "0")}T${time}${zone}`;
}
