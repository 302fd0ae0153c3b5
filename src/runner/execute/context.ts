import type { DataSource } from "../../language/model.js";
import type { ConcurrencyOptions } from "../plan/concurrency.js";
import type { TagTest } from "../plan/tags.js";
import type { Timings } from "../plan/timings.js";
import type { HookDefinition, HookName } from "../registry/definitions.js";
import type { Dispatcher } from "../results/dispatcher.js";
import type { Redactor } from "../results/redactor.js";
import type { Run } from "../scenario/scenario.js";
import type * as UserCodeGuard from "../step-code/user-code-guard.js";
import type { Observe } from "./observer.js";

export interface ExecutionOptions extends ConcurrencyOptions {
  /** How many specs, rows or scenarios run at once. Undefined for a serial run. */
  parallel?: number;
  /** Without them, work starts in the plan's order. */
  timings?: Timings;
  /** In all, for a scenario that fails. */
  attempts: number;
  retryOnly?: TagTest;
  bail: boolean;
  observe?: Observe;
  /** A warning fails its scenario. */
  strict: boolean;
}

/** What every part of the runner is given. */
export interface ExecutionContext {
  run: Run;
  settings: ExecutionOptions;
  data: DataSource;
  hooks: ReadonlyMap<HookName, readonly HookDefinition[]>;
  /** Loaded only if the project has step code. */
  guard?: typeof UserCodeGuard;
  /** Takes what step code does once its scenario is over. */
  unclaimed: UserCodeGuard.OutputOwner;
  redactor: Redactor;
  events: Dispatcher;
  interrupt: AbortSignal;
  /** Why no further scenario starts. */
  halted?: string;
}
