import { base64 } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { MASK, type Secrets } from "../../base/secrets/secrets.js";
import { quote } from "../../base/words.js";
import type { Settings } from "../../project/settings.js";
import { checkedHeader, type Header } from "../headers.js";
import type { SentRequest } from "../request.js";
import { type Grant, oauth2 } from "./oauth.js";

/** What authentication adds to a request. */
export interface Credentials {
  headers: readonly Header[];
  query: readonly (readonly [string, string])[];
  /** Further headers, which depend on the whole request. */
  sign?(request: SentRequest): Promise<Header[]>;
  /** The header to send the request again with, after a 401 with these headers. `answered` counts the tries so far. */
  answer?(request: SentRequest, headers: readonly Header[], answered: number): Promise<Header | undefined>;
  /** Told when the server has answered them with a 401. */
  refused?(): void;
  /** How curl does what `sign` or `answer` does. */
  curlOptions?: readonly (readonly [option: string, value?: string])[];
}

export interface AwsKeys {
  accessKey: string;
  secretKey: string;
  sessionToken?: string;
  service: string;
  region: string;
}

export const NO_CREDENTIALS: Credentials = { headers: [], query: [] };

/** What a kind of sign-in is given. Keys are those after `auth.`. */
export interface AuthContext {
  prefix: string;
  settings: Settings;
  secrets: Secrets;
  optional(key: string): Promise<string | undefined>;
  required(key: string): Promise<string>;
  /** Whether the request has such a header or query value of its own. That wins, so ours is not worked out. */
  has(where: "header" | "query", name: string): boolean;
  fetchToken(grant: Grant): Promise<{ text: string; refused(): void }>;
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
    async read({ prefix, settings, optional, required, has }) {
      const header = (await optional("header")) ?? "Authorization";
      if (has("header", header)) return NO_CREDENTIALS;
      const scheme = (await settings.exact(`${prefix}scheme`))?.trim() ?? "Bearer";
      return { headers: [checkedHeader(header, `${scheme} ${await required("token")}`.trim())], query: [] };
    },
  },
  basic: byPassword((user, password, secrets) => ({
    headers: [basicAuthorization(`${user}:${password}`, secrets)],
    query: [],
  })),
  api_key: {
    keys: ["api_key", "key_name", "in_header", "in_query", "query_param_name"],
    secret: "api_key",
    async read({ prefix, settings, optional, required, has }) {
      const name = (await optional("key_name")) ?? "X-API-Key";
      const queryName = (await optional("query_param_name")) ?? name;
      const inHeader = (await settings.flag(`${prefix}in_header`, true)) && !has("header", name);
      const inQuery = (await settings.flag(`${prefix}in_query`)) && !has("query", queryName);
      const key = inHeader || inQuery ? await required("api_key") : "";
      return { headers: inHeader ? [checkedHeader(name, key)] : [], query: inQuery ? [[queryName, key]] : [] };
    },
  },
  oauth2,
  digest: byPassword(digestCredentials),
  aws: {
    keys: ["access_key", "secret_key", "session_token", "service", "region"],
    secret: "secret_key",
    async read({ secrets, optional, required, has }) {
      if (has("header", "Authorization")) return NO_CREDENTIALS;
      const keys = {
        accessKey: await required("access_key"),
        secretKey: await required("secret_key"),
        sessionToken: await optional("session_token"),
        service: await required("service"),
        region: await required("region"),
      };
      return awsCredentials(keys, secrets);
    },
  },
};
export const AUTH_TYPES = Object.keys(KINDS);
const ALL_KEYS = ["type", ...Object.values(KINDS).flatMap((kind) => kind.keys)];

function byPassword(make: (user: string, password: string, secrets: Secrets) => Credentials): AuthKind {
  return {
    keys: ["username", "password"],
    secret: "password",
    async read({ prefix, settings, secrets, required, has }) {
      if (has("header", "Authorization")) return NO_CREDENTIALS;
      const password = (await settings.exact(`${prefix}password`)) ?? (await required("password"));
      return make(await required("username"), password, secrets);
    },
  };
}

export function digestCredentials(user: string, password: string, secrets: Secrets): Credentials {
  secrets.note("password", password);
  return {
    ...NO_CREDENTIALS,
    answer: async (...refusal) => (await import("./digest.js")).answerDigest(user, password, ...refusal),
    curlOptions: [["--digest"], ["--user", `${user}:${MASK}`]],
  };
}

export function awsCredentials(keys: AwsKeys, secrets: Secrets): Credentials {
  const { accessKey, secretKey, sessionToken, service, region } = keys;
  secrets.add(secretKey);
  secrets.note("access_key", accessKey);
  secrets.add(sessionToken ?? "");
  if (!accessKey || !secretKey)
    throw new Failure("An AWS key is empty", { hint: "Check the step or property that it comes from." });
  // Neither is quoted: it may be a key that was put in the wrong place.
  if (![service, region].every((name) => /^[a-z\d-]+$/.test(name))) {
    throw new Failure("The AWS service and region may hold only small letters, digits and dashes", {
      hint: "A service is a name such as s3 or execute-api, and a region one such as eu-west-1.",
    });
  }
  const session = sessionToken ? [["-H", `X-Amz-Security-Token: ${MASK}`] as const] : [];
  return {
    ...NO_CREDENTIALS,
    sign: async (request) => (await import("./aws.js")).signForAws(keys, request),
    curlOptions: [["--aws-sigv4", `aws:amz:${region}:${service}`], ["--user", `${MASK}:${MASK}`], ...session],
  };
}

/** Whether a setting is one of a client's credentials, which are secrets however short. */
export function isCredentialSetting(name: string): boolean {
  if (name.endsWith("cert_passphrase")) return true;
  const key = /(?:^|\.)auth\.(\w+)$/.exec(name)?.[1];
  return key !== undefined && Object.values(KINDS).some((kind) => kind.secret === key);
}

export function basicAuthorization(userAndPassword: string, secrets: Secrets): Header {
  secrets.add(base64(userAndPassword));
  secrets.note("password", userAndPassword.slice(userAndPassword.indexOf(":") + 1));
  return ["Authorization", `Basic ${base64(userAndPassword)}`];
}

/** A client's credentials, from the settings that start with `prefix`. */
export async function readCredentials(
  prefix: string,
  settings: Settings,
  secrets: Secrets,
  request: Pick<AuthContext, "has" | "fetchToken">,
): Promise<Credentials> {
  const type = (await settings.text(`${prefix}type`))?.toLowerCase();
  if (!type || type === "none") return NO_CREDENTIALS;
  const kind = Object.hasOwn(KINDS, type) ? KINDS[type] : undefined;
  if (!kind) {
    throw new Failure(`${prefix}type is ${quote(type)}, which is no kind of authentication`, {
      hint: choiceHint(type, AUTH_TYPES),
    });
  }
  const stray = settings
    .namesUnder(prefix)
    .find((name) => !ALL_KEYS.includes(name.slice(prefix.length).replace(/^field\..+/, "field.NAME")));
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
  return kind.read({ prefix, settings, secrets, optional, required, ...request });
}
