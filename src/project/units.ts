import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, "": 1000, m: 60_000, min: 60_000, h: 3_600_000 };
const BYTES: Record<string, number> = { "": 1, b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 };
/** A longer timer would fire at once. */
export const MAX_TIMER = 2 ** 31 - 1;

function measure(text: string, units: Record<string, number>): number | undefined {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?|\.\d+)\s*([a-z]{0,3})$/.exec(text.trim().toLowerCase()) ?? [];
  const size = units[unit];
  return amount === undefined || size === undefined ? undefined : Number(amount) * size;
}

/** In milliseconds. `what` names the setting or argument for the message. */
export function parseDuration(text: string, what = "The duration"): number {
  const time = measure(text, MILLISECONDS);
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
