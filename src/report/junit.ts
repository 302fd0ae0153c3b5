import { isError, place } from "../base/problems/problem.js";
import {
  printedBy,
  type ReportedProblem,
  type RunResult,
  type ScenarioResult,
  type SpecResult,
  titleOf,
} from "../runner/results/result.js";
import { problemLines } from "./problem-text.js";
import type { Records } from "./records.js";
import { ownSetupProblems, runProblems } from "./run-problems.js";
import { visible, visibleLines } from "./terminal.js";

type Attributes = Record<string, string | number | undefined>;

/** A spec, or the part of the run that lies outside all specs. Each error among its problems becomes a test case. */
type Suite = Pick<SpecResult, "name" | "startedAt" | "duration" | "scenarios" | "problems" | "messages"> & {
  file?: string;
};

/** Gives the attributes that say which test a case is. */
type Identify = (title: string, file?: string) => Attributes;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function* junitReport(run: RunResult, records: Records): Iterable<string> {
  const outside = (name: string, problems: ReportedProblem[], messages: string[]): Suite[] =>
    problems.some(isError) ? [{ name, startedAt: run.startedAt, duration: 0, scenarios: [], problems, messages }] : [];
  const suites = [
    ...outside("Before the run", ownSetupProblems(run), []),
    ...run.specs,
    ...outside("The whole run", runProblems(run), run.messages),
  ];
  const { tests, failures, errors } = countsOf(suites);
  const identities = new Identities(suites.map(({ name, file }) => records.clean({ name, file })));
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites${attributes({ name: "specrun", tests, failures, errors, time: seconds(run.duration) })}>\n`;
  for (const [id, suite] of suites.entries()) {
    const { name, file, startedAt, duration, problems, messages } = records.clean({ ...suite, scenarios: [] });
    const timestamp = new Date(startedAt).toISOString().slice(0, 19);
    yield `  <testsuite${attributes({ name, ...countsOf([suite]), time: seconds(duration), timestamp, id, file })}>\n`;
    const identify: Identify = (title, own = file) => ({ ...identities.take(name, file, title), file: own });
    for (const scenario of suite.scenarios) yield scenarioCase(identify, records.clean(scenario));
    for (const problem of problems.filter(isError)) yield errorCase(identify, problem);
    if (messages.length) yield `    ${element("system-out", {}, text(messages.join("\n")))}\n`;
    yield "  </testsuite>\n";
  }
  yield "</testsuites>\n";
}

/** GitLab shows only the first of the cases that share a `classname` and a `name`, so no two may. */
class Identities {
  private readonly files = new Map<string, Set<string | undefined>>();
  private readonly uses = new Map<string, number>();

  constructor(suites: readonly Pick<Suite, "name" | "file">[]) {
    for (const { name, file } of suites) this.files.set(name, (this.files.get(name) ?? new Set()).add(file));
  }

  take(suite: string, file: string | undefined, title: string): Attributes {
    const classname = file && (this.files.get(suite)?.size ?? 0) > 1 ? `${suite} (${file})` : suite;
    const keyOf = (name: string): string => visible(`${classname}_${name}`);
    let name = title;
    let count = this.uses.get(keyOf(title)) ?? 1;
    while (this.uses.has(keyOf(name))) name = `${title} (${++count})`;
    this.uses.set(keyOf(name), 1).set(keyOf(title), count);
    return { name, classname };
  }
}

function countsOf(suites: readonly Suite[]): Attributes {
  const scenarios = suites.flatMap((suite) => suite.scenarios);
  const errors = suites.flatMap((suite) => suite.problems).filter(isError).length;
  const having = (status: string): number => scenarios.filter((scenario) => scenario.status === status).length;
  return { tests: scenarios.length + errors, failures: having("failed"), errors, skipped: having("skipped") };
}

function scenarioCase(identify: Identify, scenario: ScenarioResult): string {
  const { status, problems, earlierProblems = [] } = scenario;
  const errors = problems.filter(isError);
  const parts: string[] = [];
  // Most servers read only one failure of a case, so that one holds them all.
  if (status === "failed") {
    const type = scenario.blocked ? "not started" : "failed";
    parts.push(element("failure", { message: errors[0]?.message, type }, described(errors)));
  }
  if (status === "skipped") parts.push(element("skipped", { message: scenario.skipReason }));
  for (const problem of earlierProblems) {
    const name = scenario.flaky ? "flakyFailure" : "rerunFailure";
    parts.push(
      element(name, { message: problem.message, type: "failed" }, element("stackTrace", {}, described([problem]))),
    );
  }
  const printed = printedBy(scenario);
  if (scenario.flaky) printed.push(`flaky: passed at attempt ${scenario.attempts}`);
  if (printed.length) parts.push(element("system-out", {}, text(printed.join("\n"))));
  if (errors.length < problems.length)
    parts.push(element("system-err", {}, described(problems.filter((problem) => !isError(problem)))));
  return testCase({ ...identify(titleOf(scenario)), time: seconds(scenario.duration) }, parts);
}

function errorCase(identify: Identify, problem: ReportedProblem): string {
  const { hook, span, message } = problem;
  const name = hook ? `${hook} hook` : span ? `${place(span)}: ${message}` : message;
  return testCase({ ...identify(name, span?.file), time: seconds(0) }, [
    element("error", { message, type: "error" }, described([problem])),
  ]);
}

function testCase(own: Attributes, parts: readonly string[]): string {
  const inner = parts.length ? `${parts.map((part) => `\n      ${part}`).join("")}\n    ` : "";
  return `    ${element("testcase", own, inner)}\n`;
}

function described(problems: readonly ReportedProblem[]): string {
  return text(problems.map((problem) => problemLines(problem).join("\n")).join("\n\n"));
}

function element(name: string, own: Attributes, inner = ""): string {
  return inner ? `<${name}${attributes(own)}>${inner}</${name}>` : `<${name}${attributes(own)}/>`;
}

function attributes(own: Attributes): string {
  let written = "";
  for (const [name, value] of Object.entries(own))
    if (value !== undefined) written += ` ${name}="${escaped(visible(String(value)))}"`;
  return written;
}

function text(content: string): string {
  return escaped(visibleLines(content).join("\n"));
}

/** XML has no way to write U+FFFE and U+FFFF, nor the control characters, which are `visible` by now. */
function escaped(content: string): string {
  return content.replace(/[&<>"\ufffe\uffff]/g, (char) => ENTITIES[char] ?? "\ufffd");
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
