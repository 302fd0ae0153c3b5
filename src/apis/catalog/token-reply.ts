import { isNested, isObject, type Json, type JsonObject, textOf } from "../../base/data/json.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import type { Response } from "../../http/response.js";

export interface Tokens {
  access?: string;
  id?: string;
  refresh?: string;
  /** Unix seconds. Without it, tokens count as valid until a server refuses them. */
  expiresAt?: number;
}

const DEFAULT_LIFE = 3600;

export function isSuccess({ status }: Response): boolean {
  return status >= 200 && status < 300;
}

/** A response's JSON. Undefined if it is none, or is nested too deeply to read. */
export function jsonOf(response: Response): Json | undefined {
  try {
    return response.content.tryJson();
  } catch {
    return undefined;
  }
}

/** The tokens in a reply: under `AuthenticationResult` or any other key, or at its top. */
export function tokensIn(response: Response): Tokens | undefined {
  for (const holder of objectsIn(jsonOf(response))) {
    const member = (name: string): Json | undefined => Object.entries(holder).find(([key]) => bare(key) === name)?.[1];
    const token = (name: string): string | undefined => {
      const value = member(name);
      // Anything else could not go in a header.
      return typeof value === "string" && /^[ -~]+$/.test(value) ? value.trim() : undefined;
    };
    const tokens = { access: token("accesstoken"), id: token("idtoken"), refresh: token("refreshtoken") };
    if (!tokens.access && !tokens.id) continue;
    const life = Number.parseFloat(textOf(member("expiresin") ?? null));
    return { ...tokens, expiresAt: Math.floor(Date.now() / 1000 + (Number.isFinite(life) ? life : DEFAULT_LIFE)) };
  }
  return undefined;
}

/** Makes a secret of whatever a reply calls an access, ID or refresh token, whichever endpoint it comes from. */
export function maskTokensIn(response: Response, secrets: Secrets): void {
  if (!/token/i.test(response.text)) return;
  for (const holder of objectsIn(jsonOf(response))) {
    for (const [key, value] of Object.entries(holder))
      if (typeof value === "string" && /^(access|id|refresh)token$/.test(bare(key))) secrets.note("token", value);
  }
}

/** `AccessToken`, `accessToken` and `access_token` are one name. */
function bare(key: string): string {
  return key.replace(/[_-]/g, "").toLowerCase();
}

/** The outer ones first. */
function* objectsIn(root: Json | undefined): Generator<JsonObject> {
  const queue = [root];
  for (const value of queue) {
    if (isObject(value)) yield value;
    if (isNested(value)) for (const item of Object.values(value)) if (typeof item === "object") queue.push(item);
  }
}
