import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { StepResult } from "../results/result.js";

type Section = StepResult["section"];

interface ErrorResponse<Place> {
  method: string;
  status: number;
  section: Section;
  place: Place;
}

/** Finds the 4xx and 5xx responses that a scenario would pass over in silence. */
export class UncheckedResponses<Place> {
  /** By request, since only the last answer to one that is sent again counts. */
  private readonly errors = new Map<RequestDraft, ErrorResponse<Place>>();
  private last: { request: RequestDraft; section: Section } | undefined;
  private scenarioChecks = false;

  received({ status, request: sent }: Response, request: RequestDraft, section: Section, place: Place): void {
    this.last = { request, section };
    if (status >= 400 && sent) this.errors.set(request, { method: sent.method, status, section, place });
    else this.errors.delete(request);
  }

  /** A step in `section` has judged the last response. */
  checked(section: Section): void {
    this.scenarioChecks ||= section === "scenario" || this.last?.section === "scenario";
    if (this.last) this.errors.delete(this.last.request);
  }

  /** `cleansUp` is for a spec that runs before or after all others. A scenario that has not `passed` has its error. */
  warnings(passed: boolean, cleansUp: boolean): { message: string; hint: string; place: Place }[] {
    if (!this.errors.size) return [];
    return [...this.errors.values()].flatMap(({ method, status, section, place }) => {
      const gone = method === "DELETE" && (status === 404 || status === 410);
      if (gone && (section !== "scenario" || cleansUp)) return [];
      if (section !== "teardown" && (this.scenarioChecks || !passed)) return [];
      const why = section === "teardown" ? "teardown does not check it" : "the scenario checks nothing";
      const hint = `Check the status that you expect under it, as in: * Assert status is "2xx"`;
      return [{ message: `This request got the status ${status}, and ${why}`, hint, place }];
    });
  }
}
