import type { Problem, Span } from "../base/problems/problem.js";

export interface TableData {
  header: string[];
  rows: string[][];
  span: Span;
  /** It comes from a data file or a feature, where `<name>` and `<file:…>` are plain text. */
  literal?: boolean;
  /** The number that reports give its first row, if not 1. */
  firstRow?: number;
}

/** `offset` and `length` place an argument, quotes included, within its step's text. */
export type InlineArgument = { offset: number; length: number } & (
  | { kind: "text"; text: string }
  | { kind: "parameter"; name: string }
  | { kind: "file" | "table file"; path: string }
);

export type Argument = InlineArgument | { kind: "block"; text: string } | { kind: "table"; table: TableData };

export interface Step {
  /** As typed, without the bullet. */
  text: string;
  /** Only in a feature: the start of `text` that is its keyword, with the space after it. It is not in `key`. */
  keyword?: string;
  /** The words, with a slot for each argument. Steps are matched by it. */
  key: string;
  args: readonly Argument[];
  /** From the bullet to the end of its line. */
  span: Span;
  /** Only if it goes on under its own line, as with a block or a table. */
  lastLine?: number;
}

export function lastLineOf({ span, lastLine }: Step): number {
  return lastLine ?? span.line;
}

/** Markdown that is there for the reader. */
export interface Prose {
  line: number;
  text: string;
}

export type LineRange = readonly [first: number, last: number];

export interface ScenarioSource {
  name: string;
  span: Span;
  /** The line before the next scenario, or the file's last. */
  lastLine: number;
  tags: string[];
  table?: TableData;
  steps: Step[];
  prose: Prose[];
  /** Further lines that belong to it: its tags, and the headings of its rule, outline and examples. */
  selectedBy?: readonly LineRange[];
  /** It is one row of this outline's examples, and its span is that row. The rows share this object. */
  outline?: Pick<ScenarioSource, "name" | "span" | "lastLine" | "tags">;
  /** Why it never runs. */
  skipReason?: string;
}

export function holdsLine({ span, lastLine, selectedBy = [] }: ScenarioSource, line: number): boolean {
  return (line >= span.line && line <= lastLine) || selectedBy.some(([first, last]) => line >= first && line <= last);
}

export interface Spec {
  /** As messages show it. */
  file: string;
  name: string;
  span: Span;
  tags: string[];
  table?: TableData;
  contexts: Step[];
  scenarios: ScenarioSource[];
  teardown: Step[];
  prose: Prose[];
  /** Lines that look like steps, but will not run: other kinds of list item, and bullets above the heading. */
  lookalikes: Step[];
  problems: Problem[];
  /** The file could not be opened or decoded. */
  unreadable?: boolean;
}

export function stepsIn(spec: Spec): Step[] {
  return [...spec.contexts, ...spec.scenarios.flatMap((scenario) => scenario.steps), ...spec.teardown];
}

export interface Concept {
  heading: Step;
  parameters: string[];
  steps: Step[];
  /** It has a parse error, so nothing that calls it may run. */
  broken: boolean;
}

export interface ConceptFile {
  file: string;
  concepts: Concept[];
  lookalikes: Step[];
  problems: Problem[];
}

/** The files that `table:`, `<file:…>` and `<table:…>` name. Both methods throw a `Failure`. */
export interface DataSource {
  text(path: string): string;
  table(path: string): Promise<{ table: TableData; problems: Problem[] }>;
}

export interface ParseOptions {
  /** Text right under a step continues it. */
  multilineSteps?: boolean;
  /** Without it, data files are not opened, and `<name>` is not checked against a CSV file's columns. */
  data?: DataSource;
}
