import { isObject, type Json, jsonText } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { formOf } from "../../steps/checks/write-check.js";

/** What a faulty server might do to a value. Each ends the sentence "No check notices when $.price …". */
export const CHANGES = ["changes", "is empty", "is missing", "is null", "has another type"] as const;
export type Change = (typeof CHANGES)[number];

/** A set of changes, as bits: a large suite has tens of thousands of them. */
export function bit(change: Change): number {
  return 1 << CHANGES.indexOf(change);
}

export function changesIn(bits: number): Change[] {
  return CHANGES.filter((_, at) => bits & (1 << at));
}

/** In a part's keys, it stands for all the items of a list. */
export const EACH = null;
export type Key = string | typeof EACH;

/** A list with more items than this is checked by its shape, and not item by item. */
export const MAX_LISTED = 10;

/** One value of a response, or all the values at the same place in a list's items. */
export interface Part {
  subject: "status" | "header" | "jsonpath" | "xpath" | "body";
  path: string;
  keys: readonly Key[];
  name: string;
  /** The first value. Of a long list, only its start. */
  value: Json;
  /** One value of each type and format that was seen. */
  forms: Json[];
  /** All its values as text, to compare the responses of several rows. */
  digest: string;
  /** It is inside a list. */
  plural: boolean;
  /** All its values in a response are the same. */
  uniform: boolean;
  /** Some item or some response lacks it. */
  optional: boolean;
  /** It differs between the responses to its request. */
  differs: boolean;
  /** It is likely to differ in the next run. */
  varies: boolean;
  secret: boolean;
  /** The spec's expressions that give it. Unless it is `sent`, that may be by chance. */
  expressions?: string[];
  sent?: boolean;
  /** The request's query asks for the items that have this value. */
  filtered?: boolean;
  /** The spec typed it into a field of the same name. */
  typed?: boolean;
  /** It is in a list that will have other items in the next run. */
  growing?: boolean;
  /** It is a time of this run, or a value that this run has made. */
  fresh?: boolean;
  /** Its value in each row of a table, if the row is likely to decide it. */
  choices?: string[];
  /** The words of further checks that follow from the request, such as "is sorted". */
  implied?: string[];
  tried: number;
  noticed: number;
}

/** A part of a copy of a response, with the means to change it there. */
export interface ChangeablePart {
  part: Part;
  /** All its values. */
  values: readonly Json[];
  /** The names beside it in its object. */
  parent?: Json;
  /** Makes the change to the first or the last of them, and gives the means to undo it. */
  change(change: Change, last: boolean): () => void;
}

export function partOf(
  subject: Part["subject"],
  path: string,
  keys: readonly Key[],
  values: readonly Json[],
  changes: readonly Change[],
): Part {
  const [first = null] = values;
  const plural = keys.includes(EACH);
  const texts = values
    .slice(0, 1000)
    .map((value) => (Array.isArray(value) ? `[${value.length}]` : isObject(value) ? "{}" : jsonText(value)));
  const bare = (value: Json): Json =>
    Array.isArray(value) ? value.slice(0, 1).fill(null) : isObject(value) ? {} : value;
  return {
    subject,
    path,
    keys,
    name: keys.findLast((key) => key !== EACH) ?? "",
    value: Array.isArray(first) && first.length <= MAX_LISTED && !plural ? first : bare(first),
    forms: distinctForms(values.map(bare)),
    digest: texts.join(),
    plural,
    uniform: values.length <= texts.length && texts.every((text) => text === texts[0]),
    optional: false,
    differs: false,
    varies: false,
    secret: false,
    tried: changes.reduce((bits, change) => bits | bit(change), 0),
    noticed: 0,
  };
}

function distinctForms(values: Json[]): Json[] {
  if (values.length < 2) return values;
  const isEmpty = (value: Json): boolean => value === "" || (Array.isArray(value) && !value.length);
  return [...new Map(values.map((value) => [`${formOf(value)} ${isEmpty(value)}`, value])).values()];
}

/** Adds what another response to the same request has at this place. A change that any scenario notices is noticed. */
export function mergePart(part: Part, other: Part): void {
  part.forms = distinctForms([...part.forms, ...other.forms]);
  part.differs ||= part.digest !== other.digest;
  part.uniform &&= other.uniform;
  part.optional ||= other.optional;
  part.varies ||= other.varies;
  part.secret ||= other.secret;
  part.expressions = part.expressions?.filter((each) => other.expressions?.includes(each));
  part.filtered &&= other.filtered;
  part.typed &&= other.typed;
  part.fresh ||= other.fresh;
  const choices = part.choices && other.choices && [...new Set([...part.choices, ...other.choices])];
  part.choices = choices && choices.length <= MAX_LISTED ? choices : undefined;
  part.implied = part.implied?.filter((each) => other.implied?.includes(each));
  part.tried &= other.tried;
  part.noticed |= other.noticed;
}

/** The expression that gives it in every response, if that cannot be by chance. */
export function expressionOf({ expressions, sent, differs, optional }: Part): string | undefined {
  return (sent || differs) && !optional ? expressions?.[0] : undefined;
}

/** The values that the rows of a table gave it, if no column has them. */
export function choicesOf(part: Part): string[] | undefined {
  return part.differs && !part.varies && !part.secret && !part.optional && !expressionOf(part)
    ? part.choices
    : undefined;
}

export function imply(part: Part, words: string): void {
  if (!part.implied?.includes(words)) part.implied = [...(part.implied ?? []), words];
}

/** Whether its values can be written into a check as they are. */
export function isSteady(part: Part): boolean {
  return !part.varies && !part.differs && !part.secret;
}

/** The changes that count. What a sound server did is no fault, and a value that will differ is covered by its type. */
export function verdictOf(part: Part): { noticed: number; missed: number } {
  let { tried, noticed } = part;
  if (part.optional) tried &= ~bit("is missing");
  const byShape = tried & ~bit("changes");
  const isOpen = !isSteady(part) && !expressionOf(part) && !choicesOf(part);
  if (isOpen && byShape && (noticed & byShape) === byShape) noticed |= bit("changes");
  return { noticed: tried & noticed, missed: tried & ~noticed };
}

/** Parts as text, in which numbers keep their digits. */
export function packParts(parts: readonly Part[]): string {
  return JSON.stringify(parts.map((part) => ({ ...part, value: 0, forms: jsonText([part.value, ...part.forms]) })));
}

export function unpackParts(text: string): Part[] {
  const parts: Part[] = JSON.parse(text);
  for (const part of parts) [part.value = null, ...part.forms] = tryJson(String(part.forms)) as Json[];
  return parts;
}
