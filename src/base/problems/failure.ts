import type { Problem, Span } from "./problem.js";

export interface Explanation {
  /** What to try. */
  hint?: string;
  details?: string[];
  /** Where the cause is, if that is not the running step. */
  span?: Span;
  /** Two texts to show as a diff. */
  compared?: { expected: string; actual: string };
}

/**
 * An error for users: it is shown with its place and hint, and without a stack trace.
 * Put values in whole. They are shortened later, once secrets have been masked.
 */
export class Failure extends Error {
  constructor(
    message: string,
    readonly explanation: Explanation = {},
  ) {
    // Its stack is never shown, and a check over a long list makes thousands.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** A response is not as expected. Unlike other failures, a later response may mend it, so polling tries again. */
export class Mismatch extends Failure {}

/** What was asked for is not in the response. A placeholder's fallback takes its place. */
export class Missing extends Mismatch {}

/** The value is not of a kind that the check can judge, so the opposite check does not hold either. */
export class WrongType extends Mismatch {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : undefined;
}

export function problemOf(error: unknown, span?: Span): Problem {
  if (!(error instanceof Failure)) return { severity: "error", message: messageOf(error), span };
  const { hint, details, span: own } = error.explanation;
  return { severity: "error", message: error.message, span: own ?? span, hint, details };
}

/** Several problems that together stop a command. */
export class ProblemsError extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map((problem) => problem.message).join("\n"));
  }
}

export function problemsOf(error: unknown): Problem[] {
  return error instanceof ProblemsError ? error.problems : [problemOf(error)];
}
