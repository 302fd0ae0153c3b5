import type { AnyNode } from "acorn";
import type { Span } from "../../../../base/problems/problem.js";
import type { Collected } from "../../collected.js";
import type { Entry } from "../../model.js";
import type { Pair } from "../../request.js";
import type { Variables } from "../variables.js";
import type { Check, Meaning } from "./meaning.js";
import type { Scope } from "./scope.js";

/** What the scripts of one request share. */
export interface Exchange {
  name: string;
  /** The name of the request after it, if there is one. */
  next?: string;
  variables: Variables;
  collected: Collected;
  /** The steps so far. Scripts add to them. */
  entries: Entry[];
  /** Headers that pre-request scripts have added. */
  headers: Pair[];
  /** The members of `pm.request`, by names such as `body.raw`, once it has been sent. */
  sent?: ReadonlyMap<string, () => Meaning>;
  /** The status that the request's own script expects. */
  status?: number;
  /** The names under which local variables have been stored. */
  kept: Set<string>;
}

export interface Script {
  text: string;
  listen: "prerequest" | "test";
  /** The name of the request, folder or collection that it belongs to. */
  owner: string;
  /** It belongs to a folder or the collection, and so serves many requests. */
  inherited: boolean;
  span: Span;
}

/** What an expression can ask of the script that it is in. */
export interface Context {
  readonly exchange: Exchange;
  readonly script: Script;
  readonly scope: Scope;
  /** Whether `pm.response` is the last response. */
  readonly answered: boolean;
  emit(entries: readonly Entry[]): void;
  /** Gives the guards that `work` emits, in place of emitting them. It may emit nothing else. */
  guarded<T>(work: () => T): [T, Check[]];
  checkedType(subject: Meaning): string | undefined;
  /** Works out an expression. `value` also makes the choice of an `||` or `&&`. */
  meaning(node: AnyNode): Meaning;
  value(node: AnyNode): Meaning;
  /** Stores what would be new at each use, so that it can be used twice. */
  kept(name: string, meaning: Meaning, always?: boolean): Meaning;
  assign(target: AnyNode, meaning: Meaning): void;
  invoke(callee: Meaning | undefined, args: readonly Meaning[]): Meaning;
  /** Runs `work` once for all items of a list in the response. It may check them, and do nothing else. */
  looping<T>(work: () => T): T;
  /** Throws in such a loop. */
  refuseInLoop(): void;
  test(title: string, body: Meaning | undefined): void;
  evaluate(source: string): void;
  wait(milliseconds: number, callback: Meaning): void;
  /** Sends a further request, and runs its callback. */
  sendRequest(steps: readonly Entry[], callback: Meaning | undefined): void;
}
