import type { Found } from "../../base/paths/found.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { TYPES } from "../checks/types.js";
import {
  addressOf,
  bodyOf,
  byClaim,
  byCookie,
  byCookieAttribute,
  byHeader,
  byJsonPath,
  byRegex,
  byXPath,
  givenText,
  methodOf,
  statusOf,
  timeOf,
} from "./find.js";

/** What a check needs of its subject. */
export type Trait = "text" | "number" | "matches" | "shape";

export interface Subject {
  phrase: string;
  /** Starts a sentence of help, as in "the value at a JSON path". */
  help: string;
  traits: readonly Trait[];
  /** The names that `type` takes. */
  types?: readonly string[];
  /** How examples write it: to find the value of that name, or in its one way. */
  example: string | ((name: string) => string);
  find(scenario: Scenario, first: string, second: string): Found | Promise<Found>;
}

export const CHECKS_GROUP = "Subjects and checks";

export function parameterCount({ phrase }: Subject): number {
  return phrase.split("<").length - 1;
}

const ALL: Trait[] = ["text", "number", "matches", "shape"];

export const subjects: readonly Subject[] = [
  {
    phrase: "jsonpath <path>",
    help: "the value at a JSON path",
    traits: ALL,
    types: TYPES.json,
    example: (name) => `jsonpath "$.${name}"`,
    find: (scenario, path) => byJsonPath(scenario.response.content, path),
  },
  {
    phrase: "xpath <path>",
    help: "the XML or HTML at an XPath",
    traits: ALL,
    types: TYPES.xml,
    example: (name) => `xpath "//${name}${name === "note" ? "" : "/text()"}"`,
    find: (scenario, path) => byXPath(scenario.response.content, path),
  },
  {
    phrase: "header <name>",
    help: "a header of the response",
    traits: ALL,
    types: TYPES.text,
    example: (name) => `header "X-${name.replace(/^./, (letter) => letter.toUpperCase())}"`,
    find: (scenario, name) => byHeader(scenario.response, name),
  },
  {
    phrase: "cookie <name>",
    help: "a cookie that the last request's responses set",
    traits: ALL,
    types: TYPES.text,
    example: (name) => `cookie "${name}"`,
    find: (scenario, name) => byCookie(scenario.response, name),
  },
  {
    phrase: "cookie <name> attribute <attribute>",
    help: "an attribute of such a cookie, such as HttpOnly or SameSite",
    traits: ALL,
    types: TYPES.text,
    example: 'cookie "name" attribute "SameSite"',
    find: (scenario, name, attribute) => byCookieAttribute(scenario.response, name, attribute),
  },
  {
    phrase: "regex <pattern>",
    help: "what a pattern, or its first group, finds in the body",
    traits: ALL,
    types: TYPES.text,
    example: (name) => `regex "${name} = (.*);"`,
    find: (scenario, pattern) => byRegex(scenario.response, pattern),
  },
  {
    phrase: "status",
    help: "the status code",
    traits: ["text", "number"],
    example: "status",
    find: (scenario) => statusOf(scenario.response),
  },
  {
    phrase: "body",
    help: "the whole body",
    traits: ["text", "number", "shape"],
    types: TYPES.json,
    example: () => "body",
    find: (scenario) => bodyOf(scenario.response),
  },
  {
    phrase: "response time",
    help: "the response time in milliseconds",
    traits: ["number"],
    example: "response time",
    find: (scenario) => timeOf(scenario.response),
  },
  {
    phrase: "url",
    help: "the request's whole address, after any redirects",
    traits: ["text"],
    example: "url",
    find: (scenario) => addressOf(scenario.response),
  },
  {
    phrase: "method",
    help: "the request's method",
    traits: ["text"],
    example: "method",
    find: (scenario) => methodOf(scenario.response),
  },
  {
    phrase: "claim <path> of <token>",
    help: "the value at a JSON path in a JWT, whose signature is not verified",
    traits: ALL,
    types: TYPES.json,
    example: (name) => `claim "$.${name}" of "\${id_token}"`,
    find(scenario, path, token) {
      scenario.noteSecret("token", token);
      return byClaim(path, token);
    },
  },
  {
    phrase: "value <value>",
    help: "any text, such as a stored value",
    traits: ["text", "number", "shape"],
    types: TYPES.text,
    example: (name) => `value "\${${name}}"`,
    find: (_, text) => givenText(text),
  },
];
