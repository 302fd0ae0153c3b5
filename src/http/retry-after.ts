import { MAX_TIMER } from "../project/units.js";
import type { Response } from "./response.js";

/** The milliseconds before another try: `interval`, or what Retry-After asks for if that is longer, up to `timeout`. */
export function retryDelay(response: Response | undefined, interval: number, timeout: number = Infinity): number {
  const asked = response?.header("retry-after")?.trim();
  if (!response || !asked) return interval;
  // A date is by the server's clock, which need not agree with ours.
  const now = timeOf(response.header("date") ?? "") || Date.now();
  const wait = /^\d+(\.\d+)?$/.test(asked) ? Number(asked) * 1000 : timeOf(asked) - now;
  return Math.max(interval, Math.min(wait || 0, timeout || Infinity, MAX_TIMER));
}

/** HTTP's oldest form, `Sun Nov  6 08:49:37 1994`, names no zone and is in GMT. */
function timeOf(date: string): number {
  return Date.parse(/:\d\d \d{4}$/.test(date) ? `${date} GMT` : date);
}
