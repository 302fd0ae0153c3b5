import {
  JSONPathEnvironment,
  JSONPathError,
  JSONPathNode,
  JSONPathNodeList,
  type JSONPathQuery,
  type JSONValue,
  jsonpath,
  Nothing,
} from "json-p3";
import { dottedChild, isObject, type Json, sameJson } from "../data/json.js";
import { compareNumbers, ExactNumber, isNumber, numberFrom } from "../data/numbers.js";
import { asNumber } from "../data/order.js";
import { Failure } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import type { JsonQuery } from "./jsonpath.js";
import { AS_NUMBER, fromPythonPath } from "./jsonpath-python.js";
import { patternOf } from "./pattern.js";
import { STRING } from "./quoted.js";

// Two characters of private use carry our own spellings through the standard's parser.
const DOTTED = "\u{10fff0}";
const PATTERN = "\u{10fff1}";
/** A `.length` that a filter compares. There it is also the length of a string, as in jsonpath-plus. */
const SIZE = `${DOTTED}${DOTTED}length`;

const TOKEN = new RegExp(
  String.raw`=~\s*(${STRING})|${STRING}|(?<![\w.@-])-?\d+\.\d+|(\.\.?)(\`len\`|(?:\$(?=\w))?[\w@\u0080-\u{10ffff}-]+)(?=(\s*[=!<>])?)|[=!<>]=+|&&|\|\||[=&|]`.replaceAll(
    "\\`",
    "`",
  ),
  "gu",
);

const environment = new JSONPathEnvironment({ maxRecursionDepth: limits.bodyNesting + 10 });

/** RFC 9535, with the further spellings of docs/paths.md. It throws the parser's error on any other path. */
export function compileStandard(path: string): JsonQuery {
  const query = parse(path);
  // The engine takes an exact number for an empty object, and our values are otherwise its own.
  // Lazily, so that only the values are kept, and not the way to each.
  return (document) => Array.from(query.lazyQuery(document as JSONValue), (node) => node.value as Json);
}

function parse(path: string): JSONPathQuery {
  try {
    return environment.compile(withPlainEquals(path).replace(TOKEN, standardSpelling));
  } catch (error) {
    // After JavaScript's === a bare word is a mistake.
    const respelt = /[=!]==/.test(path) ? path : fromPythonPath(path);
    if (respelt === path || !(error instanceof JSONPathError)) throw error;
    return environment.compile(respelt.replace(TOKEN, standardSpelling));
  }
}

/**
 * `===` means what the standard's `==` does, and this engine compares exactly and minds no missing member.
 * A filter with a bare test is left alone: `@.paid` asks jsonpath-plus whether it is true, and the standard whether it is there.
 */
function withPlainEquals(path: string): string {
  const strings = new RegExp(`${STRING}|([=!]=)=`, "g");
  const bare = path.replace(new RegExp(STRING, "g"), "''");
  const tests = bare.split(/\?|&&|\|\|/).slice(1);
  return tests.every((test) => /[=<>]/.test(test))
    ? path.replace(strings, (token, sign?: string) => sign ?? token)
    : path;
}

/** The way to each match, as the names and numbers that lead to it. */
export function locateStandard(path: string, document: Json): (string | number)[][] {
  try {
    return parse(path)
      .query(document as JSONValue)
      .locations();
  } catch (error) {
    if (!(error instanceof JSONPathError)) throw error;
    throw new Failure(`The path ${path} uses an extension of jsonpath-plus, which cannot be used here`, {
      hint: "Write it as a standard path, such as $.items[?@.price > 5].id.",
    });
  }
}

function standardSpelling(token: string, pattern?: string, dots?: string, name?: string, compared?: string): string {
  if (pattern) {
    const source = pattern
      .slice(1, -1)
      .replace(/\\(.)/gs, (pair, char: string) => ("\\'\"".includes(char) ? char : pair));
    patternOf(source);
    return `== ${JSON.stringify(PATTERN + source)}`;
  }
  if (dots === "..") return /^\d|[@$-]/.test(name ?? "") ? `..['${name}']` : token;
  if (name === "length" && compared) return `['${SIZE}']`;
  if (name) return `['${DOTTED}${name}']`;
  return token === "=" || token === "&" || token === "|" ? token + token : token;
}

// json-p3 has no options for what follows, so its classes are extended in place. The bundle has its own copy of them.

function sizeOf(value: Json): number | undefined {
  if (typeof value === "string" || Array.isArray(value)) return [...value].length;
  return isObject(value) ? Object.keys(value).length : undefined;
}

const { NameSelector } = jsonpath.selectors;
const resolveName = NameSelector.prototype.resolve;
NameSelector.prototype.resolve = function (node) {
  if (!this.name.startsWith(DOTTED)) return resolveName.call(this, node);
  const name = this.name === SIZE ? "length" : this.name.slice(DOTTED.length);
  const parent = node.value as Json;
  const isSize = name === "`len`" || (this.name === SIZE && typeof parent === "string");
  const value = isSize ? sizeOf(parent) : dottedChild(parent, name);
  return value === undefined ? [] : [new JSONPathNode(value as JSONValue, [...node.location, name], node.root)];
};
NameSelector.prototype.lazyResolve = function* (node) {
  yield* this.resolve(node);
};

const { InfixExpression, NumberLiteral, StringLiteral } = jsonpath.expressions;
const evaluateInfix = InfixExpression.prototype.evaluate;
InfixExpression.prototype.evaluate = function (context) {
  if (this.logical) return evaluateInfix.call(this, context);
  const [left, right] = [operand(this.left, context), operand(this.right, context)];
  if (this.right instanceof StringLiteral && this.right.value.startsWith(PATTERN)) {
    return typeof left === "string" && patternOf(this.right.value.slice(PATTERN.length)).test(left);
  }
  if (this.operator === "!=") return !sameJson(left, right);
  if (this.operator.endsWith("=") && sameJson(left, right)) return true;
  if (this.operator === "==") return false;
  const [low, high] = this.operator.startsWith("<") ? [left, right] : [right, left];
  if (isNumber(low) && isNumber(high)) return compareNumbers(low, high) < 0;
  return typeof low === "string" && typeof high === "string" && low < high;
};

function operand(side: jsonpath.expressions.FilterExpression, context: jsonpath.FilterContext): Json | undefined {
  if (side instanceof NumberLiteral) return numberFrom(side.token.value);
  const value = side.evaluate(context);
  if (value instanceof JSONPathNodeList) return value.nodes[0]?.value as Json | undefined;
  return value === Nothing ? undefined : (value as Json);
}

const length = new jsonpath.functions.Length();
environment.functionRegister.set("length", {
  argTypes: length.argTypes,
  returnType: length.returnType,
  call: (value: unknown) => (value instanceof ExactNumber ? Nothing : length.call(value)),
});
environment.functionRegister.set(AS_NUMBER, {
  argTypes: length.argTypes,
  returnType: length.returnType,
  call: (value: unknown) => (typeof value === "string" ? asNumber(value) : value),
});
