import { parseDuration } from "../../../project/units.js";

const PART = /([\d.]+)(ns|us|µs|ms|s|m|h)/g;
const BELOW_A_MILLISECOND: Record<string, number> = { ns: 1e6, us: 1e3, µs: 1e3 };

/** In milliseconds. Go also joins parts, as in `1m30s`, and has smaller units. */
export function goDuration(text: string, what: string): number {
  const parts = [...text.matchAll(PART)];
  if (!parts.length || text.replace(PART, "").trim()) return parseDuration(text, what);
  return parts.reduce((sum, [part, amount, unit = ""]) => {
    const share = BELOW_A_MILLISECOND[unit];
    return sum + (share ? parseDuration(`${amount}ms`, what) / share : parseDuration(part, what));
  }, 0);
}
