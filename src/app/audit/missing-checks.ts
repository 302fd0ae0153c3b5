import { childPath, isObject, type Json, type JsonObject, textOf, typeOf } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Template } from "../../steps/checks/write-block.js";
import {
  type CheckTarget,
  formatOf,
  quoteLiteral,
  type WrittenCheck,
  writeChecks,
} from "../../steps/checks/write-check.js";
import { bit, choicesOf, EACH, expressionOf, isSteady, type Key, type Part, verdictOf } from "./parts.js";

/** More checks of values than this become one block. */
const MAX_VALUE_LINES = 6;
/** A schema is longer and harder to read than the lines that it stands for, so it takes more of them. */
const MAX_SHAPE_LINES = 12;

/** A step without its bullet. A block follows it on further lines. */
export type Step = string;

type Parts = ReadonlyMap<string, Part>;

/** What a part lacks: a check of its value, a check of its shape, or both. */
function needsOf(part: Part): { value: boolean; shape: boolean } {
  const { missed } = verdictOf(part);
  if (!missed) return { value: false, shape: false };
  const expression = expressionOf(part);
  const isFilled = Array.isArray(part.value) && part.tried === bit("is empty");
  const isText = expression !== undefined || choicesOf(part) !== undefined;
  const isKnown = (isText || isSteady(part)) && (!part.optional || (part.plural && !expression));
  const value = isKnown && !isFilled && (missed & (bit("changes") | bit("is missing"))) !== 0;
  // An expression is text, which does not tell 12 from "12".
  const isUntyped = isText && tryJson(textOf(part.value)) !== undefined && missed & bit("has another type");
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

function stepOn({ subject, path }: Part, words: string, quantifier = ""): Step {
  return `Assert ${quantifier}${subject === "status" || subject === "body" ? subject : `${subject} ${quoteLiteral(path)}`} ${words}`;
}

/** They go with the checks that are missing, so that a spec which covers a value gets nothing more for it. */
function impliedSteps(part: Part): Step[] {
  // An exact length says more than a limit.
  if (part.optional || part.secret || (Array.isArray(part.value) && isSteady(part))) return [];
  return verdictOf(part).missed ? (part.implied ?? []).map((words) => stepOn(part, words)) : [];
}

function valueSteps(part: Part, parts: Parts): Step[] {
  const choices = choicesOf(part);
  if (choices) return [stepOn(part, `is one of ${quoteLiteral(choices.join(", "))}`, part.plural ? "every " : "")];
  if (!part.plural) return written(part, "value");
  if (part.subject === "xpath" && !part.uniform)
    return [new Template().step(stepOn(part, "has the same items as"), tryJson(`[${part.digest}]`) ?? [])];
  if (expressionOf(part) || part.subject !== "jsonpath") return written(part, "every");
  const list = parts.get(part.path.slice(0, listPathLength(part)));
  const items = list && steadyItems(list.value, list.path, parts);
  return list && items !== undefined ? [new Template().includes(list.path, items)] : [];
}

function listPathLength({ keys }: Part): number {
  return keys.slice(0, keys.indexOf(EACH)).reduce<string>((path, key) => childPath(path, key ?? ""), "$").length;
}

function shapeSteps(part: Part): Step[] {
  if (part.optional || part.subject === "status" || (part.subject === "header" && part.name === "Content-Type"))
    return [];
  // What starts or ends with a text is a text.
  const isFramed = !part.secret && part.implied?.some((words) => / with /.test(words));
  if (isFramed && (part.subject === "header" || !formatOf(part.forms))) return [];
  // "every" fails when it finds nothing, and the inner lists may all be empty next time.
  if (part.subject === "jsonpath" && part.growing && part.keys.indexOf(EACH) !== part.keys.lastIndexOf(EACH)) return [];
  return part.plural
    ? written({ ...part, varies: true, expressions: undefined }, "every")
    : written({ ...part, expressions: undefined }, "shape");
}

/** The steps that would notice what is missed of one part. */
export function stepsFor(part: Part, parts: Parts): Step[] {
  const needs = needsOf(part);
  const values = needs.value ? valueSteps(part, parts) : [];
  return [
    ...values,
    ...(needs.shape || (needs.value && !values.length) ? shapeSteps(part) : []),
    ...impliedSteps(part),
  ];
}

/** The steps that would notice all that is missed of a response. */
export function missingChecks(parts: Parts): Step[] {
  const json = [...parts.values()].filter((part) => part.subject === "jsonpath");
  const others = [...parts.values()]
    .filter((part) => part.subject !== "jsonpath")
    .flatMap((part) => stepsFor(part, parts));
  const byValue = json.filter((part) => needsOf(part).value && valueSteps(part, parts).length);
  const valued = new Set(byValue);
  const byShape = json.filter((part) => needsOf(part).shape || (needsOf(part).value && !valued.has(part)));

  let values = [...new Set(byValue.flatMap((part) => valueSteps(part, parts)))];
  let inBlock = new Set<Part>();
  if (values.length > MAX_VALUE_LINES && byValue.every((part) => typeof part.keys[0] === "string")) {
    inBlock = new Set(byValue.filter((part) => !choicesOf(part) && !(part.plural && expressionOf(part))));
    const apart = byValue.filter((part) => !inBlock.has(part)).flatMap((part) => valueSteps(part, parts));
    values = inBlock.size ? [includesBlock([...inBlock], parts), ...apart] : apart;
  }
  const isList = (part: Part): boolean => !part.plural && !part.optional && part.tried === bit("is empty");
  // A check of its items already fails on an empty list.
  const filled = new Set(byValue.filter((part) => part.plural).map((part) => part.path.slice(0, listPathLength(part))));
  const lists = byShape.filter((part) => isList(part) && !(part.varies && filled.has(part.path)));
  // A block tells 12 from "12".
  const members = byShape.filter((part) => !isList(part) && !inBlock.has(part));
  let shapes = members.flatMap(shapeSteps);
  const inSchema =
    shapes.length > MAX_SHAPE_LINES
      ? members
      : members.filter((part) => ![...shapeSteps(part), ...impliedSteps(part)].length);
  if (shapes.length > MAX_SHAPE_LINES) shapes = [];
  if (inSchema.length) shapes.push(new Template().schema(schemaOf(inSchema)));
  return [...others, ...lists.flatMap(shapeSteps), ...values, ...json.flatMap(impliedSteps), ...shapes];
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
