import { memberOf, textOf } from "../../base/data/json.js";
import { base64, formEncode } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import { checkedAddress, formText } from "../address.js";
import { checkedHeader, type Header } from "../headers.js";
import type { Response } from "../response.js";
import type { AuthKind } from "./credentials.js";

const METHODS = ["basic", "body"] as const;
type Method = (typeof METHODS)[number];

/** Sends a form to the token endpoint. */
export type PostForm = (form: string, headers: Header[]) => Promise<Response>;

export interface Grant {
  url: string;
  fields: [name: string, value: string][];
  /** Where the client's id and secret go. If it is not set, the body is tried first. */
  clientAuthentication?: Method;
  /** A token is renewed this many milliseconds before it expires. */
  window: number;
}

export const oauth2: AuthKind = {
  keys: [
    "token_url",
    "client_id",
    "client_secret",
    "scope",
    "grant_type",
    "username",
    "password",
    "token_refresh_window",
    "client_authentication",
    "field.NAME",
  ],
  secret: "client_secret",
  async read({ prefix, settings, secrets, optional, required, has, fetchToken }) {
    if (has("header", "Authorization")) return { headers: [], query: [] };
    const grantType = (await optional("grant_type")) ?? "client_credentials";
    if (grantType !== "client_credentials" && grantType !== "password") {
      throw new Failure(`${prefix}grant_type is ${quote(grantType)}`, {
        hint: choiceHint(grantType, ["client_credentials", "password"]),
      });
    }
    const method = await optional("client_authentication");
    const clientAuthentication = METHODS.find((each) => each === method?.toLowerCase());
    if (method && !clientAuthentication)
      throw new Failure(`${prefix}client_authentication is ${quote(method)}`, { hint: choiceHint(method, METHODS) });
    const byPassword = grantType === "password";
    const fields: Record<string, string | undefined> = {
      grant_type: grantType,
      client_id: await required("client_id"),
      client_secret: await (byPassword ? optional : required)("client_secret"),
      scope: await optional("scope"),
      username: byPassword ? await required("username") : undefined,
      password: byPassword ? await required("password") : undefined,
    };
    for (const setting of settings.namesUnder(`${prefix}field.`))
      fields[setting.slice(`${prefix}field.`.length)] = await settings.text(setting);
    const token = await fetchToken({
      clientAuthentication,
      url: checkedAddress(`${prefix}token_url`, await required("token_url")),
      fields: Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined),
      window: await settings.duration(`${prefix}token_refresh_window`, 60_000),
    });
    secrets.add(token.text);
    return { headers: [checkedHeader("Authorization", `Bearer ${token.text}`)], query: [], refused: token.refused };
  },
};

interface Token {
  text: string;
  expiresAt: number;
  /** The scenarios that got a 401 with it. They keep it, since they may be checking just that; others get a new one. */
  refusedIn?: WeakSet<object>;
}

/** A run's OAuth2 tokens. Callers that wait together share one request. */
export class Tokens {
  private readonly known = new Map<string, { request: Promise<Token>; token?: Token }>();
  /** The grants for which a server has refused the body and taken HTTP Basic. */
  private readonly wantBasic = new Set<string>();

  /** `user` stands for the scenario that asks. */
  async get(grant: Grant, post: PostForm, user: object): Promise<{ text: string; refused(): void }> {
    const key = JSON.stringify([grant.url, grant.fields, grant.clientAuthentication]);
    let entry = this.known.get(key);
    const old = entry?.token;
    if (!entry || (old && (Date.now() + grant.window >= old.expiresAt || old.refusedIn?.has(user) === false))) {
      entry = { request: this.request(grant, post, key).then((response) => tokenOf(response, grant.url)) };
      this.known.set(key, entry);
    }
    try {
      const token = await entry.request;
      entry.token = token;
      const refused = (): void => {
        token.refusedIn = (token.refusedIn ?? new WeakSet()).add(user);
      };
      return { text: token.text, refused };
    } catch (error) {
      if (this.known.get(key) === entry) this.known.delete(key);
      throw error;
    }
  }

  private async request({ fields, clientAuthentication }: Grant, post: PostForm, key: string): Promise<Response> {
    const { client_id: id = "", client_secret: secret } = Object.fromEntries(fields);
    // RFC 6749, 2.3.1: both are form-encoded first, and are then not in the body as well.
    const withBasic = (): Promise<Response> =>
      post(formText(fields.filter(([name]) => name !== "client_id" && name !== "client_secret")), [
        ["Authorization", `Basic ${base64(`${formEncode(id)}:${formEncode(secret ?? "")}`)}`],
      ]);
    if (clientAuthentication === "basic" || this.wantBasic.has(key)) return withBasic();
    const first = await post(formText(fields), []);
    if (clientAuthentication || secret === undefined || !refusesClient(first)) return first;
    const second = await withBasic();
    if (refusesClient(second)) return first;
    this.wantBasic.add(key);
    return second;
  }
}

/** A user's wrong password is not tried twice, since that counts towards locking the account. */
function refusesClient({ status, content }: Response): boolean {
  const error = textOf(memberOf(content.tryJson(), "error") ?? "");
  return [400, 401, 403].includes(status) && !/^(invalid_(grant|scope|target)|unsupported_grant_type)$/.test(error);
}

function tokenOf(response: Response, url: string): Token {
  const reply = response.content.tryJson();
  const text = memberOf(reply, "access_token");
  if (response.status >= 300) {
    const said = ["error", "error_description"].map((name) => textOf(memberOf(reply, name) ?? "")).filter(Boolean);
    throw new Failure(
      `The token request to ${url} was refused with status ${response.status}${said.length ? `: ${said.join(", ")}` : ""}`,
      {
        hint: "Check the client's auth.client_id, auth.client_secret, auth.scope and auth.token_url.",
      },
    );
  }
  if (typeof text !== "string" || !text) {
    throw new Failure(`The answer from ${url} holds no access_token`, {
      hint: "Check that auth.token_url is the token endpoint.",
    });
  }
  const life = Number(textOf(memberOf(reply, "expires_in") ?? 3600));
  return { text, expiresAt: Date.now() + (Number.isFinite(life) ? life : 3600) * 1000 };
}
