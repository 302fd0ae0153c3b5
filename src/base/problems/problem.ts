/** A place in a user's file. Lines and columns count from 1. */
export interface Span {
  /** Relative to the working folder, with forward slashes. */
  file: string;
  line: number;
  column: number;
  length: number;
  /** The whole source line, so that a problem can be shown without reading the file again. */
  text: string;
}

/** Something wrong, as a value. Each output decides how to show it. */
export interface Problem {
  severity: "error" | "warning";
  message: string;
  span?: Span;
  /** Further lines, such as each violation of a schema. */
  details?: string[];
  hint?: string;
  /** Text that would mend the problem if it stood in place of the span. */
  replacement?: string;
}

export function errorAt(span: Span | undefined, message: string, hint?: string): Problem {
  return { severity: "error", message, span, hint };
}

export function warningAt(span: Span | undefined, message: string, hint?: string): Problem {
  return { severity: "warning", message, span, hint };
}

export function isError(problem: Problem): boolean {
  return problem.severity === "error";
}

/** The span of a line's text, without the space around it. */
export function lineSpan(file: string, line: number, text: string): Span {
  return { file, line, column: text.length - text.trimStart().length + 1, length: text.trim().length, text };
}

export function startOf(file: string): Span {
  return lineSpan(file, 1, "");
}

export function place(span: Span): string {
  return `${span.file}:${span.line}:${span.column}`;
}

export function byPlace(a: Pick<Problem, "span">, b: Pick<Problem, "span">): number {
  const [first, second] = [a.span?.file ?? "", b.span?.file ?? ""];
  if (first !== second) return first < second ? -1 : 1;
  return (a.span?.line ?? 0) - (b.span?.line ?? 0);
}
