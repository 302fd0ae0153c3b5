import type { Coverage } from "../run/coverage.js";

/** The console's lines about coverage. They have yet to be made `visible`. */
export function coverageLines({ operations }: Coverage): string[] {
  return [`OpenAPI: ${operations.filter((operation) => operation.calls).length} of ${operations.length} operations`];
}
