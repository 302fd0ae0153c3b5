import { Failure, messageOf } from "../problems/failure.js";
import { withTimeLimit } from "../time-limit.js";
import type { JsonQuery } from "./jsonpath.js";
import { compileStandard } from "./jsonpath-standard.js";

/** The standard's engine is right on every standard path. Only a path that it refuses may go to jsonpath-plus. */
export async function compileWithEngine(path: string, typed: string): Promise<JsonQuery> {
  const malformed = (why: string): Failure =>
    new Failure(`The path ${typed || '""'} is malformed: ${why}`, {
      hint: "Paths look like $.name, $.items[0].id, $['odd name'] or $.items[?@.price > 5].",
    });
  let query: JsonQuery;
  try {
    query = compileStandard(path);
  } catch (error) {
    if (error instanceof Failure) throw error;
    const { compileExtended } = await import("./jsonpath-extended.js");
    const extended = compileExtended(path, malformed);
    if (!extended) throw malformed(path ? messageOf(error).replace(/ \('.*$/s, "") : "it is empty");
    query = extended;
  }
  if (!/[?(,]|\.\./.test(path)) return query;
  return (document) => withTimeLimit(`The path ${typed}`, () => query(document));
}
