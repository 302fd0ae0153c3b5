import { Failure } from "../../../base/problems/failure.js";
import { place } from "../../../base/problems/problem.js";
import type { InlineArgument } from "../../../language/model.js";
import { parseStepText, SLOT } from "../../../language/step-text.js";
import { phraseOf, type Registry, spanOfTarget, type Target } from "../../../runner/registry/registry.js";

/** Reads the name that a user has given a concept. It must not take the words of any step but `own`. */
export function readHeading(text: string, registry: Registry, own?: Target): InlineArgument[] {
  const { key, args, unclosedAt } = parseStepText(text);
  if (unclosedAt !== undefined) throw new Failure(`The ${text[unclosedAt]} in the name is never closed.`);
  if (!key.replaceAll(SLOT, "").trim() || /^[#*]|[\r\n]|<!--/.test(text))
    throw new Failure("A concept's name is one line of words, such as: Sign in as <user>");
  const taken = registry.match({ text, key, args }).find(({ target }) => target !== own)?.target;
  if (!taken) return args;
  const span = spanOfTarget(taken);
  throw new Failure(`There is a step with these words already: ${phraseOf(taken)}${span ? `, at ${place(span)}` : ""}`);
}

/** A step's text with others in place of its arguments. */
export function withArguments(text: string, replace: (arg: InlineArgument, at: number) => string): string {
  let result = "";
  let from = 0;
  for (const [at, arg] of parseStepText(text).args.entries()) {
    result += text.slice(from, arg.offset) + replace(arg, at);
    from = arg.offset + arg.length;
  }
  return result + text.slice(from);
}

export function typedText(text: string, { offset, length }: InlineArgument): string {
  return text.slice(offset, offset + length);
}
