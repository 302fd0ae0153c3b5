import { Failure } from "../base/problems/failure.js";
import type { Definer } from "../runner/registry/library.js";

export function toDoStep({ step }: Definer): void {
  const help = "Fails, to mark work that is left. Imports use it for what they could not convert.";
  const options = {
    group: "Waiting and skipping",
    help,
    example: '* To do "Check the total"',
    reads: { what: "as typed" },
  } as const;
  step("To do <what>", options, (what) => {
    throw new Failure(`To do: ${what}`, { hint: "Do what it says, then remove this step." });
  });
}
