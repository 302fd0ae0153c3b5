import { relative, resolve, sep } from "node:path";
import type { Reporter } from "../runner/results/reporter.js";
import { type ReportedProblem, type RunResult, titleOf } from "../runner/results/result.js";
import { commandLine } from "./job-log.js";
import { problemLines } from "./problem-text.js";
import { ownSetupProblems, problemKey, runProblems } from "./run-problems.js";
import { type Terminal, visible } from "./terminal.js";

/** Puts each problem on its line in a pull request. */
export class Annotations implements Reporter {
  constructor(
    private readonly log: Terminal,
    private readonly cwd: string,
    /** The folder of the checkout, where GitHub's paths start. */
    private readonly repository: string,
  ) {}

  runEnd(run: RunResult): void {
    // GitHub shows only a few, so a mistake that many scenarios share gets one.
    const shown = new Set<string>();
    const annotate = (title: string, problems: readonly ReportedProblem[]): void => {
      for (const problem of problems) {
        if (!shown.has(problemKey(problem))) this.annotate(title, problem);
        shown.add(problemKey(problem));
      }
    };
    annotate("specrun", [...ownSetupProblems(run), ...runProblems(run)]);
    for (const spec of run.specs) {
      annotate(spec.name, spec.problems);
      for (const scenario of spec.scenarios) {
        const title = `${spec.name}: ${titleOf(scenario)}`;
        const earlier = scenario.flaky ? (scenario.earlierProblems ?? []) : [];
        annotate(title, scenario.problems);
        annotate(
          `Flaky: ${title}`,
          earlier.map((problem) => ({ ...problem, severity: "warning" })),
        );
      }
    }
  }

  private annotate(title: string, problem: ReportedProblem): void {
    const { severity, span, message } = problem;
    const file = span && relative(this.repository, resolve(this.cwd, span.file)).split(sep).join("/");
    // GitHub shows the source line itself.
    const [, ...under] = problemLines({ ...problem, span: undefined }).map((line) => line.replace(/^ {4}/, ""));
    const where = { file: file && visible(file), line: span?.line, col: span?.column, title: visible(title) };
    this.log.verbatim(commandLine(severity, where, [visible(message), ...under].join("\n")));
  }
}
