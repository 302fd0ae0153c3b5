import { Failure } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { grouped } from "../words.js";
import type { Json } from "./json.js";
import { compareNumbers, type ExactNumber, isNumber, isNumeric, numberFrom } from "./numbers.js";

/** Negative, zero or positive for two numbers or two texts. Other values have no order. */
export function orderOf(a: Json | undefined, b: Json | undefined): number | undefined {
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : Number(a > b);
  return undefined;
}

/** Text that looks like a number, as that number. Anything else stays. */
export function asNumber(value: Json): Json {
  return typeof value === "string" && isNumeric(value.trim()) ? numberFrom(value.trim()) : value;
}

/** With no rounding, so that 0.1 and 0.2 make 0.3. */
export function exactSum(numbers: readonly (number | ExactNumber)[]): number | ExactNumber {
  let [sum, scale] = [0n, 0];
  for (const number of numbers) {
    const [mantissa = "", exponent = "0"] = String(number).split(/e/i);
    const [whole = "", fraction = ""] = mantissa.split(".");
    const own = fraction.length - Number(exponent);
    if (Math.abs(own) + whole.length > limits.digits) {
      throw new Failure(`A number to add has more digits than the limit of ${grouped(limits.digits)}`, {
        hint: "Check the numbers in the response.",
      });
    }
    if (own > scale) [sum, scale] = [sum * 10n ** BigInt(own - scale), own];
    sum += BigInt(whole + fraction) * 10n ** BigInt(scale - own);
  }
  const digits = String(sum < 0 ? -sum : sum).padStart(scale + 1, "0");
  return numberFrom(`${sum < 0 ? "-" : ""}${scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`);
}
