/** A JSON number that JavaScript would write differently: 9007199254740993, 1.10, 1e3. It keeps its digits. */
export class ExactNumber {
  // Private, so that path engines see no member to select.
  readonly #digits: string;

  constructor(digits: string) {
    this.#digits = digits;
  }

  toString(): string {
    return this.#digits;
  }
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

export function isNumber(value: unknown): value is number | ExactNumber {
  return typeof value === "number" || value instanceof ExactNumber;
}

export function isNumeric(text: string): boolean {
  return DECIMAL.test(text);
}

export function numberFrom(digits: string): number | ExactNumber {
  const plain = Number(digits);
  return String(plain) === digits ? plain : new ExactNumber(digits);
}

/** The value is `sign × 0.digits × 10^scale`, with no zero at either end of `digits`. */
function decimalOf(text: string): { sign: number; digits: string; scale: number } {
  const [, sign, whole = "", fraction = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
  const all = whole + fraction;
  const start = all.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: "", scale: 0 };
  let end = all.length;
  while (all[end - 1] === "0") end--;
  return { sign: sign === "-" ? -1 : 1, digits: all.slice(start, end), scale: whole.length - start + Number(exponent) };
}

/** Negative, zero or positive, with no rounding. Text must be numeric. */
export function compareNumbers(a: number | ExactNumber | string, b: number | ExactNumber | string): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const [x, y] = [decimalOf(String(a)), decimalOf(String(b))];
  if (x.sign !== y.sign) return x.sign - y.sign;
  return x.sign * (x.scale - y.scale || (x.digits < y.digits ? -1 : Number(x.digits > y.digits)));
}

/** The same text for every spelling of a number. */
export function canonicalNumber(value: number | ExactNumber): string {
  const { sign, digits, scale } = decimalOf(String(value));
  return `${sign < 0 ? "-" : ""}0.${digits}e${scale}`;
}

export function isWhole(value: number | ExactNumber | string): boolean {
  const { digits, scale } = decimalOf(String(value));
  return digits.length <= scale;
}

/** As on paper, where 0.07 is a multiple of 0.01. */
export function isMultiple(value: number | ExactNumber, unit: number | ExactNumber): boolean {
  const [x, y] = [decimalOf(String(value)), decimalOf(String(unit))];
  if (!x.sign || !y.sign) return isNumeric(String(value)) && !x.sign;
  const zeros = x.scale - x.digits.length - (y.scale - y.digits.length);
  // The unit has fewer factors of 2 or 5 than four for each digit, so further zeros change nothing.
  return zeros >= 0 && BigInt(x.digits + "0".repeat(Math.min(zeros, 4 * y.digits.length))) % BigInt(y.digits) === 0n;
}
