import type { Found } from "../../base/paths/found.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { TYPES } from "../checks/types.js";
import { bodyOf, byCookie, byHeader, byJsonPath, byRegex, byXPath, givenText, statusOf, timeOf } from "./find.js";

/** What a check needs of its subject. */
export type Trait = "text" | "number" | "matches" | "shape";

/** What examples find: the text "Ann", the number 200, the object {"name": "Ann"}, an XML element, or nothing. */
export type Sample = "text" | "number" | "object" | "element" | "absent";

export interface Subject {
  phrase: string;
  /** Starts a sentence of help, as in "the value at a JSON path". */
  help: string;
  traits: readonly Trait[];
  /** The names that `type` takes. */
  types?: readonly string[];
  /** How examples write it, by what it finds. The first that suits a check is used. */
  examples: Partial<Record<Sample, string>>;
  find(scenario: Scenario, argument: string): Found | Promise<Found>;
}

const ALL: Trait[] = ["text", "number", "matches", "shape"];

export const subjects: readonly Subject[] = [
  {
    phrase: "jsonpath <path>",
    help: "the value at a JSON path",
    traits: ALL,
    types: TYPES.json,
    examples: {
      text: 'jsonpath "$.name"',
      number: 'jsonpath "$.total"',
      object: 'jsonpath "$.user"',
      absent: 'jsonpath "$.error"',
    },
    find: (scenario, path) => byJsonPath(scenario.response.content, path),
  },
  {
    phrase: "xpath <path>",
    help: "the XML or HTML at an XPath",
    traits: ALL,
    types: TYPES.xml,
    examples: {
      text: 'xpath "//name/text()"',
      number: 'xpath "//total"',
      element: 'xpath "//user"',
      object: 'xpath "//script"',
      absent: 'xpath "//error"',
    },
    find: (scenario, path) => byXPath(scenario.response.content, path),
  },
  {
    phrase: "header <name>",
    help: "a header of the response",
    traits: ALL,
    types: TYPES.text,
    examples: {
      text: 'header "X-Name"',
      number: 'header "X-Total"',
      object: 'header "X-User"',
      absent: 'header "X-Error"',
    },
    find: (scenario, name) => byHeader(scenario.response, name),
  },
  {
    phrase: "cookie <name>",
    help: "a cookie that the last request's responses set",
    traits: ALL,
    types: TYPES.text,
    examples: { text: 'cookie "name"', number: 'cookie "total"', object: 'cookie "user"', absent: 'cookie "error"' },
    find: (scenario, name) => byCookie(scenario.response, name),
  },
  {
    phrase: "regex <pattern>",
    help: "what a pattern, or its first group, finds in the body",
    traits: ALL,
    types: TYPES.text,
    examples: {
      text: 'regex "A\\w+"',
      number: 'regex "total\\D+(\\d+)"',
      object: 'regex "user = (.*);"',
      absent: 'regex "error"',
    },
    find: (scenario, pattern) => byRegex(scenario.response, pattern),
  },
  {
    phrase: "status",
    help: "the status code",
    traits: ["text", "number"],
    examples: { number: "status" },
    find: (scenario) => statusOf(scenario.response),
  },
  {
    phrase: "body",
    help: "the whole body",
    traits: ["text", "number", "shape"],
    types: TYPES.json,
    examples: { object: "body", text: "body", number: "body" },
    find: (scenario) => bodyOf(scenario.response),
  },
  {
    phrase: "response time",
    help: "the response time in milliseconds",
    traits: ["number"],
    examples: { number: "response time" },
    find: (scenario) => timeOf(scenario.response),
  },
  {
    phrase: "value <value>",
    help: "any text, such as a stored value",
    traits: ["text", "number", "shape"],
    types: TYPES.text,
    examples: { text: 'value "${name}"', number: 'value "${total}"', object: 'value "${user}"' },
    find: (_, text) => givenText(text),
  },
];
