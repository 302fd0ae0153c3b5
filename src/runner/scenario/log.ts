import type { Span } from "../../base/problems/problem.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { Value } from "../../language/expression/evaluate.js";
import type { Exchange } from "../results/result.js";

export type LoopItem = Pick<Value, "text" | "mayBeString">;

/** Where what a scenario says and does is noted. */
export interface ScenarioLog {
  /** The running step's place. */
  readonly span?: Span;
  print(text: string): void;
  /** Polling forgets what checks said of an earlier response, unless it is `lasting`: that is said only once. */
  warn(message: string, hint?: string, lasting?: boolean): void;
  received(response: Response, request: RequestDraft): void;
  /** Adds to the running step's exchanges one that does not become the response. */
  record?(exchange: Exchange): void;
  /** Tells the audit of a check of the last response that is a part of a larger step. */
  canRecheck?(run: () => unknown): void;
  /** Runs `work` as a late part of the running step, once the steps of its section are over. */
  afterSteps(work: (passed: boolean) => Promise<unknown>): void;
  /** It throws if the request must not go out. */
  beforeSend?(): void;
  /** The running step, which is not of the kind `check`, has judged the last response. */
  checked?(): void;
  /** The steps up to the running loop's end are to run once for each item. */
  repeat?(name: string, items: readonly LoopItem[]): void;
}
