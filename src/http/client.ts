import { remembered } from "../base/once.js";
import { Failure } from "../base/problems/failure.js";
import { limits } from "../base/problems/limits.js";
import { choiceHint } from "../base/problems/nearest.js";
import type { Secrets } from "../base/secrets/secrets.js";
import { listed, quote } from "../base/words.js";
import type { ProjectFiles } from "../project/files.js";
import { CLIENT_SETTINGS } from "../project/setting-names.js";
import type { Settings } from "../project/settings.js";
import { baseOf, checkedAddress, type Origin } from "./address.js";
import { AUTH_TYPES } from "./auth/credentials.js";
import { checkedHeader, type Header } from "./headers.js";

/** How to reach a server. Files are absolute paths. */
export interface Connection {
  verify: boolean;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
  /** Opens the key, or a .p12 file. */
  passphrase?: string;
  proxy?: string;
  http2: boolean;
}

export interface Client {
  name: string;
  /** What starts the names of its authentication settings, as in `client.shop.auth.`. */
  authPrefix: string;
  baseUrl?: string;
  headers: readonly Header[];
  /** In milliseconds. */
  timeout: number;
  followRedirects: boolean;
  maxRedirects: number;
  maxResponseSize: number;
  connection: Connection;
}

const CONNECTION_KEYS = CLIENT_SETTINGS.slice(CLIENT_SETTINGS.indexOf("verify_ssl"));
const DEFAULT_CONNECTION: Connection = { verify: true, http2: false };

interface ClientSource {
  readonly settings: Settings;
  readonly files: ProjectFiles;
  readonly secrets: Secrets;
}

/** All but the headers, by the version of their settings. Reading them has told `secrets` of the passwords in them. */
const known = new WeakMap<object, { client: Client; secrets: Secrets }>();
const namesFor = remembered((prefix) =>
  [...CLIENT_SETTINGS, "auth.type"].flatMap((setting) => (prefix ? [setting, prefix + setting] : setting)),
);

/**
 * Reads a client from settings. It is asked for at each request, since a scenario may change any of them.
 * A header that `isReplaced` is left out, so its value need not be known yet.
 */
export async function readClient(
  name: string,
  { settings, files, secrets }: ClientSource,
  isReplaced?: (header: string) => boolean,
): Promise<Client> {
  const isBare = name === "default" && !settings.namesUnder("client.default.").length;
  if (!isBare) checkClient(name, settings);
  const prefix = isBare ? "" : `client.${name}.`;
  const headers: Header[] = [];
  for (const start of prefix && name === "default" ? ["header.", `${prefix}header.`] : [`${prefix}header.`]) {
    for (const setting of settings.namesUnder(start)) {
      if (isReplaced?.(setting.slice(start.length))) continue;
      headers.push(checkedHeader(setting.slice(start.length), (await settings.exact(setting)) ?? ""));
    }
  }
  const version = settings.versionOf(namesFor(prefix));
  let read = version && known.get(version);
  if (read?.secrets !== secrets) {
    read = { client: await withoutHeaders(name, prefix, settings, files), secrets };
    if (version) known.set(version, read);
  }
  return { ...read.client, headers };
}

async function withoutHeaders(name: string, prefix: string, settings: Settings, files: ProjectFiles): Promise<Client> {
  // A named client takes bare settings for how to connect, but never the default client's address or credentials.
  const key = (setting: string): string => (prefix && settings.has(prefix + setting) ? prefix + setting : setting);
  const ownKey = (setting: string): string => (name === "default" ? key(setting) : prefix + setting);
  let connection = DEFAULT_CONNECTION;
  if (CONNECTION_KEYS.some((setting) => settings.has(key(setting)))) {
    const file = async (setting: string): Promise<string | undefined> => {
      const path = await settings.text(setting);
      return path && files.resolveSetting(path);
    };
    connection = {
      verify: await settings.flag(key("verify_ssl"), true),
      caFile: await file(key("ca_file")),
      certFile: await file(ownKey("cert_file")),
      keyFile: await file(ownKey("key_file")),
      passphrase: (await settings.exact(ownKey("cert_passphrase"))) || undefined,
      proxy: checkedAddress(key("proxy"), await settings.text(key("proxy"))),
      http2: await settings.flag(key("http2")),
    };
  }
  const baseUrlKey = ownKey("base_url");
  return {
    name,
    authPrefix: ownKey("auth.type").slice(0, -"type".length),
    baseUrl: checkedAddress(baseUrlKey, await settings.text(baseUrlKey)),
    headers: [],
    timeout: await settings.duration(key("timeout"), 30_000),
    followRedirects: await settings.flag(key("follow_redirects")),
    maxRedirects: await settings.whole(key("max_redirects"), limits.redirects),
    maxResponseSize: await settings.size(key("max_response_size"), limits.responseSize),
    connection,
  };
}

/** Whether a client's credentials and certificate may go to an origin. */
export function trusts({ baseUrl }: Client, origin: Origin): boolean {
  return !baseUrl || baseOf(baseUrl).origin.text === origin.text;
}

/** A mistyped key would silently leave its default in force. */
export function checkClient(name: string, settings: Settings): void {
  const prefix = `client.${name}.`;
  const own = settings.namesUnder(prefix);
  if (!own.length && name !== "default") {
    const known = new Set(["default", ...settings.namesUnder("client.").map((setting) => setting.split(".")[1] ?? "")]);
    throw new Failure(`There is no client named ${quote(name)}`, {
      hint: `${choiceHint(name, [...known])} To add one, set ${prefix}base_url in a properties file.`,
    });
  }
  for (const setting of own) {
    const key = setting.slice(prefix.length);
    if (key.startsWith("auth.") && !settings.has(`${prefix}auth.type`)) {
      throw new Failure(`${setting} is set, but ${prefix}auth.type is not`, {
        hint: `Set it to ${listed(AUTH_TYPES, "or")}.`,
      });
    }
    if (CLIENT_SETTINGS.includes(key) || /^(header|auth)\../.test(key)) continue;
    throw new Failure(`${setting} is not a setting of a client`, {
      hint: choiceHint(key, [...CLIENT_SETTINGS, "header.NAME", "auth.type"]),
    });
  }
}
