// What the VS Code extension and the language server say to each other, beyond the Language Server Protocol.
// It imports nothing, since the extension is built from it too. Lines count from 0. All text is masked already.

/** In the server's `capabilities.experimental.specrun`, and the client's option `protocol`. */
export const PROTOCOL = 1;

/** The commands that the server puts on lenses and actions, and that the extension carries out. */
export const COMMANDS = {
  /** With a spec's address and, for one scenario, the line of its heading, counted from 1. */
  run: "specrun.run",
  /** With a `Place`. */
  runToHere: "specrun.runToHere",
  /** With a `ResponseRef`. */
  showResponse: "specrun.showResponse",
  extractConcept: "specrun.extractConcept",
} as const;

export interface Requests {
  /** What has changed since the last such request. With `all`, every spec. */
  "specrun/tests": [params: { all?: boolean }, answer: TestChanges];
  /** To cancel it is to interrupt the run, whose teardown still runs. The answer comes after that. */
  "specrun/run": [params: RunParams, answer: RunOutcome];
  "specrun/audit": [params: AuditParams, answer: AuditOutcome];
  "specrun/response": [params: ResponseRef, answer: ResponseView | null];
  /** The steps that would check or save a value, the best first, without their bullets. */
  "specrun/checks": [params: ResponseRef & { value: ValueRef }, answer: string[]];
  /** Where one of those steps goes. */
  "specrun/addCheck": [params: ResponseRef & { value: ValueRef; step: string }, answer: FileEdit];
  /** The edits that sign in above a refused request, and where that request then stands. */
  "specrun/signIn": [params: ResponseRef & Credentials, answer: { edits: FileEdit[]; request: Place }];
  "specrun/extractConcept": [params: { uri: string; first: number; last: number; name: string }, answer: FileEdit[]];
}

export interface Notifications {
  /** It is time to ask for `specrun/tests`. */
  "specrun/changed": object;
  "specrun/runEvent": RunEvent & { run: number };
}

export interface Place {
  uri: string;
  line: number;
}

/** Puts text in place of some whole lines. A line past the last is the end. A file that is not there is created. */
export interface FileEdit extends Place {
  removedLines: number;
  text: string;
}

/** A spec, a scenario or a row. A spec's id is its address, and a child's id starts with its parent's. */
export interface TestNode {
  id: string;
  label: string;
  /** A row has none if it shares its scenario's. */
  lines?: [first: number, last: number];
  tags: string[];
  children: TestNode[];
}

export interface SpecNode extends TestNode {
  /** The folder to show it in, or "". */
  group: string;
  /** The folder of its project. */
  root: string;
}

export interface TestChanges {
  changed: SpecNode[];
  removed: string[];
  /** Of all projects. */
  environments: string[];
}

export interface RunParams {
  /** Comes back in each event. */
  run: number;
  ids?: string[];
  /** In place of `ids`: one scenario as far as this line, and then its teardown. */
  upTo?: Place;
  debug?: boolean;
}

export interface TestProblem {
  text: string;
  place?: Place;
  compared?: { expected: string; actual: string };
}

export type RunEvent =
  | { kind: "output"; text: string }
  /** The run waits until a debugger has attached to this WebSocket address. */
  | { kind: "debugger"; address: string }
  | { kind: "started"; id: string }
  | { kind: "passed" | "failed" | "skipped" | "errored"; id: string; duration: number; problems: TestProblem[] };

export interface RunOutcome {
  /** The errors that belong to no test. */
  problems: TestProblem[];
  /** The path of the HTML report. */
  report?: string;
  /** After `upTo`: the last response before the teardown. */
  response?: ResponseRef;
  /** The same, of the first test that failed. */
  failure?: ResponseRef;
}

export interface AuditParams {
  /** Of specs. */
  ids: string[];
  /** They are all that their projects have. */
  all: boolean;
}

export interface AuditOutcome {
  summary: string;
  findings: number;
}

/** One exchange of a test. It stays the same from run to run, for as long as its step does. */
export interface ResponseRef {
  test: string;
  /** Empty if the test failed before it had any. */
  exchange: string;
  /** The file that it was opened from, where checks go if they can. */
  from?: string;
}

/** Without a user, the secret is a bearer token. */
export interface Credentials {
  user?: string;
  secret: string;
}

/** A value in a response, or a header. */
export interface ValueNode {
  name: string;
  type: "string" | "number" | "literal" | "object" | "array" | "element";
  text?: string;
  children?: ValueNode[];
}

/** `at` leads through `headers`, or through the `children` of the body. */
export interface ValueRef {
  part: "status" | "headers" | "body";
  at: number[];
}

export interface MessageView {
  title: string;
  headers: ValueNode[];
  /** Such as "2.1 kB". */
  size: string;
  /** Text, if it is neither JSON nor XML, or is too large for a tree. */
  body?: ValueNode | string;
  /** Why it is only text, or only a part. */
  note?: string;
}

export interface ExchangeLink {
  ref: ResponseRef;
  label: string;
  outcome: string;
}

export interface ResponseView extends ExchangeLink {
  /** The scenario, with its row. */
  title: string;
  status?: number;
  time?: string;
  curl?: string;
  /** What checks would read. */
  received?: MessageView;
  sent?: MessageView;
  /** Whether a check under its step would read this one, and no later one. */
  checkable: boolean;
  /** Why its scenario failed. */
  failures?: string[];
  /** It was refused, and had no credentials. */
  wantsSignIn?: boolean;
  /** The scenario's exchanges, in order. */
  siblings: ExchangeLink[];
  /** The same step in each row or scenario that ran it. */
  runs: ExchangeLink[];
}
