import { isNested, jsonText } from "../../../../base/data/json.js";
import { placeholder, type Text } from "../../text.js";
import { check, guard, guardOfItems } from "./checks.js";
import { claimOf } from "./claims.js";
import { quantified } from "./contents.js";
import type { Context } from "./context.js";
import {
  asText,
  type Check,
  elementsOf,
  fixedType,
  giveUp,
  type Items,
  isGivingUp,
  type JsonPath,
  known,
  knownOf,
  listOf,
  type Meaning,
  samePath,
  UNDEFINED,
} from "./meaning.js";
import { claimed } from "./operators.js";
import { namesUsedBy } from "./syntax.js";

/** A loop's counter, which no step can use. */
export const POSITION: Meaning = { kind: "api", name: "position" };

/** A list in the response, as its items. */
export function itemsOf(list: Meaning, context: Context): Items {
  if (list.kind === "items") return list;
  if (list.kind !== "jsonpath" || list.recorded) return giveUp();
  // A wildcard would also go through an object's members.
  context.emit(guard(list, "array"));
  const source: JsonPath = { ...list, path: [...list.path, "[*]"], each: true };
  return { kind: "items", source, item: source };
}

export function copyOf(list: Meaning, context: Context): Meaning {
  if (elementsOf(list)) return list;
  return list.kind === "jsonpath" && list.each ? giveUp() : { ...itemsOf(list, context) };
}

/** The item at a position that is known only when the spec runs. */
export function pick(list: Meaning, position: Text, context: Context): Meaning {
  const values = knownOf(list);
  if (!Array.isArray(values) || values.some(isNested)) return giveUp();
  const stored = context.kept("choices", { kind: "text", text: jsonText(values) }, true);
  const types = new Set(values.map((value) => fixedType(known(value))));
  const type = types.size === 1 && types.has("string") ? "string" : "json";
  return { kind: "text", text: placeholder(nameIn(stored), "[", position, "]"), type };
}

function nameIn(stored: Meaning): Text {
  const [part] = [asText(stored)].flat();
  return typeof part === "object" && "name" in part ? { kind: "name", name: part.name } : giveUp();
}

/** Runs `visit` for each item that a script spells out, or once for all the items of a list in the response. */
export function forEach(list: Meaning, context: Context, visit: (item: Meaning, at: Meaning) => void): void {
  const elements = elementsOf(list);
  if (elements) for (const [at, element] of elements.entries()) visit(element, known(at));
  else {
    const { item } = itemsOf(list, context);
    context.looping(() => visit(item, POSITION));
  }
}

/** The methods that take a function. Undefined for any other. */
export function listMethod(
  list: Meaning,
  name: string,
  callback: Meaning | undefined,
  context: Context,
): Meaning | undefined {
  if (name === "forEach") {
    forEach(list, context, (item, at) => context.invoke(callback, [item, at]));
    return UNDEFINED;
  }
  if (!/^(every|some|find|filter|map|sort)$/.test(name)) return undefined;
  const elements = elementsOf(list);
  if (elements)
    return ofElements(
      name,
      elements.map((element, at) => () => context.invoke(callback, [element, known(at)])),
      context,
    );
  // Sorting the response's own list would change it.
  if (name === "sort") return list.kind === "items" ? sorted(list, callback, context) : giveUp();
  const items = itemsOf(list, context);
  const { source, item } = items;
  const [result, guards] = context.guarded(() => context.looping(() => context.invoke(callback, [item, POSITION])));
  if (name === "every")
    return claimed({
      decided: () => undefined,
      steps: (holds) => (holds ? [...guards, ...claimOf(result).steps(true)] : giveUp()),
    });

  // In another loop, the items of all its lists would be taken together.
  if ((list.kind === "jsonpath" && list.each) || source.path.at(-1) !== "[*]") giveUp();
  context.emit(guards.map((each) => guardOfItems(each, source)));
  if (name === "map") return items.unique || items.sorted ? giveUp() : { ...items, item: result };
  const claim = claimOf(result);
  const filtered = (): JsonPath => {
    const filter = ["[?", claim.filter?.(source) ?? giveUp(), "]"];
    return { kind: "jsonpath", path: [...source.path.slice(0, -1), filter] };
  };
  if (name === "some")
    return claimed({ decided: () => undefined, steps: (holds) => someSteps(holds, filtered, () => claim.steps(true)) });
  if (item.kind !== "jsonpath" || !samePath(item, source) || items.unique) return giveUp();
  const found: JsonPath = { ...filtered(), each: name === "filter" };
  return name === "find" ? found : { kind: "items", source: found, item: found };
}

/** `Assert some` reads best. A filter can join conditions, and passes on an empty list where `Assert no` fails. */
function someSteps(holds: boolean, filtered: () => JsonPath, checks: () => Check[]): Check[] {
  const byFilter = (): Check[] => [holds ? check(filtered(), "exists", ">0") : check(filtered(), "does not exist")];
  const byQuantifier = (): Check[] => {
    const made = quantified(checks(), holds ? "some" : "no");
    // Any other check may be stricter than the script's, and so its opposite would be weaker.
    return holds || made[0]?.words[1] === " = " ? made : giveUp();
  };
  try {
    return holds ? byQuantifier() : byFilter();
  } catch (error) {
    if (!isGivingUp(error)) throw error;
    return holds ? byFilter() : byQuantifier();
  }
}

function ofElements(name: string, calls: (() => Meaning)[], context: Context): Meaning {
  if (name === "map") return listOf(calls.map((run) => run()));
  if (name !== "every") return giveUp();
  const results = calls.map((run) => context.guarded(run));
  const steps = (): Check[] => results.flatMap(([result, guards]) => [...guards, ...claimOf(result).steps(true)]);
  return claimed({ decided: () => undefined, steps: (holds) => (holds ? steps() : giveUp()) });
}

/** As by `(a, b) => a.id - b.id`. */
function sorted(list: Items, compare: Meaning | undefined, context: Context): Meaning {
  if (compare?.kind !== "function" || list.sorted) return giveUp();
  const { body, params } = compare.node;
  const [only] = body.type === "BlockStatement" && body.body.length === 1 ? body.body : [body];
  const difference = only?.type === "ReturnStatement" ? only.argument : only;
  if (difference?.type !== "BinaryExpression" || difference.operator !== "-") return giveUp();
  const sides = [difference.left, difference.right];
  const [by, other] = sides.map((side) => {
    const key: Meaning = { ...compare, node: { ...compare.node, body: side as typeof body } };
    return context.looping(() => context.invoke(key, [list.item, list.item]));
  });
  const used = sides.map((side) => params.findIndex((param) => namesUsedBy(param).join() === namesUsedBy(side).join()));
  if (by?.kind !== "jsonpath" || other?.kind !== "jsonpath" || !samePath(by, other) || !/^(0,1|1,0)$/.test(used.join()))
    giveUp();
  list.sorted = { by, descending: used[0] === 1 };
  return list;
}
