import { NEVER_ABORTED, sleep } from "../../base/abort.js";
import { now } from "../../base/clock.js";
import { type Json, textOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { quote } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import { isCredentialSetting } from "../../http/auth/credentials.js";
import { Conversation } from "../../http/conversation.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import { composeJson, composeYaml } from "../../language/expression/compose.js";
import {
  evaluate,
  evaluatePart,
  evaluatePieces,
  evaluateValue,
  type Scope,
  type Value,
} from "../../language/expression/evaluate.js";
import { mayHoldExpression, nestedTooDeep } from "../../language/expression/parse.js";
import { dataPiece, type Piece } from "../../language/expression/pieces.js";
import type { ProjectFiles } from "../../project/files.js";
import { Settings } from "../../project/settings.js";
import type * as api from "../api.js";
import type { RequestOptions, StoreIn } from "../api.js";
import { CSRF, csrfHeader, csrfValueIn } from "./csrf.js";
import type { ScenarioLog } from "./log.js";
import { warnIfReplaced } from "./replaced-password.js";
import type { RunState, SpecState } from "./shared.js";
import { malformedMacro, switchedOff, unknownValue } from "./unknown-value.js";
import { Values } from "./values.js";

export type Run = RunState<Scenario>;

/** Thrown to end a scenario as skipped. */
export class Skip extends Error {}

/** The pieces of stored values that are known to be text, even where they look like a number. */
const texts = new WeakSet<readonly Piece[]>();

/** One scenario's values, requests and messages. What step code may rely on is in `api.Scenario`. */
export class Scenario implements api.Scenario {
  /** The request being prepared, the cookies, and the responses so far. */
  readonly http: Conversation;
  readonly settings: Settings;
  readonly files: ProjectFiles;
  readonly state: Map<unknown, unknown> = new Map();
  readonly values: Values;
  readonly scope: Scope;
  /** What closes the things that it has opened, in the order of their opening. */
  readonly closers: (() => unknown)[] = [];
  /** Its `now()`. */
  readonly startedAt: number = now();
  signal: AbortSignal = NEVER_ABORTED;
  /** Steps are being tried on another response, and must leave no trace. */
  dryRun = false;
  /** With its name, what tells it from all others in any run: its file and its rows. */
  seedSeries = "";
  /** Why there is no response, if teardown has skipped its request. */
  skippedRequest: Failure | undefined;
  private openPlaceholders = 0;

  constructor(
    readonly run: Run,
    readonly spec: SpecState,
    readonly log: ScenarioLog,
    readonly name: string = "",
    readonly tags: readonly string[] = [],
  ) {
    const values = new Values([spec.stored, spec.session, run.base], [spec.unstored, spec.suite.unstored]);
    const { files } = run.project;
    this.files = files;
    this.values = values;
    this.scope = {
      files,
      functions: run.functions,
      nextSeed: () => run.seeds.next(`${this.seedSeries} ${name}`),
      lookup: (name, optional) => values.use(name, optional),
      placeholder: (name) => this.placeholder(name),
      unknown: (name, lenient, why) => this.unknown(name, lenient, why),
      malformed: (text) => malformedMacro(text, values, run),
      used: (name, text) => {
        warnIfReplaced(name, values, files);
        this.noteSecret(name, text);
      },
    };
    this.settings = new Settings({
      has: (name) => values.get(name) !== undefined,
      value: (name) => this.value(name),
      namesUnder: (prefix) => values.namesUnder(prefix),
      versionOf: (names) => values.versionOf(names),
    });
    this.http = new Conversation({
      network: run.network,
      settings: this.settings,
      files,
      secrets: run.secrets,
      signal: () => this.signal,
      csrfHeader: () => csrfHeader(values),
      beforeSend: (method, url) => {
        if (this.dryRun) throw new Failure("Nothing is sent while a check is tried on another response");
        log.beforeSend?.();
        values.refuseIfStale(method, url);
      },
      received: (response, request) => this.received(response, request),
    });
  }

  get response(): Response {
    if (this.http.last) return this.http.last;
    if (this.skippedRequest) throw this.skippedRequest;
    throw new Failure("There is no response to look at", {
      hint: this.http.absentHint ?? 'Send a request first, as in: * Request "GET" "/users"',
    });
  }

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

  async value(name: string): Promise<string> {
    const value = this.scope.lookup(name);
    if (value && !mayHoldExpression(value.text)) {
      this.noteSecret(name, value.text);
      return value.text;
    }
    if (value) return (await evaluateValue(name, value, this.scope)).text;
    const found = (await this.placeholder(name)) ?? (await evaluatePart(name, this.scope));
    if (found === undefined) throw switchedOff(name, this.run) ?? unknownValue(name, this.values, this.run.project);
    return found;
  }

  evaluate(text: string): Promise<string> {
    return evaluate(text, this.scope);
  }

  async evaluateJson(text: string): Promise<string> {
    return composeJson(await evaluatePieces(text, this.scope));
  }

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

  request(method: string, url: string, { headers, query, body, json, form }: RequestOptions = {}): Promise<Response> {
    const { next } = this.http;
    if (headers) next.setHeaders(Object.entries(headers));
    if (query) for (const [name, value] of Object.entries(query)) next.query.push([name, String(value)]);
    if (form) next.form.push(...Object.entries(form));
    if (body !== undefined) next.body = { content: typeof body === "string" ? body : Buffer.from(body) };
    if (json !== undefined) next.body = { content: JSON.stringify(json), type: "application/json" };
    return this.http.send(method, url);
  }

  print(text: string): void {
    if (!this.dryRun) this.log.print(String(text));
  }

  warn(message: string, hint?: string): void {
    if (!this.dryRun) this.log.warn(message, hint);
  }

  mask(secret: string): void {
    this.run.secrets.add(secret);
  }

  skip(reason: string): never {
    throw new Skip(reason);
  }

  wait(milliseconds: number): Promise<void> {
    return sleep(milliseconds, this.signal);
  }

  onEnd(close: () => unknown): void {
    this.closers.push(close);
  }

  /** Stores a value for this scenario that keeps its type in YAML. */
  storeData(name: string, value: Json): void {
    const text = textOf(value);
    const pieces = [dataPiece(text)];
    if (typeof value === "string") texts.add(pieces);
    this.bind(name, { text, pieces, authored: false, source: "stored" }, "scenario");
  }

  /** Runs `work` as if `response` had come. What it stores is undone, and what it prints is dropped. */
  async withResponse<T>(response: Response, work: () => Promise<T>): Promise<T> {
    const { last } = this.http;
    const undo = this.values.checkpoint();
    [this.http.last, this.dryRun] = [response, true];
    try {
      return await work();
    } finally {
      [this.http.last, this.dryRun] = [last, false];
      undo();
    }
  }

  /** A request that is no part of the conversation: it carries no credentials, and the last response stays. */
  async sendUnrelated(method: string, url: string, baseUrl?: string): Promise<Response> {
    const client = { ...(await this.http.client()), followRedirects: true };
    const request = { method, address: resolveAddress(url, baseUrl), headers: [] };
    return this.run.network.send(request, { client, trusted: false, signal: this.signal });
  }

  bind(typed: string, value: Value, where: StoreIn): void {
    const name = typed.trim().normalize();
    if (!name) throw new Failure("A value needs a name", { hint: 'Name it, as in: * Store "user" "ann"' });
    if (name === "_body") {
      this.http.next.body = { content: value.text };
      return;
    }
    const lasts =
      name === CSRF.value ? "session" : name === CSRF.request || name === CSRF.response ? "scenario" : where;
    this.noteSecret(name, value.text);
    // The value may be a secret from a large body, and be shown when that body is long gone.
    if (value.text.length >= 6) this.run.secrets.catchUp();
    this.values.set(name, value);
    if (this.dryRun) return;
    for (const listener of this.run.listeners.store) listener.call(this, name, value);
    if (lasts === "spec") this.spec.stored.set(name, value);
    if (lasts !== "session") return;
    this.spec.storeInSession(name, value);
    this.run.project.session.set(name, value.text);
  }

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

  private async unknown(name: string, lenient: boolean, why?: Failure): Promise<void> {
    if ((await this.settings.text("unknown_placeholders"))?.toLowerCase() === "keep") return;
    const off = switchedOff(name, this.run);
    const failure = off ?? why ?? unknownValue(name, this.values, this.run.project, this.log.span?.text);
    if (off || !lenient) throw failure;
    this.warn(failure.message, failure.explanation.hint);
  }

  private received(response: Response, request: RequestDraft): Promise<void> | undefined {
    this.skippedRequest = undefined;
    this.log.received(response, request);
    const csrf = csrfValueIn(response, this.values);
    if (csrf !== undefined) this.store(CSRF.value, csrf);
    return this.run.listeners.response.length ? this.tellListeners(response, request) : undefined;
  }

  private async tellListeners(response: Response, request: RequestDraft): Promise<void> {
    for (const listener of this.run.listeners.response) await listener.call(this, response, request);
  }
}
