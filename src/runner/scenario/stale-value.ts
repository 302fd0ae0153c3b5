import { Failure } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";

/** A value that a scenario has read in place of the one that the step at `span` should have stored. */
export interface StaleValue {
  name: string;
  text: string;
  span: Span;
}

/** Whether a request could change the record that the value names. A POST does so only by its address. */
export function mayHarm({ text }: StaleValue, method: string, url: string): boolean {
  const verb = method.trim().toUpperCase();
  return /^(DELETE|PUT|PATCH)$/.test(verb) || (verb === "POST" && `${url}/`.includes(`/${text}/`) && url !== "/");
}

export function notSent({ name, span }: StaleValue): Failure {
  return new Failure(`This request was not sent, since ${span.file}:${span.line} did not store \${${name}}`, {
    hint: "That step failed or was skipped, so mend its scenario first. The name's older value may be another record's.",
  });
}
