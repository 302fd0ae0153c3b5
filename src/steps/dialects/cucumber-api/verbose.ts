import { Mismatch } from "../../../base/problems/failure.js";
import type { Response } from "../../../http/response.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { prettyBody, printRequest, printResponse } from "../../print.js";

const VERBOSE = "cucumber_api_verbose";

/** In verbose mode, each request and response is shown. */
export async function logExchange(this: Scenario, response: Response): Promise<void> {
  if (!this.settings.has(VERBOSE) || !(await this.settings.flag(VERBOSE))) return;
  printRequest(this, response);
  printResponse(this, response);
}

/** In verbose mode, a check that fails shows the body. */
export function verbosely<Args extends string[]>(
  check: (scenario: Scenario, ...args: Args) => unknown,
): (this: Scenario, ...args: Args) => Promise<void> {
  return async function (...args) {
    try {
      await check(this, ...args);
    } catch (error) {
      if (error instanceof Mismatch && (await this.settings.flag(VERBOSE)))
        error.explanation.details = [...(error.explanation.details ?? []), ...prettyBody(this.response).split("\n")];
      throw error;
    }
  };
}
