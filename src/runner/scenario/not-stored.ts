import { Failure } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";

/** Teardown needs a value that its scenario did not get to store. The step is skipped, and does not fail. */
export class NotStored extends Failure {
  constructor(name: string, { file, line }: Span) {
    super(`\${${name}} has no value, since ${file}:${line} did not store it`);
  }
}
