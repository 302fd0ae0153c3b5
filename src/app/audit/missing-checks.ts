import { childPath, isObject, type Json, type JsonObject, textOf, typeOf } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Template } from "../../steps/checks/write-block.js";
import { type CheckTarget, formatOf, type WrittenCheck, writeChecks } from "../../steps/checks/write-check.js";
import { bit, EACH, expressionOf, isSteady, type Key, type Part, verdictOf } from "./parts.js";

/** More checks of one kind than this become one block. */
const MAX_LINES = 6;

/** A step without its bullet. A block follows it on further lines. */
export type Step = string;

type Parts = ReadonlyMap<string, Part>;

/** What a part lacks: a check of its value, a check of its shape, or both. */
function needsOf(part: Part): { value: boolean; shape: boolean } {
  const { missed } = verdictOf(part);
  if (!missed) return { value: false, shape: false };
  const expression = expressionOf(part);
  const isFilled = Array.isArray(part.value) && part.tried === bit("is empty");
  const isKnown = (expression !== undefined || isSteady(part)) && (!part.optional || (part.plural && !expression));
  const value = isKnown && !isFilled && (missed & (bit("changes") | bit("is missing"))) !== 0;
  // An expression is text, which does not tell 12 from "12".
  const isUntyped =
    expression !== undefined && tryJson(textOf(part.value)) !== undefined && missed & bit("has another type");
  return { value, shape: !value || Boolean(isUntyped) };
}

function targetOf(part: Part): CheckTarget {
  const { subject, path, name, value, forms, secret, plural } = part;
  const every = plural ? { path, values: part.uniform && !part.differs ? [value] : forms } : undefined;
  return {
    subject,
    path,
    name,
    value,
    others: forms,
    secret,
    every,
    varies: !isSteady(part),
    expression: expressionOf(part),
  };
}

function written(part: Part, ...kinds: WrittenCheck["kind"][]): Step[] {
  const offers = writeChecks(targetOf(part));
  const step = kinds.map((kind) => offers.find((offer) => offer.kind === kind)).find(Boolean)?.step;
  return step ? [step] : [];
}

function valueSteps(part: Part, parts: Parts): Step[] {
  if (!part.plural) return written(part, "value");
  if (expressionOf(part) || part.subject !== "jsonpath") return written(part, "every");
  const list = parts.get(part.path.slice(0, listPathLength(part)));
  const items = list && steadyItems(list.value, list.path, parts);
  return list && items !== undefined ? [new Template().includes(list.path, items)] : [];
}

function listPathLength({ keys }: Part): number {
  return keys.slice(0, keys.indexOf(EACH)).reduce<string>((path, key) => childPath(path, key ?? ""), "$").length;
}

function shapeSteps(part: Part): Step[] {
  if (part.optional || part.subject === "status" || part.subject === "header") return [];
  return part.plural
    ? written({ ...part, varies: true, expressions: undefined }, "every")
    : written({ ...part, expressions: undefined }, "shape");
}

/** The steps that would notice what is missed of one part. */
export function stepsFor(part: Part, parts: Parts): Step[] {
  const needs = needsOf(part);
  const values = needs.value ? valueSteps(part, parts) : [];
  return [...values, ...(needs.shape || (needs.value && !values.length) ? shapeSteps(part) : [])];
}

/** The steps that would notice all that is missed of a response. */
export function missingChecks(parts: Parts): Step[] {
  const json = [...parts.values()].filter((part) => part.subject === "jsonpath");
  const others = [...parts.values()]
    .filter((part) => part.subject !== "jsonpath")
    .flatMap((part) => stepsFor(part, parts));
  const byValue = json.filter((part) => needsOf(part).value && valueSteps(part, parts).length);
  const byShape = json.filter((part) => needsOf(part).shape || (needsOf(part).value && !byValue.includes(part)));

  let values = [...new Set(byValue.flatMap((part) => valueSteps(part, parts)))];
  if (values.length > MAX_LINES && byValue.every((part) => typeof part.keys[0] === "string")) {
    const apart = byValue.filter((part) => part.plural && expressionOf(part));
    values = [
      includesBlock(
        byValue.filter((part) => !apart.includes(part)),
        parts,
      ),
      ...apart.flatMap((part) => valueSteps(part, parts)),
    ];
  }
  const lists = byShape.filter((part) => !part.plural && !part.optional && part.tried === bit("is empty"));
  const members = byShape.filter((part) => !lists.includes(part));
  let shapes = members.flatMap(shapeSteps);
  if (shapes.length > MAX_LINES || shapes.length < members.length) shapes = [new Template().schema(schemaOf(members))];
  return [...others, ...lists.flatMap(shapeSteps), ...values, ...shapes];
}

/** What is left of a list's items without the values that will differ. Undefined if nothing is. */
function steadyItems(value: Json, path: string, parts: Parts): Json | undefined {
  const part = parts.get(path);
  if (Array.isArray(value) && value.length) {
    const items = value.map((item) => steadyItems(item, `${path}[*]`, parts)).filter((item) => item !== undefined);
    return items.length && !part?.differs ? (items as Json[]) : undefined;
  }
  if (!isObject(value)) return part && isSteady(part) && !expressionOf(part) ? value : undefined;
  const members = Object.entries(value).map(
    ([key, item]) => [key, steadyItems(item, childPath(path, key), parts)] as const,
  );
  const kept = members.filter(([, item]) => item !== undefined);
  return kept.length ? (Object.fromEntries(kept) as JsonObject) : undefined;
}

/** A member of an object that is being built. It may be named `__proto__`, so the object has no prototype. */
function objectAt(object: JsonObject, key: string): JsonObject {
  object[key] ??= Object.create(null);
  return object[key] as JsonObject;
}

function includesBlock(wanted: readonly Part[], parts: Parts): Step {
  const template = new Template();
  const root: JsonObject = Object.create(null);
  for (const member of wanted) {
    const part = member.plural ? (parts.get(member.path.slice(0, listPathLength(member))) ?? member) : member;
    const keys = part.keys as string[];
    const expression = expressionOf(part);
    const value = member.plural
      ? steadyItems(part.value, part.path, parts)
      : expression
        ? template.place(expression, part.value)
        : part.value;
    keys.slice(0, -1).reduce(objectAt, root)[keys.at(-1) ?? ""] = value ?? null;
  }
  return template.includes("$", root);
}

function schemaOf(wanted: readonly Part[]): JsonObject {
  const root: JsonObject = Object.create(null);
  for (const { keys, forms, optional, secret, tried } of wanted) {
    const schema = keys.reduce((outer: JsonObject, key: Key) => {
      if (key === EACH) return objectAt(outer, "items");
      if (!optional) {
        outer.type ??= "object";
        outer.required = [...new Set([...((outer.required as string[] | undefined) ?? []), key])];
      }
      return objectAt(objectAt(outer, "properties"), key);
    }, root);
    const types = [...new Set(forms.map((value) => typeOf(value).replace("integer", "number")))];
    // A null that will differ may become anything.
    if (types.some((type) => type !== "null")) schema.type = types.length > 1 ? types : (types[0] ?? null);
    const format = !secret && formatOf(forms.filter((value) => value !== null));
    if (format) schema.format = format;
    if (tried === bit("is empty")) schema.minItems = 1;
  }
  return root;
}
