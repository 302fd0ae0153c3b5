import { type Json, jsonText } from "../../../../base/data/json.js";
import { tryJson } from "../../../../base/data/parse-json.js";
import { type Entry, step } from "../../model.js";
import { type Text, typed } from "../../text.js";
import { asText, type Check, type Fact, giveUp, type JsonPath, type Meaning, pathText } from "./meaning.js";

const FOR_STATUS = /^(is (not|one|not one|at|less|greater)|is$|matches|does not match)/;

/** `Assert SUBJECT CHECK`, for the pairs that are steps. In a loop it is `Assert every`. */
export function check(subject: Meaning, words: string, argument?: Text, after = ""): Check {
  if (subject.kind === "cast") return check(subject.of, words, argument, after);
  const { kind } = subject;
  const own =
    kind === "jsonpath" ? pathText(subject) : kind === "header" || kind === "cookie" ? subject.name : undefined;
  const given = kind === "text" || kind === "known" ? asText(subject) : undefined;
  const fits =
    (own !== undefined && !(kind === "jsonpath" && subject.recorded)) ||
    (!/exist/.test(words) && (given !== undefined || kind === "body")) ||
    (kind === "status" && FOR_STATUS.test(words) && !/type|null/.test(words) && !after) ||
    (kind === "response time" && /^is (greater|at|less)/.test(words));
  if (!fits) giveUp();
  const first = own ?? given;
  const start = `Assert ${kind === "jsonpath" && subject.each ? "every " : ""}${given === undefined ? kind : "value"} `;
  const phrase = argument === undefined ? [words + after] : [`${words} `, after];
  const all =
    first === undefined ? [start + phrase[0], ...phrase.slice(1)] : [start, ` ${phrase[0]}`, ...phrase.slice(1)];
  const made = step(all, ...[first, argument].filter((each) => each !== undefined));
  if (kind !== "jsonpath" || /^(does not exist|exists )/.test(phrase[0] ?? "")) return made;
  return { ...made, fact: { path: subject.path, is: proven(words, argument) } };
}

function proven(words: string, argument: Text | undefined): string {
  if (words === "type") return String(argument);
  if (words === "is not type" && argument === "object") return "not object";
  return /^(is not null|has length|is empty)$/.test(words) ? "not null" : "there";
}

/** A check that always holds has no steps, and one that never does is not converted. */
export function settled(holds: boolean): Check[] {
  return holds ? [] : giveUp();
}

export function schemaCheck(subject: Meaning, schema: Json): Check {
  return check(
    subject,
    "matches schema",
    jsonText(schema).replace(/"(?:[^"\\]|\\.)*"|([:,])/g, (all, sign) => (sign ? `${sign} ` : all)),
  );
}

/** JSON in which a string goes without quotes, unless it would then be read as something else. */
export function expectedJson(value: Json): string {
  return typeof value === "string" && value && !/^\s*[[{]/.test(value) && tryJson(value) === undefined
    ? value
    : jsonText(value);
}

/**
 * Checks what a script takes for granted of a part of the body, and would throw on: that it is "there", "not null",
 * "not object", or of a type. Other subjects have a fixed type, and need none.
 */
export function guard(subject: Meaning, is: string): Check[] {
  if (subject.kind === "cast") return guard(subject.of, is);
  if (subject.kind !== "jsonpath" || subject.recorded) return [];
  const makers: Record<string, () => Check> = {
    there: () => check(subject, "exists"),
    "not null": () => check(subject, "is not null"),
    "not object": () => check(subject, "is not type", "object"),
    "string or number": () => schemaCheck(subject, { type: ["string", "number"] }),
  };
  const made = makers[is]?.() ?? check(subject, "type", is);
  return [{ ...made, fact: { path: subject.path, is }, guard: true }];
}

/** Any check as a guard. Only a step with the same text makes it needless. */
export function asGuard({ fact: _, ...made }: Check): Check {
  return { ...made, guard: true };
}

/** A guard of a list's items in a form that an empty list passes. */
export function guardOfItems(each: Check, item: JsonPath): Check {
  const { path = [], is } = each.fact ?? {};
  if (!each.guard || !each.words[0]?.includes("every")) return each;
  if (is !== "not null") giveUp();
  const rest = path.slice(item.path.length);
  const lacking: Text = rest.length ? ["[?!@", rest, " || @", rest, " == null]"] : "[?@ == null]";
  return { ...check({ kind: "jsonpath", path: [...item.path.slice(0, -1), lacking] }, "does not exist"), guard: true };
}

/** The type that the steps since the last request have checked. */
export function checkedType(entries: readonly Entry[], subject: Meaning): string | undefined {
  if (subject.kind !== "jsonpath") return undefined;
  const path = typed(subject.path);
  for (const entry of entries.slice(entries.findLastIndex(isRequest) + 1).reverse()) {
    const { fact } = entry as Check;
    if (fact && /^(string|number|array|object)$/.test(fact.is) && typed(fact.path) === path) return fact.is;
  }
  return undefined;
}

export function isRequest(entry: Entry): boolean {
  return entry.kind === "step" && entry.words[0] === "Request ";
}

/** Without the guards that other steps on the same response make needless, and without notes that head nothing. */
export function pruned(entries: readonly Entry[]): Entry[] {
  const parts: Entry[][] = [[]];
  for (const entry of entries) {
    if (isRequest(entry)) parts.push([]);
    parts.at(-1)?.push(entry);
  }
  const kept = parts.flatMap((part: Check[] | Entry[]) => {
    const proofs = new Set<string>();
    for (const { fact, guard } of part as Check[]) {
      for (const implied of fact ? implications(fact) : []) proofs.add(keyOf(implied));
      if (fact && !guard) proofs.add(keyOf(fact));
    }
    const texts = (each: Check): string => typed([each.words, each.args]);
    for (const entry of part) if (entry.kind === "step" && !(entry as Check).guard) proofs.add(texts(entry));
    return (part as Check[]).filter((each) => {
      if (!each.guard) return true;
      const key = each.fact ? keyOf(each.fact) : texts(each);
      return !proofs.has(key) && proofs.add(key);
    });
  }) as Entry[];
  return kept.filter(({ kind }, at) => kind !== "note" || kept[at + 1]?.kind === "step");
}

function keyOf({ path, is }: Fact): string {
  return `${is}: ${typed(path)}`;
}

const WEAKER: Record<string, string[]> = {
  there: [],
  null: ["there"],
  "not null": ["there"],
  "not object": ["there"],
  object: ["there", "not null"],
  string: ["there", "not null", "not object", "string or number"],
  number: ["there", "not null", "not object", "string or number"],
};

function implications({ path, is }: Fact): Fact[] {
  const weaker = (start: readonly Text[], of: string): Fact[] =>
    (WEAKER[of] ?? ["there", "not null", "not object"]).map((each) => ({ path: start, is: each }));
  const above = path.flatMap((selector, at) => {
    const text = typed(selector);
    // A wildcard and `length` find something in a list and in an object.
    const type = /^\[-?\d/.test(text) ? "array" : /^(\[[*?]|\.length$)/.test(text) ? "not null" : "object";
    return [{ path: path.slice(0, at), is: type }, ...weaker(path.slice(0, at), type)];
  });
  return [...weaker(path, is), ...above];
}
