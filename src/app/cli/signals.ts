import { now } from "../../base/clock.js";
import { SIGNAL_CODES } from "../../runner/results/exit-code.js";

/** npm passes a terminal's Ctrl+C on to us as well, so the same one can come twice. */
const ECHO = 100;

/** The first signal asks for an orderly end. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const [name, code] of Object.entries(SIGNAL_CODES)) {
    process.on(name, () => {
      first ??= now();
      if (now() - first > ECHO) process.exit(code);
      controller.abort(name);
    });
  }
  return controller.signal;
}
