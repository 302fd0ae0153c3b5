import type { Json } from "../../../base/data/json.js";
import { asNumber } from "../../../base/data/order.js";
import { fromPythonPattern } from "../../../base/paths/foreign-pattern.js";
import type { Found } from "../../../base/paths/found.js";
import { patternOf } from "../../../base/paths/pattern.js";
import type { Response } from "../../../http/response.js";
import { lengthOf } from "../../checks/counts.js";
import { asOne, converted, foundValue, matchValue } from "../../checks/values.js";
import { bodyOf, byCookie, byHeader, byJsonPath, byXPath, statusOf, timeOf } from "../../subjects/find.js";
import { chosen } from "../arguments.js";
import { listOf, wordOf, wrongShape } from "../yaml-shapes.js";

export type Extract = (response: Response) => Promise<Found>;

interface Extractor {
  takesPath?: boolean;
  find(response: Response, path: string): Found | Promise<Found>;
}

/** With no group, every match. With one, that group of the first match. With several, all groups of the first match. */
function byGroups({ text }: Response, pattern: string): Found {
  const hits = patternOf(fromPythonPattern(pattern)).matches(text);
  const groups = hits[0]?.slice(1).map((group) => group ?? null);
  const value = groups?.length === 0 ? hits.map(([whole]) => whole) : groups?.length === 1 ? groups[0] : groups;
  return foundValue(`The pattern ${pattern}`, value);
}

function byJoinedHeader(response: Response, name: string): Found {
  const found = byHeader(response, name);
  return found.matches.length > 1 ? foundValue(found.label, response.header(name)) : found;
}

const EXTRACTORS: Record<string, Extractor> = {
  jsonpath: { takesPath: true, find: ({ content }, path) => byJsonPath(content, path) },
  xpath: { takesPath: true, find: ({ content }, path) => byXPath(content, path) },
  regex: { takesPath: true, find: byGroups },
  header: { takesPath: true, find: byJoinedHeader },
  cookie: { takesPath: true, find: byCookie },
  status: { find: (response) => converted(statusOf(response), asNumber) },
  body: { find: bodyOf },
  response_time: { find: (response) => converted(timeOf(response), asNumber) },
};

/** Reads the extractor at the start of a row, and gives the rest of the row. */
export function readExtractor(row: Json, what: string): [Extract, rest: Json[]] {
  const [name, ...rest] = listOf(row, what);
  const { takesPath, find } = chosen(wordOf(name, `${what}'s extractor`), EXTRACTORS, "an extractor");
  const path = takesPath ? wordOf(rest.shift(), `${what}'s path`) : "";
  return [async (response) => asOne(await find(response, path)), rest];
}

/** After the extractor may come "length", or a value for when nothing is found. */
export function readCapture(name: string, row: Json): (response: Response) => Promise<Json> {
  const [extract, [extra = null, ...more]] = readExtractor(row, `The capture ${name}`);
  if (more.length) throw wrongShape(`The capture ${name}`, row, "a shorter list");
  return async (response) => {
    const found = await extract(response);
    const value = found.matches.map(matchValue)[0] ?? null;
    if (extra !== "length") return value ?? extra;
    return value === null ? null : lengthOf(foundValue(found.label, value));
  };
}
