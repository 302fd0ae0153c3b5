import { isJson } from "../base/data/parse-json.js";
import { Failure } from "../base/problems/failure.js";
import type { Address } from "./address.js";
import { formText } from "./address.js";
import type { Credentials } from "./auth/credentials.js";
import { type Body, bodyOf, contentTypeOf, type FilePart, type FormField, multipart } from "./body.js";
import { checkedHeader, type Header, headerValue, overlay, withoutHeader } from "./headers.js";
import type { Response } from "./response.js";
import type { Opener } from "./transport.js";

/** A request as it goes out. */
export interface SentRequest {
  method: string;
  address: Address;
  headers: readonly Header[];
  body?: Body;
}

/** Whether sending it twice does no more than sending it once (RFC 9110, 9.2.2). */
export function isIdempotent(method: string): boolean {
  return /^(GET|HEAD|OPTIONS|PUT|DELETE)$/.test(method);
}

export type SendPage = (url: string, draft: RequestDraft) => Promise<Response>;

/** What the `With` steps have said about the next request. */
export class RequestDraft {
  headers: Header[] = [];
  readonly query: [name: string, value: string][] = [];
  readonly cookies: [name: string, value: string][] = [];
  readonly form: FormField[] = [];
  /** `type` applies unless a Content-Type header is set. */
  body?: { content: string | Buffer | FilePart; type?: string };
  /** `variables` is JSON text. */
  graphql?: { query?: string; variables?: string };
  /** In milliseconds. */
  timeout?: number;
  followRedirects?: boolean;
  withoutAuthentication = false;
  /** A sign-in that is worked out from the request as it goes. */
  credentials?: Credentials;
  /** Polling: how many more times to send, and the milliseconds between. */
  retries?: { count: number; interval: number; reasonToGiveUp?(response: Response): Promise<string | undefined> };
  /** Fetches the pages after `first`, which was asked for as `url`, and gives the response that stands for all. */
  paging?: (first: Response, url: string, send: SendPage) => Promise<Response>;
  /** A server has named an address at another origin, which gets no header that may be a secret. */
  toOtherOrigin = false;
  /** Set for a stream or a WebSocket. */
  opener?: Opener;

  isEmpty(): boolean {
    const { headers, query, cookies, form, body, graphql, timeout, retries, withoutAuthentication } = this;
    return ![
      headers.length,
      query.length,
      cookies.length,
      form.length,
      body,
      graphql,
      timeout,
      retries,
      withoutAuthentication,
      this.credentials,
    ].some(Boolean);
  }

  /** Replaces any header of that name. */
  setHeader(name: string, value: string): void {
    const header = checkedHeader(name, value);
    this.headers = withoutHeader(this.headers, header[0]).concat([header]);
  }

  /** Replaces any headers of those names. A name may repeat. */
  setHeaders(headers: readonly Header[]): void {
    this.headers = [
      ...overlay(
        this.headers,
        headers.map(([name, value]) => checkedHeader(name, value)),
      ),
    ];
  }

  /** The body, and `headers` with the content type that it needs. */
  build(headers: readonly Header[]): { body?: Body; headers: readonly Header[] } {
    if (!this.body && !this.form.length && !this.graphql) return { headers };
    const kinds = [this.body && "a body", this.form.length && "a form", this.graphql && "a GraphQL query"].filter(
      Boolean,
    );
    if (kinds.length > 1) {
      throw new Failure(`This request was given both ${kinds[0]} and ${kinds[1]}`, {
        hint: "It can send only one of them.",
      });
    }
    const own = headerValue(this.headers, "content-type");
    const any = own ?? headerValue(headers, "content-type");
    const typed = (body: Body, type: string): { body: Body; headers: readonly Header[] } => ({
      body,
      headers: overlay(headers, [["Content-Type", type]]),
    });
    // A form or JSON step says what it sends, so only this request's own header overrules it.
    if (this.graphql) return typed(bodyOf(graphqlText(this.graphql)), own ?? "application/json");
    if (this.body) {
      const { content, type } = this.body;
      return typed(bodyOf(content), own ?? type ?? any ?? guessType(content));
    }
    const texts = this.form.filter(
      (field): field is [string, string] => typeof field[1] === "string" && !field.textType,
    );
    const wanted = /^\s*multipart\//i.test(any ?? "") ? any : undefined;
    if (!wanted && texts.length === this.form.length) {
      return typed(bodyOf(formText(texts)), own ?? "application/x-www-form-urlencoded");
    }
    const { body, type } = multipart(this.form, wanted);
    return typed(body, type);
  }
}

function guessType(content: string | Buffer | FilePart): string {
  if (Buffer.isBuffer(content)) return "application/octet-stream";
  if (typeof content !== "string") return contentTypeOf(content.path);
  return /^\s*[[{]/.test(content) && isJson(content) ? "application/json" : "application/x-www-form-urlencoded";
}

function graphqlText({ query, variables }: { query?: string; variables?: string }): string {
  if (query === undefined) {
    throw new Failure("This request has GraphQL variables, but no query", { hint: 'Add a "With GraphQL query" step.' });
  }
  return `{"query":${JSON.stringify(query)}${variables === undefined ? "" : `,"variables":${variables}`}}`;
}
