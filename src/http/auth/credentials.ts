import { base64 } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import { quote } from "../../base/words.js";
import type { Settings } from "../../project/settings.js";
import { checkedAddress } from "../address.js";
import { checkedHeader, type Header } from "../headers.js";
import type { Grant } from "./oauth.js";

/** What authentication adds to a request. */
export interface Credentials {
  headers: readonly Header[];
  query: readonly (readonly [string, string])[];
}

export const NO_CREDENTIALS: Credentials = { headers: [], query: [] };

const KEYS: Record<string, string[]> = {
  token: ["token", "scheme", "header"],
  basic: ["username", "password"],
  api_key: ["api_key", "key_name", "in_header", "in_query", "query_param_name"],
  oauth2: [
    "token_url",
    "client_id",
    "client_secret",
    "scope",
    "grant_type",
    "username",
    "password",
    "token_refresh_window",
  ],
};
const ALL_KEYS = ["type", ...new Set(Object.values(KEYS).flat())];

/** Whether a setting is one of a client's credentials, which are secrets however short. */
export function isCredentialSetting(name: string): boolean {
  return /(^|\.)auth\.(token|password|api_key|client_secret)$/.test(name);
}

export function basicAuthorization(userAndPassword: string, secrets: Secrets): Header {
  secrets.add(base64(userAndPassword));
  secrets.note("password", userAndPassword.slice(userAndPassword.indexOf(":") + 1));
  return ["Authorization", `Basic ${base64(userAndPassword)}`];
}

/** A client's credentials, from the settings that start with `prefix`. Without `fetchToken`, OAuth2 gives none. */
export async function readCredentials(
  prefix: string,
  settings: Settings,
  secrets: Secrets,
  fetchToken: ((grant: Grant) => Promise<string>) | undefined,
): Promise<Credentials> {
  const type = (await settings.text(`${prefix}type`))?.toLowerCase();
  if (!type || type === "none") return NO_CREDENTIALS;
  if (!Object.hasOwn(KEYS, type)) {
    throw new Failure(`${prefix}type is ${quote(type)}, which is no kind of authentication`, {
      hint: choiceHint(type, Object.keys(KEYS)),
    });
  }
  const stray = settings.namesUnder(prefix).find((name) => !ALL_KEYS.includes(name.slice(prefix.length)));
  if (stray)
    throw new Failure(`${stray} is not a setting`, { hint: choiceHint(stray.slice(prefix.length), KEYS[type] ?? []) });

  const optional = (key: string): Promise<string | undefined> => settings.text(prefix + key);
  const required = async (key: string): Promise<string> => {
    const value = await optional(key);
    if (value !== undefined) return value;
    throw new Failure(`${type} authentication needs the setting ${prefix}${key}`, {
      hint: "Add it to a properties file in env/.",
    });
  };

  if (type === "token") {
    const scheme = (await settings.exact(`${prefix}scheme`))?.trim() ?? "Bearer";
    const value = `${scheme} ${await required("token")}`.trim();
    return { headers: [checkedHeader((await optional("header")) ?? "Authorization", value)], query: [] };
  }
  if (type === "basic") {
    const password = (await settings.exact(`${prefix}password`)) ?? (await required("password"));
    return { headers: [basicAuthorization(`${await required("username")}:${password}`, secrets)], query: [] };
  }
  if (type === "api_key") {
    const [key, name] = [await required("api_key"), (await optional("key_name")) ?? "X-API-Key"];
    return {
      headers: (await settings.flag(`${prefix}in_header`, true)) ? [checkedHeader(name, key)] : [],
      query: (await settings.flag(`${prefix}in_query`)) ? [[(await optional("query_param_name")) ?? name, key]] : [],
    };
  }
  if (!fetchToken) return NO_CREDENTIALS;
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
}
