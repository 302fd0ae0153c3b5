import type { Found } from "../checks/found.js";
import {
  bodyOf,
  byCookie,
  byHeader,
  byJsonPath,
  byRegex,
  byXPath,
  givenText,
  statusOf,
  timeOf,
} from "../checks/subjects.js";
import { TYPES } from "../checks/types.js";
import type { Scenario } from "../scenario/scenario.js";

/** What a check needs of its subject. */
export type Trait = "text" | "number" | "matches" | "shape";

export interface Subject {
  phrase: string;
  /** Starts a sentence of help, as in "the value at a JSON path". */
  help: string;
  traits: readonly Trait[];
  /** The names that `type` takes. */
  types?: readonly string[];
  /** How examples write it: for text that is "Ann", and for the number 200. */
  examples: { text?: string; number?: string };
  find(scenario: Scenario, argument: string): Found | Promise<Found>;
}

const ALL: Trait[] = ["text", "number", "matches", "shape"];

export const subjects: readonly Subject[] = [
  {
    phrase: "jsonpath <path>",
    help: "the value at a JSON path",
    traits: ALL,
    types: TYPES.json,
    examples: { text: 'jsonpath "$.name"', number: 'jsonpath "$.total"' },
    find: (scenario, path) => byJsonPath(scenario.response.content, path),
  },
  {
    phrase: "xpath <path>",
    help: "the XML or HTML at an XPath",
    traits: ALL,
    types: TYPES.xml,
    examples: { text: 'xpath "//name/text()"', number: 'xpath "//total"' },
    find: (scenario, path) => byXPath(scenario.response.content, path),
  },
  {
    phrase: "header <name>",
    help: "a header of the response",
    traits: ALL,
    types: TYPES.text,
    examples: { text: 'header "X-Name"', number: 'header "X-Total"' },
    find: (scenario, name) => byHeader(scenario.response, name),
  },
  {
    phrase: "cookie <name>",
    help: "a cookie that the last request's responses set",
    traits: ALL,
    types: TYPES.text,
    examples: { text: 'cookie "name"', number: 'cookie "total"' },
    find: (scenario, name) => byCookie(scenario.response, name),
  },
  {
    phrase: "regex <pattern>",
    help: "what a pattern, or its first group, finds in the body",
    traits: ALL,
    types: TYPES.text,
    examples: { text: 'regex "A\\w+"', number: 'regex "total\\D+(\\d+)"' },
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
    examples: { text: "body", number: "body" },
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
    examples: { text: 'value "${name}"', number: 'value "${total}"' },
    find: (_, text) => givenText(text),
  },
];
