import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { perScenario } from "../state.js";

// "I request" only names a request. Later steps may add to it, and it goes out when a step needs its response.

interface LateRequest {
  send?(): Promise<unknown>;
  /** The running step is adding to it, so a placeholder in that step reads the response before it. */
  preparing?: boolean;
}

const lateRequest = perScenario((): LateRequest => ({}));

export function sendLater(scenario: Scenario, send: () => Promise<unknown>): void {
  lateRequest(scenario).send = send;
  // Whatever waits when its scenario's steps fail is not for the teardown to send.
  scenario.log.afterSteps(async (passed) => {
    if (lateRequest(scenario).send !== send) return;
    lateRequest(scenario).send = undefined;
    if (passed) await send();
  });
}

export function hasLateRequest(scenario: Scenario): boolean {
  return lateRequest(scenario).send !== undefined;
}

export async function sendLateRequest(scenario: Scenario): Promise<void> {
  const late = lateRequest(scenario);
  const { send, preparing } = late;
  if (preparing) return;
  late.send = undefined;
  await send?.();
}

export function sendWhenNeeded({ onStep, placeholder }: Definer): void {
  onStep(function (kind) {
    lateRequest(this).preparing = kind === "prepare";
    return kind === "local" ? undefined : sendLateRequest(this);
  });
  placeholder(async function (name) {
    if (/^(?:path|header|cookie)\[|^_response$/.test(name)) await sendLateRequest(this);
    return undefined;
  });
}
