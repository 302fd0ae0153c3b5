import { isObject, type Json, jsonText, textOf } from "../data/json.js";
import { isNumber, isWhole } from "../data/numbers.js";
import { asNumber, exactSum, orderOf } from "../data/order.js";
import { dataIn, isTrue, itemsIn, listOf, Nodes, type Reached } from "./dotted-values.js";

export interface MethodCall {
  on: Json | Nodes;
  argument: Json;
  /** The closure. Without one, it gives an item back, or says whether the item equals the argument. */
  each(item: Reached): Reached;
  same(a: Reached, b: Reached): boolean;
  /** Fails: the method does not apply to this value. */
  refuse(): never;
}

interface Method {
  takes: readonly ("nothing" | "a value" | "a closure")[];
  run(call: MethodCall): Reached;
}

const items = ({ on, refuse }: MethodCall): Reached[] => itemsIn(on) ?? refuse();
const passing = (call: MethodCall): Reached[] => items(call).filter((item) => isTrue(call.each(item)));

function text({ on, refuse }: MethodCall): string {
  const data = dataIn(on);
  return typeof data === "string" ? data : refuse();
}

function size({ on, refuse }: MethodCall): number {
  return (itemsIn(on) ?? (isObject(on) ? Object.keys(on) : typeof on === "string" ? on : refuse())).length;
}

/** What the closure makes of an item. Markup has only text, so there a number is text that looks like one. */
function keyOf(call: MethodCall, item: Reached): Json {
  const key = dataIn(call.each(item)) ?? null;
  return call.on instanceof Nodes ? asNumber(key) : key;
}

function sorted(call: MethodCall, direction = 1): Reached[] {
  return items(call)
    .map((item) => ({ item, key: keyOf(call, item) }))
    .sort((a, b) => direction * (orderOf(a.key, b.key) ?? call.refuse()))
    .map(({ item }) => item);
}

function number(call: MethodCall, whole: boolean): Json {
  const value = asNumber(dataIn(call.on) ?? null);
  return isNumber(value) && (!whole || isWhole(value)) ? value : call.refuse();
}

function contains(call: MethodCall): boolean {
  const data = dataIn(call.on);
  if (typeof data === "string") return data.includes(textOf(call.argument));
  return items(call).some((item) => call.same(item, call.argument));
}

function unique(call: MethodCall): Reached {
  const seen = new Set<string>();
  const fresh = items(call).filter((item) => seen.size < seen.add(jsonText(keyOf(call, item), 0, true)).size);
  return listOf(fresh, call.on);
}

function flattened(value: Json): Json[] {
  return Array.isArray(value) ? value.flatMap(flattened) : [value];
}

const plain = (run: Method["run"]): Method => ({ takes: ["nothing"], run });
const withValue = (run: Method["run"]): Method => ({ takes: ["a value"], run });
const withClosure = (run: Method["run"]): Method => ({ takes: ["a closure"], run });
const mayHaveClosure = (run: Method["run"]): Method => ({ takes: ["nothing", "a closure"], run });

/** All that a GPath can call. Nothing else is ever looked up by name. */
export const METHODS: ReadonlyMap<string, Method> = new Map([
  ["size", plain(size)],
  ["length", plain((call) => text(call).length)],
  ["isEmpty", plain((call) => size(call) === 0)],
  ["first", plain((call) => items(call)[0])],
  ["last", plain((call) => items(call).at(-1))],
  ["find", mayHaveClosure((call) => items(call).find((item) => isTrue(call.each(item))))],
  ["findAll", mayHaveClosure((call) => listOf(passing(call), call.on))],
  ["count", { takes: ["a value", "a closure"], run: (call) => passing(call).length }],
  ["any", mayHaveClosure((call) => passing(call).length > 0)],
  ["every", mayHaveClosure((call) => passing(call).length === items(call).length)],
  ["collect", withClosure((call) => listOf(items(call).map(call.each)))],
  [
    "sum",
    mayHaveClosure((call) => {
      const keys = items(call).map((item) => keyOf(call, item));
      return exactSum(keys.map((key) => (isNumber(key) ? key : call.refuse())));
    }),
  ],
  ["min", mayHaveClosure((call) => sorted(call)[0])],
  ["max", mayHaveClosure((call) => sorted(call, -1)[0])],
  ["sort", mayHaveClosure((call) => listOf(sorted(call), call.on))],
  ["unique", mayHaveClosure(unique)],
  ["flatten", plain((call) => items(call).flatMap((item) => flattened(dataIn(item) ?? null)))],
  [
    "join",
    withValue((call) =>
      items(call)
        .map((item) => textOf(dataIn(item) ?? null))
        .join(textOf(call.argument)),
    ),
  ],
  ["contains", withValue(contains)],
  ["equals", withValue(({ on, argument, same }) => same(on, argument))],
  [
    "containsKey",
    withValue(({ on, argument, refuse }) =>
      isObject(on) && !(on instanceof Nodes) ? Object.hasOwn(on, textOf(argument)) : refuse(),
    ),
  ],
  ["keySet", plain(({ on, refuse }) => (isObject(on) && !(on instanceof Nodes) ? Object.keys(on) : refuse()))],
  ["startsWith", withValue((call) => text(call).startsWith(textOf(call.argument)))],
  ["endsWith", withValue((call) => text(call).endsWith(textOf(call.argument)))],
  ["toLowerCase", plain((call) => text(call).toLowerCase())],
  ["toUpperCase", plain((call) => text(call).toUpperCase())],
  ["trim", plain((call) => text(call).trim())],
  [
    "text",
    plain(({ on, refuse }) => (on instanceof Nodes ? on.nodes.map((node) => node.textContent).join("") : refuse())),
  ],
  ["toString", plain(({ on }) => textOf(dataIn(on) ?? null))],
  ["toInteger", plain((call) => number(call, true))],
  ["toDouble", plain((call) => number(call, false))],
]);
