import { formEncode, percentEncode } from "../base/encodings.js";
import { remembered } from "../base/once.js";
import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";

export interface Origin {
  /** As in `https://example.com:8443`. */
  text: string;
  secure: boolean;
  /** Without the brackets of an IPv6 address. */
  hostname: string;
  /** For the Host header. */
  host: string;
  port: number;
  /** `user:password`, if the URL holds them. */
  credentials?: string;
}

/** A URL whose path and query are sent as typed. The URL class would resolve `..` and change escapes. */
export interface Address {
  origin: Origin;
  target: string;
}

const ABSOLUTE = /^([a-z][a-z\d+.-]*:\/\/[^/?#]*)(.*)$/is;
/** Joined to `base_url`, these would get a 404 from the wrong server, which a check may well expect. */
const NEARLY_ABSOLUTE = /^\s*(["']https?:|https?(:|;?\/\/)|(localhost|\d+(\.\d+){3}):\d+(\/|$))/i;

const originOf = remembered((text): Origin => {
  if (!/^https?:/i.test(text) || !URL.canParse(text)) {
    throw new Failure(`${quote(text)} is not the start of a web address`, {
      hint: "An address looks like https://example.com/path or http://localhost:8080/path.",
    });
  }
  const url = new URL(text);
  const secure = url.protocol === "https:";
  const decoded = (part: string): string =>
    new URLSearchParams(`v=${part.replace(/[+&]/g, percentEncode)}`).get("v") ?? "";
  return {
    text: url.origin,
    secure,
    hostname: url.hostname.replace(/^\[|\]$/g, ""),
    host: url.host,
    port: Number(url.port || (secure ? 443 : 80)),
    credentials: url.username || url.password ? `${decoded(url.username)}:${decoded(url.password)}` : undefined,
  };
});

/** A relative URL is joined to `baseUrl`, whose path and query stay. */
export function resolveAddress(url: string, baseUrl?: string): Address {
  const absolute = ABSOLUTE.exec(url.trim());
  if (absolute) return { origin: originOf(absolute[1] ?? ""), target: targetOf(absolute[2] ?? "") };
  if (!baseUrl) {
    throw new Failure(`${quote(url)} is not a full address, and base_url is not set`, {
      hint: "Start it with http:// or https://, or put base_url = https://… in env/default/default.properties.",
    });
  }
  if (NEARLY_ABSOLUTE.test(url)) {
    throw new Failure(`${quote(url)} looks like a full address, but does not start with http:// or https://`, {
      hint: "Start it with one of them. If it is a path under base_url, start it with /.",
    });
  }
  const base = baseOf(baseUrl);
  const relative = url.trim();
  const path =
    relative[0] === "/"
      ? base.folder + relative
      : /^([?#]|$)/.test(relative)
        ? base.path + relative
        : `${base.folder}/${relative}`;
  return { origin: base.origin, target: appended(targetOf(path), base.query) };
}

/** A server's `/api/v1/orders/7` as a URL under a `baseUrl` that ends in `/api/v1`. Any other text stays. */
export function withoutBasePath(given: string, baseUrl: string): string {
  const { origin, folder } = baseOf(baseUrl);
  const host = `//${origin.host}/`;
  const path = given.startsWith(host) ? given.slice(host.length - 1) : given.replace(/^\/?/, "/");
  const rest = path.slice(folder.length);
  const repeats = path.startsWith(folder) && /^([/?#]|$)/.test(rest);
  return repeats && (folder || given.startsWith(host)) ? rest : given;
}

/** A `base_url` in its parts. `folder` is its path with no slash at the end. */
export const baseOf: (baseUrl: string) => { origin: Origin; path: string; folder: string; query?: string } = remembered(
  (baseUrl) => {
    if (!ABSOLUTE.test(baseUrl)) {
      throw new Failure(`base_url is ${quote(baseUrl)}, which is not a full address`, {
        hint: "Start it with http:// or https://.",
      });
    }
    const { origin, target } = resolveAddress(baseUrl);
    const [path = "", query] = target.split(/\?(.*)/s);
    return { origin, path, folder: path.replace(/\/$/, ""), query };
  },
);

/** A setting's value is the whole rest of its line. The message leaves the value out, as it may hold a password. */
export function checkedAddress<T extends string | undefined>(setting: string, value: T): T {
  if (!value || !/^["'“‘„]|\s#/.test(value)) return value;
  throw /^["'“‘„]/.test(value)
    ? new Failure(`${setting} is in quotes, which count as part of the address`, {
        hint: `Remove them, as in: ${setting} = https://example.com`,
      })
    : new Failure(`${setting} has a # comment after it, which counts as part of the address`, {
        hint: "Put the comment on a line of its own.",
      });
}

export function urlOf(address: Address): string {
  return address.origin.text + address.target;
}

export function formText(fields: readonly (readonly [string, string])[]): string {
  return fields.map(([name, value]) => `${formEncode(name)}=${formEncode(value)}`).join("&");
}

export function withQuery(address: Address, fields: readonly (readonly [string, string])[]): Address {
  if (!fields.length) return address;
  // %20 is a space to every server; + is one only to those that read a query as a form.
  return { origin: address.origin, target: appended(address.target, formText(fields).replaceAll("+", "%20")) };
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost|.*\.localhost|127\.\d+\.\d+\.\d+|::1)$/.test(hostname);
}

function appended(target: string, query: string | undefined): string {
  if (!query) return target;
  return `${target}${!target.includes("?") ? "?" : /[?&]$/.test(target) ? "" : "&"}${query}`;
}

function targetOf(rest: string): string {
  const target = /[^!"$-~]/.test(rest) ? (rest.split("#", 1)[0] ?? "").replace(/[^!-~]+/g, percentEncode) : rest;
  return target.startsWith("/") ? target : `/${target}`;
}
