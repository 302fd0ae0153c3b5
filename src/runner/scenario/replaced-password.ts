import { warningAt } from "../../base/problems/problem.js";
import type { Value } from "../../language/expression/evaluate.js";
import { parseExpressions } from "../../language/expression/parse.js";
import type { ProjectFiles } from "../../project/files.js";
import type { Values } from "./values.js";

const warned = new WeakSet<Value>();

/** In `pa$user`, `$user` is a value if that name is known. The message has no name, which is a piece of the password. */
export function warnIfReplaced(name: string, values: Values, files: ProjectFiles): void {
  const value = /pass|pwd|secret/i.test(name) ? values.get(name) : undefined;
  if (!value?.authored || warned.has(value) || !["property", "flag"].includes(value.source)) return;
  const nodes = parseExpressions(value.text);
  // A name that is the whole value, as in $ADMIN_PASS, is meant.
  if (nodes.length < 2 || !nodes.some((node) => node.kind === "bare" && !node.escaped && values.get(node.name))) return;
  warned.add(value);
  files.warn(
    warningAt(
      value.span,
      `In ${name}, a $ and the word after it were replaced, since that word is the name of a value`,
      `If the $ is part of the password, write $$ in its place, or move the line to .env. For the value, write \${NAME}.`,
    ),
  );
}
