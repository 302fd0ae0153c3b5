import { type Problem, type Span, warningAt } from "../../base/problems/problem.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import type { StepSite } from "../../runner/execute/observer.js";
import { Spool, type SpoolEntry } from "../../runner/results/spool.js";
import { bit, mergePart, type Part, packParts, unpackParts } from "./parts.js";
import { type Target, Writes } from "./writes.js";

/** What one scenario saw of the response to a request. */
export interface Observation extends Target {
  site: StepSite;
  /** The step under which further checks belong. */
  lastCheck: Span;
  /** Other rows, scenarios or callers may send the same request with other values. */
  shared: boolean;
  parts: Part[];
  notes: Problem[];
  /** By a check's place: what it reads, and whether another value there made it fail. */
  checks: Map<string, { span: Span; reads: string; canFail: boolean }>;
}

/** A request's step, with all that its scenarios and rows saw. */
export interface Request extends Omit<Observation, "parts" | "notes" | "checks"> {
  /** Most requests are sent once, and their parts wait in a spool until the run is over. */
  parts: Map<string, Part> | SpoolEntry;
  /** Why no checks are written for it. */
  unfixable?: string;
}

export function keyOf({ file, line }: Span): string {
  return `${file}:${line}`;
}

/** What a run has seen so far. */
export class Requests {
  readonly all = new Map<string, Request>();
  readonly checks: Observation["checks"] = new Map();
  readonly notes = new Map<string, Problem>();
  /** Values that were generated for this run. */
  readonly generated = new Set<string>();
  readonly writes = new Writes();
  /** Those that a failing scenario has sent too. */
  private readonly failed = new Set<string>();
  private readonly spool = new Spool();

  add({ parts, notes, checks, ...seen }: Observation): void {
    const key = keyOf(seen.site.span);
    const known = this.all.get(key);
    const request = known ?? { ...seen, parts: this.spool.put(packParts(parts)) };
    this.all.set(key, request);
    if (known) [known.shared, known.parts] = [true, merged(this.unpacked(known), parts)];
    request.own &&= seen.own;
    const status = parts.find((part) => part.subject === "status")?.value;
    if (Number(status) >= 500) request.unfixable = `the server answered ${status}, which may be a fault`;
    for (const note of notes) this.note(note);
    for (const [place, check] of checks) if (!this.checks.get(place)?.canFail) this.checks.set(place, check);
  }

  noteFailed(span: Span): void {
    this.failed.add(keyOf(span));
  }

  note(problem: Problem): void {
    this.notes.set(`${problem.span && keyOf(problem.span)} ${problem.message}`, problem);
  }

  /** Settles what only the whole run can tell. With `partial`, some scenarios or rows were not chosen. */
  finish(partial: (request: Request) => boolean): Request[] {
    for (const [key, request] of this.all) {
      if (this.failed.has(key)) request.unfixable = "a scenario that failed sends it too";
      else if (request.shared && partial(request))
        request.unfixable ??= "it may also be sent by scenarios or rows that did not run";
      if (request.unfixable)
        this.note(warningAt(request.site.span, `No checks are written for this request, because ${request.unfixable}`));
    }
    return [...this.all.values()];
  }

  /** The changes that earlier scenarios have noticed need not be tried again. */
  knownParts(span: Span): ReadonlyMap<string, Part> | undefined {
    const parts = this.all.get(keyOf(span))?.parts;
    return parts instanceof Map ? parts : undefined;
  }

  /** A request's parts, once the run is over. A value may have turned out to be a secret only in a later scenario. */
  partsOf(request: Request, secrets: Secrets): ReadonlyMap<string, Part> {
    const parts = this.unpacked(request);
    this.writes.allowFor(parts, request);
    for (const part of parts.values()) part.secret ||= secrets.mask(part.digest) !== part.digest;
    return parts;
  }

  close(): void {
    this.spool.close();
  }

  private unpacked({ parts }: Request): Map<string, Part> {
    return parts instanceof Map ? parts : new Map(unpackParts(this.spool.get(parts)).map((part) => [part.path, part]));
  }
}

function merged(known: Map<string, Part>, parts: readonly Part[]): Map<string, Part> {
  const paths = new Set(parts.map((part) => part.path));
  for (const part of known.values()) part.optional ||= !paths.has(part.path);
  for (const part of parts) {
    const earlier = known.get(part.path);
    if (earlier) mergePart(earlier, part);
    else known.set(part.path, { ...part, optional: true });
  }
  // A response has no part for lists of which some are empty, so these may not always be filled.
  for (const part of known.values())
    if (part.optional && part.plural && part.tried === bit("is empty")) known.delete(part.path);
  return known;
}
