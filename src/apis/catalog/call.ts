import { memberOf } from "../../base/data/json.js";
import { type Header, headerValue } from "../../http/headers.js";
import { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Caller, Inputs } from "./caller.js";
import type { Catalog } from "./catalog.js";
import { type Endpoint, isAboutTokens, REFRESH, SIGN_IN, TOKEN_HEADERS } from "./endpoint.js";
import { originOf, originOfUrl, prepareRequest } from "./request.js";
import { NoToken, refreshField, type SignIn, signInFor } from "./sign-in.js";
import { isSuccess, maskTokensIn, type Tokens, tokensIn } from "./token-reply.js";

export interface EndpointCall {
  endpoint: Endpoint;
  inputs: Inputs;
  /** Stored tokens also replace what the config has in their headers. */
  replacesTokens?: boolean;
}

/** Sends an endpoint's request as the scenario's next one, with fresh tokens. Any status is a response. */
export async function callEndpoint(catalog: Catalog, scenario: Scenario, call: EndpointCall): Promise<Response> {
  const { http } = scenario;
  const draft = http.next;
  try {
    const attempt = await prepareAttempt({ catalog, scenario, http }, call);
    const send = async (): Promise<Response> => {
      try {
        return await attempt();
      } finally {
        if (http.last) maskTokensIn(http.last, scenario.run.secrets);
        // Polling comes back here, so that a token that runs out meanwhile is renewed.
        http.resend = send;
      }
    };
    return await send();
  } finally {
    // What was filled in for a request that never left must not go out with the next one.
    if (http.next === draft) http.next = new RequestDraft();
  }
}

type Send = () => Promise<Response>;

async function prepareAttempt(caller: Caller, { endpoint, inputs, replacesTokens }: EndpointCall): Promise<Send> {
  const { http } = caller;
  const draft = http.next;
  const signIn = await signInFor(caller);
  // Read even where none is sent, since a reply may show one.
  const stored = signIn?.store.read();
  if (signIn && endpoint.name === REFRESH) await addRefreshToken(caller, endpoint, inputs, signIn, stored);
  const url = await prepareRequest(caller, endpoint, inputs);
  let resend: Send | undefined;
  const send: Send = () => {
    if (resend) return resend();
    const response = http.send(endpoint.method, url, draft);
    resend = http.resend;
    return response;
  };
  if (!signIn) return send;
  if (isAboutTokens(endpoint)) {
    draft.followRedirects = false;
    return async () => {
      const response = await send();
      if (endpoint.name === SIGN_IN) signIn.refusals.note(draft, response);
      await keepTokens(caller, response, signIn, endpoint.name === SIGN_IN ? undefined : stored);
      return response;
    };
  }
  const own = replacesTokens ? [] : [...http.headers, ...draft.headers, ...inputs.headers];
  const wanted = Object.entries(TOKEN_HEADERS).filter(([name]) => headerValue(own, name) === undefined);
  if (draft.withoutAuthentication || !wanted.length || !(await signIn.trusts(caller, await originOfUrl(caller, url))))
    return send;

  const { headers } = draft;
  const sendWith = (tokens: Tokens): Promise<Response> => {
    const added = wanted.flatMap(([name, kind]): Header[] => (tokens[kind] ? [[name, tokens[kind]]] : []));
    draft.headers = headers;
    draft.setHeaders(added);
    return send();
  };
  return async () => {
    // A call that brings a token of its own can do without ours.
    const tokens = await signIn.tokens(caller).catch((error) => {
      if (error instanceof NoToken && wanted.length === 1) return undefined;
      throw error;
    });
    return tokens ? renewingOnce(caller, signIn, tokens, sendWith) : send();
  };
}

/** A 401 causes one renewal and one resend. */
async function renewingOnce(
  caller: Caller,
  signIn: SignIn,
  tokens: Tokens,
  sendWith: (tokens: Tokens) => Promise<Response>,
): Promise<Response> {
  const { http, scenario } = caller;
  const first = sendWith(tokens);
  // The contract check may object to a 401, but only the answer that stands is for it to judge.
  await first.catch(() => {});
  if (http.last?.status !== 401) return first;
  let renewed: Tokens;
  try {
    renewed = await signIn.tokens(caller, tokens);
  } catch (error) {
    if (!(error instanceof NoToken)) throw error;
    scenario.warn(`The token was refused, and no new one could be had. ${error.message}`, error.explanation.hint);
    return first;
  }
  return sendWith(renewed);
}

async function keepTokens(caller: Caller, response: Response, signIn: SignIn, refreshed?: Tokens): Promise<void> {
  if (!isSuccess(response)) return;
  const issued = tokensIn(response);
  if (issued) await signIn.keep(caller, issued, refreshed);
  else caller.scenario.warn("The reply holds no token, so none was stored");
}

async function addRefreshToken(
  caller: Caller,
  endpoint: Endpoint,
  inputs: Inputs,
  signIn: SignIn,
  stored: Tokens | undefined,
): Promise<void> {
  const field = refreshField(endpoint);
  const given =
    inputs.body.has(field) || caller.http.next.body || memberOf(caller.catalog.config(endpoint).body, field);
  if (!given && stored?.refresh && (await signIn.trusts(caller, await originOf(caller, endpoint))))
    inputs.body.set(field, stored.refresh);
}
