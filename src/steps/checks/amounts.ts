import { compareNumbers, isNumeric, numberFrom } from "../../base/data/numbers.js";
import { exactSum } from "../../base/data/order.js";
import { timeIn } from "../../base/data/times.js";
import { type Found, shown, single } from "../../base/paths/found.js";
import { matchText } from "../../base/paths/match.js";
import { Failure, Mismatch, WrongType } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import { millisecondsIn } from "../../project/units.js";
import type { Check, Doubt } from "./check.js";

export const ORDERS = {
  "greater than": (order: number): boolean => order > 0,
  "at least": (order: number): boolean => order >= 0,
  "less than": (order: number): boolean => order < 0,
  "at most": (order: number): boolean => order <= 0,
};

export const CHANGE_THE_BOUND = "If the response is right, change the bound.";
const TIME_FORMS =
  'Write a time like "2030-01-31", "2030-01-31T12:00:00+01:00" or "now". A day from now is "!{utc+1d}", and an hour ago is "!{utc-1h}".';

/** A number that the step gives. */
function boundOf({ domain }: Found, typed: string): string {
  const bound = domain?.number?.(typed.trim()) ?? typed.trim();
  if (isNumeric(bound)) return bound;
  throw new Failure(`${quote(typed)} is not a number`, {
    hint:
      givenTime(typed) === undefined
        ? "Write it in digits, with a dot before any decimals."
        : 'For a time, write "is before" or "is after".',
  });
}

/** `claim` ends the sentence "… was expected", as in "a number less than 5". */
function judgeNumber(found: Found, claim: string, holds: (number: string) => boolean): void {
  const match = single(found);
  const text = matchText(match).trim();
  if (!isNumeric(text))
    throw new WrongType(`${found.label} is ${shown(match)}, which is not a number`, {
      hint: `This check needs ${claim}.`,
    });
  if (!holds(text))
    throw new Mismatch(`${found.label} is ${text}, but ${claim} was expected`, { hint: CHANGE_THE_BOUND });
}

function givenTime(text: string): number | undefined {
  return text.trim().toLowerCase() === "now" ? Date.now() : timeIn(text.trim());
}

function timeBound(text: string): number {
  const time = givenTime(text);
  if (time !== undefined) return time;
  throw new Failure(`${quote(text)} is not a time`, { hint: TIME_FORMS });
}

function judgeTime(found: Found, claim: string, bounds: number[], holds: (time: number) => boolean): void {
  const match = single(found);
  const time = timeIn(matchText(match).trim());
  if (time === undefined) {
    throw new WrongType(`${found.label} is ${shown(match)}, which is not a time`, {
      hint: "A time is an ISO date or time, an HTTP date, or Unix seconds or milliseconds.",
    });
  }
  if (holds(time)) return;
  const inUtc = (each: number): string => new Date(each).toISOString();
  throw new Mismatch(`${found.label} is ${shown(match)}, but a time ${claim} was expected`, {
    details: [`In UTC that is ${inUtc(time)}, compared with ${bounds.map(inUtc).join(" and ")}.`],
    hint: "A time that names no zone is taken as UTC, and a date as the start of its day. Check the server's clock too.",
  });
}

export function isOrdered(found: Found, order: keyof typeof ORDERS, typed: string): void {
  const bound = boundOf(found, typed);
  const claim = `a number ${order.startsWith("at") ? `of ${order}` : order} ${bound}`;
  judgeNumber(found, claim, (number) => ORDERS[order](compareNumbers(number, bound)));
}

/** Whether a check that takes numbers or times has been given times. */
function isAboutTimes(found: Found, ...bounds: string[]): boolean {
  if (found.domain || bounds.every((bound) => givenTime(bound) === undefined && !/^\d{4}-/.test(bound))) return false;
  return [...bounds, matchText(single(found))].some((text) => !isNumeric(text.trim()));
}

function isBetween(found: Found, from: string, to: string): void {
  const backwards = (): Failure =>
    new Failure(`Nothing is between ${from} and ${to}`, { hint: "Write the lower bound first." });
  if (isAboutTimes(found, from, to)) {
    const [first, last] = [timeBound(from), timeBound(to)];
    if (first > last) throw backwards();
    judgeTime(found, `between ${from} and ${to}`, [first, last], (time) => time >= first && time <= last);
    return;
  }
  const [low, high] = [boundOf(found, from), boundOf(found, to)];
  if (compareNumbers(low, high) > 0) throw backwards();
  const holds = (number: string): boolean => compareNumbers(number, low) >= 0 && compareNumbers(number, high) <= 0;
  judgeNumber(found, `a number between ${low} and ${high}`, holds);
}

function isWithin(found: Found, amount: string, value: string): void {
  const duration = millisecondsIn(amount);
  const hasUnit = duration !== undefined && !isNumeric(amount.trim());
  if ((hasUnit && !found.domain) || isAboutTimes(found, value)) {
    if (duration === undefined)
      throw new Failure(`${quote(amount)} is not a duration`, { hint: "Write it like 30s, 5m, 2h or 7d." });
    const middle = timeBound(value);
    judgeTime(found, `within ${amount} of ${value}`, [middle], (time) => Math.abs(time - middle) <= duration);
    return;
  }
  const [most, middle] = [boundOf(found, amount), boundOf(found, value)];
  if (most.startsWith("-"))
    throw new Failure(`Nothing is within ${amount} of a value`, { hint: "Leave out the minus." });
  const [low, high] = [`-${most.replace(/^\+/, "")}`, most].map((step) => exactSum([middle, step].map(numberFrom)));
  const holds = (number: string): boolean =>
    compareNumbers(number, low ?? 0) >= 0 && compareNumbers(number, high ?? 0) <= 0;
  judgeNumber(found, `a number within ${most} of ${middle}`, holds);
}

function order(words: keyof typeof ORDERS, example: string): Check {
  return {
    phrase: `is ${words} <number>`,
    help: `is a number ${words.startsWith("at") ? `of ${words}` : words} this one`,
    needs: "number",
    examples: { total: [example] },
    judge: (found, [bound]) => isOrdered(found, words, bound),
    doubt({ domain, label }, [bound]): Doubt | undefined {
      if (!domain?.values?.().every((value) => ORDERS[words](compareNumbers(value, bound.trim())))) return undefined;
      return {
        message: `${label} is always ${words} ${bound}`,
        hint: 'For a success, write: * Assert status is "2xx"',
      };
    },
  };
}

function timeOrder(word: "before" | "after", example: string): Check {
  return {
    phrase: `is ${word} <time>`,
    help: `is a time ${word} this one, which may be "now"`,
    needs: "shape",
    examples: { created: [example] },
    judge(found, [typed]) {
      const bound = timeBound(typed);
      judgeTime(found, `${word} ${typed}`, [bound], (time) => (word === "before" ? time < bound : time > bound));
    },
  };
}

export const amountChecks: readonly Check[] = [
  order("greater than", "199"),
  order("at least", "200"),
  order("less than", "500"),
  order("at most", "499"),
  {
    phrase: "is between <a> and <b>",
    help: "is a number or a time from the first to the second, both included",
    needs: "number",
    examples: { total: ["200", "299"] },
    judge: (found, [from, to]) => isBetween(found, from, to),
  },
  {
    phrase: "is within <amount> of <target>",
    help: "is a number or a time that is no further than this from another",
    needs: "number",
    examples: { total: ["5", "198"] },
    judge: (found, [amount, value]) => isWithin(found, amount, value),
  },
  timeOrder("before", "now"),
  timeOrder("after", "2020-01-01"),
];
