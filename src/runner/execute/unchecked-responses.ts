import { memberOf } from "../../base/data/json.js";
import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";
import type { StepDefinition } from "../registry/definitions.js";
import type { StepResult } from "../results/result.js";

type Section = StepResult["section"];

interface ErrorResponse<Place> {
  method: string;
  /** Under 400, it is a GraphQL answer that lists errors. */
  status: number;
  section: Section;
  place: Place;
  /** Checks have looked only for what it must not have, which an error's body seldom has. */
  onlyAbsence?: boolean;
}

const ABSENCE = /^Assert (body does not |.* does not exist$)/;
const BESIDE_BODY = /^Assert (status|header|cookie|response time|url|method)\b/;

/** Finds the error responses that a scenario would pass over in silence. */
export class UncheckedResponses<Place> {
  /** By request, since only the last answer to one that is sent again counts. */
  private readonly errors = new Map<RequestDraft, ErrorResponse<Place>>();
  private last: { request: RequestDraft; section: Section } | undefined;
  private lastInScenario: RequestDraft | undefined;
  private scenarioChecks = false;

  received(response: Response, request: RequestDraft, section: Section, place: Place): void {
    const { status, request: sent } = response;
    this.last = { request, section };
    if (section === "scenario") this.lastInScenario = request;
    const isError = status >= 400 || (request.graphql !== undefined && listsErrors(response));
    if (isError && sent) this.errors.set(request, { method: sent.method, status, section, place });
    else this.errors.delete(request);
  }

  /** A step in `section` has judged the last response. */
  checked(section: Section, by?: StepDefinition): void {
    this.scenarioChecks ||= section === "scenario" || this.last?.section === "scenario";
    const error = this.last && this.errors.get(this.last.request);
    if (!this.last || !error) return;
    const key = by?.origin === "built-in" ? (by.key ?? "") : "";
    if (error.status < 400 && BESIDE_BODY.test(key)) return;
    if (error.status >= 400 && ABSENCE.test(key)) error.onlyAbsence = true;
    else this.errors.delete(this.last.request);
  }

  /** `cleansUp` is for a spec that runs before or after all others. A scenario that has not `passed` has its error. */
  warnings(passed: boolean, cleansUp: boolean): { message: string; hint: string; place: Place }[] {
    if (!this.errors.size) return [];
    return [...this.errors].flatMap(([request, error]) => {
      const { method, status, section, place } = error;
      const gone = method === "DELETE" && (status === 404 || status === 410);
      if ((gone && (section !== "scenario" || cleansUp)) || (section !== "teardown" && !passed)) return [];
      if (status < 400) {
        const hint = `Check its body under it, as in: * Assert jsonpath "$.errors" does not exist`;
        return [{ message: "The answer to this GraphQL query lists errors, and no step checks its body", hint, place }];
      }
      const why = this.whyDoubted(error, request === this.lastInScenario && !gone);
      const hint = `Check the status that you expect under it, as in: * Assert status is "2xx"`;
      return why ? [{ message: `This request got the status ${status}, and ${why}`, hint, place }] : [];
    });
  }

  private whyDoubted({ status, section, onlyAbsence }: ErrorResponse<Place>, isLast: boolean): string | undefined {
    if (onlyAbsence) return "its checks look only for what must not be there";
    if (section === "teardown") return "teardown does not check it";
    if (!this.scenarioChecks) return "the scenario checks nothing";
    // A request that prepares for a later check may be refused, as when what it creates is there already.
    return status >= 500 || isLast ? "no step checks it" : undefined;
  }
}

function listsErrors({ content }: Response): boolean {
  const errors = memberOf(content.tryJson(), "errors");
  return Array.isArray(errors) && errors.length > 0;
}
