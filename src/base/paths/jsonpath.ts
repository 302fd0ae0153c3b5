import { dottedChild, isObject, type Json, memberOf } from "../data/json.js";
import { once, remembered } from "../once.js";

export type JsonQuery = (document: Json) => Json[];

type Child = (value: Json) => Json | undefined;

const engines = once(() => import("./jsonpath-engines.js"));
const SEGMENT = /\.\*|\[\*\]|\.([\p{L}\d_@-]+)|\[(0|-?[1-9]\d{0,14})\]|\['([ !#-&(-[\]-~]*)'\]/uy;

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

/** Most paths only name one member after another, or take all of them. They need no engine, so none is loaded. */
function directQuery(path: string): JsonQuery | undefined {
  if (!path) return undefined;
  const steps: (Child | "all")[] = [];
  for (SEGMENT.lastIndex = 1; SEGMENT.lastIndex < path.length; ) {
    const match = SEGMENT.exec(path);
    if (!match) return undefined;
    const [, dotted, index, quoted] = match;
    if (dotted) steps.push((value) => dottedChild(value, dotted));
    else if (index) steps.push((value) => (Array.isArray(value) ? value.at(Number(index)) : undefined));
    else steps.push(quoted === undefined ? "all" : (value) => memberOf(value, quoted));
  }
  const collect = (value: Json | undefined, at: number, found: Json[]): Json[] => {
    const step = steps[at];
    if (value === undefined) return found;
    if (!step) found.push(value);
    else if (step !== "all") collect(step(value), at + 1, found);
    else for (const child of childrenOf(value)) collect(child, at + 1, found);
    return found;
  };
  return (document) => collect(document, 0, []);
}

function childrenOf(value: Json): Json[] {
  return Array.isArray(value) ? value : isObject(value) ? Object.values(value) : [];
}
