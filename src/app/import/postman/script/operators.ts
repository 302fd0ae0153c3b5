import { arithmetic, type Text } from "../../text.js";
import { guard } from "./checks.js";
import { claimAbout, equalityClaim, opposite } from "./claims.js";
import { ordered } from "./comparisons.js";
import type { Context } from "./context.js";
import {
  asText,
  type Claim,
  child,
  fixedType,
  giveUp,
  joined,
  known,
  type Meaning,
  numberOf,
  stringOf,
} from "./meaning.js";
import { castGuards, existing, hasType } from "./shapes.js";

const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

export function claimed(claim: Claim): Meaning {
  return { kind: "claim", claim };
}

export function binary(operator: string, left: Meaning, right: Meaning, context: Context): Meaning {
  if (/^[!=]==?$/.test(operator)) {
    const claim = equalityClaim(left, right, operator.length > 2 ? "strict" : "loose");
    return claimed(operator.startsWith("!") ? opposite(claim) : claim);
  }
  if (operator === "<" || operator === "<=" || operator === ">" || operator === ">=")
    return claimed(claimAbout([left, right], ([a, b], negated) => ordered(a, operator, b, negated, false)));
  if (operator === "in" && right.kind === "jsonpath") {
    context.emit(guard(right, "object"));
    return claimed(claimAbout([child(right, stringOf(left))], ([member], negated) => existing(member, !negated)));
  }
  if (operator === "instanceof" && right.kind === "api" && right.name === "Array")
    return claimed(claimAbout([left], ([subject], negated) => hasType(subject, "array", negated)));
  if (operator === "+" && [left, right].some((side) => fixedType(side) === "string")) return joined([left, right]);
  return calculated(operator, left, right, context);
}

function calculated(operator: string, left: Meaning, right: Meaning, context: Context): Meaning {
  const operation = (Object.hasOwn(OPERATIONS, operator) && OPERATIONS[operator]) || giveUp();
  if (left.kind === "known" && right.kind === "known") return finite(operation(numberOf(left), numberOf(right)));
  const [random, other] = left.kind === "random" || !/[+*]/.test(operator) ? [left, right] : [right, left];
  if (random.kind === "random") {
    const [low, high] = [random.low, random.high].map((end) => operation(end, numberOf(other))) as [number, number];
    return low < high && operator !== "%" && !random.base36 ? { kind: "random", low, high } : giveUp();
  }
  const operand = (side: Meaning): Text => {
    const type = fixedType(side);
    // With a string, + would join.
    if (operator === "+" && side.kind === "text" && !type) giveUp();
    if (!/^(number|string|json)$/.test(type ?? "json")) giveUp();
    context.emit(side.kind === "cast" ? castGuards(side) : operator === "+" ? guard(side, "number") : []);
    return asText(side);
  };
  if (operator === "*" && right.kind === "known" && right.value === 1)
    return { kind: "text", text: operand(left), type: "number" };
  return { kind: "text", text: arithmetic(operand(left), ` ${operator} `, operand(right)), type: "number" };
}

export function finite(number: number): Meaning {
  return Number.isFinite(number) ? known(number) : giveUp();
}
