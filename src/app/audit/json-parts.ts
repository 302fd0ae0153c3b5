import { childPath, isObject, type Json, type JsonObject, keyOrders, typeOf } from "../../base/data/json.js";
import { isNumber, numberFrom } from "../../base/data/numbers.js";
import { asNumber, exactSum } from "../../base/data/order.js";
import { calendarTime } from "../../base/data/times.js";
import { remembered } from "../../base/once.js";
import { type Change, type ChangeablePart, EACH, type Key, partOf } from "./parts.js";

/** Where a value is held. The whole document is the one item of a list. */
type Slot = readonly [holder: Json[] | JsonObject, key: string | number];

/** All the values at one place in a document, where a list's items are one place. */
interface Shape {
  slots: Slot[];
  children?: Map<Key, Shape>;
}

/** The parts of the document in `holder`, which they change in place. */
export function jsonParts(holder: [Json]): ChangeablePart[] {
  const root: Shape = { slots: [] };
  addSlot(root, [holder, 0]);
  const parts: ChangeablePart[] = [];
  const collect = (shape: Shape, path: string, keys: Key[], optional: boolean): void => {
    const values = shape.slots.map(valueIn);
    const changes = changesFor(values, keys);
    if (changes.length) {
      const part = partOf("jsonpath", path, keys, values, changes);
      part.optional = optional;
      parts.push({
        part,
        values,
        parent: shape.slots[0]?.[0],
        change: (change, last) => changeSlot(shape.slots.at(last ? -1 : 0) as Slot, change),
      });
    }
    for (const [key, child] of shape.children ?? []) {
      if (key !== EACH)
        collect(child, ...placeOf(childPath(path, key), keys, key), optional || child.slots.length < values.length);
      else collect(child, ...placeOf(`${path}[*]`, keys, key), optional || !values.every(isListLike));
    }
  };
  collect(root, "$", [], false);
  return parts;
}

const places = remembered((path): [path: string, keys: Key[]] => [path, []]);

/** The responses of a suite have the same few paths, so all their parts share them. */
function placeOf(path: string, outer: readonly Key[], key: Key): [path: string, keys: Key[]] {
  const place = places(path);
  if (!place[1].length) place[1].push(...outer, key);
  return place;
}

function valueIn([holder, key]: Slot): Json {
  return (holder as JsonObject)[key] ?? null;
}

/** An object whose names are ids or dates is a list in all but form. */
export function isKeyedByIds(object: JsonObject): boolean {
  const names = Object.keys(object);
  return (
    names.length > 0 &&
    names.every((name) => /^\d+$|^\d{4}-\d\d|[\da-f]{8}-[\da-f]{4}-|^(?=[a-z]*\d)\w{16,}$/i.test(name))
  );
}

function isListLike(value: Json): boolean {
  return Array.isArray(value) || (isObject(value) && isKeyedByIds(value));
}

function addSlot(shape: Shape, slot: Slot): void {
  shape.slots.push(slot);
  const value = valueIn(slot);
  const add = (key: Key, inner: Slot): void => {
    shape.children ??= new Map();
    const child = shape.children.get(key) ?? { slots: [] };
    shape.children.set(key, child);
    addSlot(child, inner);
  };
  if (Array.isArray(value)) for (let at = 0; at < value.length; at++) add(EACH, [value, at]);
  else if (isObject(value)) {
    const asList = isKeyedByIds(value);
    for (const name of Object.keys(value)) add(asList ? EACH : name, [value, name]);
  }
}

/** An object with members is changed through them. */
function changesFor(values: readonly Json[], keys: readonly Key[]): Change[] {
  const types = new Set(values.map((value) => (isNumber(value) ? "number" : typeOf(value))));
  const removable: Change[] = typeof keys.at(-1) === "string" ? ["is missing"] : [];
  const nullable = types.delete("null");
  const nulled: Change[] = nullable ? [] : ["is null"];
  if (!types.size) return ["changes", ...removable];
  if (types.size > 1) return removable;
  if (types.has("object"))
    return values.some((value) => isObject(value) && Object.keys(value).length) ? [] : [...removable, ...nulled];
  if (!types.has("array")) return ["changes", ...removable, ...nulled, "has another type"];
  const filled = values.filter((value) => Array.isArray(value) && value.length).length;
  if (filled === values.length) return ["is empty"];
  return filled ? [] : ["changes", ...removable, ...nulled];
}

function changeSlot(slot: Slot, change: Change): () => void {
  const [holder, key] = slot as [JsonObject, string];
  const value = valueIn(slot);
  if (change !== "is missing") holder[key] = changed(value, change);
  else {
    // A member that is put back comes last, so its place is kept apart.
    if (!keyOrders.has(holder)) keyOrders.set(holder, Object.keys(holder));
    delete holder[key];
  }
  return () => {
    Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
  };
}

export function changed(value: Json, change: Change): Json {
  if (change === "is null") return null;
  if (change === "is empty") return typeof value === "string" ? "" : [];
  if (change === "has another type") {
    if (typeof value === "string") return isNumber(asNumber(value)) ? asNumber(value) : 7;
    return isNumber(value) || typeof value === "boolean"
      ? String(value)
      : Array.isArray(value) || value === null
        ? {}
        : "changed";
  }
  if (typeof value === "string") return changedText(value);
  if (typeof value === "boolean") return !value;
  if (isNumber(value)) return /^-?[\d.]{1,100}$/.test(String(value)) ? exactSum([value, 1]) : numberFrom("7");
  return Array.isArray(value) ? ["changed"] : "changed";
}

const NEXT = new Map(
  ["0123456789", "abcdef", "ghijklmnopqrstuvwxyz", "ABCDEF", "GHIJKLMNOPQRSTUVWXYZ"].flatMap((ring) =>
    [...ring].map((char, at) => [char, ring.charAt((at + 1) % ring.length)] as const),
  ),
);

/** Other text of the same form, since a wrong email is still an email. */
export function changedText(text: string): string {
  if (/^\d{4}-/.test(text) && calendarTime(text) !== undefined)
    return `${Number(text.slice(0, 4)) - 4}${text.slice(4)}`;
  const other = text.replace(/[a-z\d]/gi, (char) => NEXT.get(char) ?? char);
  return other === text ? "changed" : other;
}
