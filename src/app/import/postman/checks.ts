import { STATUS_CODES } from "node:http";
import { type Json, jsonText, textOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { tryJson } from "../../../base/data/parse-json.js";
import { type Step, step } from "../model.js";
import type { Text } from "../text.js";
import { asText, giveUp, type Meaning, stringOf } from "./meaning.js";

/** Single checks as steps. Where no step means exactly the same, the stricter one is chosen. */

export type Order = ">" | ">=" | "<" | "<=";
const ORDERS = { ">": "greater than", ">=": "at least", "<": "less than", "<=": "at most" };
const OPPOSITES: Record<Order, Order> = { ">": "<=", ">=": "<", "<": ">=", "<=": ">" };
const NUMBER_CHECKS = /^(is|contains|matches|does not (contain|match))/;

/** `Assert SUBJECT CHECK`, for the pairs that are steps. */
export function check(subject: Meaning, words: string, argument?: Text): Step {
  const { kind } = subject;
  const counts = /exist/.test(words);
  const own = kind === "jsonpath" ? subject.path : kind === "header" || kind === "cookie" ? subject.name : undefined;
  const given = kind === "text" || kind === "known" ? asText(subject) : undefined;
  const fits =
    own !== undefined ||
    (!counts && (given !== undefined || kind === "body")) ||
    (kind === "status" && NUMBER_CHECKS.test(words) && !words.includes("type")) ||
    (kind === "response time" && /^is (greater|at|less)/.test(words));
  if (!fits) giveUp();
  const first = own ?? given;
  const start = `Assert ${given === undefined ? kind : "value"} `;
  const phrase = argument === undefined ? [words] : [`${words} `, ""];
  const all =
    first === undefined ? [start + phrase[0], ...phrase.slice(1)] : [start, ` ${phrase[0]}`, ...phrase.slice(1)];
  return step(all, ...[first, argument].filter((each) => each !== undefined));
}

export function knownOf(meaning: Meaning | undefined): Json {
  return meaning?.kind === "known" ? meaning.value : giveUp();
}

function numberText(meaning: Meaning | undefined): Text {
  return meaning?.kind === "known" && !isNumber(meaning.value) ? giveUp() : asText(meaning);
}

/** JSON in which a string goes without quotes, unless it would then be read as something else. */
export function expectedJson(value: Json): string {
  return typeof value === "string" && value && !/^\s*[[{]/.test(value) && tryJson(value) === undefined
    ? value
    : jsonText(value);
}

export function equalTo(subject: Meaning, expected: Meaning | undefined, negated: boolean): Step {
  if (expected?.kind === "undefined") return existing(subject, negated);
  if (subject.kind === "length") return check(subject.of, "has length", [negated ? "!=" : "", numberText(expected)]);
  if (subject.kind === "reason") {
    const code = Object.keys(STATUS_CODES).find((each) => STATUS_CODES[each] === stringOf(expected)) ?? giveUp();
    return equalTo({ kind: "status" }, { kind: "known", value: Number(code) }, negated);
  }
  if (subject.kind === "status")
    return negated ? check(subject, "is not", numberText(expected)) : step`Assert status ${numberText(expected)}`;
  if (subject.kind === "jsonpath" && expected?.kind === "known")
    return check(subject, negated ? "!=" : "=", expectedJson(expected.value));
  if (expected?.kind === "known" && expected.value === null) giveUp();
  return check(subject, negated ? "is not" : "is", asText(expected));
}

export function ordered(subject: Meaning, wanted: Order, bound: Meaning | undefined, negated: boolean): Step {
  const order = negated ? OPPOSITES[wanted] : wanted;
  if (subject.kind === "length") return check(subject.of, "has length", [order, numberText(bound)]);
  return check(subject, `is ${ORDERS[order]}`, numberText(bound));
}

export function existing(subject: Meaning, exists: boolean): Step {
  return check(subject, exists ? "exists" : "does not exist");
}

export function oneOf(subject: Meaning, list: Json, negated: boolean): Step {
  const items = Array.isArray(list) && list.length ? list : giveUp();
  const plain = items.every((item) => /^[\w.-]+$/.test(textOf(item)));
  return check(
    subject,
    negated ? "is not one of" : "is one of",
    plain ? items.map(textOf).join(", ") : jsonText(items),
  );
}

/** `type` is what the script has said the subject is. Without it the name decides, and a wrong guess fails. */
export function including(subject: Meaning, part: Meaning | undefined, negated: boolean, type?: string): Step[] {
  const asString = check(subject, negated ? "does not contain" : "contains", asText(part));
  if (subject.kind !== "jsonpath" || type === "string" || negated) {
    return part?.kind === "known" && typeof part.value === "object" ? giveUp() : [asString];
  }
  const isText = part?.kind !== "known" || typeof part.value === "string";
  if (isText && type !== "array" && !/[^su]s$|^\$$/.test(subject.path))
    return [check(subject, "type", "string"), asString];
  return [check(subject, "includes", part?.kind === "known" ? expectedJson(part.value) : asText(part))];
}
