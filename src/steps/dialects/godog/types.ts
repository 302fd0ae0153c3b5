import { type Json, type JsonType, textOf, typeOf } from "../../../base/data/json.js";
import { asNumber } from "../../../base/data/order.js";
import { type Found, single } from "../../../base/paths/found.js";
import { Failure } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import { converted, isAmong, isSuch, isValue, matchValue } from "../../checks/values.js";
import { chosen } from "../arguments.js";
import { type Format, isMarkup } from "./nodes.js";

type Types = readonly JsonType[];

/** Each name, and the types that pass for it. Here "number" is one with a fraction. */
const VALUE_TYPES: Record<string, Types> = {
  bool: ["boolean"],
  boolean: ["boolean"],
  float: ["number"],
  int: ["integer"],
  integer: ["integer"],
  number: ["integer", "number"],
  scalar: ["string", "integer", "number", "boolean"],
  string: ["string"],
};
const TYPES: Record<string, Types> = {
  ...VALUE_TYPES,
  array: ["array"],
  sequence: ["array"],
  slice: ["array"],
  map: ["object"],
  mapping: ["object"],
  object: ["object"],
  nil: ["null"],
  null: ["null"],
};

/** Text as one of the types, if it can be read so. */
function readAs(text: string, types: Types): Json | undefined {
  const word = text.trim().toLowerCase();
  const flag = word === "true" || word === "false" ? word === "true" : text;
  return [text, asNumber(text), flag, word ? text : null].find((value) => types.includes(typeOf(value)));
}

/** Any number in text can be read as a float. */
function forText(types: Types): Types {
  return types.includes("number") ? [...types, "integer"] : types;
}

/** A node of XML or HTML is text, which is read as the type that the step names. */
function typed(found: Found, format: Format, types: Types): [Found, Types] {
  if (!isMarkup(format)) return [found, types];
  const convert = (value: Json): Json => {
    const read = typeof value === "string" ? readAs(value, forText(types)) : undefined;
    return read === undefined ? value : read;
  };
  return [converted(found, convert), forText(types)];
}

export function isOfType(node: Found, format: Format, name: string, wanted: boolean): void {
  const [found, types] = typed(node, format, chosen(name, TYPES, "a type"));
  const match = single(node);
  const hasChildren = match.kind === "element" && /^\s+</m.test(match.canonical());
  const own = hasChildren ? "object" : typeOf(matchValue(single(found)));
  isSuch(node, types.includes(own) === wanted, `${wanted ? "the type" : "a type other than"} ${name}`);
}

/** The node has the type, and equals one of the texts when that is read as the type. */
export function isTypedValue(node: Found, format: Format, name: string, texts: readonly string[]): void {
  const [found, types] = typed(node, format, chosen(name, VALUE_TYPES, "a type that a value can have"));
  const values = texts.map((text) => {
    const value = readAs(text, forText(types));
    if (value !== undefined) return value;
    throw new Failure(`${quote(text)} is not of the type ${name}`, { hint: "Change the value or the type." });
  });
  const actual = matchValue(single(found));
  isSuch(found, types.includes(typeOf(actual)), `the type ${name}`);
  // A scalar's expected value takes the node's own type.
  const expected = values.map((value) => readAs(textOf(value), forText([typeOf(actual)])) ?? value);
  if (expected.length === 1) isValue(found, expected[0] ?? null);
  else isAmong(found, expected);
}
