import { dottedChild, type Json, memberOf } from "../data/json.js";
import { once, remembered } from "../once.js";

export type JsonQuery = (document: Json) => Json[];

const engines = once(() => import("./jsonpath-engines.js"));
const SEGMENT = /\.([\p{L}\d_@-]+)|\[(0|-?[1-9]\d{0,14})\]|\['([ !#-&(-[\]-~]*)'\]/uy;

/** A path's matches. It throws on a malformed path, whatever the document. */
export const compileJsonPath: (path: string) => JsonQuery | Promise<JsonQuery> = remembered((typed) => {
  const path = rooted(typed);
  return directQuery(path) ?? engines().then(({ compileWithEngine }) => compileWithEngine(path, typed));
});

/** A path may leave out its `$`. */
export function rooted(typed: string): string {
  const path = typed.trim();
  return !path || /^\$(?![\p{L}_])/u.test(path) ? path : `$${/^[[.]/.test(path) ? "" : "."}${path}`;
}

/** Most paths only name one member after another. They need no engine, so none is loaded. */
function directQuery(path: string): JsonQuery | undefined {
  if (!path) return undefined;
  const steps: ((value: Json | undefined) => Json | undefined)[] = [];
  for (SEGMENT.lastIndex = 1; SEGMENT.lastIndex < path.length; ) {
    const match = SEGMENT.exec(path);
    if (!match) return undefined;
    const [, dotted, index, quoted = ""] = match;
    if (dotted) steps.push((value) => dottedChild(value, dotted));
    else if (index) steps.push((value) => (Array.isArray(value) ? value.at(Number(index)) : undefined));
    else steps.push((value) => memberOf(value, quoted));
  }
  return (document) => {
    let value: Json | undefined = document;
    for (const step of steps) value = step(value);
    return value === undefined ? [] : [value];
  };
}
