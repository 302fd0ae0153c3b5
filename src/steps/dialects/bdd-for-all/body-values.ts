import { isNested, isObject, type Json, type JsonObject, textOf } from "../../../base/data/json.js";
import { tryJson } from "../../../base/data/parse-json.js";
import { Failure } from "../../../base/problems/failure.js";
import { limits } from "../../../base/problems/limits.js";
import { quote } from "../../../base/words.js";
import { escapeXml } from "../../../language/expression/compose-xml.js";

const PATH = /^(?:[^.[\]]+|\[\d+\])(?:\.[^.[\]]+|\[\d+\])*$/;
const HINT = "Write paths like users[0].name, each once, and count the items of a list from 0 without gaps.";

/** The document that rows such as `users[0].name | Ann` describe. */
export function documentOf(rows: readonly [path: string, value: string][]): Json {
  const root: JsonObject = {};
  for (const [path, text] of rows) {
    const keys = Array.from(path.matchAll(/\[(\d+)\]|[^.[\]]+/g), ([name, index]) => (index ? Number(index) : name));
    const misfit = (): Failure => new Failure(`The path ${quote(path)} does not fit in this body`, { hint: HINT });
    if (!PATH.test(path) || keys.length > limits.bodyNesting) throw misfit();
    let [parent, key]: [object, string | number] = [root, "body"];
    for (const next of keys) {
      if (typeof next === "number" && next >= rows.length) throw misfit();
      // Without a prototype, no name is special.
      if (!Object.hasOwn(parent, key)) Reflect.set(parent, key, typeof next === "number" ? [] : Object.create(null));
      const child: unknown = Reflect.get(parent, key);
      if (!(typeof next === "number" ? Array.isArray(child) : isObject(child))) throw misfit();
      [parent, key] = [child as object, next];
    }
    if (Object.hasOwn(parent, key)) throw misfit();
    Object.defineProperty(parent, key, { value: cellValue(text), enumerable: true });
  }
  return withoutGaps(root.body ?? {});
}

/** A cell is JSON where it can be, and `[one,two]` is a list. */
function cellValue(text: string): Json {
  const json = tryJson(text);
  if (json !== undefined) return typeof json === "string" ? text : json;
  const [, items] = /^\[([^[\]]*,[^[\]]*)\]$/.exec(text) ?? [];
  return items === undefined ? text : items.split(",").map((item) => cellValue(item.trim()));
}

function withoutGaps(value: Json): Json {
  if (Array.isArray(value) && Object.keys(value).length < value.length)
    throw new Failure("A list in this body lacks one of its items", { hint: HINT });
  if (isNested(value)) for (const item of Object.values(value)) withoutGaps(item);
  return value;
}

/** Each name is an element, and a list repeats its element. */
export function xmlOf(document: Json): string {
  const [only, ...others] = isObject(document) ? Object.values(document) : [];
  if (only !== undefined && !others.length && !Array.isArray(only)) return contentOf(document);
  throw new Failure("An XML body needs one root element", { hint: "Start every path with the same name." });
}

function contentOf(value: Json): string {
  if (!isObject(value)) return value === null ? "" : escapeXml(textOf(value));
  const elements = Object.entries(value).flatMap(([name, items]) => {
    if (/^[\p{L}_][\p{L}\p{N}_:-]*$/u.test(name))
      return [items].flat().map((item) => `<${name}>${contentOf(item)}</${name}>`);
    throw new Failure(`${quote(name)} cannot be the name of an XML element`, { hint: "Use letters, digits, _ and -." });
  });
  return elements.join("");
}
