import { Failure } from "../../base/problems/failure.js";
import type { StepDefinition } from "./definitions.js";

/** Refuses a table where text belongs, and the reverse. Gauge lets any parameter take either, so the project's may. */
export function argumentFault(definition: StepDefinition, at: number, isTable: boolean): Failure | undefined {
  const name = definition.parameters[at];
  if (name === undefined || definition.origin === "project" || definition.reads?.[name] === "lenient") return undefined;
  if (/table$/i.test(name) === isTable) return undefined;
  return isTable
    ? new Failure(`<${name}> takes text, but was given a table`, {
        hint: 'Write its value in quotes, or in a """ block.',
      })
    : new Failure("This step takes a table, but was given text", {
        hint: "Put a table with the header |name|value| under the step.",
      });
}
