/** Which operations of the `openapi` file a run has called. */
export interface Coverage {
  /** From the project's root. */
  file: string;
  operations: OperationCoverage[];
  /** `--min-coverage`, in percent of the operations. */
  minimum?: number;
}

export interface OperationCoverage {
  /** In upper case. */
  method: string;
  path: string;
  calls: number;
  /** The statuses that it declares, as the file writes them: "200", "4XX", "default". */
  declared: string[];
  /** Those among them that a response had. */
  seen: string[];
}

export function percentCovered({ operations }: Coverage): number {
  return operations.length ? (100 * operations.filter((operation) => operation.calls).length) / operations.length : 100;
}

export function isBelowMinimum(coverage: Coverage): boolean {
  return percentCovered(coverage) < (coverage.minimum ?? 0);
}
