import { childPath, isObject, type Json, textOf } from "../../base/data/json.js";
import { formDecode } from "../../base/encodings.js";
import { single } from "../../base/paths/found.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import { baseOf, urlOf } from "../../http/address.js";
import { linkTarget } from "../../http/link-header.js";
import { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { byJsonPath } from "../subjects/find.js";
import { type Counted, likelyCounting } from "./counted-pages.js";

/** Where a list is, and how its next page is named: by the Link header, unless the body has an address or a cursor. */
export interface Pagination {
  list: string;
  next?: string;
  /** With this, `next` is a cursor, to be sent as this query parameter. */
  queryName?: string;
  /** With this, the server names no next page, and `queryName` takes a number that specrun works out. */
  counted?: Counted;
}

export interface PageRequest {
  url: string;
  draft: RequestDraft;
}

const NEXT_NAME = /^(?:next|(?:end_?)?cursor$|continuation|@odata\.next)/i;

/** The address or the cursor of the page after this one. Undefined on the last page. */
export async function nextOf(page: Response, { next }: Pagination): Promise<string | undefined> {
  if (next === undefined) return linkTarget(page.header("link") ?? "", "next");
  const found = await byJsonPath(page.content, next);
  const match = found.matches.length ? single(found) : undefined;
  const value = match?.kind === "json" ? match.value : null;
  if (value === null || value === false || value === "") return undefined;
  if (value !== true && !Array.isArray(value) && !isObject(value)) return textOf(value);
  throw new Failure(`${next} is ${textOf(value)}, which is neither an address nor a cursor`, {
    hint: "Give the path of the text or number that names the next page.",
  });
}

/** The step to write, if a page that names no next one in the way that was asked for does so in another. */
export async function likelierStep(
  page: Response,
  { list, next }: Pagination,
  length: number,
): Promise<string | undefined> {
  if (next !== undefined && (await page.content.jsonPath(next)).length) return undefined;
  const start = `* With all pages of ${quote(list)}`;
  if (linkTarget(page.header("link") ?? "", "next")) return start;
  const [path, value] = (page.header("link") === undefined && nextMember(await page.content.data(), "$", 3)) || [];
  if (path === undefined) {
    const counting = page.header("link") === undefined && likelyCounting(await page.content.data(), length);
    return counting ? `${start} ${counting}` : undefined;
  }
  return /^(https?:|[/?])/.test(value ?? "")
    ? `${start} following ${quote(path)}`
    : `${start} passing ${quote(path)} as "cursor"`;
}

function nextMember(value: Json, path: string, depth: number): [path: string, value: string] | undefined {
  for (const [name, member] of depth && isObject(value) ? Object.entries(value) : []) {
    const isText = typeof member === "string" || (typeof member === "number" && /page|offset/i.test(name));
    // next_billing_date is not about pages.
    const isPaging = NEXT_NAME.test(name) && /^next$|page|link|ur[il]|cursor|token|offset/i.test(name);
    if (member && isText && isPaging) return [childPath(path, name), String(member)];
    const inner = nextMember(member, childPath(path, name), depth - 1);
    if (inner) return inner;
  }
  return undefined;
}

/** The first request again, with the cursor in place of any value that it had for that name. */
export function withCursor({ url, draft }: PageRequest, name: string, cursor: string): PageRequest {
  const [path = "", query = ""] = url.replace(/#.*/s, "").split(/\?(.*)/s);
  const kept = query.split("&").filter((field) => field && formDecode(field.split("=", 1)[0] ?? "") !== name);
  return {
    url: kept.length ? `${path}?${kept.join("&")}` : path,
    draft: copyOf(draft, { query: [...draft.query.filter(([other]) => other !== name), [name, cursor]] }),
  };
}

/** The first request again, at the address that `page` gave. That holds the whole query. */
export function withAddress(
  draft: RequestDraft,
  given: string,
  page: Response,
  first: Response,
  baseUrl?: string,
): PageRequest {
  const from = page.request && urlOf(page.request.address);
  const url = URL.canParse(given, from) ? new URL(given, from) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || !/[/?]/.test(given)) {
    throw new Failure(`The next page is named ${quote(given)}, which is not a web address`, {
      hint: 'For a cursor, write: * With all pages of "$.items" passing "$.next" as "cursor"',
    });
  }
  // Some servers leave out the path of base_url, which they do not know of.
  const underBase = (baseUrl ? baseOf(baseUrl).folder : "") + url.pathname;
  if (given.startsWith("/") && from && underBase === new URL(from).pathname) url.pathname = underBase;
  url.hash = "";
  const asked = (first.redirects[0] ?? first).request?.address.origin.text;
  const toOtherOrigin = url.origin !== asked;
  const withoutAuthentication = toOtherOrigin || draft.withoutAuthentication;
  const credentials = toOtherOrigin ? undefined : draft.credentials;
  return { url: url.href, draft: copyOf(draft, { query: [], toOtherOrigin, withoutAuthentication, credentials }) };
}

function copyOf(draft: RequestDraft, changes: Partial<RequestDraft>): RequestDraft {
  return Object.assign(new RequestDraft(), draft, changes);
}
