import { Failure } from "../../base/problems/failure.js";
import { quoteArgument } from "../../language/step-text.js";
import type { StepDefinition } from "./definitions.js";

/** Refuses a table where text belongs, and the reverse. Gauge lets any parameter take either, so the project's may. `text` is for the hint. */
export function argumentFault(
  definition: StepDefinition,
  at: number,
  isTable: boolean,
  text = "",
): Failure | undefined {
  const name = definition.parameters[at];
  if (name === undefined || definition.origin === "project" || definition.reads?.[name] === "lenient") return undefined;
  if (/table$/i.test(name) === isTable) return undefined;
  return isTable
    ? new Failure(`<${name}> takes text, but was given a table`, {
        hint: 'Write its value in quotes, or in a """ block.',
      })
    : new Failure("This step takes a table, but was given text", {
        hint: `${onePair(definition, text)}Put a table with the header |name|value| under the step.`,
      });
}

const FOR_ONE_PAIR: Record<string, string> = {
  "With headers <table>": "With header",
  "With query <table>": "With query",
  "With form <table>": "With form field",
};

/** For `With query "page=2"` and the like. */
function onePair({ phrase }: StepDefinition, text: string): string {
  const words = FOR_ONE_PAIR[String(phrase)];
  const [, name, value] = /^([\w-]+)\s*[=:]\s*([^&]*)$/.exec(text) ?? [];
  if (!words || !name) return "";
  return `Did you mean: * ${words} "${name}": ${quoteArgument(value ?? "")}\nOr give several at once. `;
}
