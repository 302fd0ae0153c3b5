import { childPath, dottedChild, isNested, type Json, memberOf } from "../../base/data/json.js";
import { Missing } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { count, listed, quote } from "../../base/words.js";

const SEGMENT = /\.([^.[\]]+)|\[\s*(?:(-?\d{1,15})|'([^']*)'|"([^"]*)")\s*\]/y;
const MAX_MEMBERS_LISTED = 12;
/** No name is longer, and a long text would have very many starts. */
const MAX_NAME = 500;

/** The names that `a.b[1].c` may be a part of, longest first: `a.b[1]`, `a.b` and `a`. */
export function wholesOf(name: string): string[] {
  const starts = [...name.slice(0, MAX_NAME).matchAll(/(?!^)[.[]/g)];
  return starts.map(({ index }) => name.slice(0, index)).reverse();
}

/** The part that `name` asks for in the value called `whole`, which is undefined if it is not JSON. Throws `Missing`. */
export function partOf(document: Json | undefined, whole: string, name: string): Json {
  const missing = (why: string, hint: string): Missing => new Missing(`\${${name}} has no value: ${why}`, { hint });
  let value = document;
  for (let at = whole.length; at < name.length; ) {
    const before = name.slice(0, at);
    if (typeof value !== "object" || !isNested(value)) {
      const kind = value === null ? "null" : "not a JSON object or list";
      throw missing(`${before} is ${kind}, so it has no parts`, `To see it, write: * Print "\${${before}}"`);
    }
    SEGMENT.lastIndex = at;
    const [segment, dotted, position, single, double] = SEGMENT.exec(name) ?? [];
    if (segment === undefined) {
      throw missing(
        `${name.slice(at)} is not a name or a position`,
        "Write a part as ${cup.id}, ${cups[0]} or ${cup['two words']}. A filter or * works only in a jsonpath.",
      );
    }
    at += segment.length;
    const key = dotted ?? position ?? single ?? double ?? "";
    let child: Json | undefined = dotted ? dottedChild(value, key) : memberOf(value, key);
    if (position && Array.isArray(value)) child = value.at(Number(position));
    if (child !== undefined) value = child;
    else if (Array.isArray(value)) {
      const first = `\${${before}[0]${position ? name.slice(at) : name.slice(before.length)}}`;
      const hint = value.length ? `Positions start at 0, as in ${first}.` : "Look at the step that stored it.";
      throw missing(`${before} is a list of ${count(value.length, "item")}`, hint);
    } else {
      const keys = Object.keys(value);
      const near = position ? undefined : nearest(key, keys);
      const shown = keys.slice(0, MAX_MEMBERS_LISTED).map(quote);
      if (keys.length > shown.length) shown.push(`${keys.length - shown.length} more`);
      const guess = near === undefined ? "" : `Did you mean \${${childPath(before, near)}${name.slice(at)}}? `;
      throw missing(`${before} has no member ${quote(key)}`, `${guess}It has ${listed(shown) || "no members"}.`);
    }
  }
  return value ?? null;
}
