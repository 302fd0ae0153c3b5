import { quote } from "../base/words.js";
import { parseDuration } from "../project/units.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";

export function flowSteps({ step }: Definer): void {
  const about = (help: string, example: string): StepOptions => ({ group: "Waiting and skipping", help, example });
  step("Wait <duration>", about("Waits: 250ms, 2s, 1m, or a number of seconds.", '* Wait "50ms"'), function (duration) {
    return this.wait(parseDuration(duration, "The time to wait"));
  });
  step(
    "Skip scenario if <a> = <b>",
    about(
      "Skips the rest of the scenario if two texts are the same. Teardown still runs.",
      '* Skip scenario if "${stage:-test}" = "production"',
    ),
    function (a, b) {
      if (a === b) this.skip(`${quote(a)} is ${quote(b)}`);
    },
  );
  step(
    "Skip scenario unless <a> = <b>",
    about(
      "Skips the rest of the scenario if two texts differ. Teardown still runs.",
      '* Skip scenario unless "${stage:-test}" = "test"',
    ),
    function (a, b) {
      if (a !== b) this.skip(`${quote(a)} is not ${quote(b)}`);
    },
  );
}
