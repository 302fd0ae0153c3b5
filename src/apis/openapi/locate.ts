import { remembered } from "../../base/once.js";
import { isLoopback } from "../../http/address.js";
import type { SentRequest } from "../../http/request.js";
import type { Route } from "./model.js";
import { Routes } from "./routes.js";

/** The settings that say where the API runs. */
export interface ApiBaseUrls {
  /** `openapi_url`. If it is set, nothing else counts. */
  named: readonly string[];
  /** The default client's `base_url`. */
  baseUrl?: string;
  /** The `base_url` of the client that sent the request. */
  clientUrl?: string;
}

interface Place {
  /** The same for every name of this computer. A relative address has none. */
  origin?: string;
  /** With no slash at its end. */
  path: string;
}

const placeOf = remembered((url): Place => {
  const [, start = "", rest = ""] = /^((?:[^/]*:)?\/\/[^/?#]*)?([^?#]*)/.exec(url.trim()) ?? [];
  const path = new URL(`http://host/${rest.replace(/^\/+/, "")}`).pathname.replace(/\/$/, "");
  if (!URL.canParse(start)) return { path };
  const { protocol, hostname, port } = new URL(start);
  return {
    origin: `${protocol}//${isLoopback(hostname.replace(/^\[|\]$/g, "")) ? "localhost" : hostname}:${port}`,
    path,
  };
});

/** Tells which operation a request was sent to. */
export class Locator<T extends Route> {
  private readonly routes: Routes<T>;
  private readonly origins: Set<string | undefined>;
  /** Longest first. */
  private readonly basePaths: string[];

  constructor(routes: readonly T[]) {
    this.routes = new Routes(routes);
    const servers = [...new Set(routes.flatMap((route) => route.servers))].map(placeOf);
    this.origins = new Set(servers.map((server) => server.origin));
    this.basePaths = [...new Set(servers.map((server) => server.path))].sort((a, b) => b.length - a.length);
  }

  find(request: SentRequest, { named, baseUrl, clientUrl }: ApiBaseUrls): T | undefined {
    const { origin } = placeOf(request.address.origin.text);
    const pathsAt = (urls: readonly (string | undefined)[]): string[] =>
      urls.flatMap((url) => (url && placeOf(url).origin === origin ? placeOf(url).path : []));
    if (named.length) return this.under(request, pathsAt(named), true);
    // Tests seldom run against the file's own servers. Without a base_url, any address may be the API.
    if (baseUrl && placeOf(baseUrl).origin !== origin && !this.origins.has(origin)) return undefined;
    return this.under(request, [""], false) ?? this.under(request, pathsAt([baseUrl, clientUrl]).filter(Boolean), true);
  }

  /** The operation that a request would be for, but for a doubled slash or the one at its end. */
  findBarSlashes(request: SentRequest, where: ApiBaseUrls): T | undefined {
    const [path = ""] = request.address.target.split("?", 1);
    const bare = path.replace(/\/+/g, "/").replace(/\/$/, "");
    const at = (target: string): T | undefined =>
      this.find({ ...request, address: { ...request.address, target } }, where);
    return at(bare) ?? at(`${bare}/`);
  }

  /** The operation that a request would be for, if its origin and base path did not matter. */
  lookalike(request: SentRequest, clientUrl = ""): T | undefined {
    return this.under(request, ["", placeOf(clientUrl).path], true);
  }

  /** After one of `starts` comes a base path of the operation's own servers, which may be optional. */
  private under({ method, address }: SentRequest, starts: readonly string[], optional: boolean): T | undefined {
    const [path = ""] = address.target.split("?", 1);
    const after = (prefix: string, accepts: (route: T) => boolean): T | undefined =>
      `${path}/`.startsWith(`${prefix}/`) ? this.routes.find(method, path.slice(prefix.length), accepts) : undefined;
    for (const start of starts) {
      for (const base of this.basePaths) {
        const found = after(start + base, (route) => route.servers.some((server) => placeOf(server).path === base));
        if (found) return found;
      }
      const found = optional && after(start, () => true);
      if (found) return found;
    }
    return undefined;
  }
}
