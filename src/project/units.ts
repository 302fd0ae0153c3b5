import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";

const MILLISECONDS: Record<string, number> = Object.fromEntries(
  Object.entries({
    "ms millisecond milliseconds": 1,
    " s sec secs second seconds": 1000,
    "m min mins minute minutes": 60_000,
    "h hour hours": 3_600_000,
    "d day days": 86_400_000,
    "w week weeks": 604_800_000,
  }).flatMap(([names, size]) => names.split(" ").map((name) => [name, size])),
);
const BYTES: Record<string, number> = { "": 1, b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 };
/** A longer timer would fire at once. */
export const MAX_TIMER = 2 ** 31 - 1;

function measure(text: string, units: Record<string, number>): number | undefined {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?|\.\d+)\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  const size = Object.hasOwn(units, unit) ? units[unit] : undefined;
  return amount === undefined || size === undefined ? undefined : Number(amount) * size;
}

/** Undefined if the text is no duration. A bare number is seconds. */
export function millisecondsIn(text: string): number | undefined {
  return measure(text, MILLISECONDS);
}

/** For a timer, in milliseconds. `what` names the setting or argument for the message. */
export function parseDuration(text: string, what = "The duration"): number {
  const time = millisecondsIn(text);
  if (time !== undefined) return Math.min(time, MAX_TIMER);
  throw new Failure(`${what} is ${quote(text)}, which is not a duration`, { hint: "Write it like 250ms, 2s or 1m." });
}

export function parseSize(text: string, what: string): number {
  const size = measure(text, BYTES);
  if (size !== undefined) return Math.floor(size);
  throw new Failure(`${what} is ${quote(text)}, which is not a size`, { hint: "Write it like 500kB, 20MB or 1GB." });
}

export function parseWhole(text: string, what: string, least = 0): number {
  if (/^\d{1,15}$/.test(text.trim()) && Number(text) >= least) return Number(text);
  throw new Failure(`${what} is ${quote(text)}, which is not a whole number from ${least} up`, {
    hint: `Write it in digits, like ${least + 2}.`,
  });
}

export function parseFlag(text: string, what: string): boolean {
  const word = text.trim().toLowerCase();
  if (word === "true" || word === "1") return true;
  if (["false", "0", "no", "off"].includes(word)) return false;
  throw new Failure(`${what} is ${quote(text)}, which is neither true nor false`, { hint: "Write true or false." });
}
