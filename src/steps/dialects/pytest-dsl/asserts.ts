import { isNested, isObject, type Json, jsonText, textOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { asNumber } from "../../../base/data/order.js";
import { fromPythonPattern } from "../../../base/paths/foreign-pattern.js";
import { type Found, single } from "../../../base/paths/found.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import type { ORDERS } from "../../checks/amounts.js";
import { lengthOf } from "../../checks/counts.js";
import { contains, endsWith, matches, startsWith } from "../../checks/text.js";
import { hasType } from "../../checks/types.js";
import { converted, foundValue, hasMember, isAmong, isInOrder, isValue, matchValue } from "../../checks/values.js";
import { chosen } from "../arguments.js";
import { fitsSchema, isPresent, warnOfTypes } from "../checks.js";
import { listOf, wordOf, wrongShape } from "../yaml-shapes.js";
import { readExtractor } from "./extractors.js";

export type Assert = (scenario: Scenario) => Promise<void>;
type Judge = (found: Found, scenario: Scenario) => unknown;
/** Reads what follows the operator in a row. `what` names the row. */
type Operator = (rest: readonly Json[], what: string) => Judge;

const TYPES = ["string", "number", "boolean", "array", "object", "null"];

/** A value as data. No match is null, and the body is text unless it is compared with a list or an object. */
function asData(found: Found, expected: Json = null): Found {
  const [match] = found.matches;
  const json = match?.kind === "body" && isNested(expected) ? match.json() : undefined;
  return foundValue(found.label, json ?? (match ? matchValue(match) : null));
}

function withExpected(read: (expected: Json, what: string) => Judge): Operator {
  return (rest, what) => {
    const [expected] = rest;
    if (expected === undefined || rest.length > 1) throw wrongShape(`${what}'s end`, [...rest], "one expected value");
    return read(expected, `${what}'s expected value`);
  };
}

function equality(wanted: boolean): Operator {
  return withExpected((expected) => (found) => {
    if (wanted && expected !== null) single(found);
    isValue(converted(asData(found, expected), asNumber), asNumber(expected), wanted);
  });
}

function order(words: keyof typeof ORDERS): Operator {
  return withExpected((bound, what) => {
    wordOf(bound, what);
    return (found) => isInOrder(converted(found, asNumber), words, asNumber(bound));
  });
}

function onText(check: (found: Found, text: string) => void): Operator {
  return withExpected((expected, what) => {
    const text = wordOf(expected, what);
    return (found) => check(found, text);
  });
}

function containing(wanted: boolean): Operator {
  return withExpected((expected) => (found, scenario) => {
    const value = matchValue(single(found));
    if (typeof value === "string") contains(found, textOf(expected), wanted);
    else hasMember(found, expected, wanted);
    const alike = !wanted && Array.isArray(value) ? value.find((item) => textOf(item) === textOf(expected)) : undefined;
    if (alike !== undefined) warnOfTypes(scenario, foundValue(`An item of ${found.label}`, alike), [expected]);
  });
}

function among(wanted: boolean): Operator {
  return withExpected((expected, what) => {
    const list = listOf(expected, what);
    return (found, scenario) => {
      isAmong(asData(found), list, wanted);
      if (!wanted) warnOfTypes(scenario, asData(found), list);
    };
  });
}

function existence(wanted: boolean): Operator {
  return (rest, what) => {
    if (rest.length) throw wrongShape(`${what}'s end`, [...rest], "nothing");
    return (found) => isPresent(found, wanted);
  };
}

const COMPARISONS: Record<string, Operator> = {
  eq: equality(true),
  neq: equality(false),
  lt: order("less than"),
  lte: order("at most"),
  gt: order("greater than"),
  gte: order("at least"),
  in: among(true),
  not_in: among(false),
};

const length: Operator = (rest, what) => {
  const [name, ...bound] = rest.length > 1 ? rest : ["eq", ...rest];
  const judge = chosen(wordOf(name, `${what}'s comparison`), COMPARISONS, "a comparison")(bound, what);
  if (!bound.flat().every((each) => isNumber(asNumber(each))))
    throw wrongShape(`${what}'s length`, bound[0], "a number");
  return (found, scenario) => {
    const size = lengthOf(converted(found, (value) => value));
    return judge(foundValue(`The length of ${found.label.replace(/^The/, "the")}`, size), scenario);
  };
};

/** pytest-dsl does not check formats. Under these keys, and as a property's name, `format` is no keyword. */
function withoutFormats(schema: Json): Json {
  if (Array.isArray(schema)) return schema.map(withoutFormats);
  if (!isObject(schema)) return schema;
  const kept = Object.entries(schema).filter(([key, value]) => key !== "format" || typeof value !== "string");
  return Object.fromEntries(
    kept.map(([key, value]) => [key, key === "const" || key === "enum" ? value : withoutFormats(value)]),
  );
}

const OPERATORS: Record<string, Operator> = {
  ...COMPARISONS,
  contains: containing(true),
  not_contains: containing(false),
  startswith: onText(startsWith),
  endswith: onText(endsWith),
  matches: onText((found, pattern) => matches(found, fromPythonPattern(pattern))),
  exists: existence(true),
  not_exists: existence(false),
  length,
  type: withExpected((expected) => {
    const type = chosen(textOf(expected), Object.fromEntries(TYPES.map((name) => [name, name])), "a type");
    return (found) => hasType(asData(found), type, TYPES);
  }),
  schema: withExpected((schema, what) => {
    if (!isObject(schema)) throw wrongShape(what, schema, "a JSON Schema");
    return async (found, scenario) => {
      const subject = found.matches[0]?.kind === "text" ? asData(found) : found;
      await fitsSchema(scenario, subject, jsonText(withoutFormats(schema)));
    };
  }),
};

/** A row of only an extractor and its path checks that the value exists. */
export function readAssert(row: Json, index: number): Assert {
  const what = `Assert ${index}`;
  const [extract, [name = listOf(row, what).length === 2 ? "exists" : undefined, ...rest]] = readExtractor(row, what);
  const judge = chosen(wordOf(name, `${what}'s operator`), OPERATORS, "an operator")(rest, what);
  return async (scenario) => void (await judge(await extract(scenario.response), scenario));
}
