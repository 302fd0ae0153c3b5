import { abortable, NEVER_ABORTED } from "../base/abort.js";
import { Failure } from "../base/problems/failure.js";
import type { Secrets } from "../base/secrets/secrets.js";
import { quote } from "../base/words.js";
import type { ProjectFiles } from "../project/files.js";
import type { Settings } from "../project/settings.js";
import { resolveAddress, urlOf, withQuery } from "./address.js";
import { basicAuthorization, type Credentials, NO_CREDENTIALS, readCredentials } from "./auth/credentials.js";
import type { Grant, PostForm, Tokens } from "./auth/oauth.js";
import { bodyOf } from "./body.js";
import { type Client, readClient, trusts } from "./client.js";
import { Cookies, cookiePair } from "./cookies.js";
import { checkedHeader, type Header, headerValue, overlay, withoutHeader } from "./headers.js";
import { learnFromRequest, learnFromRequestHeaders, learnFromResponse } from "./learn-secrets.js";
import { completeRequest, type Network, publicHeaders, type SendOptions } from "./network.js";
import { RequestDraft, type SentRequest } from "./request.js";
import type { Response } from "./response.js";

/** What a conversation needs from the scenario, or the command, that holds it. */
export interface HttpDependencies {
  readonly network: Network;
  readonly settings: Settings;
  readonly files: ProjectFiles;
  readonly secrets: Secrets;
  signal?(): AbortSignal;
  /** The header that carries the CSRF value, with that value. */
  csrfHeader?(): Header | undefined;
  /** It may throw to keep a request from going out. */
  beforeSend?(method: string, url: string): void;
  /** Told of each response, also those to resent requests. It may throw to fail the step. */
  received?(response: Response, draft: RequestDraft): void | Promise<void>;
}

/** A request as a step has asked for it, with what held for the conversation then. */
interface Asked extends Pick<Conversation, "clientName" | "headers" | "cookies" | "credentials"> {
  method: string;
  url: string;
  draft: RequestDraft;
}

/** One scenario's requests: what the next one will carry, its cookies, and the responses so far. */
export class Conversation {
  next = new RequestDraft();
  /** Sent with every later request. */
  headers: readonly Header[] = [];
  /** Signs every later request, unless it has an Authorization header. */
  credentials?: Credentials;
  clientName = "default";
  cookies = new Cookies();
  last?: Response;
  /** What to try when there is no `last`, if that is not to send a request. */
  absentHint?: string;
  /** The last request as it was asked for, before any redirect. */
  lastRequest?: SentRequest;
  lastClient?: Client;
  lastCredentials?: Credentials;
  /** The last address had a #, and so was not sent whole. */
  wasCut = false;
  /** Sends the last request again. */
  resend?: () => Promise<Response>;
  readonly recorded = new Map<string, Response>();

  constructor(private readonly dependencies: HttpDependencies) {}

  /** Sends the prepared request, and starts a new one. Any status is a response. */
  send(method: string, url: string, draft: RequestDraft = this.next): Promise<Response> {
    if (draft === this.next) this.next = new RequestDraft();
    this.dependencies.beforeSend?.(method, url);
    const { clientName, headers, cookies, credentials } = this;
    this.wasCut = url.includes("#");
    learnFromRequest(url, draft, this.dependencies.secrets);
    const asked = { method, url, draft, clientName, headers, cookies, credentials };
    // V8 puts a function that is assigned where it is written among the long-lived objects, and the response with it.
    const resend = (): Promise<Response> => this.allPages(asked, true);
    this.resend = resend;
    return this.allPages(asked, false);
  }

  client(): Promise<Client> {
    return readClient(this.clientName, this.dependencies);
  }

  private allPages(asked: Asked, again: boolean): Promise<Response> {
    const first = this.exchange(asked, asked.draft, again);
    const { paging } = asked.draft;
    if (!paging) return first;
    return first.then(async (page) => {
      const { lastRequest } = this;
      this.last = await paging(page, asked.url, (url, draft) =>
        this.exchange({ ...asked, url, draft }, asked.draft, true),
      );
      this.lastRequest = lastRequest;
      return this.last;
    });
  }

  /** `owner` is what the steps have prepared, also when a later page is asked for. */
  private async exchange(asked: Asked, owner: RequestDraft, again: boolean): Promise<Response> {
    this.last = undefined;
    const { request, options } = await this.prepare(asked);
    const response = await this.fetch(request, options, again);
    learnFromResponse(response, this.dependencies.secrets);
    this.last = response;
    const told = this.dependencies.received?.(response, owner);
    if (told) await told;
    return response;
  }

  private async prepare(state: Asked): Promise<{ request: SentRequest; options: SendOptions }> {
    const { method, url, draft } = state;
    const { settings, secrets } = this.dependencies;
    const verb = method.trim().toUpperCase();
    if (!/^[A-Z][A-Z_-]*$/.test(verb) || verb === "CONNECT") {
      throw new Failure(`${quote(method)} is not an HTTP method`, {
        hint: 'The method comes first, as in Request "GET" "/users".',
      });
    }
    const anonymous = draft.withoutAuthentication;
    const stepHeaders = overlay(state.headers, draft.headers);
    const stepCredentials = draft.credentials ?? (anonymous ? undefined : state.credentials);
    const isReplaced = (name: string): boolean =>
      headerValue(stepHeaders, name) !== undefined ||
      (Boolean(anonymous || stepCredentials) && /^authorization$/i.test(name));
    const client = await readClient(state.clientName, this.dependencies, isReplaced);
    client.timeout = draft.timeout ?? client.timeout;
    client.followRedirects = draft.followRedirects ?? client.followRedirects;
    const address = withQuery(resolveAddress(url, client.baseUrl), draft.query);
    const trusted = trusts(client, address.origin);

    let headers = trusted ? client.headers : publicHeaders(client.headers, secrets);
    if (address.origin.credentials)
      headers = overlay(headers, [basicAuthorization(address.origin.credentials, secrets)]);
    headers = overlay(headers, state.headers);
    if (anonymous || draft.credentials) headers = withoutHeader(headers, "authorization");
    const csrf = this.dependencies.csrfHeader?.();
    if (csrf) headers = overlay(headers, [checkedHeader(...csrf)]);
    headers = overlay(headers, draft.headers);
    if (draft.toOtherOrigin) headers = publicHeaders(headers, secrets);
    else if (draft.cookies.length) {
      const all = [headerValue(headers, "cookie"), ...draft.cookies.map((cookie) => cookiePair(...cookie))];
      headers = overlay(headers, [["Cookie", all.filter(Boolean).join("; ")]]);
    }
    learnFromRequestHeaders(headers, secrets);

    let credentials = NO_CREDENTIALS;
    const own = headerValue(headers, "authorization") === undefined ? stepCredentials : undefined;
    if (trusted && !anonymous && settings.has(`${client.authPrefix}type`)) {
      credentials = await readCredentials(client.authPrefix, settings, secrets, {
        has: (where, name) =>
          where === "query"
            ? new URLSearchParams(address.target.split(/\?(.*)/s)[1]).has(name)
            : headerValue(headers, name) !== undefined || isReplaced(name),
        fetchToken: (grant) => this.token(grant, client),
      });
    }
    if (own) credentials = { ...own, headers: credentials.headers, query: credentials.query };
    const privateHeaders = (csrf ? [...credentials.headers, csrf] : credentials.headers).map(([name]) => name);
    const options = {
      client,
      cookies: state.cookies,
      credentials,
      privateHeaders,
      trusted,
      opener: draft.opener,
      signal: this.dependencies.signal?.(),
    };
    const built = draft.build(headers);
    return { request: { method: verb, address, headers: built.headers, body: built.body }, options };
  }

  private fetch(request: SentRequest, options: SendOptions, again: boolean): Promise<Response> {
    const { network, settings } = this.dependencies;
    const first = completeRequest(request, options.credentials, options.cookies);
    this.lastRequest = first;
    this.lastClient = options.client;
    this.lastCredentials = options.credentials;
    if (again || request.method !== "GET") network.cache.clear();
    // Other specs may read while this request is still changing things.
    if (request.method !== "GET") return network.send(request, options, first).finally(() => network.cache.clear());
    // The key would not say who has signed in.
    const isSigned = options.credentials?.sign || options.credentials?.answer;
    const mayCache = !request.body && !isSigned && !options.opener && settings.has("cache_get");
    return mayCache ? this.fetchCached(request, options, first) : network.send(request, options, first);
  }

  private async fetchCached(request: SentRequest, options: SendOptions, first: SentRequest): Promise<Response> {
    const { network, settings } = this.dependencies;
    if (!(await settings.flag("cache_get"))) return network.send(request, options, first);
    const key = JSON.stringify([
      urlOf(first.address),
      first.headers,
      options.client.followRedirects,
      options.client.connection,
    ]);
    const response = await network.cache.get(key, () => network.send(request, options, first));
    // It may have come to another scenario, whose jar is not this one's.
    if (response.request?.address.origin.text === first.address.origin.text && response.rawCookieLines.length)
      await options.cookies?.store(response.rawCookieLines, response.request.address);
    return response;
  }

  private token(grant: Grant, client: Client): ReturnType<Tokens["get"]> {
    const { network, secrets } = this.dependencies;
    const signal = this.dependencies.signal?.() ?? NEVER_ABORTED;
    const post: PostForm = async (form, signIn) => {
      learnFromRequestHeaders(signIn, secrets);
      const headers: Header[] = [
        ["Content-Type", "application/x-www-form-urlencoded"],
        ["Accept", "application/json"],
        ...signIn,
      ];
      const request = {
        method: "POST",
        address: resolveAddress(grant.url, client.baseUrl),
        headers,
        body: bodyOf(form),
      };
      // A redirect would carry the client's secret to wherever it points.
      const response = await network.send(request, { client: { ...client, followRedirects: false }, trusted: true });
      learnFromResponse(response, secrets);
      return response;
    };
    // Other scenarios may be waiting for the same token, so this one's signal does not end the request.
    return abortable(network.tokens.get(grant, post, this), signal);
  }
}
