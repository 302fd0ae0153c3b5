import { call, type Text } from "../../text.js";
import { giveUp, type Meaning, stringOf, UNDEFINED } from "./meaning.js";

type Time = Extract<Meaning, { kind: "time" }>;

const UNITS: [name: RegExp, letter: string, seconds: number][] = [
  [/^(w|weeks?)$/, "w", 604_800],
  [/^(d|days?)$/, "d", 86_400],
  [/^(h|hours?)$/, "h", 3600],
  [/^(m|minutes?)$/, "m", 60],
  [/^(s|seconds?)$/, "s", 1],
];
/** moment's tokens as strftime's codes. */
const CODES = new Map(
  Object.entries({
    YYYY: "%Y",
    YY: "%y",
    MMMM: "%B",
    MMM: "%b",
    MM: "%m",
    M: "%-m",
    DD: "%d",
    D: "%-d",
    dddd: "%A",
    ddd: "%a",
    HH: "%H",
    H: "%-H",
    hh: "%I",
    h: "%-I",
    mm: "%M",
    m: "%-M",
    ss: "%S",
    s: "%-S",
    SSS: "%L",
    A: "%p",
    a: "%P",
    ZZ: "%z",
    Z: "%:z",
    X: "%s",
    x: "%s%L",
    T: "T",
  }),
);
export const ISO = "%Y-%m-%dT%H:%M:%S.%LZ";

export function now(moment: boolean, utc = false): Time {
  return { kind: "time", seconds: 0, utc, moment };
}

export function clock({ seconds, utc }: Pick<Time, "seconds" | "utc">, format: string): Text {
  const [, letter, size = 1] = UNITS.slice(1).find(([, , each]) => seconds % each === 0) ?? giveUp();
  return call(
    `${utc ? "utc" : "time"}${seconds ? `${seconds > 0 ? "+" : ""}${seconds / size}${letter}` : ""}:${format}`,
  );
}

/** The methods of a `Date` and of a moment. */
export function timeMethod(time: Time, name: string, [first, second]: readonly Meaning[]): Meaning {
  const text = (format: string, type: "string" | "number", utc = time.utc): Meaning => ({
    kind: "text",
    text: clock({ ...time, utc }, format),
    type,
  });
  if (name === "toISOString" || name === "toJSON") return first ? giveUp() : text(ISO, "string", true);
  if (name === "valueOf" || (name === "getTime" && !time.moment)) return text("%s%L", "number", true);
  if (!time.moment) return name === "getFullYear" ? text("%Y", "number") : giveUp();
  switch (name) {
    case "add":
    case "subtract": {
      const [, , size] = UNITS.find(([pattern]) => pattern.test(stringOf(second))) ?? giveUp();
      const amount = first?.kind === "known" ? Number(first.value) : giveUp();
      if (!Number.isInteger(amount)) giveUp();
      time.seconds += (name === "add" ? 1 : -1) * amount * size;
      return time;
    }
    case "utc":
      time.utc = true;
      return time;
    case "clone":
      return { ...time };
    case "unix":
      return text("%s", "number", true);
    case "format":
      return text(first ? strftimeOf(stringOf(first)) : `%Y-%m-%dT%H:%M:%S${time.utc ? "Z" : "%:z"}`, "string");
    default:
      return giveUp();
  }
}

/** As in `day.setDate(day.getDate() + 3)`. `source` is the argument's text, and `owner` that of the date. */
export function movedByDays(time: Time, owner: string, source: string): Meaning {
  const [, same, sign, days] = /^(.*)\.getDate\(\)\s*([+-])\s*(\d+)$/.exec(source) ?? [];
  if (same !== owner || time.moment) giveUp();
  time.seconds += Number(`${sign}${days}`) * 86_400;
  return UNDEFINED;
}

function strftimeOf(format: string): string {
  return format.replace(/\[([^\]]*)\]|([a-z])\2*o?|[%\\]/gi, (token, quoted?: string) => {
    if (quoted !== undefined || token === "%") return (quoted ?? token).replaceAll("%", "%%");
    return CODES.get(token) ?? giveUp();
  });
}
