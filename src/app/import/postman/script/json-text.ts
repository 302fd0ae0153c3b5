import { isObject, type Json, jsonText } from "../../../../base/data/json.js";
import { tryJson } from "../../../../base/data/parse-json.js";
import { quote } from "../../../../base/words.js";
import { call, partsOf, plainText, type Text } from "../../text.js";
import type { Variables } from "../variables.js";
import { asText, elementsOf, fixedType, giveUp, known, listOf, type Meaning, membersOf, recordOf } from "./meaning.js";

/** Stands for a variable while a template is parsed. It is a character for private use, so no body holds it. */
const MARK = "\ue000";

/** What `JSON.stringify` gives. A value's type must be known, since a string needs quotes. */
export function jsonTextOf(meaning: Meaning): Text {
  if (meaning.kind === "known") return jsonText(meaning.value);
  const separated = (parts: Text[]): Text => parts.map((part, at) => [at ? "," : "", part]);
  const items = elementsOf(meaning);
  if (items) return ["[", separated(items.map(jsonTextOf)), "]"];
  const members = [...(membersOf(meaning) ?? [])].filter(([, member]) => member.kind !== "undefined");
  if (meaning.kind === "record")
    return ["{", separated(members.map(([name, member]) => [quote(name), ":", jsonTextOf(member)])), "}"];
  const type = fixedType(meaning);
  if (type === "string") return call("json:", asText(meaning));
  return type === "number" || type === "boolean" ? asText(meaning) : giveUp();
}

/** What `JSON.parse` gives for a text with `{{variables}}`. A dynamic one has a value that cannot be had again. */
export function parsedTemplate(template: string, variables: Variables): Meaning {
  const texts: Text[] = [];
  const marked = template.replace(/"(?:[^"\\]|\\.)*"|\{\{[^{}]*\}\}/g, (found) => {
    const mark = (reference: string): string => `${MARK}${texts.push(variables.text(reference)) - 1}${MARK}`;
    return found.startsWith('"') ? found.replace(/\{\{[^{}]*\}\}/g, mark) : `{"${MARK}": "${mark(found)}"}`;
  });
  const live = (text: string, type: "string" | "json"): Meaning => {
    const whole = text.split(MARK).map((piece, at) => (at % 2 ? (texts[Number(piece)] ?? giveUp()) : piece));
    const plain = plainText(whole);
    if (plain !== undefined) return known(plain);
    return isFresh(whole) ? { kind: "api", name: "dynamic" } : { kind: "text", text: whole, type, state: "set" };
  };
  const read = (value: Json): Meaning => {
    if (Array.isArray(value)) return listOf(value.map(read));
    if (!isObject(value)) return typeof value === "string" ? live(value, "string") : known(value);
    if (typeof value[MARK] === "string") return live(value[MARK], "json");
    if (Object.keys(value).some((name) => name.includes(MARK))) giveUp();
    return recordOf(new Map(Object.entries(value).map(([name, member]) => [name, read(member)])));
  };
  return read(tryJson(marked) ?? giveUp());
}

/** Whether it makes up a value or reads the clock, and so gives something new each time. */
export function isFresh(text: Text): boolean {
  return partsOf(text).some((part) => {
    if (typeof part === "string" || part.kind !== "expression") return false;
    return (
      (part.opener === "!{" && /^(uuid|fake|random|time|utc)/.test(String(partsOf(part.inner)[0]))) ||
      isFresh(part.inner)
    );
  });
}
