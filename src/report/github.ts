import { relative, resolve, sep } from "node:path";
import type { Reporter } from "../run/reporter.js";
import { type ReportedProblem, type RunResult, titleOf } from "../run/result.js";
import { problemLines } from "./problem-text.js";
import { ownSetupProblems, problemKey, runProblems } from "./run-problems.js";
import { Terminal, visible } from "./terminal.js";

/** The runner obeys a line that starts with `::`. Its comparison may pass over characters that have no width. */
const COMMAND_START = /^([\s\p{Default_Ignorable_Code_Point}]*):(?=\p{Default_Ignorable_Code_Point}*:)/u;
/** It obeys the older form, `##[name]`, anywhere in a line. */
const OLDER_COMMAND = /(#\p{Default_Ignorable_Code_Point}*#\p{Default_Ignorable_Code_Point}*)\[/gu;

/** The log of a GitHub Actions job. A backslash goes into any text that the runner would take for a command. */
export class GitHubLog extends Terminal {
  override line(text = ""): void {
    super.line(text.replace(COMMAND_START, "$1\\:").replace(OLDER_COMMAND, "$1\\["));
  }

  command(name: string, properties: Record<string, string | number | undefined>, message: string): void {
    const pairs = Object.entries(properties)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${visible(String(value)).replace(/[%:,]/g, encodeURIComponent)}`);
    const line = `::${name} ${pairs.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
    super.line(line.replace(OLDER_COMMAND, "$1\\["));
  }
}

/** Puts each problem on its line in a pull request. */
export class Annotations implements Reporter {
  constructor(
    private readonly log: GitHubLog,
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
    this.log.command(
      severity,
      { file, line: span?.line, col: span?.column, title },
      [visible(message), ...under].join("\n"),
    );
  }
}
