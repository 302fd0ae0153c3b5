import { everyStep, type ScenarioResult } from "../runner/results/result.js";

export interface TimedRequest {
  method: string;
  url: string;
  status?: number;
  duration: number;
}

const LISTED = 25;

/** The slowest requests so far, the slowest first. */
export class Slowest {
  readonly requests: { scenario: ScenarioResult; request: TimedRequest }[] = [];

  note(scenario: ScenarioResult): void {
    const { requests } = this;
    for (const step of everyStep(scenario.steps)) {
      for (const { kind, request, response, duration } of step.exchanges ?? []) {
        if (kind || !request || duration <= (requests[LISTED - 1]?.request.duration ?? -1)) continue;
        const { method, url } = request;
        requests.push({ scenario, request: { method, url, status: response?.status, duration } });
        requests.sort((a, b) => b.request.duration - a.request.duration).splice(LISTED);
      }
    }
  }
}
