import { NEVER_ABORTED, sleep } from "../../base/abort.js";
import { type Json, textOf } from "../../base/data/json.js";
import type { Found } from "../../base/paths/found.js";
import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { quote } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import { isCredentialSetting } from "../../http/auth/credentials.js";
import { Conversation } from "../../http/conversation.js";
import type { Header } from "../../http/headers.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { composeJson, composeYaml } from "../../language/expression/compose.js";
import { evaluate, evaluatePieces, evaluateValue, type Scope, type Value } from "../../language/expression/evaluate.js";
import { mayHoldExpression, nestedTooDeep } from "../../language/expression/parse.js";
import { dataPiece, type Piece } from "../../language/expression/pieces.js";
import type { ProjectFiles } from "../../project/files.js";
import { Settings } from "../../project/settings.js";
import type { DeferredRequest } from "./deferred.js";
import type { RunState, SpecState } from "./shared.js";
import { switchedOff, unknownValue } from "./unknown-value.js";
import { type Stored, Values } from "./values.js";

export type Run = RunState<Scenario>;
export type StoreIn = "scenario" | "spec" | "session";

export interface RequestOptions {
  headers?: Record<string, string>;
  query?: Record<string, string | number | boolean>;
  /** Sent as it is. */
  body?: string | Uint8Array;
  /** Sent as JSON. */
  json?: unknown;
  form?: Record<string, string>;
}

/** Where what a scenario says and does is noted. */
export interface ScenarioLog {
  print(text: string): void;
  warn(message: string, hint?: string): void;
  received(response: Response, request: RequestDraft): void;
}

/** Thrown to end a scenario as skipped. */
export class Skip extends Error {}

export const CSRF = {
  value: "_csrf_value",
  request: "_request_csrf_header",
  response: "_response_csrf_header",
} as const;

/** The pieces of stored values that are known to be text, even where they look like a number. */
const texts = new WeakSet<readonly Piece[]>();

/** What `this` is in a step or a hook: one scenario's values, requests and messages. */
export class Scenario {
  /** The request being prepared, the cookies, and the responses so far. */
  readonly http: Conversation;
  /** Settings as this scenario sees them. */
  readonly settings: Settings;
  /** The project's files. */
  readonly files: ProjectFiles;
  /** For steps to keep anything in until the scenario ends. */
  readonly state: Map<unknown, unknown> = new Map();
  /** @internal */
  readonly values: Values;
  /** @internal */
  readonly scope: Scope;
  /** Aborts when the run is interrupted, or the running step's time is up. */
  signal: AbortSignal = NEVER_ABORTED;
  /** @internal */
  deferred: DeferredRequest | undefined;
  /** @internal What the running step's latest placeholder knew beside the text that it gave. */
  lastRead: { text: string; found?: Found; fields?: Stored["fields"] } | undefined;
  /** @internal By the number of requests before it, what was stored. Sending again counts as the same request. */
  readonly storedAfter: (Map<string, string> | undefined)[] = [];
  private requests = 0;
  private openPlaceholders = 0;
  private latest: RequestDraft | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly run: Run,
    /** @internal */
    readonly spec: SpecState,
    /** @internal */
    readonly log: ScenarioLog,
    readonly name: string = "",
    /** Its own tags and its spec's. */
    readonly tags: readonly string[] = [],
  ) {
    const values = new Values([spec.stored, spec.session, run.base]);
    const { files } = run.project;
    this.files = files;
    this.values = values;
    this.scope = {
      files,
      functions: run.functions,
      lookup: (name) => values.get(name) ?? values.get(name.normalize()),
      placeholder: (name) => this.placeholder(name),
      unknown: (name, lenient) => this.unknown(name, lenient),
      used: (name, text) => this.noteSecret(name, text),
    };
    this.settings = new Settings({
      has: (name) => values.get(name) !== undefined,
      value: (name) => this.value(name),
      namesUnder: (prefix) => values.namesUnder(prefix),
    });
    this.http = new Conversation({
      network: run.network,
      settings: this.settings,
      files,
      secrets: run.secrets,
      signal: () => this.signal,
      csrfHeader: () => this.csrfHeader(),
      received: (response, request) => this.received(response, request),
    });
  }

  /** The last response. It fails the step if there is none. */
  get response(): Response {
    if (this.http.last) return this.http.last;
    throw new Failure("There is no response to look at", {
      hint: 'Send a request first, as in: * Request "GET" "/users"',
    });
  }

  /** Makes `${name}` give a value. It is data, and is never evaluated. Anything but text is kept as JSON. */
  store(name: string, value: unknown, where: StoreIn = "scenario"): void {
    const text = typeof value === "string" ? value : typeof value === "bigint" ? String(value) : JSON.stringify(value);
    if (text === undefined) throw new Failure(`There is no value to store as ${quote(name)}`);
    if (!["scenario", "spec", "session"].includes(where)) {
      throw new Failure(`A value cannot be stored in ${quote(where)}`, {
        hint: 'Choose "scenario", "spec" or "session".',
      });
    }
    this.bind(name, { text, authored: false, source: "stored" }, where);
  }

  /** What `${name}` gives. It fails the step if the name is unknown. */
  async value(name: string): Promise<string> {
    const value = this.scope.lookup(name);
    if (value && !mayHoldExpression(value.text)) {
      this.noteSecret(name, value.text);
      return value.text;
    }
    if (value) return (await evaluateValue(name, value, this.scope)).text;
    const found = await this.placeholder(name);
    if (found === undefined) throw switchedOff(name, this.run) ?? unknownValue(name, this.values, this.run.project);
    return found;
  }

  /** Evaluates the expressions in the author's text. Never give it text from a response. */
  evaluate(text: string): Promise<string> {
    return evaluate(text, this.scope);
  }

  /** As `evaluate`, for JSON text: a value placed in a string is escaped. */
  async evaluateJson(text: string): Promise<string> {
    return composeJson(await evaluatePieces(text, this.scope));
  }

  /** As `evaluate`, for YAML, which it also reads: a placed value stays one value. `what` names it in messages. */
  async evaluateYaml(text: string, what: string): Promise<Json> {
    const mayHaveComment = /(?:^|\s)#(?!\{).*\{/.test(text);
    const yaml = mayHaveComment ? await (await import("./yaml-comments.js")).withoutComments(text) : text;
    const pieces = await evaluatePieces(yaml, this.scope);
    // Only a value that stands alone is given a type, so an empty one beside it keeps it text.
    const isText = (piece: Piece): boolean => piece.kind === "placed" && texts.has(piece.pieces);
    return composeYaml(
      pieces.flatMap((piece) => (isText(piece) ? [piece, dataPiece("")] : [piece])),
      what,
    );
  }

  /** Sends a request as the Request step does, with anything that With steps prepared. Any status is a response. */
  request(method: string, url: string, { headers, query, body, json, form }: RequestOptions = {}): Promise<Response> {
    const { next } = this.http;
    if (headers) next.setHeaders(Object.entries(headers));
    if (query) for (const [name, value] of Object.entries(query)) next.query.push([name, String(value)]);
    if (form) next.form.push(...Object.entries(form));
    if (body !== undefined) next.body = { content: typeof body === "string" ? body : Buffer.from(body) };
    if (json !== undefined) next.body = { content: JSON.stringify(json), type: "application/json" };
    return this.http.send(method, url);
  }

  /** Attaches a message, for the console and the reports. */
  print(text: string): void {
    this.log.print(String(text));
  }

  warn(message: string, hint?: string): void {
    this.log.warn(message, hint);
  }

  /** Hides a value in all output from now on. */
  mask(secret: string): void {
    this.run.secrets.add(secret);
  }

  /** Ends the scenario as skipped. Teardown still runs. */
  skip(reason: string): never {
    throw new Skip(reason);
  }

  /** Waits, unless the run is interrupted. */
  wait(milliseconds: number): Promise<void> {
    return sleep(milliseconds, this.signal);
  }

  /** @internal Stores a value for this scenario that keeps its type in YAML. */
  storeData(name: string, value: Json): void {
    const text = textOf(value);
    const pieces = [dataPiece(text)];
    if (typeof value === "string") texts.add(pieces);
    this.bind(name, { text, pieces, authored: false, source: "stored" }, "scenario");
  }

  /** @internal */
  async sendDeferred(): Promise<void> {
    const { deferred } = this;
    this.deferred = undefined;
    await deferred?.send();
  }

  /** @internal For placeholders: the last response, once a deferred request has gone out. */
  async awaitedResponse(): Promise<Response> {
    if (!this.deferred?.preparing) await this.sendDeferred();
    return this.response;
  }

  /** @internal A call that is no part of the conversation: it carries no credentials, and the last response stays. */
  async callAside(method: string, url: string, baseUrl: string): Promise<Response> {
    if (!this.deferred?.preparing) await this.sendDeferred();
    return this.run.network.send(
      { method, address: resolveAddress(url, baseUrl), headers: [] },
      { client: await this.http.client(), trusted: false, signal: this.signal },
    );
  }

  /** @internal */
  bind(typed: string, given: Value, where: StoreIn): void {
    const { lastRead } = this;
    const value: Stored =
      lastRead?.fields && lastRead.text === given.text ? { ...given, fields: lastRead.fields } : given;
    const name = typed.trim().normalize();
    if (!name) throw new Failure("A value needs a name", { hint: 'Name it, as in: * Store "user" "ann"' });
    if (name === "_body") {
      this.http.next.body = { content: value.text };
      return;
    }
    const lasts =
      name === CSRF.value ? "session" : name === CSRF.request || name === CSRF.response ? "scenario" : where;
    this.noteSecret(name, value.text);
    this.values.set(name, value);
    const after = this.requests + (this.deferred ? 1 : 0);
    this.storedAfter[after] = (this.storedAfter[after] ?? new Map()).set(name, value.text);
    if (lasts === "spec") this.spec.stored.set(name, value);
    if (lasts !== "session") return;
    this.spec.session.set(name, value);
    this.run.project.session.set(name, value.text);
  }

  /** @internal */
  noteSecret(name: string, text: string): void {
    const { secrets } = this.run;
    if (isCredentialSetting(name)) secrets.add(text);
    else if (name !== "mask_secrets") secrets.note(name, text);
    else {
      for (const each of text.split(/[\s,;]+/)) {
        secrets.addName(each);
        secrets.add(this.values.get(each)?.text ?? "");
      }
    }
  }

  private async placeholder(name: string): Promise<string | undefined> {
    try {
      // A placeholder may read a value that holds the same placeholder.
      if (++this.openPlaceholders > limits.expressionNesting) throw nestedTooDeep();
      for (const placeholder of this.run.placeholders) {
        const found = await placeholder.call(this, name);
        if (found !== undefined) return found;
      }
      return undefined;
    } finally {
      this.openPlaceholders--;
    }
  }

  private async unknown(name: string, lenient: boolean): Promise<void> {
    if ((await this.settings.text("unknown_placeholders"))?.toLowerCase() === "keep") return;
    const off = switchedOff(name, this.run);
    const failure = off ?? unknownValue(name, this.values, this.run.project);
    if (off || !lenient) throw failure;
    this.warn(failure.message, failure.explanation.hint);
  }

  private csrfHeader(): Header | undefined {
    const name = this.values.get(CSRF.request);
    const value = name && this.values.get(CSRF.value);
    return name && value && [name.text, value.text];
  }

  private async received(response: Response, request: RequestDraft): Promise<void> {
    if (request !== this.latest) this.requests++;
    this.latest = request;
    this.log.received(response, request);
    const name = this.values.get(CSRF.response);
    const csrf = name && response.header(name.text.trim());
    if (csrf !== undefined) this.store(CSRF.value, csrf);
    for (const listener of this.run.responseListeners) await listener.call(this, response, request);
  }
}
