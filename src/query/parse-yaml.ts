import type { Node, Scalar } from "yaml";
import { Failure, Mismatch } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { once } from "../support/once.js";
import { grouped } from "../support/words.js";
import { type Json, textOf } from "./json.js";
import { numberFrom } from "./numbers.js";
import { tooDeep } from "./parse-json.js";

const library = once(() => import("yaml"));
/** How many values aliases may add to a document. */
const ALIASED_VALUES = 1_000_000;

/** Gives a string's value. `quoted` tells `"5"` from a bare word. */
export type ReadString = (text: string, quoted: boolean) => Json;

/** YAML as the JSON that it stands for, with exact numbers and bounded aliases. */
export async function parseYaml(
  text: string,
  what: string,
  readString: ReadString = (string) => string,
): Promise<Json> {
  const yaml = await library();
  const invalid = (why: string): Mismatch =>
    new Mismatch(`${what} is not valid YAML: ${why}`, { hint: "Check its indentation, and quote text with : or #." });

  // The parser recurses, so depth is judged first, from its own tokens.
  const parser = new yaml.Parser();
  const tokens = [];
  for (const lexeme of new yaml.Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > limits.bodyNesting + 2) throw tooDeep(what);
  }
  tokens.push(...parser.end());
  // The library's own check for repeated keys takes quadratic time.
  const [document, second] = new yaml.Composer({ uniqueKeys: false }).compose(tokens, true, text.length);
  if (second) throw invalid("it holds several documents");
  const lineAt = (offset = 0): number => text.slice(0, offset).split("\n").length;
  const [error] = document?.errors ?? [];
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(what);
  if (error) throw invalid(`${error.message.split(/: |\n/)[0]} (line ${lineAt(error.pos[0])})`);

  const anchors = new Map<string, { value: Json; size: number; height: number }>();
  let [size, aliased, deepest] = [0, 0, 0];
  const read = (node: Node | null, depth: number): Json => {
    if (!node) return null;
    if (yaml.isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) throw invalid(`the alias on line ${lineAt(node.range?.[0])} names no anchor that ends above it`);
      size += anchor.size;
      aliased += anchor.size;
      deepest = Math.max(deepest, depth + anchor.height);
      if (deepest > limits.bodyNesting) throw tooDeep(what);
      if (aliased <= ALIASED_VALUES) return anchor.value;
      throw new Failure(`${what} has aliases that multiply past the limit of ${grouped(ALIASED_VALUES)} values`, {
        hint: "Look for aliases of aliases.",
      });
    }
    const [sizeBefore, deepestBefore] = [size++, deepest];
    deepest = depth;
    let value: Json;
    if (yaml.isScalar(node)) value = scalarValue(node, readString);
    else if (yaml.isSeq(node)) value = node.items.map((item) => read(item as Node, depth + 1));
    else {
      const entries = new Map<string, Json>();
      const merged: [string, Json][] = [];
      for (const pair of node.items) {
        const key = textOf(read(pair.key as Node, depth + 1));
        const item = read(pair.value as Node, depth + 1);
        if (key === "<<")
          merged.unshift(
            ...[item]
              .flat()
              .reverse()
              .flatMap((map) => Object.entries(map ?? {})),
          );
        else if (entries.has(key))
          throw invalid(`the key on line ${lineAt((pair.key as Node).range?.[0])} is repeated`);
        else entries.set(key, item);
      }
      value = Object.fromEntries([...merged, ...entries]);
    }
    if (node.anchor) anchors.set(node.anchor, { value, size: size - sizeBefore, height: deepest - depth });
    deepest = Math.max(deepest, deepestBefore);
    return value;
  };
  return read(document?.contents ?? null, 0);
}

function scalarValue({ value, source = "", type }: Scalar, readString: ReadString): Json {
  if (typeof value === "string") return readString(value, type !== "PLAIN");
  if (value === null || typeof value === "boolean") return value;
  // JSON has no infinity, dates or bytes, so these stay as typed.
  if (typeof value !== "number" || !Number.isFinite(value)) return source;
  return /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(source) ? numberFrom(source) : value;
}
