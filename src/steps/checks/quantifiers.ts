import { isObject } from "../../base/data/json.js";
import { type Found, shown, single } from "../../base/paths/found.js";
import { itemNames, itemsOf, listOf, noItems } from "../../base/paths/items.js";
import { Mismatch, WrongType } from "../../base/problems/failure.js";
import { count, grouped } from "../../base/words.js";
import { CHECK_IT, type Check, type CheckArguments, type CheckContext, type Doubt } from "./check.js";

/** What `Assert every`, `Assert some` and `Assert no` say of the items, in help. */
export const QUANTIFIERS = { every: "each item of", some: "at least one item of", no: "no item of" };
export type Quantifier = keyof typeof QUANTIFIERS;

const MAX_NAMED = 10;
const MAX_DOUBTED = 1000;

/** Judges each item as if the subject had found it alone. Gives a doubt about a pass, if there is one. */
export async function judgeItems(
  quantifier: Quantifier,
  found: Found,
  check: Check,
  args: CheckArguments,
  context: CheckContext,
): Promise<Doubt | undefined> {
  const matches = itemsOf(found);
  // A check such as "exists" is about the items that lack the member, too.
  const gaps = quantifier === "every" || check.needs === "matches" ? ((await found.gaps?.()) ?? []) : [];
  const total = matches.length + gaps.length;
  if (!total || (!matches.length && check.needs !== "matches")) throw noItems(found);
  const item = (at: number, label = found.label): Found => ({
    label,
    matches: matches.slice(at, at + 1),
    domain: found.domain,
  });
  const mismatchOf = (each: Found): Mismatch | undefined | Promise<Mismatch | undefined> => {
    try {
      const result = check.judge(each, args, context);
      return result instanceof Promise ? result.then(() => undefined, asMismatch) : undefined;
    } catch (error) {
      return asMismatch(error);
    }
  };

  const faulty: number[] = [];
  let doubted: Doubt | undefined;
  for (let at = 0; at < total; at++) {
    const outcome = mismatchOf(item(at));
    const mismatch = outcome instanceof Promise ? await outcome : outcome;
    const holds = !mismatch && (at < matches.length || check.needs === "matches");
    if (quantifier === "some" && holds) {
      // One item that holds beyond doubt is enough.
      const doubt = await check.doubt?.(item(at), args, context);
      if (!doubt) return undefined;
      doubted ??= doubt;
    }
    if (quantifier === "no" ? holds || mismatch instanceof WrongType : !holds) faulty.push(at);
  }
  if (doubted) return doubted;
  if (!faulty.length) {
    const ask = quantifier === "no" ? check.negatedDoubt : check.doubt;
    let doubt = quantifier === "no" ? noListDoubt(found) : undefined;
    if (!matches.length) return ask?.(found, args, context);
    for (let at = 0; ask && !doubt && at < Math.min(matches.length, MAX_DOUBTED); at++)
      doubt = await ask(item(at), args, context);
    return doubt;
  }

  const name = await itemNames(found);
  const details: string[] = [];
  let hint: string | undefined;
  for (const at of faulty.slice(0, MAX_NAMED)) {
    const gap = gaps[at - matches.length];
    const each = item(at, gap ?? name(at));
    const mismatch = gap ? undefined : await mismatchOf(each);
    hint ??= gap ? "If only some items have it, choose those with a filter in the path." : mismatch?.explanation.hint;
    if (gap) details.push(`${gap} is missing`);
    else if (!mismatch) details.push(`${each.label} is ${shown(single(each))}`);
    else details.push(mismatch.message, ...(mismatch.explanation.details ?? []).slice(0, 3).map((line) => `  ${line}`));
  }
  if (faulty.length > MAX_NAMED) details.push(`… and ${grouped(faulty.length - MAX_NAMED)} more`);
  const share = `${grouped(faulty.length)} of ${count(total, "item")}`;
  const messages = {
    every: `${found.label} fails this check for ${share}`,
    some: `${found.label} has ${count(total, "item")}, and this check holds for none`,
    no: `${found.label} should have no such item, but the check fails for ${share}`,
  };
  throw new Mismatch(messages[quantifier], { details, hint: hint ?? CHECK_IT });
}

function asMismatch(error: unknown): Mismatch {
  if (error instanceof Mismatch) return error;
  throw error;
}

/** An error object in place of a list differs from anything. */
function noListDoubt(found: Found): Doubt | undefined {
  const [match] = found.matches;
  if (found.plural || listOf(found) || match?.kind !== "json" || !(match.value === null || isObject(match.value)))
    return undefined;
  return {
    message: `${found.label} is not a list, so it was checked as one item`,
    hint: "Give a list, or a path with several matches, such as $.items[*].state.",
  };
}
