import { once } from "../../base/once.js";
import { countable, type Found, single } from "../../base/paths/found.js";
import type { Reading } from "../../runner/registry/definitions.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Sample, Subject, Trait } from "../subjects/subjects.js";
import { hasLength, hasMatches, isAbsent, isOrdered } from "./amounts.js";
import { equals, includes, isOneOf, isText } from "./equality.js";
import { contains, endsWith, matches, startsWith } from "./text.js";
import { hasType } from "./types.js";

export interface Check {
  phrase: string;
  /** Ends a sentence that starts "Checks that" and a subject. */
  help: string;
  needs: Trait;
  /** Arguments with which it holds, by sample. */
  examples: Partial<Record<Sample, string[]>>;
  reads?: Record<string, Reading>;
  judge(found: Found, args: readonly [string, string], scenario: Scenario, subject: Subject): unknown;
}

const schemas = once(() => import("../schema/matches-schema.js"));
const snapshots = once(() => import("./snapshot.js"));

function order(words: Parameters<typeof isOrdered>[1], example: string): Check {
  return {
    phrase: `is ${words} <number>`,
    help: `is a number ${words.startsWith("at") ? `of ${words}` : words} this one`,
    needs: "number",
    examples: { number: [example] },
    judge: (found, [bound]) => isOrdered(found, words, bound),
  };
}

const snapshot: Check["judge"] = async (found, [name, ignoring], scenario) =>
  (await snapshots()).matchesSnapshot(found, name, ignoring, scenario);

export const checks: readonly Check[] = [
  {
    phrase: "= <expected>",
    help: "equals a value: by type and structure for JSON and XML, else as text",
    needs: "text",
    reads: { expected: "expected" },
    examples: { text: ["Ann"], number: ["200"] },
    judge: (found, [value]) => equals(found, value),
  },
  {
    phrase: "!= <expected>",
    help: "is there, and does not equal a value",
    needs: "text",
    examples: { text: ["Bob"], number: ["500"] },
    judge: (found, [value]) => equals(found, value, false),
  },
  {
    phrase: "is <text>",
    help: 'is this text, so that 5 and "5" are both 5',
    needs: "text",
    reads: { text: "expected" },
    examples: { text: ["Ann"], number: ["200"] },
    judge: (found, [text]) => isText(found, text),
  },
  {
    phrase: "is not <text>",
    help: "is there, and is not this text",
    needs: "text",
    examples: { text: ["Bob"], number: ["500"] },
    judge: (found, [text]) => isText(found, text, false),
  },
  order("greater than", "-1"),
  order("at least", "0"),
  order("less than", "5000"),
  order("at most", "5000"),
  {
    phrase: "contains <text>",
    help: "contains a text",
    needs: "text",
    examples: { text: ["nn"], number: ["20"] },
    judge: (found, [text]) => contains(found, text),
  },
  {
    phrase: "does not contain <text>",
    help: "is there, and does not contain a text",
    needs: "text",
    examples: { text: ["Bob"], number: ["5"] },
    judge: (found, [text]) => contains(found, text, false),
  },
  {
    phrase: "starts with <text>",
    help: "starts with a text",
    needs: "text",
    examples: { text: ["A"], number: ["2"] },
    judge: (found, [text]) => startsWith(found, text),
  },
  {
    phrase: "ends with <text>",
    help: "ends with a text",
    needs: "text",
    examples: { text: ["n"], number: ["00"] },
    judge: (found, [text]) => endsWith(found, text),
  },
  {
    phrase: "matches <regex>",
    help: "matches a regular expression, anywhere in its text",
    needs: "text",
    examples: { text: ["^[A-Z][a-z]+$"], number: ["^2\\d\\d$"] },
    judge: (found, [pattern]) => matches(found, pattern),
  },
  {
    phrase: "does not match <regex>",
    help: "is there, and does not match a regular expression",
    needs: "text",
    examples: { text: ["\\d"], number: ["^5"] },
    judge: (found, [pattern]) => matches(found, pattern, false),
  },
  {
    phrase: "is one of <list>",
    help: "is in a JSON array or a list separated by commas, as text",
    needs: "text",
    examples: { text: ["Ann, Bob"], number: ["200, 201"] },
    judge: (found, [list]) => isOneOf(found, list),
  },
  {
    phrase: "is not one of <list>",
    help: "is there, and is not in a list",
    needs: "text",
    examples: { text: ["Bob, Cy"], number: ["404, 500"] },
    judge: (found, [list]) => isOneOf(found, list, false),
  },
  {
    phrase: "exists",
    help: "has exactly one match; a null counts",
    needs: "matches",
    examples: { text: [] },
    judge: (found) => single(countable(found)),
  },
  {
    phrase: "exists <count>",
    help: "has so many matches: 3, >=1, <5 or !=0",
    needs: "matches",
    examples: { text: [">=1"] },
    judge: (found, [count]) => hasMatches(countable(found), count),
  },
  {
    phrase: "does not exist",
    help: "has no match",
    needs: "matches",
    examples: { absent: [] },
    judge: (found) => isAbsent(found),
  },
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
  {
    phrase: "has length <count>",
    help: "is a text, list or object of a length: 3, >=1, <5 or !=0",
    needs: "shape",
    examples: { text: ["3"], object: [">0"] },
    judge: (found, [count]) => hasLength(found, count),
  },
  {
    phrase: "includes <json>",
    help: "has every given key with that value, and every given list item",
    needs: "shape",
    reads: { json: "json" },
    examples: { object: ['{"name": "Ann"}'] },
    judge: (found, [part]) => includes(found, part),
  },
  {
    phrase: "matches schema <schema>",
    help: "fits a JSON Schema, given as JSON, as a JSON or YAML file, or as a URL",
    needs: "shape",
    examples: { text: ['{"type": "string"}'], object: ['{"required": ["name"]}'] },
    judge: async (found, [schema], scenario) => (await schemas()).matchesSchema(found, schema, scenario),
  },
  {
    phrase: "matches snapshot <snapshot>",
    help: "is the same as a file in resources/snapshots/, which --update-snapshots writes",
    needs: "shape",
    examples: { text: ["name"], object: ["user"] },
    judge: snapshot,
  },
  {
    phrase: "matches snapshot <snapshot> ignoring <paths>",
    help: "is the same as a snapshot, apart from some paths separated by commas",
    needs: "shape",
    examples: { element: ["user", "//id"], object: ["user", "$.id, $.created"] },
    judge: snapshot,
  },
];
