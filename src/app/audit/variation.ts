import { isObject, type Json, textOf } from "../../base/data/json.js";
import { isNumber, isNumeric } from "../../base/data/numbers.js";
import { timeIn } from "../../base/data/times.js";
import { remembered } from "../../base/once.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import { wordsOf } from "../../base/words.js";
import { isSecretValue, mayVary, quoteLiteral } from "../../steps/checks/write-check.js";
import { isKeyedByIds } from "./json-parts.js";
import { type ChangeablePart, EACH, imply, MAX_LISTED, type Part } from "./parts.js";
import { applyQuery } from "./query.js";
import { MIN_TELLING, type SentValues, withExpressions } from "./sent-values.js";

// The audit sends each request once, so it must judge from one response what will differ in the next.

/** Numbers that move with every request. */
const TICKING = /(^| )(n|hits|views|visits|counter|ticks?|seq|sequence|remaining|requests|random|time|index)$/;
/** Texts that a server makes up for a new record. */
const GENERATED = /(^| )(ref|reference|number|no|key|code|slug|handle|location|link|url|href|self|path)$/;
/** Whole numbers that are worked out from a request, and are not counted up. */
const MONEY = /(^| )(price|total|subtotal|amount|cost|tax|vat|discount|fee|sum|net|gross)( |$)/;
/** A server's clock may be wrong by this much. */
const CLOCK_SKEW = 600_000;

const isId = remembered((name) => /(^| )(id|uid|uuid|guid|number)$/.test(wordsOf(name)));

export interface Origins {
  sent: SentValues;
  expressions: ReadonlyMap<string, string>;
  secrets: Secrets;
  /** The request changes something on the server. */
  writes: boolean;
  /** The request's address, if the server took what was sent there. */
  storedAt?: string;
  /** The status says that the answer is a new record. */
  creates: boolean;
  /** It is sent for a row of a table, in which nothing is made up. */
  isRow: boolean;
}

/** Finds for each part whether it is a secret, where it came from, and whether it will differ. */
export function explainParts(parts: readonly ChangeablePart[], origins: Origins): void {
  const { sent, secrets } = origins;
  const ids = new Set<string>();
  for (const { part, values } of parts) {
    if (!isId(part.name) || values.length > 100) continue;
    for (const text of values.map(textOf)) if (!wasTyped(part, text, sent)) ids.add(text);
  }
  const unlisted = new Set<string>();
  for (const changeable of parts) {
    const { part, values, parent } = changeable;
    const plain = values.slice(0, 1000).filter((value) => typeof value === "string" || isNumber(value));
    const texts = plain.map(String);
    if (values.some((value) => Array.isArray(value) && value.length > MAX_LISTED)) unlisted.add(part.path);
    const inLongList = part.plural && [...unlisted].some((path) => part.path.startsWith(`${path}[*]`));
    const hasIdNames = part.keys.at(-1) === EACH && isObject(parent) && isKeyedByIds(parent);
    part.secret = texts.some(
      (text) =>
        secrets.mask(text) !== text || part.keys.some((key) => key && (isSecretValue(key, text) || secrets.hides(key))),
    );
    const moving = plain.filter((value) => willDiffer(part, value, ids, origins));
    if (part.plural && moving.some((value) => isFresh(String(value), origins))) part.fresh = true;
    for (const value of origins.writes ? moving : []) sent.remember(String(value));
    const isLongXmlList = part.subject !== "jsonpath" && !part.uniform && !isListable(texts);
    part.varies = moving.length > 0 || inLongList || hasIdNames || isLongXmlList;
    if (part.uniform && (plain.length || typeof part.value === "boolean")) findExpressions(part, ids, origins);
    if (sent.query.size) applyQuery(changeable, sent.query);
    const [text] = texts;
    if (text === undefined || !part.uniform) continue;
    if (origins.isRow && mayBeChoice(part, text)) part.choices = [text];
    if (part.plural) continue;
    if (sent.literal.has(`${part.name}=${text}`)) part.typed = true;
    if (!part.varies || part.secret) continue;
    if (origins.storedAt && (part.keys.length === 1 || part.keys[0] === "data"))
      sent.noteCreated(origins.storedAt, text, origins.creates && /^(id|uid|uuid|guid|number)$/i.test(part.name));
    if (typeof part.value === "string" && !part.sent) implyEnds(part, text, ids, origins);
  }
}

function isListable(texts: readonly string[]): boolean {
  return texts.length <= MAX_LISTED && texts.every((text) => text === text.trim());
}

/** The answer to a write has new times whatever it lists. */
function isFresh(text: string, { sent, writes }: Origins): boolean {
  return sent.generated.has(text) || (!writes && Math.abs((timeIn(text) ?? 0) - Date.now()) < CLOCK_SKEW);
}

/** A code or a whole number that differs between rows may as well be counted up by the server. */
function mayBeChoice({ name }: Part, text: string): boolean {
  return isNumeric(text)
    ? text.includes(".") || MONEY.test(wordsOf(name))
    : /^\p{L}([\p{L} .'&_-]{0,60}[\p{L}.])?$/u.test(text);
}

/** The word in a sentence that this run has made, such as an order's number in an error's message. */
function madeWordIn(text: string, { generated, createdIds }: SentValues): RegExpMatchArray | undefined {
  if (!text.includes(" ") || text.length > 500 || !/\d/.test(text)) return undefined;
  return [...text.matchAll(/\w+(?:[.@:/-]\w+)*/g)].find(
    ([word]) => /\d/.test(word) && (generated.has(word) || createdIds.has(word)),
  );
}

/** Of a text that will differ, its start and its end may stay. */
function implyEnds(part: Part, text: string, ids: ReadonlySet<string>, origins: Origins): void {
  let ends = origins.sent.typedAround(text);
  const word = ends ? undefined : madeWordIn(text, origins.sent);
  if (word) ends = [text.slice(0, word.index), text.slice((word.index ?? 0) + word[0].length)];
  for (const [at, piece] of (ends ?? []).entries()) {
    if (piece.length < 3 || /[^ -~]|<!--/.test(piece) || (word && willDiffer(part, piece, ids, origins))) continue;
    imply(part, `${at ? "ends" : "starts"} with ${quoteLiteral(piece)}`);
  }
}

function wasTyped({ name, keys }: Part, text: string, { literal, computed }: SentValues): boolean {
  const field = `${name.replace(/^@/, "")}=${text}`;
  if (computed.has(field)) return false;
  return (
    literal.has(field) ||
    (keys.length <= 2 && !keys.includes(EACH) && literal.has(`=${text}`) && !computed.has(`=${text}`))
  );
}

function willDiffer(part: Part, value: Json, ids: ReadonlySet<string>, { sent, writes }: Origins): boolean {
  const text = String(value);
  if (wasTyped(part, text, sent)) return false;
  if (mayVary(part.name, value) || sent.generated.has(text) || sent.computed.has(`${part.name}=${text}`)) return true;
  const words = wordsOf(part.name);
  if (isNumeric(text)) {
    if (TICKING.test(words) || /\.\d{7}/.test(text) || sent.hasRandomNumber) return true;
    return (
      (writes && GENERATED.test(words)) ||
      (isId(part.name) && sent.computedValues.has(text)) ||
      (/length$/.test(words) && sent.computedValues.size > 0)
    );
  }
  if (part.subject === "body" && text.length > 200) return true;
  // A server may call itself by another name than the one that it was called by.
  if ((sent.host && text.includes(sent.host)) || /(\/\/|@)(localhost|127\.0\.0\.1|\[::1\])/.test(text)) return true;
  if (madeWordIn(text, sent)) return true;
  if (text.match(/\d+/g)?.some((digits) => ids.has(String(Number(digits))) && /[/#=_-]0*\d/.test(text))) return true;
  if (
    writes &&
    /\d/.test(text) &&
    (GENERATED.test(words) || /^[a-z]{1,10}[-_#]\w*\d\w*$|^(?=.*[a-z])\w{8,}$/i.test(text))
  )
    return true;
  const telling = [...sent.computedValues, ...ids].filter((each) => each.length >= MIN_TELLING);
  if (!telling.length) return false;
  // A server may change the case or the spaces of what it was sent.
  const letters = (each: string): string => each.toLowerCase().replace(/[^\p{L}\d]+/gu, "");
  const bare = letters(text);
  return telling.some((each) => bare.includes(letters(each) || each));
}

function findExpressions(part: Part, ids: ReadonlySet<string>, origins: Origins): void {
  const { sent, expressions } = origins;
  const text = textOf(part.value);
  // Most values hold nothing that was sent.
  if (![...expressions.values()].some((value) => text.includes(value))) return;
  const lastWord = (name: string): string => wordsOf(name).replace(/.* /, "");
  const same = [...expressions].flatMap(([written, value]) => (value === text ? [written] : []));
  const named = same.filter((written) => lastWord(written) === lastWord(part.name));
  if (same.length) {
    part.expressions = [...new Set([...named, ...same])];
    const isTelling = text.length >= MIN_TELLING && typeof part.value === "string";
    const isInAddress = isId(part.name) && part.keys.length === 1 && sent.computed.has(`=${text}`);
    // Another record's id may be the same by chance.
    part.sent =
      isTelling || isInAddress || sent.computed.has(`${part.name}=${text}`) || (named.length > 0 && !isId(part.name));
    part.varies ||= !part.sent && !wasTyped(part, text, sent) && named.length > 0;
  } else if (typeof part.value === "string" && expressions.size && !part.secret) {
    const [template, rest] = withExpressions(text, expressions);
    if (rest === text || /[^ -~]|<!--|\{\w+\}/.test(rest) || willDiffer(part, rest, ids, origins)) return;
    [part.expressions, part.sent] = [[template], true];
  }
}
