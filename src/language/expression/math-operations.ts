import { limits } from "../../base/problems/limits.js";
import { grouped } from "../../base/words.js";
import { type Decimal, decimalClass } from "./math-parser.js";

/** `exact` is false once a fraction that does not end has been cut off. */
export interface Amount {
  value: Decimal;
  exact: boolean;
}

/** Wide enough for the product of two numbers at the limit. */
const Wide = decimalClass(2 * limits.digits + 100);
/** For logarithms and the like, which are slow at full width. The last digits absorb their rounding. */
const Narrow = decimalClass(64);
const TRUSTED_DIGITS = 50;

function tooManyDigits(): Error {
  return new Error(`a number in it passes the limit of ${grouped(limits.digits)} digits`);
}

export function decimal(digits: string): Decimal {
  if (!/^[\d.]+(e[+-]?\d{1,9})?$/i.test(digits)) throw new Error(`${digits} is not a decimal number`);
  return new Wide(digits);
}

export function amount(value: Decimal, exact: boolean): Amount {
  if (value.isNaN()) throw new Error("its result is not a real number");
  if (!value.isFinite()) throw new Error("its result is infinite");
  if (Math.abs(value.e) >= limits.digits || (exact && value.sd() > limits.digits)) throw tooManyDigits();
  return { value: new Wide(value), exact };
}

/** Drops the noise in the last digits, so that 1 / 3 * 3 is 1 when it is rounded or compared. */
export function settled({ value, exact }: Amount): Decimal {
  return exact ? value : value.toSignificantDigits(Math.max(value.e, 0) + TRUSTED_DIGITS);
}

function ending(value: Decimal, ...operands: Amount[]): Amount {
  return amount(value, operands.every((each) => each.exact) && value.sd() <= limits.digits);
}

function sum(a: Amount, b: Amount, value: Decimal): Amount {
  const exact = a.exact && b.exact;
  const onlyNoise = !exact && value.e < Math.min(a.value.e, 0) - TRUSTED_DIGITS;
  return amount(onlyNoise ? new Wide(0) : value, exact);
}

function quotient(a: Amount, b: Amount): Amount {
  if (b.value.isZero()) throw new Error("it divides by zero");
  return ending(a.value.div(b.value), a, b);
}

function floorQuotient(a: Amount, b: Amount): Amount {
  const { value, exact } = quotient(a, b);
  return amount((a.exact && b.exact ? value : settled({ value, exact })).floor(), true);
}

function power(base: Amount, exponent: Amount): Amount {
  const times = settled(exponent);
  if (base.value.isZero()) return times.isNeg() ? quotient(base, base) : amount(base.value.pow(times), true);
  // Judged before it is worked out, which could take for ever.
  if (new Narrow(base.value).abs().toSignificantDigits(64).log(10).times(times).abs().gt(limits.digits))
    throw tooManyDigits();
  if (times.isInteger() && times.abs().lte(1e6)) return ending(base.value.pow(times), base);
  return amount(new Narrow(base.value).toSignificantDigits(64).pow(times.toSignificantDigits(64)), false);
}

export const operators: Record<string, (a: Amount, b: Amount) => Amount> = {
  add: (a, b) => sum(a, b, a.value.plus(b.value)),
  subtract: (a, b) => sum(a, b, a.value.minus(b.value)),
  multiply: (a, b) => amount(a.value.times(b.value), a.exact && b.exact),
  divide: quotient,
  dotDivide: floorQuotient,
  mod: (a, b) => sum(a, b, a.value.minus(floorQuotient(a, b).value.times(b.value))),
  pow: power,
};

export const comparisons: Record<string, (order: number) => boolean> = {
  equal: (order) => order === 0,
  unequal: (order) => order !== 0,
  smaller: (order) => order < 0,
  smallerEq: (order) => order <= 0,
  larger: (order) => order > 0,
  largerEq: (order) => order >= 0,
};

interface MathFunction {
  least: number;
  most: number;
  call(first: Amount, ...rest: Amount[]): Amount;
}

function rounding(mode: 2 | 3 | 4): MathFunction {
  const call = (x: Amount, places?: Amount): Amount => {
    if (places && !(places.value.isInteger() && places.value.abs().lte(limits.digits))) {
      throw new Error("the number of decimal places must be a whole number");
    }
    return amount(settled(x).toNearest(new Wide(10).pow(places?.value.neg() ?? 0), mode), true);
  };
  return { least: 1, most: 2, call };
}

function approximate(compute: (x: Decimal) => Decimal): MathFunction {
  const call = (x: Amount): Amount => {
    const value = compute(new Narrow(x.value).toSignificantDigits(64));
    return amount(!x.exact && value.e < Math.min(x.value.e, 0) - TRUSTED_DIGITS ? new Wide(0) : value, false);
  };
  return { least: 1, most: 1, call };
}

/** These take time that grows with their argument, and past this bound mean nothing at our precision. */
function bounded(bound: number, compute: (x: Decimal) => Decimal): MathFunction {
  return approximate((x) => {
    if (x.abs().gt(bound)) throw tooManyDigits();
    return compute(x);
  });
}

function extreme(sign: number): MathFunction {
  const call = (...all: Amount[]): Amount => all.reduce((a, b) => (b.value.cmp(a.value) === sign ? b : a));
  return { least: 1, most: Number.POSITIVE_INFINITY, call };
}

const sine = bounded(1e30, (x) => x.sin());
const cosine = bounded(1e30, (x) => x.cos());
const logarithm = approximate((x) => x.ln());

export const functions: Record<string, MathFunction> = {
  abs: { least: 1, most: 1, call: (x) => amount(x.value.abs(), x.exact) },
  round: rounding(4),
  floor: rounding(3),
  ceil: rounding(2),
  min: extreme(-1),
  max: extreme(1),
  sqrt: { least: 1, most: 1, call: (x) => ending(x.value.sqrt(), x) },
  pow: { least: 2, most: 2, call: (base, exponent = base) => power(base, exponent) },
  log: {
    least: 1,
    most: 2,
    call: (x, base) => (base ? quotient(logarithm.call(x), logarithm.call(base)) : logarithm.call(x)),
  },
  log10: approximate((x) => x.log(10)),
  log2: approximate((x) => x.log(2)),
  exp: bounded(2400, (x) => x.exp()),
  sin: sine,
  cos: cosine,
  tan: { least: 1, most: 1, call: (x) => quotient(sine.call(x), cosine.call(x)) },
  asin: approximate((x) => x.asin()),
  acos: approximate((x) => x.acos()),
  atan: approximate((x) => x.atan()),
  sinh: bounded(2400, (x) => x.sinh()),
  cosh: bounded(2400, (x) => x.cosh()),
  tanh: bounded(2400, (x) => x.tanh()),
};

export const constants: Record<string, () => Amount> = {
  pi: () => amount(new Narrow(-1).acos(), false),
  e: () => amount(new Narrow(1).exp(), false),
};
