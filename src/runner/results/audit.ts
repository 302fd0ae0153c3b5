import type { Problem } from "../../base/problems/problem.js";

export const MAX_SHOWN_FINDINGS = 40;

/** What `specrun audit` found. Secrets in it are masked already. */
export interface Audit {
  /** How many changes were tried, and how many of them a check noticed. */
  changes: number;
  noticed: number;
  /** `--min-score`, in percent. */
  minimum?: number;
  /** Each once, however many scenarios and rows send it. */
  requests: AuditedRequest[];
  /** The weightiest first. */
  findings: Finding[];
  /** Without a report or `--verbose`, `findings` has only the first of them, and `requests` is empty. */
  findingCount: number;
  /** What was passed over, and where that leaves doubt. */
  notes: Problem[];
  /** What `--fix` wrote. */
  fixed?: { file: string; checks: number }[];
}

export interface AuditedRequest {
  file: string;
  line: number;
  step: string;
  values: AuditedValue[];
  /** All the checks that it lacks. */
  fix?: Insertion;
}

/** A list's items count as one value, whose name has `[*]`. */
export interface AuditedValue {
  /** Its path, or `status`, `Content-Type` or `body`. */
  name: string;
  /** The start of it, as JSON. */
  value: string;
  /** Its changes, such as "changes" and "is missing". */
  noticed: string[];
  missed: string[];
}

export interface Finding extends Problem {
  fix?: Insertion;
}

/** Lines to put under a line, which counts from 1. */
export interface Insertion {
  line: number;
  lines: string[];
}

/** Rounded down, so that 100 means all. */
export function scoreOf({ changes, noticed }: Pick<Audit, "changes" | "noticed">): number {
  return changes ? Math.floor((100 * noticed) / changes) : 0;
}

export function missesScore(audit: Audit | undefined): boolean {
  return audit?.minimum !== undefined && 100 * audit.noticed < audit.minimum * Math.max(audit.changes, 1);
}

/** For the line that ends an audit, which may have had nothing to change. */
export function totalText(audit: Pick<Audit, "changes" | "noticed">): string {
  return `Audit: ${audit.changes ? scoreText(audit) : "no score, since no scenario with a response passed"}`;
}

export function scoreText(audit: Pick<Audit, "changes" | "noticed">): string {
  return `${audit.noticed} of ${audit.changes} changes noticed (${scoreOf(audit)}%)`;
}
