import { isObject, jsonText, typeOf } from "../../base/data/json.js";
import { isNumber, isNumeric, isWhole } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { once } from "../../base/once.js";
import { dataOf, type Found, shown, single } from "../../base/paths/found.js";
import { matchText } from "../../base/paths/match.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import type { Sample } from "../examples.js";
import { CHECK_IT, type Check } from "./check.js";
import { absentDoubt } from "./counts.js";
import { typeDoubt } from "./near-misses.js";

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
  const isXml = match.clear !== undefined || match.hollow !== undefined;
  const types = {
    empty: !text,
    // As in gauge-api-steps, XML may write False.
    boolean: /^(true|false)$/.test(isXml ? text.toLowerCase() : text),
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

const formats = once(() => import("../../base/schema/formats.js"));

async function hasFormat(found: Found, typed: string): Promise<void> {
  const { FORMATS, NUMBER_FORMATS } = await formats();
  const name = typed.trim().toLowerCase();
  // Any text has these two formats.
  const known = (each: string): boolean => each !== "password" && each !== "binary";
  const test = known(name) && FORMATS.get(name);
  if (!test)
    throw new Failure(`${quote(typed)} is not a format`, { hint: choiceHint(name, [...FORMATS.keys()].filter(known)) });
  const match = single(found);
  const fits =
    match.kind !== "json" || (NUMBER_FORMATS.has(name) ? isNumber(match.value) : typeof match.value === "string");
  const json = match.kind === "body" ? match.json() : undefined;
  if (fits && test(typeof json === "string" ? json : matchText(match))) return;
  throw new Mismatch(`${found.label} is ${shown(match)}, which does not have the format ${name}`, {
    hint:
      name === "date-time"
        ? "That format looks like 2030-01-31T12:00:00Z, and needs its zone."
        : "If the response is right, change the format.",
  });
}

/** In JSON, the text "true" is not true. XML, headers and stored values have only text, so there it is. */
function constant(word: "null" | "true" | "false", sample: Sample, wanted = true): Check {
  return {
    phrase: `is ${wanted ? "" : "not "}${word}`,
    help: wanted ? `is ${word}; a JSON string "${word}" is not` : `is there, and is not ${word}`,
    needs: "shape",
    examples: { [sample]: [] },
    judge(found) {
      const match = single(found);
      if (((match.kind === "json" ? jsonText(match.value) : match.text.trim()) === word) === wanted) return;
      throw new Mismatch(`${found.label} is ${shown(match)}, but ${wanted ? word : "any other value"} was expected`, {
        hint: wanted && matchText(match) === word ? `It is the text "${word}", and not JSON's ${word}.` : CHECK_IT,
      });
    },
    doubt: wanted ? undefined : (found, _, context) => typeDoubt(found, word, context),
  };
}

export const typeChecks: readonly Check[] = [
  {
    phrase: "type <type>",
    help: "has a type, such as string, number, integer or boolean",
    needs: "shape",
    examples: { total: ["number"] },
    judge: (found, [type], { subject }) => hasType(found, type, subject.types ?? []),
    doubt: absentDoubt,
  },
  {
    phrase: "is not type <type>",
    help: "is there, and does not have a type",
    needs: "shape",
    examples: { total: ["boolean"] },
    judge: (found, [type], { subject }) => hasType(found, type, subject.types ?? [], false),
  },
  constant("null", "manager"),
  constant("null", "name", false),
  constant("true", "active"),
  constant("false", "locked"),
  {
    phrase: "has format <format>",
    help: "has one of JSON Schema's formats, such as email, uuid, date, date-time or uri",
    needs: "shape",
    examples: { created: ["date-time"] },
    judge: (found, [format]) => hasFormat(found, format),
  },
];
