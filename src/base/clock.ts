/** Milliseconds on a clock that never goes back. The global `performance` would have Node load nine modules first. */
export function now(): number {
  return process.uptime() * 1000;
}
