import { isObject, typeOf } from "../../base/data/json.js";
import { isNumeric, isWhole } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { dataOf, type Found, shown, single } from "../../base/paths/found.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import type { Check } from "./check.js";

export const TYPES = {
  json: ["string", "number", "integer", "boolean", "null", "object", "array"],
  xml: ["element", "attribute", "string", "number", "integer", "boolean", "empty"],
  text: ["string", "number", "integer", "boolean", "empty", "null", "object", "array"],
};

/** The types that a match has, the narrowest first. */
export async function typesOf(found: Found): Promise<string[]> {
  const match = single(found);
  if (match.kind === "json" || match.kind === "body") {
    const type = typeOf(await dataOf(found));
    return type === "integer" ? [type, "number"] : [type];
  }
  const text = match.text.trim();
  if (match.kind === "element") return text ? ["element"] : ["element", "empty"];
  const numeric = isNumeric(text);
  // A stored list or object is JSON text.
  const json = numeric ? undefined : tryJson(text);
  const types = {
    empty: !text,
    boolean: /^(true|false)$/.test(text),
    integer: numeric && isWhole(text),
    number: numeric,
    null: json === null,
    object: isObject(json),
    array: Array.isArray(json),
    string: true,
    attribute: match.kind === "attribute",
  };
  return Object.entries(types).flatMap(([type, has]) => (has ? [type] : []));
}

export async function hasType(found: Found, typed: string, known: readonly string[], wanted = true): Promise<void> {
  const type = typed.trim().toLowerCase();
  if (!known.includes(type)) throw new Failure(`${quote(typed)} is not a type`, { hint: choiceHint(type, known) });
  if (wanted && type === "empty" && !found.matches.length) return;
  const types = await typesOf(found);
  if (types.includes(type) === wanted) return;
  throw new Mismatch(
    `${found.label} is ${shown(single(found))}, of type ${wanted ? `${types[0]}, but the type ${type}` : `${type}, but another type`} was expected`,
    {
      hint:
        types[0] === "element"
          ? "For the type of an element's text, end the path with /text()."
          : "If the response is right, change the type.",
    },
  );
}

export const typeChecks: readonly Check[] = [
  {
    phrase: "type <type>",
    help: "has a type, such as string, number, integer or boolean",
    needs: "shape",
    examples: { text: ["string"], object: ["object"] },
    judge: (found, [type], _, { types = [] }) => hasType(found, type, types),
  },
  {
    phrase: "is not type <type>",
    help: "is there, and does not have a type",
    needs: "shape",
    examples: { text: ["number"], object: ["array"] },
    judge: (found, [type], _, { types = [] }) => hasType(found, type, types, false),
  },
];
