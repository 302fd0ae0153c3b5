// The public API. "npm run types" writes this file from src/index.ts.
/** A place in a user's file. Lines and columns count from 1. */
export interface Span {
	/** Relative to the working folder, with forward slashes. */
	file: string;
	line: number;
	column: number;
	length: number;
	/** The whole source line, so that a problem can be shown without reading the file again. */
	text: string;
}
/** Something wrong, as a value. Each output decides how to show it. */
export interface Problem {
	severity: "error" | "warning";
	message: string;
	span?: Span;
	/** Further lines, such as each violation of a schema. */
	details?: string[];
	hint?: string;
	/** Text that would mend the problem if it stood in place of the span. */
	replacement?: string;
}
declare class ExactNumber {
	#private;
	constructor(digits: string);
	toString(): string;
}
type Json = null | boolean | number | ExactNumber | string | Json[] | JsonObject;
type JsonObject = {
	[key: string]: Json;
};
type Match = JsonMatch | XmlMatch | BodyMatch;
interface JsonMatch {
	kind: "json";
	value: Json;
}
type XmlMatch = {
	text: string;
	clear?(): void;
	hollow?: boolean;
	computed?: "number" | "boolean";
} & ({
	kind: "text" | "attribute";
} | {
	kind: "element";
	xml(): string;
	canonical(): string;
});
interface BodyMatch {
	kind: "body";
	text: string;
	bytes?: Buffer;
	/** Lower case, without parameters. */
	mediaType?: string;
	/** Undefined if it is not JSON. */
	json(): Json | undefined;
	/** Its lines, if it is JSON lines. */
	lines?(): Json[] | undefined;
	/** As JSON or YAML, by its content type. It throws if it is neither. */
	data(): Json | Promise<Json>;
}
interface Prose {
	line: number;
	text: string;
}
type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;
type Header = readonly [
	name: string,
	value: string
];
type DataFormat = "json" | "yaml";
type MarkupFormat = "xml" | "html";
type XmlDocument = any;
interface Http {
	next: RequestDraft;
	headers: readonly Header[];
	clientName: string;
	cookies: {
		store(lines: readonly string[], address: Address): Promise<void>;
		header(address: Address, own: string | undefined): string | undefined;
	};
	last?: Response;
	lastRequest?: SentRequest;
	lastClient?: Client;
	wasCut: boolean;
	resend?: () => Promise<Response>;
	readonly recorded: Map<string, Response>;
	send(method: string, url: string, draft?: RequestDraft): Promise<Response>;
	client(): Promise<Client>;
}
interface RequestDraft {
	headers: Header[];
	readonly query: [
		name: string,
		value: string
	][];
	readonly cookies: [
		name: string,
		value: string
	][];
	readonly form: FormField[];
	body?: {
		content: string | Buffer | FilePart;
		type?: string;
	};
	graphql?: {
		query?: string;
		variables?: string;
	};
	timeout?: number;
	followRedirects?: boolean;
	withoutAuthentication: boolean;
	retries?: {
		count: number;
		interval: number;
	};
	isEmpty(): boolean;
	setHeader(name: string, value: string): void;
	setHeaders(headers: readonly Header[]): void;
	build(headers: readonly Header[]): Pick<SentRequest, "body" | "headers">;
}
interface SentRequest {
	method: string;
	address: Address;
	headers: readonly Header[];
	body?: {
		parts: readonly (Buffer | FilePart)[];
		size: number;
		fields?: readonly FormField[];
	};
}
interface Address {
	origin: {
		text: string;
		secure: boolean;
		hostname: string;
		host: string;
		port: number;
		credentials?: string;
	};
	target: string;
}
type FilePart = {
	path: string;
	size: number;
};
type FormField = readonly [
	name: string,
	value: string | (FilePart & {
		contentType?: string;
	})
];
interface Client {
	name: string;
	authPrefix: string;
	baseUrl?: string;
	headers: readonly Header[];
	timeout: number;
	followRedirects: boolean;
	maxRedirects: number;
	maxResponseSize: number;
	connection: {
		verify: boolean;
		caFile?: string;
		certFile?: string;
		keyFile?: string;
		proxy?: string;
		http2: boolean;
	};
}
interface Content {
	readonly text: string;
	readonly mediaType: string;
	tryJson(): Json | undefined;
	data(format?: DataFormat): Json | Promise<Json>;
	markup(format?: MarkupFormat): Promise<XmlDocument>;
	jsonPath(path: string, format?: DataFormat): Promise<Json[]>;
	dottedPath(path: string, format?: DataFormat): Promise<Json[]>;
	dottedQuery(path: string, syntax: "gjson" | "gpath"): Promise<{
		inData(data: Json): Json | undefined;
		inMarkup(document: XmlDocument): Json | undefined;
	}>;
	jsonXPath(path: string, format?: DataFormat): Promise<Json[]>;
	xPath(path: string, format?: MarkupFormat): Promise<Match[]>;
}
/** A step's table argument. Its cells are evaluated text. */
export declare class Table {
	readonly headers: {
		cells: string[];
	};
	readonly rows: {
		cells: string[];
	}[];
	constructor(header: string[], rows: string[][]);
	/** Each row as an object, by column name. */
	records(): Record<string, string>[];
	/** Calls `visit` with each record in turn, and waits for it. */
	entries(visit: (record: Record<string, string>) => unknown): Promise<void>;
	/** The header and the rows. */
	lines(): string[][];
	toString(): string;
}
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
interface Response {
	readonly status: number;
	readonly reason: string;
	/** In the order in which they came, with their repeats. */
	readonly headers: readonly (readonly [
		name: string,
		value: string
	])[];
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
interface Settings {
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
interface ProjectFiles {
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
type Reading = "json" | "xml" | "json or text" | "as typed" | "lenient" | "template path" | "expected" | "braced" | "braced url";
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
type Arguments<Phrase> = Phrase extends `${string}<${infer Name}>${infer Rest}` ? [
	Lowercase<Name> extends `${string}table` ? Table : string,
	...Arguments<Rest>
] : [
];
type ArgumentsOf<Phrase extends string> = string extends Phrase ? string[] : Arguments<Phrase>;
interface DefineStep<Self = Scenario> {
	<const Phrase extends string>(phrase: Phrase | readonly Phrase[], run: (this: Self, ...args: ArgumentsOf<Phrase>) => unknown): void;
	<const Phrase extends string>(phrase: Phrase | readonly Phrase[], options: StepOptions, run: (this: Self, ...args: ArgumentsOf<Phrase>) => unknown): void;
	/** Its groups are the arguments. A table or block under the step comes last. */
	<Args extends (string | Table | undefined)[] = string[]>(phrase: RegExp, run: (this: Self, ...args: Args) => unknown): void;
	<Args extends (string | Table | undefined)[] = string[]>(phrase: RegExp, options: StepOptions, run: (this: Self, ...args: Args) => unknown): void;
}
export interface HookOptions {
	/** Run only where these tags are. */
	tags?: readonly string[];
	/** Whether all of the tags are needed (the default), or one. */
	operator?: "AND" | "OR";
}
export interface HookContext {
	currentSpec?: {
		name: string;
		fileName: string;
		tags: readonly string[];
		isFailed: boolean;
	};
	currentScenario?: {
		name: string;
		tags: readonly string[];
		isFailed: boolean;
	};
	currentStep?: {
		step: {
			actualStepText: string;
			parsedStepText: string;
		};
		isFailed: boolean;
	};
}
type DefineHook = (run: (this: Scenario, context: HookContext) => unknown, options?: HookOptions) => void;
type UserFunction = (text: string) => string | number | Promise<string | number>;
export interface Explanation {
	/** What to try. */
	hint?: string;
	details?: string[];
	/** Where the cause is, if that is not the running step. */
	span?: Span;
	/** Two texts to show as a diff. */
	compared?: {
		expected: string;
		actual: string;
	};
}
/**
 * An error for users: it is shown with its place and hint, and without a stack trace.
 * Put values in whole. They are shortened later, once secrets have been masked.
 */
export declare class Failure extends Error {
	readonly explanation: Explanation;
	constructor(message: string, explanation?: Explanation);
}
/** A response is not as expected. Unlike other failures, a later response may mend it, so polling tries again. */
export declare class Mismatch extends Failure {
}
/** Part `index` of `total`, counted from 1. */
export interface Shard {
	index: number;
	total: number;
}
interface Audit {
	/** How many changes were tried, and how many of them a check noticed. */
	changes: number;
	noticed: number;
	/** `--min-score`, in percent. */
	minimum?: number;
	/** Each once, however many scenarios and rows send it. */
	requests: AuditedRequest[];
	/** The weightiest first. */
	findings: Finding[];
	/** Without a report or `--verbose`, `findings` has only the first of them, and `requests` is empty. */
	findingCount: number;
	/** What was passed over, and where that leaves doubt. */
	notes: Problem[];
	/** What `--fix` wrote. */
	fixed?: {
		file: string;
		checks: number;
	}[];
}
interface AuditedRequest {
	file: string;
	line: number;
	step: string;
	values: AuditedValue[];
	/** All the checks that it lacks. */
	fix?: Insertion;
}
interface AuditedValue {
	/** Its path, or `status`, `Content-Type` or `body`. */
	name: string;
	/** The start of it, as JSON. */
	value: string;
	/** Its changes, such as "changes" and "is missing". */
	noticed: string[];
	missed: string[];
}
interface Finding extends Problem {
	fix?: Insertion;
}
interface Insertion {
	line: number;
	lines: string[];
}
interface Coverage {
	/** From the project's root. */
	file: string;
	operations: OperationCoverage[];
	/** `--min-coverage`, in percent of the operations. */
	minimum?: number;
}
interface OperationCoverage {
	/** In upper case. */
	method: string;
	path: string;
	calls: number;
	/** The statuses that it declares, as the file writes them: "200", "4XX", "default". */
	declared: string[];
	/** Those among them that a response had. */
	seen: string[];
}
export type Status = "passed" | "failed" | "skipped";
type Signal = "SIGINT" | "SIGTERM" | "SIGHUP";
interface Message {
	headers: [
		name: string,
		value: string
	][];
	/** At most the first 64 kB. */
	body?: string;
	/** Of the whole body, in bytes. */
	size: number;
	/** `body` is only the start. */
	cut?: boolean;
}
export interface Exchange {
	/**
	 * - `sent message`: `request` has the connection's address and the message. There is no `response`.
	 * - `received message`: `request` has only the connection's address, and `response` has the message.
	 * - `received request`: `request` came to a mock, and `response` is its answer, unless it dropped the connection.
	 */
	kind?: "sent message" | "received message" | "received request";
	/** A simulated response has none. */
	request?: Message & {
		method: string;
		url: string;
	};
	/** Missing if none came. */
	response?: Message & {
		status: number;
		reason: string;
	};
	/** A command for a POSIX shell that sends the same request. */
	curl?: string;
	/** Since 1970. */
	startedAt: number;
	duration: number;
}
export interface ReportedProblem extends Problem {
	/** The concept calls that led to it, the nearest first. */
	calls?: Span[];
	/** Lines that start with "-" (expected), "+" (actual) or a space. */
	diff?: string[];
	exchange?: Exchange;
	/** Only for the project's own step code. */
	stack?: string[];
	/** The hook that failed, such as `beforeSpec`. */
	hook?: string;
	/** It is a warning that the setting `strict` has made an error. */
	strict?: boolean;
}
export interface StepResult {
	text: string;
	file: string;
	line: number;
	section: "context" | "scenario" | "teardown";
	status: Status;
	duration: number;
	/** The block or table under it, as typed. */
	block?: string;
	table?: string[][];
	/** What it printed. */
	messages?: string[];
	/** Only while a reporter that `wantsExchanges` is told of the scenario. */
	exchanges?: Exchange[];
	/** A concept's steps. */
	steps?: StepResult[];
}
interface RowResult {
	/** Counted from 1. */
	number: number;
	cells: [
		column: string,
		value: string
	][];
}
export interface ScenarioResult {
	name: string;
	file: string;
	line: number;
	/** Its own, without its spec's. */
	tags: string[];
	prose: Prose[];
	specRow?: RowResult;
	ownRow?: RowResult;
	status: Status;
	/** It passed, but not at the first attempt. */
	flaky?: boolean;
	attempts: number;
	/** It never started, because of `problems`, which were found before the run. */
	blocked?: boolean;
	skipReason?: string;
	startedAt: number;
	duration: number;
	steps: StepResult[];
	/** What its hooks printed. */
	messages?: string[];
	/** Its errors and warnings. */
	problems: ReportedProblem[];
	/** The errors of attempts before the last. */
	earlierProblems?: ReportedProblem[];
}
export interface SpecResult {
	name: string;
	/** From the working folder, as messages show it. */
	file: string;
	/** From the project's root. */
	path: string;
	line: number;
	tags: string[];
	prose: Prose[];
	startedAt: number;
	duration: number;
	scenarios: ScenarioResult[];
	/** Failures and messages of its spec hooks. */
	problems: ReportedProblem[];
	messages: string[];
}
export interface Summary {
	passed: number;
	failed: number;
	skipped: number;
}
export interface RunResult {
	/** The name of the project's folder. */
	project?: string;
	/** The `--env` names. */
	environments?: string[];
	exitCode: number;
	summary: Summary;
	startedAt: number;
	duration: number;
	/** The signal that ended it early. */
	interrupted?: Signal;
	shard?: Shard;
	/** The same for all shards that had the same specs and the same filters. */
	fingerprint?: string;
	/** The seed of `--sort=random`. */
	seed?: number;
	/** The seed of `!{fake:…}`, if the run used that. */
	fakeSeed?: number;
	specs: SpecResult[];
	/** With the setting `openapi`. */
	coverage?: Coverage;
	/** Only from `specrun audit`. */
	audit?: Audit;
	/** Found before the run, such as parse errors and unknown steps. An error among them makes the exit code 2. */
	setupProblems: ReportedProblem[];
	/** Found during the run and outside any spec, such as a failed suite hook or a file that could not be written. */
	problems: ReportedProblem[];
	/** What suite hooks and loading step code printed. */
	messages: string[];
	/** The report files that were written, from the working folder. */
	reports: string[];
}
export interface RunPlan {
	/** The number of scenarios. */
	total: number;
	parallel: boolean;
	/** In a parallel run: the specs' paths, in the order of the result. */
	paths?: readonly string[];
	/** The setting `replace_whitespace_in_console`. */
	consoleSpace?: string;
}
/** Listens to a run. Under `--parallel`, the events of several specs and scenarios come mixed. */
export interface Reporter {
	/** Asks for each step's requests and responses. They are dropped after `scenarioEnd`, to bound memory. */
	wantsExchanges?: boolean;
	/** `run` is filled in as the run goes. */
	runStart?(run: RunResult, plan: RunPlan): void;
	specStart?(spec: SpecResult): void;
	scenarioStart?(scenario: ScenarioResult, spec: SpecResult): void;
	/** The same object stands in `spec.scenarios` from `specEnd` on, and must not be changed. */
	scenarioEnd?(scenario: ScenarioResult, spec: SpecResult): void;
	specEnd?(spec: SpecResult): void;
	/** Writes a report, and gives its path for the console. If it throws, the run says so and exits 2. */
	write?(run: RunResult): string | Promise<string>;
	/** Comes last, after all reports are written. */
	runEnd?(run: RunResult): void;
}
export interface RunOptions {
	/** Where relative paths start. The default is the process's working folder. */
	cwd?: string;
	/** Folders, files and `file:line`. The first one decides which project this is. */
	paths?: readonly string[];
	/** Environments from env/, strongest first. */
	environments?: readonly string[];
	/** As `-D name=value`. */
	values?: Readonly<Record<string, string>>;
	yamlVars?: readonly string[];
	/** As `--env-file`. A later one wins. */
	envFiles?: readonly string[];
	/** In place of the process's environment variables. */
	os?: Readonly<Record<string, string | undefined>>;
	updateSnapshots?: boolean;
	/** A tag expression, such as `smoke & !slow`. */
	tags?: string;
	/** Exact headings. */
	scenarios?: readonly string[];
	/** Of spec tables, counted from 1: `2-4` or `1,3`. */
	tableRows?: string;
	sort?: "alpha" | "random";
	seed?: number;
	/** Makes the same fake data as the run whose result had this `fakeSeed`. */
	fakeSeed?: number;
	shard?: Shard;
	/** The `result.json` of an earlier run, by whose times `shard` deals the specs and `parallel` starts the longest first. */
	timings?: string;
	/** Gauge's `-g`. */
	group?: Shard;
	/** Selecting nothing is no error. */
	allowEmpty?: boolean;
	/** @deprecated It serves `--failed`. Use `paths` or `scenarios`. */
	only?: Readonly<Record<string, readonly string[]>>;
	/** How many specs, rows or independent scenarios run at once. Without it, one after another. */
	parallel?: number;
	/** As if every spec had the tag `independent`. Without `parallel`, 16 run at once. */
	parallelScenarios?: boolean;
	/** The most requests that the whole run sends in a second. */
	rate?: number;
	/** A tag expression: only the specs whose scenarios all fit it run at once. */
	parallelOnly?: string;
	/** How often a failing scenario is tried in all. */
	attempts?: number;
	/** A tag expression: only these scenarios are tried again. */
	retryOnly?: string;
	/** Start no further scenario after a failure. */
	bail?: boolean;
	/** Warnings count as errors, whatever the setting `strict` says. */
	strict?: boolean;
	/** Exit code 1 becomes 0. */
	failSafe?: boolean;
	/** The reports to write: `junit`, `json`, `html`. Without it, those of the setting `reporters`. */
	reporters?: readonly string[];
	/** The least share of the `openapi` file's operations that must be called, in percent. */
	minCoverage?: number;
	/** Told of the run as it goes. Without any, nothing is printed. */
	listeners?: readonly Reporter[];
	/** Interrupts the run. Teardown still runs. A reason of "SIGTERM" or "SIGHUP" gives that signal's exit code. */
	signal?: AbortSignal;
	/** Keep a record for `--failed` and `--repeat`. */
	remember?: boolean;
}
/** Runs specs and resolves to what happened. Whatever is wrong with the project is in the result, not thrown. */
export declare function run(options?: RunOptions): Promise<RunResult>;
/**
 * Defines a step. Each `<name>` in the phrase is an argument, and `this` is the scenario.
 *
 * @example
 * step("Sign in as <user>", async function (user) {
 *   await this.request("POST", "/session", { json: { user } });
 * });
 */
export declare const step: DefineStep;
/** Adds `!{name:TEXT}`. What it returns is data, and is never evaluated. */
export declare function defineFunction(name: string, call: UserFunction): void;
/** Runs once, before any spec. */
export declare const beforeSuite: DefineHook;
/** Runs once, after all specs. */
export declare const afterSuite: DefineHook;
/** Runs before a spec's first scenario. */
export declare const beforeSpec: DefineHook;
/** Runs after a spec's last scenario. */
export declare const afterSpec: DefineHook;
/** Runs before each scenario, and before its contexts. */
export declare const beforeScenario: DefineHook;
/** Runs after each scenario, and after its teardown. */
export declare const afterScenario: DefineHook;
/** Runs before each step, also inside concepts. */
export declare const beforeStep: DefineHook;
/** Runs after each step, also inside concepts. */
export declare const afterStep: DefineHook;

export {
	Response,
};

export {};
