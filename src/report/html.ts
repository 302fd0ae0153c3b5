/// <reference path="./page-text.d.ts" />
import { createHash } from "node:crypto";
import { script, styles } from "specrun:page";
import { isError } from "../base/problems/problem.js";
import { version } from "../base/version.js";
import { count, grouped, showTime } from "../base/words.js";
import { type RunResult, type ScenarioResult, titleOf } from "../runner/results/result.js";
import type { PageData, ScenarioEntry, SpecEntry } from "./page-data.js";
import { problemLines } from "./problem-text.js";
import type { Records } from "./records.js";
import { ownSetupProblems, runProblems } from "./run-problems.js";
import { visibleLines } from "./terminal.js";

const MAX_FAILURES_WITHOUT_SCRIPT = 100;

/** The page's heading, its data as JSON, and the script in ./page that shows the data. */
export function* htmlReport(run: RunResult, records: Records): Iterable<string> {
  yield head(run, records);
  const specs: SpecEntry[] = [];
  const ids = new Map<ScenarioResult, number>();
  for (const spec of run.specs) {
    const scenarios: ScenarioEntry[] = [];
    for (const scenario of spec.scenarios) {
      ids.set(scenario, ids.size + 1);
      yield dataElement(`data-${ids.size}`, records.json(scenario));
      scenarios.push(entryOf(scenario, ids.size));
    }
    const firstScenarioLine = spec.scenarios[0]?.line ?? spec.line;
    specs.push({ ...spec, scenarios, firstScenarioLine });
  }
  const { summary, startedAt, duration, coverage, audit, messages } = run;
  const problems = [...ownSetupProblems(run), ...runProblems(run)];
  const slowest = records.slowest.requests.map(({ scenario, request }) => ({ ...request, id: ids.get(scenario) ?? 0 }));
  const data: PageData = { summary, startedAt, duration, coverage, audit, specs, slowest, problems, messages };
  yield dataElement("data", JSON.stringify(records.clean(data)));
  yield `<script>${script}</script>\n</body>\n</html>\n`;
}

function head(run: RunResult, records: Records): string {
  const { passed, failed, skipped } = run.summary;
  const [tone, verdict] = verdictOf(run);
  const project = escaped(records.clean(run.project ?? "specrun"));
  const started = new Date(run.startedAt).toISOString();
  const facts = [
    `<time datetime="${started}">${started.slice(0, 16).replace("T", " ")} UTC</time>`,
    `took ${showTime(run.duration)}`,
    count(run.specs.length, "spec"),
    run.environments && `environment ${escaped(records.clean(run.environments.join(", ")))}`,
    run.shard && `shard ${run.shard.index} of ${run.shard.total}`,
    run.fakeSeed !== undefined && `fake seed ${run.fakeSeed}`,
    run.seed !== undefined && `random seed ${run.seed}`,
  ];
  // Whatever a spec or a response holds, the browser runs nothing but our script, and fetches nothing.
  const policy = `default-src 'none'; script-src '${hash(script)}'; style-src '${hash(styles)}'; img-src data:; base-uri 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="specrun ${version}">
<title>${verdict} · ${project}</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<header class="top">
<p class="project">${project} · API test report</p>
<h1 class="${tone}">${verdict}</h1>
<p class="totals">${grouped(passed)} passed, ${grouped(failed)} failed, ${grouped(skipped)} skipped</p>
<p class="facts">${facts.filter(Boolean).join(" · ")}</p>
</header>
<main>
<div class="without-script">
<p>The full report needs JavaScript. If it does not appear, save this file and open it from your own disk.</p>
<pre>${escaped(failuresAsText(run, records))}</pre>
</div>
</main>
`;
}

function verdictOf(run: RunResult): [tone: string, words: string] {
  const { passed, failed, skipped } = run.summary;
  const total = passed + failed + skipped;
  const errors = [run.setupProblems, runProblems(run), ...run.specs.map((spec) => spec.problems)].flat().some(isError);
  if (run.interrupted) return ["failed", "The run was interrupted"];
  if (failed) return ["failed", `${grouped(failed)} of ${count(total, "scenario")} failed`];
  if (errors) return ["failed", total ? "The run had errors" : "The run could not start"];
  if (!passed) return ["skipped", "No scenario ran"];
  return ["passed", `${skipped || passed === 1 ? "" : "All "}${count(passed, "scenario")} passed`];
}

/** For readers that run no script, such as a mail preview or a CI server's artifact viewer. */
function failuresAsText(run: RunResult, records: Records): string {
  const outside = [...ownSetupProblems(run), ...runProblems(run)];
  const parts = [
    { title: "", problems: outside },
    ...run.specs.flatMap((spec) => [
      { title: spec.name, problems: spec.problems },
      ...spec.scenarios.map((each) => ({ title: `${spec.name}: ${titleOf(each)}`, problems: each.problems })),
    ]),
  ];
  const failures = parts.flatMap(({ title, problems }) =>
    problems.filter(isError).map((problem) => ({ title, problem })),
  );
  const shown = records
    .clean(failures.slice(0, MAX_FAILURES_WITHOUT_SCRIPT))
    .map(({ title, problem }) => [title, ...problemLines(problem)].join("\n").trim());
  if (failures.length > shown.length) shown.push(`… and ${grouped(failures.length - shown.length)} more`);
  return shown.join("\n\n");
}

function entryOf(scenario: ScenarioResult, id: number): ScenarioEntry {
  const { name, tags, specRow, ownRow, status, flaky, startedAt, duration, problems, skipReason } = scenario;
  const note = problems.find(isError)?.message ?? skipReason;
  return { id, name, tags, specRow, ownRow, status, flaky, startedAt, duration, note };
}

/** Without a `<`, nothing in the data can end the element. */
function dataElement(id: string, json: string): string {
  return `<script type="application/json" id="${id}">${json.replaceAll("<", "\\u003c")}</script>\n`;
}

function escaped(text: string): string {
  return visibleLines(text).join("\n").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function hash(text: string): string {
  return `sha256-${createHash("sha256").update(text).digest("base64")}`;
}
