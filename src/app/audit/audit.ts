import { resolve } from "node:path";
import { Failure, problemOf } from "../../base/problems/failure.js";
import { byPlace, type Problem, startOf } from "../../base/problems/problem.js";
import { isInside } from "../../project/files.js";
import type { BoundStep } from "../../runner/plan/bind.js";
import type { PlannedSpec } from "../../runner/plan/plan.js";
import { type Audit, type Insertion, MAX_SHOWN_FINDINGS } from "../../runner/results/audit.js";
import type { RunResult } from "../../runner/results/result.js";
import { runAdjusted } from "../workspace/run.js";
import type { RunOptions } from "../workspace/run-options.js";
import type { Workspace } from "../workspace/workspace.js";
import { auditedValue, findingsFor, idleChecks, type Weighed } from "./findings.js";
import { ignoredPaths } from "./ignored-paths.js";
import { digestOf, SpecText } from "./insertions.js";
import { missingChecks, type Step } from "./missing-checks.js";
import { changesIn, verdictOf } from "./parts.js";
import { type Request, Requests } from "./requests.js";
import { ScenarioAudit } from "./scenario-audit.js";

export interface AuditOptions {
  /** Write the missing checks into the specs. */
  fix: boolean;
  /** In percent. */
  minimum?: number;
  /** Keep all findings and each request's values, also with no report to hold them. */
  detailed: boolean;
}

/** Runs the specs once, and tries their checks on changed copies of each response. */
export function audit(options: RunOptions, auditing: AuditOptions): Promise<RunResult> {
  const requests = new Requests();
  const digests = new Map<string, string>();
  return runAdjusted(options, (specs) => specs, {
    async start(workspace, specs) {
      const { files, settings } = workspace;
      const isIgnored = await ignoredPaths((await settings.text("audit_ignore")) ?? "");
      for (const file of filesOf(specs)) digests.set(file, digestOf(files.readBytes(resolve(files.cwd, file))));
      return (scenario) => new ScenarioAudit(scenario, requests, isIgnored);
    },
    async finish(workspace, result, hasReports) {
      const detailed = auditing.detailed || hasReports;
      const all = requests.finish((request) => mayHaveOtherUsers(request, options, workspace));
      const report = new Report(
        workspace,
        requests,
        { ...auditing, detailed, fix: auditing.fix && !result.interrupted },
        result.problems,
      );
      const byFile = new Map<string, Request[]>();
      for (const request of all) {
        const { file } = request.site.span;
        if (!byFile.get(file)?.push(request)) byFile.set(file, [request]);
      }
      for (const [file, own] of byFile) await report.addFile(file, own, digests.get(file));
      result.audit = report.finish();
      requests.close();
    },
  });
}

function filesOf(specs: readonly PlannedSpec[]): Set<string> {
  const files = new Set(specs.map((spec) => spec.source.file));
  const seen = new Set<BoundStep["concept"]>();
  const visit = ({ concept }: BoundStep): void => {
    if (!concept || seen.has(concept)) return;
    seen.add(concept);
    files.add(concept.source.heading.span.file);
    concept.steps.forEach(visit);
  };
  for (const { contexts, teardown, passes } of specs)
    [...contexts, ...teardown, ...(passes[0] ?? []).flatMap((scenario) => scenario.steps)].forEach(visit);
  return files;
}

/** A check that is written from some rows or callers might not hold for the others. */
function mayHaveOtherUsers({ site }: Request, options: RunOptions, { files }: Workspace): boolean {
  const { paths = [], tags, scenarios, tableRows, shard, group, bail } = options;
  if (tableRows !== undefined || bail) return true;
  if (site.section === "scenario" && !site.inConcept) return false;
  if (tags !== undefined || scenarios?.length || paths.some((path) => /:\d+$/.test(path))) return true;
  const hasAllSpecs =
    !paths.length || paths.some((path) => isInside(resolve(files.cwd, path), resolve(files.root, "specs")));
  return site.inConcept && (!hasAllSpecs || shard !== undefined || group !== undefined);
}

/** Turns what was seen into findings, file by file, and writes the fixes. */
class Report {
  private readonly audit: Audit;
  private readonly findings: Weighed[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly requests: Requests,
    private readonly options: AuditOptions,
    private readonly problems: Problem[],
  ) {
    this.audit = {
      changes: 0,
      noticed: 0,
      minimum: options.minimum,
      requests: [],
      findings: [],
      findingCount: 0,
      notes: [],
      fixed: options.fix ? [] : undefined,
    };
  }

  async addFile(file: string, requests: readonly Request[], digest: string | undefined): Promise<void> {
    const { audit, workspace, options } = this;
    const { redactor, files, parseOptions } = workspace;
    const text = await this.contained(file, async () => {
      const read = new SpecText(files, file, digest);
      await read.findEnds(
        requests.map((request) => request.lastCheck),
        parseOptions,
      );
      return read;
    });
    const fixes: Insertion[] = [];
    const findings: [Weighed[], fixed: boolean][] = [];
    for (const request of requests) {
      const { span } = request.site;
      const parts = this.requests.partsOf(request, workspace.run.secrets);
      const place = (steps: Step[]): Insertion | undefined =>
        request.unfixable
          ? undefined
          : text?.insertion(
              span,
              request.lastCheck,
              steps.filter((step) => redactor.text(step) === step),
            );
      for (const { noticed, missed } of [...parts.values()].map(verdictOf)) {
        audit.noticed += changesIn(noticed).length;
        audit.changes += changesIn(noticed | missed).length;
      }
      const fix = options.fix || options.detailed ? place(missingChecks(parts)) : undefined;
      if (fix) fixes.push(fix);
      if (options.detailed) {
        const values = [...parts.values()].map((part) => auditedValue(part, redactor));
        audit.requests.push({ file, line: span.line, step: redactor.text(span.text.trim()), values, fix });
      }
      findings.push([
        findingsFor(
          { span, place, parts: this.requests.partsOf.bind(this.requests, request, workspace.run.secrets) },
          parts,
        ),
        fix !== undefined,
      ]);
    }
    const written =
      this.options.fix && fixes.length > 0 && (await this.contained(file, () => text?.write(fixes) ?? true));
    if (written)
      audit.fixed?.push({
        file,
        checks: fixes.flatMap(({ lines }) => lines.filter((line) => /^\s*\* /.test(line))).length,
      });
    for (const [own, fixed] of findings) if (!written || !fixed) this.findings.push(...own);
  }

  finish(): Audit {
    const { requests } = this;
    const { redactor } = this.workspace;
    const weighed = [...this.findings, ...idleChecks(requests)].sort((a, b) => b.weight - a.weight || byPlace(a, b));
    const kept = weighed.slice(0, this.options.detailed ? undefined : MAX_SHOWN_FINDINGS).map(({ worded }) => worded());
    this.audit.findings = kept.map((finding) => ({ ...redactor.problem(finding), fix: finding.fix }));
    this.audit.findingCount = weighed.length;
    this.audit.notes = [...requests.notes.values()].sort(byPlace).map((note) => redactor.problem(note));
    return this.audit;
  }

  /** A file that cannot be read or written is an error only if it was to be fixed. */
  private async contained<T>(file: string, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (this.options.fix) this.problems.push(this.workspace.redactor.problem(problemOf(error, startOf(file))));
      return undefined;
    }
  }
}
