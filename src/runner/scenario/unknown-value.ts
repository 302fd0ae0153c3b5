import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { isSecretName } from "../../base/secrets/secrets.js";
import { listed, quote } from "../../base/words.js";
import { wholesOf } from "../../language/expression/parts.js";
import type { Project } from "../../project/project.js";
import type { RunState } from "./shared.js";
import type { Values } from "./values.js";

/** The key in a run's state of a `SwitchedOff`. */
export const SWITCHED_OFF = Symbol("placeholders that are switched off");

/** For a placeholder that a setting would switch on, the failure that says so. */
export type SwitchedOff = (name: string) => Failure | undefined;

export function switchedOff(name: string, { state }: Pick<RunState<never>, "state">): Failure | undefined {
  return (state.get(SWITCHED_OFF) as SwitchedOff | undefined)?.(name);
}

/** The key in a run's state of a `MalformedMacro`. */
export const MALFORMED = Symbol("malformed macros");

export type MalformedMacro = (text: string, values: Values) => Failure | undefined;

export function malformedMacro(
  text: string,
  values: Values,
  { state }: Pick<RunState<never>, "state">,
): Failure | undefined {
  return (state.get(MALFORMED) as MalformedMacro | undefined)?.(text, values);
}

/** Says where a name that has no value could get one. */
export function unknownValue(name: string, values: Values, project: Project, line = ""): Failure {
  const step = line.replace(/^\s*\*\s*/, "");
  const typed = `"\${${name}}"`;
  if (
    step.startsWith(`Store ${typed}`) ||
    (/^(Save|For each|Load|Record) /.test(step) && step.includes(` as ${typed}`))
  ) {
    return new Failure(`\${${name}} has no value`, {
      hint: `To give a name, write it plainly: * ${step.replace(typed, () => `"${name}"`)}`,
    });
  }
  const unstored = values.unstoredAt(name) ?? values.unstoredAt(wholesOf(name).at(-1) ?? name);
  if (unstored?.beside) {
    const where = `${unstored.file}:${unstored.line}`;
    return new Failure(`\${${name}} has no value, since ${where} stores it in a scenario that runs beside this one`, {
      hint: "Store it in this scenario, or let the spec's scenarios run in order. A value from an earlier run is not used.",
    });
  }
  if (unstored) {
    return new Failure(`\${${name}} has no value, since ${unstored.file}:${unstored.line} did not store it`, {
      hint: "That step failed or was skipped, so mend its scenario first. A value from an earlier run is not used.",
    });
  }
  const [, field] = /^\{\{\.([^\s|]+)\}\}$/.exec(name) ?? [];
  if (field) {
    const near = nearest(field, values.names());
    return new Failure(`${name} has no value`, {
      hint: near ? `Did you mean {{.${near}}}?` : "Set it in a properties file in env/, or with a step that saves it.",
    });
  }
  if (name.startsWith("{{")) {
    return new Failure(`${name} is not a known placeholder`, {
      hint: "To send it as it is, set unknown_placeholders = keep.",
    });
  }
  const whole = wholesOf(name).at(-1) ?? name;
  const environments = [...new Set([name, whole].flatMap((each) => project.environments.defining(each)))];
  // Short names are all near each other, and the OS has many.
  const known = values.names().filter((each) => each.length > 5 || values.get(each)?.source !== "os");
  const nearWhole = whole === name ? undefined : nearest(whole, known, 0.2);
  const near = nearest(name, known, nearWhole ? 0.2 : 0.4) ?? (nearWhole && nearWhole + name.slice(whole.length));
  const place = isSecretName(name) ? "the file .env, next to the folder env" : "a properties file in env/";
  let hint = `Set it in ${place}, or with a Store or Save step. For plain text, write $\${${name}}.`;
  if (environments.length) {
    hint = `It is set in the environment ${listed(environments.map(quote))}. Run with --env ${environments[0]}.`;
  } else if (/^[\w.]+(?: *[+*/] *[\w.]+| - [\w.]+)+$/.test(name)) {
    hint = `Arithmetic goes inside #{…}. Write #{${name.replace(/[a-z_][\w.]*/gi, (each) => `\${${each}}`)}}.`;
  } else if (near) hint = `Did you mean \${${near}}?`;
  return new Failure(`\${${name}} has no value`, { hint });
}
