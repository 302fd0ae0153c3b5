import { onAbort } from "../base/abort.js";
import { Failure } from "../base/problems/failure.js";
import { isCredentialHeader, isSecretName, MASK, type Secrets } from "../base/secrets/secrets.js";
import { version } from "../base/version.js";
import { showTime } from "../base/words.js";
import type { ProjectFiles } from "../project/files.js";
import type { OsEnvironment } from "../project/project.js";
import { type Address, type Origin, resolveAddress, urlOf, withQuery } from "./address.js";
import type { Credentials } from "./auth/credentials.js";
import { Tokens } from "./auth/oauth.js";
import { ResponseCache } from "./cache.js";
import { chooseTransport } from "./choose-transport.js";
import { type Client, type Connection, DEFAULT_CONNECTION } from "./client.js";
import type { Cookies } from "./cookies.js";
import { type Deadline, Deadlines } from "./deadlines.js";
import { unpackBody } from "./decompress.js";
import { type Header, headerValue, headerValues, isChunked, overlay, withoutHeader } from "./headers.js";
import { NoResponse, networkFailure } from "./network-errors.js";
import { proxyFor } from "./proxy.js";
import type { SentRequest } from "./request.js";
import { Response } from "./response.js";
import { responseTooLarge, type Transport } from "./transport.js";

export interface SendOptions {
  client: Client;
  cookies?: Cookies;
  /** They go only to the request's own origin, whatever it redirects to. */
  credentials?: Credentials;
  /** Further headers that another origin must not see. */
  privateHeaders?: readonly string[];
  /** Whether the client's certificate may be shown to the request's own origin. */
  trusted: boolean;
  signal?: AbortSignal;
}

const DEFAULT_HEADERS: Header[] = [
  ["User-Agent", `specrun/${version}`],
  ["Accept", "*/*"],
];

/** A run's way to the network: its open connections, its tokens and its GET cache. */
export class Network {
  readonly tokens = new Tokens();
  readonly cache = new ResponseCache();
  private readonly deadlines = new Deadlines();
  private readonly transports = new Map<string, Promise<Transport>>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly os: OsEnvironment,
    private readonly secrets: Secrets,
  ) {}

  /** One exchange within the client's timeout: the request, any redirects, and the whole body. */
  async send(
    first: SentRequest,
    options: SendOptions,
    wired = onTheWire(first, options.credentials, options.cookies),
  ): Promise<Response> {
    const { client } = options;
    const exchange = new AbortController();
    const { signal } = exchange;
    const forget = options.signal && onAbort(options.signal, (reason) => exchange.abort(reason));
    let sent = wired;
    const giveUp = (): void => {
      const message = `No whole response came from ${sent.address.origin.text} within the timeout of ${showTime(client.timeout)}`;
      exchange.abort(
        new NoResponse(
          message,
          'If the server is only slow, raise the setting timeout, or use "With timeout".',
          sent,
          true,
        ),
      );
    };
    let deadline: Deadline | undefined;
    let started = 0;
    let received = 0;
    let proxy: string | undefined;
    const cookieLines: string[] = [];
    const followed: Response[] = [];
    try {
      for (let request = first, redirects = 0; ; redirects++) {
        const home = request.address.origin.text === first.address.origin.text;
        if (redirects) sent = onTheWire(request, home ? options.credentials : undefined, options.cookies);
        proxy = proxyFor(sent.address.origin, client.connection.proxy, this.os);
        const transport = await this.transport(client.connection, sent.address.origin, proxy, home && options.trusted);
        // Loading a transport is our time, not the server's.
        if (!redirects) started = performance.now();
        if (!redirects && client.timeout) deadline = this.deadlines.add(client.timeout, giveUp);
        signal.throwIfAborted();
        const arrival = await transport.open(sent, signal, client.maxResponseSize);
        const packed = headerValue(arrival.headers, "content-encoding") !== undefined;
        const bytes = packed ? await unpackBody(arrival, client.maxResponseSize) : arrival.bytes;
        // The redirects' bodies are kept too, so they share the limit.
        received += bytes.length;
        if (received > client.maxResponseSize) throw responseTooLarge(client.maxResponseSize);
        signal.throwIfAborted();
        const time = performance.now() - started;
        const { status, headers } = arrival;
        const reason = arrival.reason || ((await import("node:http")).STATUS_CODES[status] ?? "");
        const lines = headerValues(headers, "set-cookie");
        if (lines.length) await options.cookies?.store(lines, sent.address);
        cookieLines.push(...lines);
        const location = client.followRedirects && isRedirect(status) ? headerValue(headers, "location") : undefined;
        if (location === undefined)
          return new Response({
            status,
            reason,
            headers,
            bytes,
            time,
            request: sent,
            cookieLines,
            redirects: followed,
          });
        followed.push(new Response({ status, reason, headers, bytes, time, request: sent, cookieLines: lines }));
        if (redirects >= client.maxRedirects) {
          const message = `${urlOf(first.address)} redirects more often than the limit of ${client.maxRedirects}`;
          throw new NoResponse(message, "It may lead back to itself. If not, raise the setting max_redirects.", sent);
        }
        request = redirected(request, status, location);
        if (request.address.origin.text !== sent.address.origin.text) {
          const headers = publicHeaders(request.headers, this.secrets);
          request.headers = ["host", ...(options.privateHeaders ?? [])].reduce(withoutHeader, headers);
        }
      }
    } catch (error) {
      throw signal.reason ?? networkFailure(error, sent, proxy);
    } finally {
      this.deadlines.drop(deadline);
      forget?.();
    }
  }

  async close(): Promise<void> {
    for (const opened of await Promise.allSettled(this.transports.values())) {
      if (opened.status === "fulfilled") opened.value.close();
    }
    this.transports.clear();
  }

  private transport(
    settings: Connection,
    { secure }: Origin,
    proxy: string | undefined,
    trusted: boolean,
  ): Promise<Transport> {
    const usual = settings === DEFAULT_CONNECTION && !proxy;
    const connection = usual
      ? settings
      : { ...settings, proxy, ...(!trusted && { certFile: undefined, keyFile: undefined }) };
    const key = usual ? String(secure) : JSON.stringify([secure, connection]);
    let transport = this.transports.get(key);
    if (!transport) {
      const signIn = proxy && resolveAddress(proxy).origin.credentials;
      if (signIn) this.secrets.add(signIn.slice(signIn.indexOf(":") + 1));
      transport = chooseTransport(connection, secure, this.files);
      this.transports.set(key, transport);
    }
    return transport;
  }
}

/** Adds what every request needs, and what depends on where this one goes. */
export function onTheWire(
  request: SentRequest,
  credentials: Credentials | undefined,
  cookies: Cookies | undefined,
): SentRequest {
  const { method, body } = request;
  let { address, headers } = request;
  if (credentials) headers = overlay(credentials.headers, headers);
  if (credentials?.query.length) {
    const [, query = ""] = address.target.split(/\?(.*)/s);
    address = withQuery(
      address,
      credentials.query.filter(([name]) => !new URLSearchParams(query).has(name)),
    );
  }
  const byHand = headerValue(headers, "cookie");
  const cookie = cookies?.header(address, byHand);
  if (cookie && cookie !== byHand) headers = overlay(headers, [["Cookie", cookie]]);
  // A length that is not the body's would leave the server waiting, or spill into the next request.
  const sized = (body || !/^(GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(method)) && !isChunked(headers);
  headers = sized
    ? overlay(headers, [["Content-Length", String(body?.size ?? 0)]])
    : withoutHeader(headers, "content-length");
  return { method, address, body, headers: overlay([["Host", address.origin.host], ...DEFAULT_HEADERS], headers) };
}

export function isPrivateHeader(name: string): boolean {
  return isCredentialHeader(name) || isSecretName(name) || /auth|credential|(access|subscription)[_-]?key/i.test(name);
}

/** The headers that another origin may see: not those named like a credential, nor those whose value is a secret. */
export function publicHeaders(headers: readonly Header[], secrets: Secrets): Header[] {
  return headers.filter(
    ([name, value]) => !isPrivateHeader(name) && secrets.mask(value.replace(/^\w+ +/, "")) !== MASK,
  );
}

function isRedirect(status: number): boolean {
  return status === 301 || status === 302 || status === 303 || status === 307 || status === 308;
}

function redirected(request: SentRequest, status: number, location: string): SentRequest {
  const from = urlOf(request.address);
  const to = URL.canParse(location, from) ? new URL(location, from).href : "";
  if (!/^https?:/.test(to)) {
    throw new Failure(`${from} redirects to ${location}, which is not a web address`, {
      hint: "Set follow_redirects = false to check the redirect itself.",
    });
  }
  const address: Address = resolveAddress(to);
  let { method, headers, body } = request;
  if ((status === 303 && method !== "HEAD") || (status < 303 && method === "POST")) {
    [method, body, headers] = [
      "GET",
      undefined,
      headers.filter(([name]) => !/^(content-|transfer-encoding$)/i.test(name)),
    ];
  }
  return { method, address, headers, body };
}
