import { jsonText } from "../../base/data/json.js";
import { parseYaml } from "../../base/data/parse-yaml.js";
import { Failure } from "../../base/problems/failure.js";
import { parseExpressions } from "../../language/expression/parse.js";

/** The text, with each expression turned into a plain word of the same length. */
function blanked(text: string): string {
  return parseExpressions(text).reduce((rest, node, at) => {
    if (!("typed" in node)) return rest;
    return rest.replace(node.typed, `x${at}`.padEnd(node.typed.length, "x").slice(0, node.typed.length));
  }, text);
}

async function meaningOf(yaml: string): Promise<string | undefined> {
  try {
    return jsonText(await parseYaml(yaml, "The text"));
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/**
 * YAML without the comments that hold expressions, which are not to be evaluated.
 * A `#` may also stand in a string: it starts a comment if the YAML means the same without the rest of its line.
 */
export async function withoutComments(text: string): Promise<string> {
  const plain = blanked(text);
  const meaning = await meaningOf(plain);
  if (meaning === undefined) return text;
  let kept = text;
  // From the end, so that earlier places stay where they are.
  for (const { 1: rest = "", index } of [...plain.matchAll(/(?<=^|\s)(?=(#.*))/g)].reverse()) {
    const without = (all: string): string => all.slice(0, index) + all.slice(index).replace(/.*/, "");
    if (!text.startsWith(rest, index) && (await meaningOf(without(plain))) === meaning) kept = without(kept);
  }
  return kept;
}
