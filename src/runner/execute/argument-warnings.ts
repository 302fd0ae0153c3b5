import type { Argument } from "../../language/model.js";
import type { BoundStep } from "../plan/bind.js";
import type { StepDefinition } from "../registry/definitions.js";
import type { Scenario } from "../scenario/scenario.js";
import { type BracedName, bracedHint, bracedMistakes } from "./braced-mistakes.js";

/** Most steps are plain text with no brace, and need no closer look. */
export function mayHaveBraces({ step, args, definition }: BoundStep): boolean {
  return step.text.includes("{") || definition?.reads?.path !== undefined || args.some((arg) => arg?.kind !== "text");
}

/** A check that wants the text to be there cannot pass by such a mistake, so if it passes the braces were meant. */
export function passesOnlyIfMeant({ definition }: BoundStep): boolean {
  return definition?.kind === "check" && !/\b(not|no)\b|!=/i.test(String(definition.phrase));
}

/** Warns of `{{id}}` and `{id}` in a step's arguments. `columns` count as known also where no row is in force. */
export function warnOfBraces(bound: BoundStep, scenario: Scenario, columns: readonly string[]): void {
  const { step, args, definition } = bound;
  // The project's own code may fill braces itself.
  if (definition?.origin === "project") return;
  const isDialect = definition !== undefined && definition.origin !== "built-in";
  const isKnown = (name: string, double: boolean): boolean => {
    if (isDialect && !double) return false;
    const [whole = name] = name.split(/[.[]/, 1);
    const value = scenario.values.get(name) ?? (double || name.includes(".") ? scenario.values.get(whole) : undefined);
    return value ? double || value.source !== "os" : columns.includes(name);
  };
  const all: BracedName[] = [];
  for (const [at, arg] of args.entries()) {
    const reading = definition?.reads?.[definition.parameters[at] ?? "block"];
    if (!arg || reading === "as typed" || reading === "braced" || reading === "braced url") continue;
    for (const text of textsOf(arg, reading === "template path", scenario))
      if (text.includes("{"))
        all.push(
          ...bracedMistakes(
            text,
            (name, double) => (double || !mayBeTemplate(definition, at)) && isKnown(name, double),
          ),
        );
  }
  for (const each of all)
    scenario.warn(`${each.typed} is plain text here, and not the value of ${each.name}`, bracedHint(each, all, step));
}

/** A mock's path stands for many, and a made-up response may hold a link such as /users/{id}. */
function mayBeTemplate(definition: StepDefinition | undefined, at: number): boolean {
  const { key = "", parameters = [] } = definition ?? {};
  return key.startsWith("Simulate ") || (parameters.includes("method") && parameters[at] === "path");
}

function textsOf(arg: Argument, isTemplatePath: boolean, { values, files }: Scenario): string[] {
  if (arg.kind === "table") return [...arg.table.header, ...arg.table.rows.flat()];
  // A concept's arguments were looked at where it was called.
  if (arg.kind === "parameter")
    return [values.parameter(arg.name)].flatMap((cell) => (cell?.authored ? cell.text : []));
  if (!("text" in arg)) return [];
  try {
    return [isTemplatePath ? files.readText(files.resolve(arg.text)) : arg.text];
  } catch {
    // The step itself says why it cannot read the file.
    return [arg.text];
  }
}
