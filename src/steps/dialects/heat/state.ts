import type { Found } from "../../../base/paths/found.js";
import type { RequestDraft } from "../../../http/request.js";
import type { Value } from "../../../language/expression/evaluate.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { hasLateRequest } from "../bdd-for-all/late-request.js";
import { perScenario } from "../state.js";

type Fields = ReadonlyMap<string, string>;

interface State {
  /** What the running step's latest placeholder knew beside the text that it gave. */
  lastRead?: { text: string; found?: Found; fields?: Fields };
  /** By the number of requests before it, what was stored. */
  readonly storedAfter: (Map<string, string> | undefined)[];
  /** The values of `Before step`. Each lasts until the request after its own is begun. */
  readonly beforeStep: Map<string, { text: string; fields?: Fields; requestsBefore: number }>;
  /** Sending again counts as the same request. */
  readonly requests: Set<RequestDraft>;
}

export const stateOf = perScenario((): State => ({ storedAfter: [], beforeStep: new Map(), requests: new Set() }));

/** What is known beside a stored value's text, such as the status of the call that gave it. */
export const fieldsOf = new WeakMap<Value, Fields>();

export function noteRead(scenario: Scenario, text: string, found: Found): string {
  stateOf(scenario).lastRead = { text, found };
  return text;
}

export function keepState({ onResponse, onStep, onStore }: Definer): void {
  onStep(function (kind) {
    const state = stateOf(this);
    state.lastRead = undefined;
    if (kind !== "prepare" && kind !== "send") return;
    for (const [name, { requestsBefore }] of state.beforeStep)
      if (state.requests.size > requestsBefore) state.beforeStep.delete(name);
  });
  onResponse(function (_, request) {
    stateOf(this).requests.add(request);
  });
  onStore(function (name, value) {
    const { lastRead, storedAfter, requests } = stateOf(this);
    if (lastRead?.fields && lastRead.text === value.text) fieldsOf.set(value, lastRead.fields);
    const after = requests.size + Number(hasLateRequest(this));
    storedAfter[after] = (storedAfter[after] ?? new Map()).set(name, value.text);
  });
}
