import type { Json } from "../base/data/json.js";
import type { Problem } from "../base/problems/problem.js";
import type { FileContent } from "../project/atomic.js";
import type { Content, Http, SentRequest } from "./api-deprecated.js";
import type { Table } from "./scenario/table.js";

// What step code sees. The classes behind these interfaces have more members, which are not promised.

/** What `this` is in a step or a hook. */
export interface Scenario {
  /** Its heading. */
  readonly name: string;
  /** Its own tags and its spec's. */
  readonly tags: readonly string[];
  /** The last response. It fails the step if there is none. */
  readonly response: Response;
  /** Aborts when the run is interrupted, or the running step's time is up. */
  readonly signal: AbortSignal;
  /** Settings as this scenario sees them. */
  readonly settings: Settings;
  readonly files: ProjectFiles;
  /** For steps to keep anything in until the scenario ends. */
  readonly state: Map<unknown, unknown>;
  /** Makes `${name}` give a value. It is data, and is never evaluated. Anything but text is kept as JSON. */
  store(name: string, value: unknown, where?: StoreIn): void;
  /** What `${name}` gives. It fails the step if the name is unknown. */
  value(name: string): Promise<string>;
  /** Evaluates the expressions in the author's text. Never give it text from a response. */
  evaluate(text: string): Promise<string>;
  /** As `evaluate`, for JSON text: a value placed in a string is escaped. */
  evaluateJson(text: string): Promise<string>;
  /** As `evaluate`, for YAML, which it also reads: a placed value stays one value. `what` names it in messages. */
  evaluateYaml(text: string, what: string): Promise<Json>;
  /** Sends a request as the Request step does, with anything that With steps prepared. Any status is a response. */
  request(method: string, url: string, options?: RequestOptions): Promise<Response>;
  /** Attaches a message, for the console and the reports. */
  print(text: string): void;
  warn(message: string, hint?: string): void;
  /** Hides a value in all output from now on. */
  mask(secret: string): void;
  /** Ends the scenario as skipped. Teardown still runs. */
  skip(reason: string): never;
  /** Waits, unless the run is interrupted. */
  wait(milliseconds: number): Promise<void>;
  /** Calls `close` when the scenario ends, however it ends. What was opened last is closed first. */
  onEnd(close: () => unknown): void;
  /** @deprecated Use `request` and `response`. */
  readonly http: Http;
}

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

export interface Response {
  readonly status: number;
  readonly reason: string;
  /** In the order in which they came, with their repeats. */
  readonly headers: readonly (readonly [name: string, value: string])[];
  /** The body, decompressed. */
  readonly bytes: Buffer;
  /** The body, decoded by its charset. */
  readonly text: string;
  /** Milliseconds for the whole exchange, redirects included. */
  readonly time: number;
  /** The cookies that this response and the redirects before it set. */
  readonly cookies: Map<string, string>;
  /** The same, as their Set-Cookie lines. */
  readonly cookieLines: readonly string[];
  /** The redirects that were followed on the way to it, first to last. */
  readonly redirects: readonly Response[];
  /** The body as plain JavaScript values. Very long numbers are rounded. */
  json<T = unknown>(): T;
  /** A header, in any letter case. Repeats are joined with commas. */
  header(name: string): string | undefined;
  /** The last request, after any redirects. A simulated response has none. */
  readonly request: SentRequest | undefined;
  /** @deprecated Use `text` or `json`. */
  readonly content: Content;
}

/** Settings are ordinary values, read with a type. An empty one counts as not set. */
export interface Settings {
  has(name: string): boolean;
  /** The names that start with a dotted prefix, such as `header.`. */
  namesUnder(prefix: string): readonly string[];
  /** As it was written, even if empty. */
  exact(name: string): Promise<string | undefined>;
  text(name: string): Promise<string | undefined>;
  flag(name: string, fallback?: boolean): Promise<boolean>;
  whole(name: string, fallback: number): Promise<number>;
  /** In milliseconds. */
  duration(name: string, fallback: number): Promise<number>;
  /** In bytes. */
  size(name: string, fallback: number): Promise<number>;
  list(name: string, fallback?: string[]): Promise<string[]>;
}

/** The project's files. Methods take absolute paths; `resolve` makes one from a path in a spec. */
export interface ProjectFiles {
  readonly root: string;
  readonly cwd: string;
  /** A path that a step names. It starts at the root and must stay inside it. */
  resolve(path: string, from?: string): string;
  /** A path in a setting, which may lie anywhere. */
  resolveSetting(path: string): string;
  /** The path as messages show it. */
  display(path: string): string;
  sizeOf(path: string): number;
  readBytes(path: string): Buffer;
  /** The text with `\n` as its line end. */
  readText(path: string): string;
  /** The text with its own line ends. */
  readVerbatim(path: string): string;
  /** Writes all of it or nothing, and creates its folders. */
  write(path: string, content: FileContent, mode?: number): void;
  appendLine(path: string, line: string): void;
  /** @deprecated Use the scenario's `warn`. */
  warn(warning: Problem): void;
  /** @deprecated It takes warnings away from the reports. */
  takeWarnings(): Problem[];
}

/**
 * What a step does, which tells the runner when it may run.
 * - `prepare`: it shapes the next request, and is of no use without one.
 * - `send`: it gets a new response.
 * - `check`: it judges the response and changes nothing, so it can be run again on another one.
 * - `save`: it keeps a part of the response. Polling runs it again on each new one.
 * - `local`: it needs no response and does not wait, as Store and Use do.
 * - `other`: anything else. This is the default.
 */
export type StepKind = "prepare" | "send" | "check" | "save" | "local" | "other";

/**
 * How an argument is read, where that is not as evaluated text.
 * - `json`: a value placed in a JSON string is escaped.
 * - `json or text`: as `json` if it starts with `{` or `[`.
 * - `as typed`: not evaluated.
 * - `lenient`: an unknown `${name}` stays, with a warning, and a table becomes text.
 * - `template path`: it names a file whose expressions will be evaluated.
 * - `expected`: it may also be a dialect's matcher, such as `${Present}`.
 * - `braced`, `braced url`: a typed `{name}` is a value too, escaped if it is in a URL.
 */
export type Reading =
  "json" | "xml" | "json or text" | "as typed" | "lenient" | "template path" | "expected" | "braced" | "braced url";

export interface StepOptions {
  kind?: StepKind;
  /** One sentence, for `specrun steps` and the editor. */
  help?: string;
  /** Steps that show it in use, one per line. */
  example?: string;
  /** The heading that it is listed under. */
  group?: string;
  /** A failure fails the scenario, but its later steps still run. */
  continueOnFailure?: boolean;
  /** By parameter name. For a regular expression: by group name or number, and `block` for a block. */
  reads?: Readonly<Record<string, Reading>>;
  /**
   * The names that it stores, given its arguments. If it fails or is skipped, they get no value from an earlier run.
   * For the kinds `save` and `local`, the default is the argument `<key>`.
   */
  stores?(...args: string[]): readonly string[];
  /** Its table's first line is a row like the others. */
  headerless?: boolean;
  /** How lists show a phrase that is a regular expression. */
  shownAs?: string;
  /** @deprecated Write `kind: "check"`. */
  repeats?: boolean;
  /** @deprecated Write `kind: "prepare"`. */
  prepares?: boolean;
  /** @deprecated Write `kind: "local"`. */
  leavesDeferred?: boolean;
}

/** A parameter whose name ends in "table" takes a table, and any other takes text. */
type Arguments<Phrase> = Phrase extends `${string}<${infer Name}>${infer Rest}`
  ? [Lowercase<Name> extends `${string}table` ? Table : string, ...Arguments<Rest>]
  : [];

type ArgumentsOf<Phrase extends string> = string extends Phrase ? string[] : Arguments<Phrase>;

export interface DefineStep<Self = Scenario> {
  <const Phrase extends string>(
    phrase: Phrase | readonly Phrase[],
    run: (this: Self, ...args: ArgumentsOf<Phrase>) => unknown,
  ): void;
  <const Phrase extends string>(
    phrase: Phrase | readonly Phrase[],
    options: StepOptions,
    run: (this: Self, ...args: ArgumentsOf<Phrase>) => unknown,
  ): void;
  /** Its groups are the arguments. A table or block under the step comes last. */
  <Args extends (string | Table | undefined)[] = string[]>(
    phrase: RegExp,
    run: (this: Self, ...args: Args) => unknown,
  ): void;
  <Args extends (string | Table | undefined)[] = string[]>(
    phrase: RegExp,
    options: StepOptions,
    run: (this: Self, ...args: Args) => unknown,
  ): void;
}

export interface HookOptions {
  /** Run only where these tags are. */
  tags?: readonly string[];
  /** Whether all of the tags are needed (the default), or one. */
  operator?: "AND" | "OR";
}

export interface HookContext {
  currentSpec?: { name: string; fileName: string; tags: readonly string[]; isFailed: boolean };
  currentScenario?: { name: string; tags: readonly string[]; isFailed: boolean };
  currentStep?: { step: { actualStepText: string; parsedStepText: string }; isFailed: boolean };
}

export type DefineHook = (run: (this: Scenario, context: HookContext) => unknown, options?: HookOptions) => void;

export type UserFunction = (text: string) => string | number | Promise<string | number>;
