import { base64 } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import { quote } from "../../base/words.js";
import type { Settings } from "../../project/settings.js";
import { checkedHeader, type Header } from "../headers.js";
import { type Grant, oauth2 } from "./oauth.js";

/** What authentication adds to a request. */
export interface Credentials {
  headers: readonly Header[];
  query: readonly (readonly [string, string])[];
}

export const NO_CREDENTIALS: Credentials = { headers: [], query: [] };

/** What a kind of sign-in is given. Keys are those after `auth.`. */
export interface AuthContext {
  prefix: string;
  settings: Settings;
  secrets: Secrets;
  optional(key: string): Promise<string | undefined>;
  required(key: string): Promise<string>;
  /** Undefined where a token would be fetched for nothing. */
  fetchToken?(grant: Grant): Promise<string>;
}

export interface AuthKind {
  keys: readonly string[];
  /** The key whose value is a secret, however short. */
  secret: string;
  read(context: AuthContext): Promise<Credentials>;
}

/** By the value of `auth.type`. */
const KINDS: Record<string, AuthKind> = {
  token: {
    keys: ["token", "scheme", "header"],
    secret: "token",
    async read({ prefix, settings, optional, required }) {
      const scheme = (await settings.exact(`${prefix}scheme`))?.trim() ?? "Bearer";
      const value = `${scheme} ${await required("token")}`.trim();
      return { headers: [checkedHeader((await optional("header")) ?? "Authorization", value)], query: [] };
    },
  },
  basic: {
    keys: ["username", "password"],
    secret: "password",
    async read({ prefix, settings, secrets, required }) {
      const password = (await settings.exact(`${prefix}password`)) ?? (await required("password"));
      return { headers: [basicAuthorization(`${await required("username")}:${password}`, secrets)], query: [] };
    },
  },
  api_key: {
    keys: ["api_key", "key_name", "in_header", "in_query", "query_param_name"],
    secret: "api_key",
    async read({ prefix, settings, optional, required }) {
      const [key, name] = [await required("api_key"), (await optional("key_name")) ?? "X-API-Key"];
      return {
        headers: (await settings.flag(`${prefix}in_header`, true)) ? [checkedHeader(name, key)] : [],
        query: (await settings.flag(`${prefix}in_query`)) ? [[(await optional("query_param_name")) ?? name, key]] : [],
      };
    },
  },
  oauth2,
};
export const AUTH_TYPES = Object.keys(KINDS);
const ALL_KEYS = ["type", ...Object.values(KINDS).flatMap((kind) => kind.keys)];

/** Whether a setting is one of a client's credentials, which are secrets however short. */
export function isCredentialSetting(name: string): boolean {
  const key = /(?:^|\.)auth\.(\w+)$/.exec(name)?.[1];
  return key !== undefined && Object.values(KINDS).some((kind) => kind.secret === key);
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
  const kind = Object.hasOwn(KINDS, type) ? KINDS[type] : undefined;
  if (!kind) {
    throw new Failure(`${prefix}type is ${quote(type)}, which is no kind of authentication`, {
      hint: choiceHint(type, AUTH_TYPES),
    });
  }
  const stray = settings.namesUnder(prefix).find((name) => !ALL_KEYS.includes(name.slice(prefix.length)));
  if (stray)
    throw new Failure(`${stray} is not a setting`, { hint: choiceHint(stray.slice(prefix.length), kind.keys) });

  const optional = (key: string): Promise<string | undefined> => settings.text(prefix + key);
  const required = async (key: string): Promise<string> => {
    const value = await optional(key);
    if (value !== undefined) return value;
    throw new Failure(`${type} authentication needs the setting ${prefix}${key}`, {
      hint: "Add it to a properties file in env/.",
    });
  };
  return kind.read({ prefix, settings, secrets, optional, required, fetchToken });
}
