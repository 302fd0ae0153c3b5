import { memberOf, textOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import type { Response } from "../response.js";

export interface Grant {
  url: string;
  fields: [name: string, value: string][];
  /** A token is renewed this many milliseconds before it expires. */
  window: number;
}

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
