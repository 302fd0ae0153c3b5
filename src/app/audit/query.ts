import { type Json, textOf } from "../../base/data/json.js";
import { isNumber } from "../../base/data/numbers.js";
import { wordsOf } from "../../base/words.js";
import { escapeLiteral, formatOf } from "../../steps/checks/write-check.js";
import { type ChangeablePart, EACH, imply } from "./parts.js";

const LIMIT = /^(limit|per page|page size|size|top|max results)$/;
const SORT = /^(sort|sort by|order|order by|ordering)$/;

/** Notes what a query asked of a list, and the list did: a filter, an order or a limit. These hold as it grows. */
export function applyQuery({ part, values }: ChangeablePart, query: URLSearchParams): void {
  const isMember = part.keys.at(-2) === EACH && part.keys.indexOf(EACH) === part.keys.length - 2;
  if (part.optional || part.secret || !(isMember || (Array.isArray(part.value) && !part.plural))) return;
  const own = wordsOf(part.name);
  for (const [key, text] of query) {
    const name = wordsOf(key);
    if (!isMember) {
      const length = (values[0] as Json[]).length;
      if (LIMIT.test(name) && /^[1-9]\d*$/.test(text) && part.keys.length <= 2 && length === Number(text))
        imply(part, `has length "<=${text}"`);
    } else if (name === own && part.uniform && textOf(part.value) === text && query.getAll(key).length === 1) {
      if (!part.expressions && part.varies) continue;
      part.expressions = [...(part.expressions ?? []), escapeLiteral(text)];
      part.sent = part.filtered = true;
    } else if (SORT.test(name) && [own, own.replace(/ at$/, "")].includes(wordsOf(text).replace(/ (asc|desc)$/, ""))) {
      const order = orderOf(values);
      if (order) imply(part, order);
    }
  }
}

/** Servers order text in many ways, so only numbers and times count. */
function orderOf(values: readonly Json[]): string | undefined {
  const isTime = /^date/.test(formatOf(values) ?? "");
  if (!isTime && !values.every(isNumber)) return undefined;
  const numbers = values.map((value) => (isTime ? Date.parse(String(value)) : Number(String(value))));
  const moves = new Set(numbers.slice(1).map((number, at) => Math.sign(number - (numbers[at] ?? 0))));
  if (moves.has(1) === moves.has(-1)) return undefined;
  return moves.has(1) ? "is sorted" : "is sorted descending";
}
