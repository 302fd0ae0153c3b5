import { childPath, isNested, isObject, type Json, jsonText, memberOf, textOf } from "../data/json.js";
import { isNumber } from "../data/numbers.js";
import { tryJson } from "../data/parse-json.js";
import { misspeltAs, namesHint } from "../problems/nearest.js";
import { isSecretName } from "../secrets/names.js";
import { count, wordsOf } from "../words.js";
import type { PathDoubt } from "./found.js";

// Why a JSON path found nothing, and whether that proves little.

export interface Segment {
  text: string;
  /** It may select several values. */
  plural: boolean;
  /** The member that it names. */
  name?: string;
}

/** The longest start of a path that finds something, and the rest. */
export interface DeadEnd {
  path: string;
  values: Json[];
  rest: Segment[];
  /** The whole document. */
  root: Json;
}

/** How many values are looked through for a name. */
const MAX_SEARCHED = 2000;
const WRAPPER = /^(data|result|payload|body|response|attributes)$/i;
/** Whoever forbids one of these means it anywhere. */
const PRIVATE =
  /^(ssn|social security number|salary|iban|cvv|cvc|(credit )?card number|dob|date of birth|stack ?trace)$/;
/** What is under such a name is about a field, and is not that field. */
const REMARKS = /error|valid|message|detail|field|propert|schema|link/i;
const COMPARISON = /@\.([\p{L}_][\p{L}\d_]*)\s*={1,3}\s*('[^'\\]*'|"[^"\\]*"|[\w.-]+)/gu;
const QUOTED_BOUND = /@\.([\p{L}_][\p{L}\d_]*)\s*([<>]=?)\s*['"](-?[\d.]+)['"]/gu;

export function joined(segments: readonly Segment[]): string {
  return segments.map(({ text }) => text).join("");
}

export function absentHint({ path, values, rest }: DeadEnd): string | undefined {
  const [first = null] = values;
  if (Array.isArray(first)) {
    const list = `${path} is a list of ${count(first.length, "item")}.`;
    if (!namesIn(first).includes(rest[0]?.name ?? "")) return first.length ? `${list} Its first is ${path}[0].` : list;
    return `${list} For its first, write ${path}[0]${joined(rest)}. For all, write ${path}[*]${joined(rest)} after "Assert every" or "Assert some".`;
  }
  if (!isObject(first)) return `${path} is ${jsonText(first)}, which has no parts.`;
  return namesHint(rest[0]?.name ?? "", namesIn(values.slice(0, 100)), `${path} has`);
}

export function absentDoubt(end: DeadEnd): PathDoubt | undefined {
  const { path, values, rest } = end;
  const [next, ...later] = rest;
  if (!next) return undefined;
  const { name } = next;
  if (name !== undefined && !/^\d+$/.test(name) && values.every(Array.isArray)) {
    const message = `${path} is a list, which has items but no names, so this check cannot fail`;
    return { message, advice: "To look in each item, write", path: `${path}[*]${joined(rest)}` };
  }
  const alike = namesIn(values).find((each) => each.toLowerCase() === name?.toLowerCase());
  if (alike) {
    const message = `${path} has ${alike}, which differs from ${name} only in letter case`;
    return { message, advice: "If that is meant, write", path: childPath(path, alike) + joined(later) };
  }
  if (!later.length) {
    if (values.some(isNested))
      return nameDoubt(end, next) ?? errorsDoubt(end, next) ?? depthDoubt(end, next) ?? filterDoubt(end, next);
    const message = `${path} is ${jsonText(values[0] ?? null)}, which has no parts, so this check cannot fail`;
    return { message, advice: "Check that value itself. If it should not be there, write", path };
  }
  return {
    message: `${path}${next.text} is not there either, so nothing was checked`,
    advice: `${absentHint(end) ?? "Check its spelling."} If all of it should be missing, write`,
    path: path + next.text,
  };
}

/** A name in brackets is taken at its word, which is the way to say that a doubted one is meant. */
function nameDoubt({ path, values }: DeadEnd, { text }: Segment): PathDoubt | undefined {
  const [, dots, name] = /^(\.\.?)([^.[*'"]+)$/.exec(text) ?? [];
  if (!name) return undefined;
  const names = namesIn(dots === "." ? values : withDescendants(values));
  const isHashOfIt = (each: string): boolean => isSecretName(name) && wordsOf(each) === `${wordsOf(name)} hash`;
  const near = misspeltAs(name, names) ?? names.find(isHashOfIt);
  if (!near) return undefined;
  const start = dots === "." ? path : `${path}..`;
  return {
    message: `${path} has ${near}, which is nearly ${name}`,
    advice: "If that is meant, write",
    path: childPath(start, near).replace("...", ".."),
    otherwise: `If you do mean ${name}, write the path as ${start}['${name}']`,
  };
}

/** GraphQL lists its errors beside `data`, and not in it. */
function errorsDoubt({ path, root }: DeadEnd, { text }: Segment): PathDoubt | undefined {
  const errors = text === ".errors" && memberOf(root, "errors");
  if (!Array.isArray(errors) || !errors.length) return undefined;
  return { message: `${path} has no errors, but $ has`, advice: "If those are meant, write", path: "$.errors" };
}

/** Objects often share names such as `id`, so only a secret's or a private name counts at any depth, and others in a wrapper. */
function depthDoubt({ path, values }: DeadEnd, { name, text }: Segment): PathDoubt | undefined {
  if (name === undefined || text.includes("[")) return undefined;
  const anywhere = isSecretName(name) || PRIVATE.test(wordsOf(name));
  const places = values.slice(0, 100).map((value): [string, Json] => [path, value]);
  for (const [place, value] of places) {
    if (place !== path && (memberOf(value, name) ?? null) !== null) {
      return {
        message: `${name} is not in ${path} itself, but it is in ${place}`,
        advice: "If that is meant, write",
        path: childPath(place, name),
        otherwise: `If only ${path} itself is meant, write the path as ${path}['${name}']`,
      };
    }
    if (places.length > MAX_SEARCHED) continue;
    if (Array.isArray(value) && anywhere) for (const item of value.slice(0, 100)) places.push([`${place}[*]`, item]);
    const members = isObject(value) ? Object.entries(value) : [];
    for (const [key, member] of members) {
      const wraps = WRAPPER.test(key) || (members.length === 1 && place === "$");
      if ((anywhere || wraps) && !REMARKS.test(key)) places.push([childPath(place, key), member]);
    }
  }
  return undefined;
}

/** A filter that keeps nothing because of a misspelt name, or of a value's type or letter case. */
function filterDoubt({ path, values }: DeadEnd, { text }: Segment): PathDoubt | undefined {
  if (!/^\.*\[\s*\?/.test(text)) return undefined;
  const items = values.flatMap((value) => (Array.isArray(value) ? value : isObject(value) ? Object.values(value) : []));
  const names = namesIn(items);
  const doubt = (message: string, typed: string, meant: string): PathDoubt => ({
    message,
    advice: "If that is meant, write",
    path: path + text.replace(typed, () => meant),
  });
  for (const [typed, name = ""] of text.matchAll(/@\.([\p{L}_][\p{L}\d_]*)/gu)) {
    const near = names.includes(name) ? undefined : misspeltAs(name, names, false);
    if (near) return doubt(`No item of ${path} has ${name}, which is nearly ${near}`, typed, childPath("@", near));
  }
  for (const [typed, name = "", sign, digits] of text.matchAll(QUOTED_BOUND)) {
    if (!items.some((item) => isNumber(memberOf(item, name)))) continue;
    const message = `The items of ${path} have numbers as their ${name}, which are never ${sign} a text in quotes`;
    return doubt(message, typed, `@.${name} ${sign} ${digits}`);
  }
  for (const [typed, name = "", literal = ""] of text.matchAll(COMPARISON)) {
    const wanted = /^['"]/.test(literal) ? literal.slice(1, -1) : tryJson(literal);
    if (wanted === undefined) continue;
    const alike = items
      .map((item) => memberOf(item, name))
      .filter(
        (value): value is Json => value !== undefined && textOf(value).toLowerCase() === textOf(wanted).toLowerCase(),
      );
    const [first] = alike;
    if (first === undefined || alike.some((value) => jsonText(value) === jsonText(wanted))) continue;
    const meant = typeof first === "string" && !first.includes("'") ? `'${first}'` : jsonText(first);
    const how = textOf(first) === textOf(wanted) ? "its type" : "letter case";
    const message = `An item of ${path} has the ${name} ${meant}, which differs from ${literal} only in ${how}`;
    return doubt(message, typed, `@.${name} == ${meant}`);
  }
  return undefined;
}

function withDescendants(values: readonly Json[]): Json[] {
  const all = values.slice(0, MAX_SEARCHED);
  for (const value of all) {
    if (all.length < MAX_SEARCHED && isNested(value)) all.push(...Object.values(value).slice(0, 100));
  }
  return all;
}

function namesIn(values: readonly Json[]): string[] {
  return [...new Set(values.slice(0, MAX_SEARCHED).flatMap((value) => (isObject(value) ? Object.keys(value) : [])))];
}
