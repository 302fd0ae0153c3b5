import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";

export function percentOf(text: string | undefined, flag = "--min-coverage"): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+(\.\d+)?%?$/.test(text) && Number.parseFloat(text) <= 100) return Number.parseFloat(text);
  throw new Failure(`${flag} cannot take ${quote(text)}`, { hint: "Write a percentage from 0 to 100." });
}
