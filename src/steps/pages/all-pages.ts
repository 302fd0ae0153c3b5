import { type Json, jsonText } from "../../base/data/json.js";
import { Content } from "../../base/paths/content.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { grouped, quote, showSize } from "../../base/words.js";
import { urlOf } from "../../http/address.js";
import { overlay } from "../../http/headers.js";
import type { SendPage } from "../../http/request.js";
import { Response } from "../../http/response.js";
import { retryDelay } from "../../http/retry-after.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { byJsonPath } from "../subjects/find.js";
import { countingWords, PageCounter } from "./counted-pages.js";
import { likelierStep, nextOf, type PageRequest, type Pagination, withAddress, withCursor } from "./next-page.js";

/** Fetches the pages of one list, and joins them. */
export class AllPages {
  private number = 1;

  constructor(
    private readonly scenario: Scenario,
    private readonly pagination: Pagination,
    private readonly request: PageRequest,
    private readonly send: SendPage,
  ) {}

  /** The first page, with the items of all pages in its list. */
  async joined(answer: Response): Promise<Response> {
    const { scenario, pagination, request } = this;
    const { baseUrl, maxResponseSize } = await scenario.http.client();
    const first = await this.successful(request, answer);
    // A copy, since the first page's own body has been shown to listeners.
    const whole = new Content(first.text, first.content.mediaType);
    const items = await this.listIn(whole);
    const seen = new Set([first.request && urlOf(first.request.address)]);
    let size = first.bytes.length;
    const { queryName, counted } = pagination;
    const counter = counted && new PageCounter(counted, queryName ?? "", first);
    // Past the end, some servers give an empty page that names itself. A number that does so may be a wrong path.
    const mayNameItself = !countingWords(queryName ?? "");
    let [page, onPage] = [first, items];
    let current: string | undefined;
    for (;;) {
      const next = counter ? counter.after(onPage) : await nextOf(page, pagination);
      if (next === undefined || (mayNameItself && next === current && !onPage.length)) break;
      current = next;
      const following =
        queryName === undefined
          ? withAddress(request.draft, next, page, first, baseUrl)
          : withCursor(request, queryName, next);
      this.admit(queryName === undefined ? following.url : next, seen);
      page = await this.successful(following, await this.send(following.url, following.draft));
      size += page.bytes.length;
      if (size > maxResponseSize) {
        throw new Failure(`The pages together are larger than the limit of ${showSize(maxResponseSize)}`, {
          hint: "If that is as it should be, raise the setting max_response_size.",
        });
      }
      onPage = await this.listIn(page.content);
      for (const item of onPage) items.push(item);
    }
    if (this.number > 1) return this.withBody(first, whole, items.length);
    const step = !counter && (await likelierStep(first, pagination, items.length));
    if (step) scenario.warn("Only the first page was read, but it seems to name a next one", `Try: ${step}`);
    return first;
  }

  private admit(next: string, seen: Set<string | undefined>): void {
    if (seen.has(next)) {
      const { list, next: path = "", queryName } = this.pagination;
      const counting = queryName !== undefined && !/next/i.test(path) && countingWords(queryName);
      throw new Mismatch(
        `The pages go round in a loop: page ${this.number} leads to ${quote(next)}, which was read already`,
        {
          hint:
            queryName === undefined
              ? "The last page should name no next one."
              : counting
                ? `If ${path} is the page's own place and not the next one's, write: * With all pages of ${quote(list)} ${counting}`
                : `Check that the server takes its cursor as ${quote(queryName)}.`,
        },
      );
    }
    seen.add(next);
    if (++this.number > limits.pages) {
      throw new Failure(`There are more pages than the limit of ${grouped(limits.pages)}`, {
        hint: "Ask for larger pages, or narrow the list down with a query.",
      });
    }
  }

  /** Under `With retries`, a page that is refused is asked for again. */
  private async successful({ url, draft }: PageRequest, answer: Response): Promise<Response> {
    const { scenario } = this;
    const { count = 0, interval = 0 } = draft.retries ?? {};
    let page = answer;
    for (let tries = 0; page.status >= 300 && tries < count; tries++) {
      await scenario.wait(retryDelay(page, interval, scenario.http.lastClient?.timeout));
      page = await this.send(url, draft);
    }
    if (page.status < 300) return page;
    const hint = draft.toOtherOrigin
      ? "The server named another host, port or scheme for this page, so it was sent no credentials. If that is the same server, use that name in base_url."
      : page.status === 429
        ? 'To wait and ask again, write above the request: * With retries "5" every "1s"'
        : "Every page must come with a 2xx status, or the list would not be whole.";
    throw new Mismatch(`Page ${this.number} has the status ${page.status}`, { hint });
  }

  private async listIn(content: Content): Promise<Json[]> {
    const { list } = this.pagination;
    const found = await byJsonPath(content, list);
    const [match, another] = found.matches;
    const value = match?.kind === "json" && !another ? match.value : undefined;
    if (Array.isArray(value)) return value;
    // Some servers write an empty list as null.
    if (value === null) return [];
    throw new Mismatch(`${list} is ${match ? "not one list" : "missing"} on page ${this.number}`, {
      hint:
        found.absentHint?.() ?? 'Give the path of the list itself, such as "$.items", or "$" if the body is the list.',
    });
  }

  private async withBody(first: Response, whole: Content, length: number): Promise<Response> {
    const bytes = Buffer.from(jsonText(await whole.data()));
    const type = /json/.test(first.content.mediaType) ? first.content.mediaType : "application/json";
    const keepsType =
      type === first.content.mediaType && !/charset=(?!"?utf-?8)/i.test(first.header("content-type") ?? "");
    const headers = keepsType ? first.headers : overlay(first.headers, [["Content-Type", type]]);
    const response = new Response({ ...first, headers, bytes });
    // A path that calculates its result has no place in the body to add items to.
    if ((await this.listIn(response.content)).length === length) return response;
    throw new Failure(`The pages cannot be joined at ${this.pagination.list}`, {
      hint: 'Give the plain path of a list that the first page has, such as "$.items".',
    });
  }
}
