import type {
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  RelationalNode,
  SymbolNode,
} from "mathjs";
import { jsonText, textOf } from "../../base/data/json.js";
import { isNumeric } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Failure, messageOf } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { quote } from "../../base/words.js";
import {
  type Amount,
  amount,
  comparisons,
  constants,
  decimal,
  functions,
  operators,
  settled,
} from "./math-operations.js";
import { createParser, type Decimal } from "./math-parser.js";
import { joined, type Piece } from "./pieces.js";

const parse = createParser(decimal);
const SHOWN_DIGITS = 16;
const TO_ADD_UP =
  'To add up a list, keep it with: * Save every jsonpath "$.lines[*].amount" as "amounts"\nThen write !{sum:${amounts}}.';

/** Works out the inside of a `#{…}`. mathjs reads it, and only the operations that we list are ever run. */
export function calculate(body: readonly Piece[]): string {
  const source = sourceOf(body);
  try {
    const result = resultOf(parse(inMathjsSpelling(source)));
    if (typeof result === "boolean") return String(result);
    return (result.exact ? result.value : result.value.toSignificantDigits(SHOWN_DIGITS)).toFixed();
  } catch (error) {
    const fault = error instanceof RangeError ? "it is too long" : messageOf(error).replace(/ \(char \d+\)$/, "");
    // A whole value can be masked if it is a secret, but a piece of one cannot.
    const isPiece = (part: string): boolean =>
      body.some(({ kind, text }) => kind !== "typed" && text.includes(part) && text.trim() !== part);
    const why = fault.replace(/"([^"]+)"/g, (quoted, part: string) => (isPiece(part) ? "part of a value" : quoted));
    throw new Failure(`Cannot work out #{${joined(body)}}: ${why.charAt(0).toLowerCase()}${why.slice(1)}`, {
      hint: /\bsum\s*\(/i.test(source)
        ? TO_ADD_UP
        : "Use numbers, + - * / // % ** and functions such as round(x, 2). A value is written ${name}.",
    });
  }
}

/** `!{sum:LIST}`. A number may be written as text, as prices often are. */
export function sumOf(list: string): string {
  const items = tryJson(list);
  if (!Array.isArray(items)) throw new Failure(`!{sum} needs a JSON list, and not ${quote(list)}`, { hint: TO_ADD_UP });
  let total = decimal("0");
  for (const [at, item] of items.entries()) {
    const text = textOf(item).trim();
    if (!isNumeric(text)) {
      throw new Failure(`!{sum} cannot add item ${at + 1}, since ${jsonText(item)} is not a number`, {
        hint: 'Save only numbers, with a path such as "$.lines[*].amount".',
      });
    }
    try {
      const { value } = amount(decimal(text.replace(/^[+-]/, "")), true);
      total = amount(text.startsWith("-") ? total.minus(value) : total.plus(value), true).value;
    } catch (error) {
      throw new Failure(`!{sum} cannot add item ${at + 1}: ${messageOf(error)}`, { hint: "Check the list." });
    }
  }
  return total.toFixed();
}

function sourceOf(pieces: readonly Piece[]): string {
  const parts = pieces.map((piece) => {
    const text = piece.text.trim();
    if (piece.kind === "typed") return piece.text;
    // Brackets keep -3 ** 2 at 9 when the -3 is a value.
    if (isNumeric(text)) return /^[+-]/.test(text) ? `(${text})` : text;
    if (piece.kind === "placed") return text ? sourceOf(piece.pieces) : "";
    throw new Failure(`${quote(piece.text)} is not a number, so it cannot be used in #{…}`, {
      hint: text.startsWith("[")
        ? TO_ADD_UP
        : "A stored value, or one from a response, must be a plain number such as 42 or -1.5.",
    });
  });
  return parts.join("");
}

function inMathjsSpelling(source: string): string {
  const [odd] = /[^\w\s.+\-*/%^(),<>=!]|\.[*/^]/u.exec(source.replace(/(\d)\.(?!\d)/g, "$1")) ?? [];
  if (odd) throw new Error(`${quote(odd)} has no meaning in arithmetic`);
  if (!source.trim()) throw new Error("it is empty");
  let depth = 0;
  for (const [bracket] of source.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth > limits.expressionNesting)
      throw new Error(`its brackets pass the limit of ${limits.expressionNesting} levels`);
  }
  // mathjs has no `//`, so its `./`, which binds alike, stands in. Its `%` may mean percent, and `mod` cannot.
  return source.replace(/\s/g, " ").replaceAll("**", "^").replaceAll("//", " ./ ").replaceAll("%", " mod ");
}

function own<T>(table: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function amountOf(node: MathNode | undefined): Amount {
  const result = node && resultOf(node);
  if (typeof result === "object") return result;
  throw new Error("true and false are not numbers");
}

function compares(name: string, left: MathNode | undefined, right: MathNode | undefined): boolean {
  return comparisons[name]?.(settled(amountOf(left)).cmp(settled(amountOf(right)))) ?? false;
}

// mathjs types a node's kind as a plain string, so each case has to name its own class.
function resultOf(node: MathNode): Amount | boolean {
  switch (node.type) {
    case "ParenthesisNode":
      return resultOf((node as ParenthesisNode).content);
    case "ConstantNode": {
      const value: unknown = (node as ConstantNode).value;
      if (typeof value !== "object" || value === null) throw new Error(`${value} is not a number`);
      return amount(value as Decimal, true);
    }
    case "SymbolNode": {
      const constant = own(constants, (node as SymbolNode).name);
      if (!constant) throw new Error(`${quote((node as SymbolNode).name)} is not a number`);
      return constant();
    }
    case "RelationalNode": {
      const { conditionals, params } = node as RelationalNode;
      return conditionals.every((name, at) => compares(name, params[at], params[at + 1]));
    }
    case "FunctionNode":
      return called(node as FunctionNode);
    default:
      return operated(node as OperatorNode);
  }
}

function called({ fn: { name }, args }: FunctionNode): Amount {
  const found = own(functions, name);
  if (!found) throw new Error(`there is no function ${name}()`);
  if (args.length < found.least || args.length > found.most)
    throw new Error(`${name}() cannot take ${args.length} numbers`);
  return found.call(amountOf(args[0]), ...args.slice(1).map(amountOf));
}

function operated({ fn, op, implicit, args: [left, right] }: OperatorNode): Amount | boolean {
  if (implicit) throw new Error("an operator is missing between two of its parts");
  if (own(comparisons, fn)) return compares(fn, left, right);
  if (fn === "unaryPlus") return amountOf(left);
  if (fn === "unaryMinus") {
    const { value, exact } = amountOf(left);
    return { value: value.neg(), exact };
  }
  const operator = own(operators, fn);
  if (!operator) throw new Error(`${quote(op)} is not one of its operators`);
  return operator(amountOf(left), amountOf(right));
}
