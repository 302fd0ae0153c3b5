import { abortable } from "../../base/abort.js";
import { isObject } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { commaList, quote } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import { Conversation } from "../../http/conversation.js";
import type { Response } from "../../http/response.js";
import { withLock } from "../../project/lock.js";
import { type Caller, Inputs } from "./caller.js";
import type { Catalog } from "./catalog.js";
import { type Endpoint, plainField, REFRESH, SIGN_IN } from "./endpoint.js";
import { PAUSE_MINUTES, RefusedSignIns } from "./refused-sign-ins.js";
import { originOf, prepareRequest } from "./request.js";
import { isSuccess, type Tokens, tokensIn } from "./token-reply.js";
import { TokenStore } from "./token-store.js";

/** Sign-in was refused, or there is nothing to sign in with. The gateway answers it with 401. */
export class NoToken extends Failure {}

/** Tokens are renewed this many seconds before they expire. */
const MARGIN = 60;
const signIns = new WeakMap<Catalog, Map<string, SignIn>>();

/** The sign-in that this caller's client leads to. Undefined if the catalog needs no tokens. */
export async function signInFor(caller: Caller): Promise<SignIn | undefined> {
  const { catalog } = caller;
  const endpoint = await catalog.find(SIGN_IN);
  if (!endpoint) return undefined;
  const origin = await originOf(caller, endpoint);
  const known = signIns.get(catalog) ?? new Map<string, SignIn>();
  const signIn = known.get(origin) ?? new SignIn(new TokenStore(catalog, origin));
  signIns.set(catalog, known.set(origin, signIn));
  return signIn;
}

/** The field that carries the refresh token, by the doc's own name. */
export function refreshField({ bodyFields }: Endpoint): string {
  const names = bodyFields.map(({ name }) => name);
  const named = names.find((name) => /refresh/i.test(name)) ?? names.find((name) => /token/i.test(name));
  return named ?? (names.length === 1 ? names[0] : undefined) ?? "refreshToken";
}

function isValid(tokens: Tokens | undefined): tokens is Tokens {
  return Boolean(tokens?.access ?? tokens?.id) && (tokens?.expiresAt ?? Infinity) > Date.now() / 1000 + MARGIN;
}

/** Keeps one origin's tokens fresh: by a refresh, else by signing in. Callers that wait together share one renewal. */
export class SignIn {
  readonly refusals = new RefusedSignIns();
  private renewal: Promise<Tokens> | undefined;

  constructor(readonly store: TokenStore) {}

  async trusts({ scenario }: Caller, origin: string): Promise<boolean> {
    if (origin === this.store.origin) return true;
    const listed = commaList((await scenario.settings.text("catalog_token_origins")) ?? "");
    const stray = listed.find((each) => !/^https?:\/\//i.test(each));
    if (!stray) return listed.some((each) => resolveAddress(each).origin.text === origin);
    throw new Failure(`The setting catalog_token_origins holds ${quote(stray)}, which is not an origin`, {
      hint: "Write each like https://files.example.com, with commas between them.",
    });
  }

  /** Tokens that look valid. `refused` are ones that a server has just answered with 401. */
  async tokens(caller: Caller, refused?: Tokens): Promise<Tokens> {
    const stored = this.store.read();
    if (!this.renewal && stored !== refused && isValid(stored)) return stored;
    this.renewal ??= this.renewAlone(caller, stored).finally(() => {
      this.renewal = undefined;
    });
    // Others may be waiting for the same renewal, so this caller's signal does not end it.
    return abortable(this.renewal, caller.scenario.signal);
  }

  /** Stores a reply's tokens. `refreshed` are those that it replaces, if it answers a refresh. */
  async keep({ scenario }: Caller, issued: Tokens, refreshed?: Tokens): Promise<Tokens> {
    let kept = issued;
    try {
      await this.store.update((latest) => {
        // Someone has signed in meanwhile, perhaps as another user.
        if (refreshed && latest !== refreshed && isValid(latest)) kept = latest;
        else kept = { ...issued, id: issued.id ?? refreshed?.id, refresh: issued.refresh ?? latest?.refresh };
        return kept;
      });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      scenario.warn(error.message, "The tokens last only until specrun ends.");
    }
    return kept;
  }

  /** Many servers take a refresh token only once, so processes take turns, and the later one finds the work done. */
  private async renewAlone(caller: Caller, stale: Tokens | undefined): Promise<Tokens> {
    let started = false;
    const renew = async (): Promise<Tokens> => {
      started = true;
      const stored = this.store.read();
      if (stored !== stale && isValid(stored)) return stored;
      return (await this.refresh(caller, stored)) ?? this.signIn(caller);
    };
    try {
      return await withLock(`${caller.catalog.tokenFile}.renewal`, renew);
    } catch (error) {
      if (started) throw error;
      // A folder that cannot be written to has no tokens to share.
      return renew();
    }
  }

  private async refresh(caller: Caller, stored: Tokens | undefined): Promise<Tokens | undefined> {
    if (!stored?.refresh) return undefined;
    try {
      const { catalog } = caller;
      const endpoint =
        (await catalog.find(REFRESH)) ?? refreshBeside(await catalog.endpoint(SIGN_IN), this.store.origin);
      if (!(await this.trusts(caller, await originOf(caller, endpoint)))) return undefined;
      const inputs = new Inputs();
      inputs.body.set(refreshField(endpoint), stored.refresh);
      const aside = asideOf(caller);
      const response = await aside.http.send(endpoint.method, await prepareRequest(aside, endpoint, inputs));
      const issued = isSuccess(response) ? tokensIn(response) : undefined;
      return issued && (await this.keep(caller, issued, stored));
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }

  private async signIn(caller: Caller): Promise<Tokens> {
    const { catalog } = caller;
    const endpoint = await catalog.endpoint(SIGN_IN);
    const file = catalog.files.display(catalog.configPath(SIGN_IN));
    const { body } = catalog.config(endpoint);
    if (isObject(body) && Object.values(body).every((value) => !value)) {
      throw new NoToken("There is no valid token, and no user name and password to sign in with", {
        hint: `Fill in "body" in ${file}. "specrun api generate" creates that file.`,
      });
    }
    const hint = `Check the user name and password in ${file}.`;
    const aside = asideOf(caller);
    const draft = aside.http.next;
    let response: Response;
    try {
      const url = await prepareRequest(aside, endpoint, new Inputs());
      const status = this.refusals.standing(draft);
      if (status) {
        const pause = `It is not sent again for ${PAUSE_MINUTES} minutes, so that the account is not locked`;
        throw new NoToken(`Sign-in was refused with status ${status}. ${pause}`, { hint });
      }
      response = await aside.http.send(endpoint.method, url);
    } catch (error) {
      // A password that cannot be worked out is as good as none. A server that is down is another matter.
      if (error instanceof Failure && error.constructor === Failure)
        throw new NoToken(error.message, error.explanation);
      throw error;
    }
    this.refusals.note(draft, response);
    return this.keep(caller, issuedBy(response, hint));
  }
}

/** The tokens in a reply to a sign-in. */
export function issuedBy(response: Response, hint?: string): Tokens {
  if (!isSuccess(response)) throw new NoToken(`Sign-in was refused with status ${response.status}`, { hint });
  const issued = tokensIn(response);
  if (issued) return issued;
  throw new NoToken("The reply to the sign-in holds no token", {
    hint: 'It should look like {"AuthenticationResult": {"AccessToken": "…", "IdToken": "…"}}.',
  });
}

function refreshBeside(signIn: Endpoint, origin: string): Endpoint {
  const start = /^([^{}]*|\$\{[^{}]*\}[^{}]*)\/v1\/auth\//.exec(signIn.url)?.[1] ?? origin;
  return {
    ...signIn,
    name: REFRESH,
    method: "POST",
    url: `${start}/v1/auth/refresh`,
    server: start === origin ? undefined : signIn.server,
    contentType: "application/json",
    headers: [],
    parameters: [],
    bodyFields: [plainField("refreshToken")],
  };
}

/** Uses the caller's client, but none of its With steps, and leaves its last response alone. */
function asideOf(caller: Caller): Caller {
  const { settings, files, run } = caller.scenario;
  const http = new Conversation({ network: run.network, settings, files, secrets: run.secrets });
  http.clientName = caller.http.clientName;
  // A redirect would carry the password to wherever it points.
  http.next.followRedirects = false;
  return { ...caller, http };
}
