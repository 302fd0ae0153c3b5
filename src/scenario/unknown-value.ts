import { Failure } from "../problems/failure.js";
import { nearest } from "../problems/nearest.js";
import type { Project } from "../project/project.js";
import { listed, quote } from "../support/words.js";
import type { Values } from "./values.js";

/** Says where a name that has no value could get one. */
export function unknownValue(name: string, values: Values, project: Project): Failure {
  if (name.startsWith("{{")) {
    return new Failure(`${name} is not a known placeholder`, {
      hint: "To send it as it is, set unknown_placeholders = keep.",
    });
  }
  const environments = project.environments.defining(name);
  const near = nearest(name, values.names());
  let hint = `Set it in a properties file in env/, or with a Store or Save step. For plain text, write $\${${name}}.`;
  if (environments.length) {
    hint = `It is set in the environment ${listed(environments.map(quote))}. Run with --env ${environments[0]}.`;
  } else if (near) hint = `Did you mean \${${near}}?`;
  return new Failure(`\${${name}} has no value`, { hint });
}
