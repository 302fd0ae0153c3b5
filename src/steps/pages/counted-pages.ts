import { isObject, type Json, jsonText } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import { urlOf } from "../../http/address.js";
import type { Response } from "../../http/response.js";

/** What a query value counts, where the server names no next page: the items to pass over, or the page's number. */
export type Counted = "items" | "pages";

const OFFSET_NAME = /^(?:offset|skip|start(?:_?(?:at|index))?)$/i;
const PAGE_NAME = /^(?:current_?)?page(?:_?(?:number|index))?$/i;

/** Works out the offset or the number of each next page, until a page is empty. */
export class PageCounter {
  private value: number;
  private previous = "";

  constructor(
    private readonly counted: Counted,
    private readonly name: string,
    first: Response,
  ) {
    const asked = (first.redirects[0] ?? first).request;
    const given = asked && new URL(urlOf(asked.address)).searchParams.get(name);
    // Some servers count pages from 0 and some from 1, so a guess could leave a page out.
    const start = given ?? (counted === "items" ? "0" : "");
    if (!/^\d{1,15}$/.test(start)) {
      throw new Failure(`The request needs a whole number as ${quote(name)} in its query, to count on from`, {
        hint: `Say where the list starts, as in: * With query ${quote(name)}: "${counted === "items" ? 0 : 1}"`,
      });
    }
    this.value = Number(start);
  }

  after(items: Json[]): string | undefined {
    if (!items.length) return undefined;
    const text = jsonText(items);
    if (text === this.previous) {
      throw new Failure(`The page with ${this.name}=${this.value} has the same items as the page before it`, {
        hint: `Check that the server takes ${quote(this.name)} in the query, and that its list is empty after the last page.`,
      });
    }
    this.previous = text;
    this.value += this.counted === "items" ? items.length : 1;
    return String(this.value);
  }
}

/** The end of the step for a query value with this name, if the name says what it counts. */
export function countingWords(name: string): string | undefined {
  const counted = OFFSET_NAME.test(name) ? "items" : PAGE_NAME.test(name) && "pages";
  return counted ? `counting ${counted} in ${quote(name)}` : undefined;
}

/** The end of the step, if a body says where its page is, and that the list has more than its `length` items. */
export function likelyCounting(body: Json, length: number, depth = 2): string | undefined {
  if (!depth || !isObject(body)) return undefined;
  const members = Object.entries(body);
  const hasMore = members.some(
    ([name, value]) =>
      /total|^count$/i.test(name) && typeof value === "number" && value > (/pages/i.test(name) ? 1 : length),
  );
  const own = hasMore ? members.map(([name, value]) => typeof value === "number" && countingWords(name)) : [];
  return own.find(Boolean) || members.map(([, value]) => likelyCounting(value, length, depth - 1)).find(Boolean);
}
