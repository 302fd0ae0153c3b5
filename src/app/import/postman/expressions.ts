import type { AnyNode, CallExpression, MemberExpression } from "acorn";
import { type Json, jsonText } from "../../../base/data/json.js";
import { tryJson } from "../../../base/data/parse-json.js";
import { call } from "../text.js";
import { DYNAMIC } from "./dynamic.js";
import { asText, giveUp, globalNamed, type Meaning, memberMeaning, stringOf } from "./meaning.js";
import { isScope, type Scope, type Variables } from "./variables.js";

export interface ScriptContext {
  variables: Variables;
  /** The script's own variables. One whose value is not known is there, and undefined. */
  locals: Map<string, Meaning | undefined>;
  /** Whether there is a response yet. */
  answered: boolean;
}

/** The scope and the verb of a call such as `pm.environment.set`, in its old spellings too. */
export function variableCall(name: string): [scope: Scope, verb: string] | undefined {
  const [, scope = "", verb = ""] = /^pm\.(\w+)\.(\w+)$/.exec(name) ?? [];
  if (isScope(scope)) return [scope, verb];
  const [, old, where] = /^postman\.(get|set|clear)(Environment|Global)Variable$/.exec(name) ?? [];
  return old ? [where === "Global" ? "globals" : "environment", old.replace("clear", "unset")] : undefined;
}

export function meaningOf(node: AnyNode, around: ScriptContext): Meaning {
  const meaning = read(node, around);
  const needsResponse = !["known", "text", "api", "pattern", "undefined", "length"].includes(meaning.kind);
  return needsResponse && !around.answered ? giveUp() : meaning;
}

function read(node: AnyNode, around: ScriptContext): Meaning {
  const of = (inner: AnyNode): Meaning => meaningOf(inner, around);
  const known = (inner: AnyNode | null): Json => {
    const meaning = inner && of(inner);
    return meaning?.kind === "known" ? meaning.value : giveUp();
  };
  switch (node.type) {
    case "Identifier":
      return around.locals.has(node.name) ? (around.locals.get(node.name) ?? giveUp()) : globalNamed(node.name);
    case "Literal": {
      const { regex, value, raw = "" } = node;
      if (regex) {
        const flags = regex.flags.replace(/[^ims]/g, "");
        return { kind: "pattern", source: (flags && `(?${flags})`) + regex.pattern };
      }
      if (typeof value === "number") return { kind: "known", value: tryJson(raw) ?? value };
      return value === null || typeof value === "string" || typeof value === "boolean"
        ? { kind: "known", value }
        : giveUp();
    }
    case "UnaryExpression":
      return {
        kind: "known",
        value: node.operator === "-" ? (tryJson(`-${jsonText(known(node.argument))}`) ?? giveUp()) : giveUp(),
      };
    case "ArrayExpression":
      return { kind: "known", value: node.elements.map(known) };
    case "ObjectExpression": {
      const entries = node.properties.map((property) => {
        if (property.type !== "Property" || property.computed) return giveUp();
        return [
          property.key.type === "Identifier" ? property.key.name : String(known(property.key)),
          known(property.value),
        ];
      });
      return { kind: "known", value: Object.fromEntries(entries) };
    }
    case "TemplateLiteral":
      return joined(
        node.quasis.flatMap(({ value }, at): Meaning[] => [
          { kind: "known", value: value.cooked ?? "" },
          ...node.expressions.slice(at, at + 1).map(of),
        ]),
      );
    case "BinaryExpression": {
      const sides = [of(node.left), of(node.right)];
      return node.operator === "+" && sides.some(isString) ? joined(sides) : giveUp();
    }
    case "ChainExpression":
      return of(node.expression);
    case "MemberExpression":
      return memberMeaning(of(node.object), keyOf(node, around));
    case "NewExpression":
      return node.callee.type === "Identifier" && node.callee.name === "Date" && !node.arguments.length
        ? globalNamed("now")
        : giveUp();
    case "CallExpression":
      return callMeaning(node, around);
    default:
      return giveUp();
  }
}

export function keyOf({ property, computed }: MemberExpression, around: ScriptContext): string | number {
  if (!computed) return property.type === "Identifier" ? property.name : giveUp();
  const key = meaningOf(property, around);
  return key.kind === "known" && typeof key.value === "number" ? key.value : stringOf(key);
}

function isString(meaning: Meaning): boolean {
  return meaning.kind === "known"
    ? typeof meaning.value === "string"
    : meaning.kind === "text" && meaning.string === true;
}

function joined(meanings: readonly Meaning[]): Meaning {
  const texts = meanings.map(asText);
  return texts.every((text) => typeof text === "string")
    ? { kind: "known", value: texts.join("") }
    : { kind: "text", text: texts, string: true };
}

function callMeaning(node: CallExpression, around: ScriptContext): Meaning {
  const { callee } = node;
  if (callee.type === "MemberExpression" && keyOf(callee, around) === "toString" && !node.arguments.length)
    return joined([meaningOf(callee.object, around)]);
  const target = meaningOf(callee, around);
  const name = target.kind === "api" ? target.name : giveUp();
  const [first, ...others] = node.arguments.map((each) => meaningOf(each, around));
  if (others.length) giveUp();
  const [scope, verb] = variableCall(name) ?? [];
  if (scope && verb === "get") return { kind: "text", text: around.variables.get(scope, stringOf(first)) };
  if (scope && verb === "replaceIn")
    return { kind: "text", text: around.variables.text(stringOf(first)), string: true };
  switch (name) {
    case "pm.response.json":
      return { kind: "jsonpath", path: "$" };
    case "pm.response.text":
      return { kind: "body" };
    case "pm.response.headers.get":
    case "postman.getResponseHeader":
      return { kind: "header", name: stringOf(first) };
    case "pm.cookies.get":
      return { kind: "cookie", name: stringOf(first) };
    case "JSON.parse":
      return first?.kind === "body" ? { kind: "jsonpath", path: "$" } : giveUp();
    case "JSON.stringify":
      if (first?.kind === "known") return { kind: "known", value: jsonText(first.value) };
      return first?.kind === "jsonpath" ? joined([first]) : giveUp();
    case "String":
      return joined([first ?? giveUp()]);
    case "Number":
    case "parseInt":
      return first?.kind === "text" ? { kind: "text", text: first.text } : giveUp();
    case "btoa":
      return { kind: "text", text: call("base64:", asText(first)), string: true };
    case "Date.now":
    case "now.getTime":
      return { kind: "text", text: [call("utc:%s"), call("random:100:999")] };
    case "now.toISOString":
      return { kind: "text", text: DYNAMIC.get("$isoTimestamp") ?? giveUp(), string: true };
    default:
      return giveUp();
  }
}
