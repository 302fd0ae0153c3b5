import { onAbort } from "../base/abort.js";
import { now } from "../base/clock.js";
import { base64 } from "../base/encodings.js";
import { Failure } from "../base/problems/failure.js";
import { suggestsSecret } from "../base/secrets/names.js";
import { MASK, type Secrets } from "../base/secrets/secrets.js";
import { version } from "../base/version.js";
import { showTime } from "../base/words.js";
import type { ProjectFiles } from "../project/files.js";
import type { OsEnvironment } from "../project/project.js";
import { type Address, resolveAddress, urlOf, withQuery } from "./address.js";
import type { Credentials } from "./auth/credentials.js";
import { Tokens } from "./auth/oauth.js";
import { ResponseCache } from "./cache.js";
import { chooseTransport } from "./choose-transport.js";
import type { Client, Connection } from "./client.js";
import type { Cookies } from "./cookies.js";
import { ExchangeTimers, TIMED_OUT } from "./exchange-timer.js";
import { type Header, headerValue, isChunked, overlay, withoutHeader } from "./headers.js";
import { learnFromResponse } from "./learn-secrets.js";
import { NoResponse, networkFailure, proxyRefused, responseTooLarge, timeoutHint } from "./network-errors.js";
import { proxyFor } from "./proxy.js";
import type { RateLimit } from "./rate-limit.js";
import type { SentRequest } from "./request.js";
import { Response } from "./response.js";
import { ResponseCollector } from "./response-collector.js";
import { openSocket, socketOptions } from "./socket.js";
import type { Opener, Transport } from "./transport.js";

export interface SendOptions {
  client: Client;
  cookies?: Cookies;
  /** They go only to the request's own origin, whatever it redirects to. */
  credentials?: Credentials;
  /** Further headers that another origin must not see. */
  privateHeaders?: readonly string[];
  /** Whether the client's certificate may be shown to the request's own origin. */
  trusted: boolean;
  opener?: Opener;
  signal?: AbortSignal;
}

const USER_AGENT: Header = ["User-Agent", `specrun/${version}`];
const ACCEPT: Header = ["Accept", "*/*"];

interface Route {
  settings: Connection;
  secure: boolean;
  trusted: boolean;
  connection: Connection;
  transport: Promise<Transport>;
}

/** A run's way to the network: its open connections, its tokens and its GET cache. */
export class Network {
  readonly tokens = new Tokens();
  readonly cache = new ResponseCache();
  /** Set for `--rate`. A request waits for it in the name of its `signal`. */
  rate: RateLimit | undefined;
  private readonly timers = new ExchangeTimers();
  private readonly transports = new Map<string, Promise<Transport>>();
  /** The last request's way out, which is nearly always the next one's too. */
  private route: Route | undefined;

  constructor(
    private readonly files: ProjectFiles,
    private readonly os: OsEnvironment,
    private readonly secrets: Secrets,
  ) {}

  /** One exchange within the client's timeout: the request, any redirects, and the whole body. */
  async send(
    first: SentRequest,
    options: SendOptions,
    completed = completeRequest(first, options.credentials, options.cookies),
  ): Promise<Response> {
    const { client } = options;
    const timer = this.timers.take();
    const { signal } = timer;
    const forget = options.signal && onAbort(options.signal, timer.abort);
    let sent = completed;
    let started = 0;
    let proxy: string | undefined;
    let collector = new ResponseCollector(client.maxResponseSize);
    const redirects: Response[] = [];
    /** The answers to this address's challenges so far. */
    let answers: Header[] = [];
    try {
      for (let request = first; ; ) {
        const { origin } = request.address;
        const sameOrigin = origin.text === first.address.origin.text;
        const credentials = sameOrigin ? options.credentials : undefined;
        if (redirects.length || answers.length) sent = completeRequest(request, credentials, options.cookies);
        const proof = credentials?.sign ? await credentials.sign(sent) : answers.slice(-1);
        if (proof.length) sent = { ...sent, headers: overlay(sent.headers, proof) };
        proxy = proxyFor(origin, client.connection.proxy, this.os);
        if (proxy && headerValue(sent.headers, "proxy-authorization") !== undefined) {
          throw new Failure("The header Proxy-Authorization cannot be sent through a proxy", {
            hint: "Put the sign-in in the setting: http://user:password@host:port.",
          });
        }
        const route = this.routeFor(client.connection, proxy, origin.secure, sameOrigin && options.trusted);
        const usual = await route.transport;
        const transport =
          options.opener?.(usual, async () =>
            openSocket(origin, await socketOptions(route.connection, origin.secure, this.files), signal),
          ) ?? usual;
        let { timeout } = client;
        if (this.rate) {
          // The clock of an exchange stands still while one of its requests waits for its turn.
          const spent = started && now() - started;
          timer.stop();
          await this.rate.turn(signal, options.signal);
          started = now() - spent;
          timeout &&= Math.max(timeout - spent, 1);
        }
        // Loading a transport is our time, not the server's.
        started ||= now();
        timer.start(timeout);
        signal.throwIfAborted();
        const extraBytes = await transport.send(sent, collector, signal);
        const response = await collector.response(sent, started, { extraBytes });
        signal.throwIfAborted();
        // In a tunnel, the status is the server's own.
        if (proxy && !origin.secure && response.status === 407) throw proxyRefused(407);
        // The redirects' bodies are kept too, so they share the limit.
        if (redirects.reduce((sum, { bytes }) => sum + bytes.length, response.bytes.length) > client.maxResponseSize)
          throw responseTooLarge(client.maxResponseSize);
        if (response.rawCookieLines.length) await options.cookies?.store(response.rawCookieLines, sent.address);
        const { status, headers } = response;
        const answer = status === 401 && (await credentials?.answer?.(sent, headers, answers.length));
        if (answer) {
          answers.push(answer);
          collector = new ResponseCollector(client.maxResponseSize);
          continue;
        }
        if (status === 401) credentials?.refused?.();
        const location = client.followRedirects && isRedirect(status) ? headerValue(headers, "location") : undefined;
        if (location === undefined) {
          if (!redirects.length && !options.opener) return response;
          const all = [...redirects, response];
          const cookieLines = all.flatMap((each) => each.cookieLines);
          const rawCookieLines = all.flatMap((each) => each.rawCookieLines);
          const kind = options.opener && status < 300 ? "opening" : undefined;
          return new Response({ ...response, cookieLines, rawCookieLines, redirects, kind });
        }
        if (redirects.push(response) > client.maxRedirects) {
          const message = `${urlOf(first.address)} redirects more often than the limit of ${client.maxRedirects}`;
          throw new NoResponse(message, "It may lead back to itself. If not, raise the setting max_redirects.", sent);
        }
        collector = new ResponseCollector(client.maxResponseSize);
        answers = [];
        request = redirected(request, status, location);
        if (request.address.origin.text !== origin.text) {
          const headers = publicHeaders(request.headers, this.secrets);
          request.headers = ["host", ...(options.privateHeaders ?? [])].reduce(withoutHeader, headers);
        }
      }
    } catch (error) {
      if (signal.aborted && signal.reason !== TIMED_OUT) throw signal.reason;
      if (error instanceof Failure) throw error;
      const partial = await collector.response(sent, started, { partial: true }).catch(() => undefined);
      if (partial) learnFromResponse(partial, this.secrets);
      if (!signal.aborted) throw networkFailure(error, sent, proxy, partial);
      const message = `No whole response came from ${sent.address.origin.text} within the timeout of ${showTime(client.timeout)}`;
      throw new NoResponse(message, timeoutHint(partial), sent, true, partial);
    } finally {
      forget?.();
      this.timers.release(timer);
    }
  }

  async close(): Promise<void> {
    this.timers.abortAll(new Error("The run has ended"));
    for (const opened of await Promise.allSettled(this.transports.values())) {
      if (opened.status === "fulfilled") opened.value.close();
    }
    this.transports.clear();
    this.route = undefined;
  }

  private routeFor(settings: Connection, proxy: string | undefined, secure: boolean, trusted: boolean): Route {
    const last = this.route;
    if (
      last?.settings === settings &&
      last.connection.proxy === proxy &&
      last.secure === secure &&
      last.trusted === trusted
    )
      return last;
    const connection = connectionFor(settings, proxy, trusted);
    this.route = { settings, secure, trusted, connection, transport: this.transport(connection, secure) };
    return this.route;
  }

  private transport(connection: Connection, secure: boolean): Promise<Transport> {
    const { proxy } = connection;
    const key = JSON.stringify([secure, connection]);
    let transport = this.transports.get(key);
    if (!transport) {
      const signIn = proxy && resolveAddress(proxy).origin.credentials;
      if (signIn)
        for (const secret of [signIn.slice(signIn.indexOf(":") + 1), base64(signIn)]) this.secrets.add(secret);
      transport = chooseTransport(connection, secure, this.files);
      this.transports.set(key, transport);
    }
    return transport;
  }
}

function connectionFor(settings: Connection, proxy: string | undefined, trusted: boolean): Connection {
  return { ...settings, proxy, ...(!trusted && { certFile: undefined, keyFile: undefined, passphrase: undefined }) };
}

/** Adds what every request needs, and what depends on where this one goes. */
export function completeRequest(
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
  const explicit = headerValue(headers, "cookie");
  const cookie = cookies?.header(address, explicit);
  if (cookie && cookie !== explicit) headers = overlay(headers, [["Cookie", cookie]]);
  // A length that is not the body's would leave the server waiting, or spill into the next request.
  const sized = (body || !/^(GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(method)) && !isChunked(headers);
  headers = sized
    ? overlay(headers, [["Content-Length", String(body?.size ?? 0)]])
    : withoutHeader(headers, "content-length");
  return { method, address, body, headers: overlay([["Host", address.origin.host], USER_AGENT, ACCEPT], headers) };
}

/** The headers that another origin may see: not those named like a credential, nor those whose value is a secret. */
export function publicHeaders(headers: readonly Header[], secrets: Secrets): Header[] {
  return headers.filter(([name, value]) => !suggestsSecret(name) && secrets.mask(value.replace(/^\w+ +/, "")) !== MASK);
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
