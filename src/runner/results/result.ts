import type { Problem, Span } from "../../base/problems/problem.js";
import type { Prose } from "../../language/model.js";
import type { Shard } from "../plan/shard.js";
import type { Audit } from "./audit.js";
import type { Coverage } from "./coverage.js";

// What a run reports, as plain data. Secrets in it are masked already. Times are in milliseconds.

export type Status = "passed" | "failed" | "skipped";
export type Signal = "SIGINT" | "SIGTERM" | "SIGHUP";

export interface Message {
  headers: [name: string, value: string][];
  /** At most the first 64 kB. */
  body?: string;
  /** Of the whole body, in bytes. */
  size: number;
  /** `body` is only the start. */
  cut?: boolean;
}

/** What an exchange is called, if it is not a request of ours with its response. */
export const EXCHANGE_TITLES: Record<NonNullable<Exchange["kind"]>, string> = {
  "sent message": "Sent message",
  "received message": "Received message",
  "received request": "Received request",
};

export interface Exchange {
  /**
   * - `sent message`: `request` has the connection's address and the message. There is no `response`.
   * - `received message`: `request` has only the connection's address, and `response` has the message.
   * - `received request`: `request` came to a mock, and `response` is its answer, unless it dropped the connection.
   */
  kind?: "sent message" | "received message" | "received request";
  /** A simulated response has none. */
  request?: Message & { method: string; url: string };
  /** Missing if none came. */
  response?: Message & { status: number; reason: string };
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

export interface RowResult {
  /** Counted from 1. */
  number: number;
  cells: [column: string, value: string][];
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

export function summaryOf(specs: readonly SpecResult[]): Summary {
  const summary = { passed: 0, failed: 0, skipped: 0 };
  for (const spec of specs) for (const scenario of spec.scenarios) summary[scenario.status]++;
  return summary;
}

export function totalsText({ passed, failed, skipped }: Summary): string {
  return `Scenarios: ${passed} passed, ${failed} failed, ${skipped} skipped`;
}

export function rowText({ number, cells }: RowResult): string {
  return `row ${number}: ${cells.map(([column, value]) => `${column} = ${value}`).join(", ")}`;
}

export function rowsOf({ specRow, ownRow }: Pick<ScenarioResult, "specRow" | "ownRow">): string[] {
  return [specRow, ownRow].flatMap((row) => (row ? [rowText(row)] : []));
}

/** A scenario's name, with the rows that tell it from its other runs. */
export function titleOf(scenario: Pick<ScenarioResult, "name" | "specRow" | "ownRow">): string {
  const rows = rowsOf(scenario);
  return rows.length ? `${scenario.name} (${rows.join("; ")})` : scenario.name;
}

/** The steps in the order in which they ran, each concept followed by its own. */
export function everyStep(steps: readonly StepResult[], found: StepResult[] = []): StepResult[] {
  for (const step of steps) {
    found.push(step);
    if (step.steps) everyStep(step.steps, found);
  }
  return found;
}

/** What a scenario's hooks and steps printed. */
export function printedBy({ messages = [], steps }: ScenarioResult): string[] {
  return [...messages, ...everyStep(steps).flatMap((step) => step.messages ?? [])];
}
