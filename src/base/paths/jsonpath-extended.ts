import { JSONPath } from "jsonpath-plus";
import { type Json, plainJson, valueAt } from "../data/json.js";
import { compareNumbers } from "../data/numbers.js";
import { type Failure, Mismatch, messageOf } from "../problems/failure.js";
import type { JsonQuery } from "./jsonpath.js";
import { STRING } from "./quoted.js";

const STRINGS = new RegExp(STRING, "g");
const REGEX = /(?<=[(,]\s*)\/(?:[^/\\]|\\.)+\/[a-z]*/g;
const BARE_WORD = /(?<![\p{L}\w.@$])(?!(?:true|false|null|undefined|typeof|void)\b)[\p{L}_][\p{L}\w]*/u;
const TYPE = "@(?:null|boolean|number|string|array|object|integer|scalar)\\(\\)";
const SEGMENTS = new RegExp(
  String.raw`^\$(?:\.{0,2}(?:\[\]|${TYPE})|\.{1,2}(?:\*|[^.[\]^~()\s@*]+)|\.{1,2}(?=[~^]|$)|\^)*~?$`,
);
const EXTENSION = new RegExp(
  String.raw`[=!]==|[~^]|@(?:path|parent|parentProperty|property|root)\b|${TYPE}|\[\(|\.\w+\(|\[\w*[a-z]\w*(?:,\w+)*\]|\?\(.*(?:[+%/]|[\w\s)][*]|\s-\s)`,
);

/** A query for a path that uses an extension of jsonpath-plus; undefined if it uses none. */
export function compileExtended(path: string, malformed: (why: string) => Failure): JsonQuery | undefined {
  const bare = path.replace(STRINGS, "''");
  if (!EXTENSION.test(bare)) return undefined;
  // The library accepts any text as a path, and finds nothing, which would let a negative check pass.
  const { outline, brackets } = splitBrackets(bare);
  if (!SEGMENTS.test(outline) || outline.endsWith(".")) throw malformed("a bracket, dot or name is out of place");
  for (const inside of brackets) {
    if (!/^(?:\??\(.+\)|\*|''|\w+(?:,\w+)*|-?\d*:-?\d*(?::\d+)?)$/s.test(inside)) {
      throw malformed(`[${inside}] cannot be used together with the extensions of jsonpath-plus`);
    }
  }
  if (bare.replace(REGEX, "").includes("=~"))
    throw malformed("=~ needs a quoted pattern, and does not mix with the extensions of jsonpath-plus");
  // The library meets an unknown word only if there is something to filter.
  for (const inside of brackets.filter((text) => text.includes("("))) {
    const word = BARE_WORD.exec(inside.replace(REGEX, ""))?.[0];
    if (word) throw malformed(`${word} means nothing here; if it is text, put it in quotes`);
  }
  // The library rewrites these even inside quotes, and then silently finds nothing.
  const misread = path.match(STRINGS)?.find((text) => /@(?:[.\s)[]|path|parent|property|root)/.test(text));
  if (misread) throw malformed(`${misread} cannot be used together with the extensions of jsonpath-plus`);
  const rounded = bare.match(/\d{16,}/g)?.find((digits) => Number(digits) > Number.MAX_SAFE_INTEGER);
  if (rounded) throw malformed(`${rounded} is too long for the extensions of jsonpath-plus to compare exactly`);

  const run = (searched: string, json: unknown): Found[] => {
    try {
      return JSONPath({ path: searched, json: json as object, eval: "safe", resultType: "all" }) ?? [];
    } catch (error) {
      const [, member] = /Cannot read properties of \w+ \(reading '(.*?)'\)/.exec(messageOf(error)) ?? [];
      if (member === undefined) throw malformed(messageOf(error).replace(/^jsonPath: /, ""));
      throw new Mismatch(`The filter in ${path} looks for ${member} in something that is missing or null`, {
        hint: "Test that part first, as in [?(@.shop && @.shop.city)].",
      });
    }
  };
  for (const script of JSONPath.toPathArray(path).filter((part: string) => /^\??\(/.test(part))) {
    try {
      new JSONPath.prototype.safeVm.Script(script.replace(/^\?/, "").replace(/@/g, "_$"));
    } catch (error) {
      throw malformed(messageOf(error));
    }
  }
  return (document) => run(path, plainJson(document)).map((found) => exactValue(document, found));
}

interface Found {
  value: Json;
  pointer: string;
}

/** The library saw rounded numbers, so the match is fetched again from the document. */
function exactValue(document: Json, { value, pointer }: Found): Json {
  if (typeof value !== "number" && typeof value !== "object") return value;
  const exact = valueAt(document, pointer);
  if (exact === undefined) return value;
  return typeof value === "number" && compareNumbers(Number(String(exact)), value) !== 0 ? value : exact;
}

/** The path with its outermost brackets emptied, and what was in them. */
function splitBrackets(path: string): { outline: string; brackets: string[] } {
  const brackets: string[] = [];
  let [outline, depth, start] = ["", 0, 0];
  for (let at = 0; at < path.length; at++) {
    if (path[at] === "[" && depth++ === 0) start = at + 1;
    else if (path[at] === "]" && depth > 0 && --depth === 0) {
      brackets.push(path.slice(start, at));
      outline += "[]";
    } else if (depth === 0) outline += path[at];
  }
  return { outline: depth ? `${outline}[` : outline, brackets };
}
