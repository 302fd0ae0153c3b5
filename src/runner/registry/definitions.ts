import type { Span } from "../../base/problems/problem.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Table } from "../scenario/table.js";

/**
 * How an argument is read, where that is not as evaluated text.
 * - `json`: a value placed in a JSON string is escaped.
 * - `as typed`: not evaluated.
 * - `lenient`: an unknown `${name}` stays, with a warning, and a table becomes text.
 * - `template path`: it names a file whose expressions will be evaluated.
 * - `expected`: it may also be a `Presence`.
 * - `braced`, `braced url`: a typed `{name}` is a value too, escaped if it is in a URL.
 */
export type Reading = "json" | "as typed" | "lenient" | "template path" | "expected" | "braced" | "braced url";

export interface StepOptions {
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
  /** It only looks at the last response, so polling runs it again on each new one. */
  repeats?: boolean;
  /** It prepares the next request, and is of no use without one. */
  prepares?: boolean;
  /** Its table's first line is a row like the others. */
  headerless?: boolean;
  /** It needs no response, so a request that was deferred goes on waiting. */
  leavesDeferred?: boolean;
  /** How lists show a phrase that is a regular expression. */
  shownAs?: string;
}

/** A parameter whose name ends in "table" takes a table, and any other takes text. */
export type Arguments<Phrase> = Phrase extends `${string}<${infer Name}>${infer Rest}`
  ? [Lowercase<Name> extends `${string}table` ? Table : string, ...Arguments<Rest>]
  : [];

type ArgumentsOf<Phrase extends string> = string extends Phrase ? string[] : Arguments<Phrase>;

export type StepFunction<Args extends unknown[] = never[]> = (this: Scenario, ...args: Args) => unknown;

export interface DefineStep {
  <const Phrase extends string>(phrase: Phrase | readonly Phrase[], run: StepFunction<ArgumentsOf<Phrase>>): void;
  <const Phrase extends string>(
    phrase: Phrase | readonly Phrase[],
    options: StepOptions,
    run: StepFunction<ArgumentsOf<Phrase>>,
  ): void;
  /** Its groups are the arguments. A table or block under the step comes last. */
  <Args extends (string | Table | undefined)[] = string[]>(phrase: RegExp, run: StepFunction<Args>): void;
  <Args extends (string | Table | undefined)[] = string[]>(
    phrase: RegExp,
    options: StepOptions,
    run: StepFunction<Args>,
  ): void;
}

/** Where a definition comes from: "project", "built-in", or a dialect's name. */
export type Origin = string;

export interface StepDefinition extends StepOptions {
  phrase: string | RegExp;
  /** A phrase's words, as steps are matched by them. */
  key?: string;
  parameters: readonly string[];
  origin: Origin;
  /** Its place in the project's step code. */
  span?: Span;
  run: StepFunction;
}

export const HOOKS = [
  "beforeSuite",
  "afterSuite",
  "beforeSpec",
  "afterSpec",
  "beforeScenario",
  "afterScenario",
  "beforeStep",
  "afterStep",
] as const;
export type HookName = (typeof HOOKS)[number];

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

export type HookFunction = (this: Scenario, context: HookContext) => unknown;
export type DefineHook = (run: HookFunction, options?: HookOptions) => void;

export interface HookDefinition extends HookOptions {
  name: HookName;
  origin: Origin;
  span?: Span;
  run: HookFunction;
}

export type UserFunction = (text: string) => string | number | Promise<string | number>;
