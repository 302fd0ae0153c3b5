import { memberOf, textOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import { checkedAddress } from "../address.js";
import { checkedHeader } from "../headers.js";
import type { Response } from "../response.js";
import type { AuthKind } from "./credentials.js";

export interface Grant {
  url: string;
  fields: [name: string, value: string][];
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
  ],
  secret: "client_secret",
  async read({ prefix, settings, secrets, optional, required, fetchToken }) {
    if (!fetchToken) return { headers: [], query: [] };
    const grantType = (await optional("grant_type")) ?? "client_credentials";
    if (grantType !== "client_credentials" && grantType !== "password") {
      throw new Failure(`${prefix}grant_type is ${quote(grantType)}`, {
        hint: choiceHint(grantType, ["client_credentials", "password"]),
      });
    }
    const byPassword = grantType === "password";
    const fields = {
      grant_type: grantType,
      client_id: await required("client_id"),
      client_secret: await (byPassword ? optional : required)("client_secret"),
      scope: await optional("scope"),
      username: byPassword ? await required("username") : undefined,
      password: byPassword ? await required("password") : undefined,
    };
    const token = await fetchToken({
      url: checkedAddress(`${prefix}token_url`, await required("token_url")),
      fields: Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined),
      window: await settings.duration(`${prefix}token_refresh_window`, 60_000),
    });
    secrets.add(token);
    return { headers: [checkedHeader("Authorization", `Bearer ${token}`)], query: [] };
  },
};

interface Token {
  text: string;
  expiresAt: number;
}

/** A run's OAuth2 tokens. Callers that wait together share one request. */
export class Tokens {
  private readonly known = new Map<string, { request: Promise<Token>; token?: Token }>();

  async get(grant: Grant, post: () => Promise<Response>): Promise<string> {
    const key = JSON.stringify([grant.url, grant.fields]);
    let entry = this.known.get(key);
    if (!entry || (entry.token && Date.now() + grant.window >= entry.token.expiresAt)) {
      entry = { request: post().then((response) => tokenOf(response, grant.url)) };
      this.known.set(key, entry);
    }
    try {
      entry.token = await entry.request;
      return entry.token.text;
    } catch (error) {
      if (this.known.get(key) === entry) this.known.delete(key);
      throw error;
    }
  }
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
