import { byPlace, errorAt, isError, type Problem, place } from "../../base/problems/problem.js";
import { NameFinder } from "../../runner/plan/columns.js";
import { isIndependent } from "../../runner/plan/concurrency.js";
import { misplacedSteps } from "../../runner/plan/misplaced.js";
import { byPath, shuffled } from "../../runner/plan/order.js";
import { AFTER_ALL, BEFORE_ALL, type Phase, phasesOf } from "../../runner/plan/phases.js";
import { type PlannedSpec, planSpec } from "../../runner/plan/plan.js";
import { parseRows, type SelectedSpec, select } from "../../runner/plan/select.js";
import { takeGroup, takeShard } from "../../runner/plan/shard.js";
import { parseTagExpression } from "../../runner/plan/tags.js";
import type { Timings } from "../../runner/plan/timings.js";
import { explainUnknownSteps } from "./dialects.js";
import { misplacedIndependentTags, unknownTags } from "./likely-mistakes.js";
import { misspeltSettings } from "./misspelt-settings.js";
import { inPhases, misplacedPhaseTags, otherPhaseSpecs } from "./phase-specs.js";
import { findSources, readSpecs } from "./read.js";
import type { RunOptions } from "./run-options.js";
import { pathInProject, type SpecFile } from "./spec-files.js";
import { givenTimings } from "./timings.js";
import type { Workspace } from "./workspace.js";

export interface Plan {
  specs: PlannedSpec[];
  /** Every problem in every file, each once, in the order of their places. */
  problems: Problem[];
  /** Only for a shard. */
  fingerprint?: string;
  /** Those of `--timings`. */
  timings?: Timings;
}

/** Reads, selects and binds. Nothing is sent. With `everyConcept`, unknown steps in concepts that nothing calls count too. */
export async function prepare(workspace: Workspace, selection: RunOptions, everyConcept = false): Promise<Plan> {
  const { settings, files, library } = workspace;
  const tags =
    selection.tags === undefined
      ? undefined
      : parseTagExpression(selection.tags, await settings.flag("allow_case_sensitive_tags"));
  const rows = selection.tableRows === undefined ? undefined : parseRows(selection.tableRows);
  const sources = await findSources(workspace, selection.paths);
  const { conceptFiles, registry, binder } = sources;
  const problems = [
    ...registry.problems,
    ...conceptFiles.flatMap((file) => [...file.problems, ...binder.lookalikeWarnings(file.lookalikes)]),
  ];

  const texts = selection.shard || selection.group ? new Map<SpecFile, string>() : undefined;
  const wanted = (await readSpecs(workspace, sources, problems, texts)).map((each) => ({
    ...each,
    names: selection.only?.[each.path],
  }));
  const chosen = select(wanted, { tags, rows, scenarios: selection.scenarios }, problems);
  const selected = chosen.filter(({ spec }) => !phasesOf(spec).length);
  const around = inPhases([...wanted, ...(await otherPhaseSpecs(workspace, sources.found))]);
  // A spec that runs around others counts as selected only if it was asked for, and not for merely fitting.
  const named = new Set(sources.found.flatMap(({ path, walked }) => (walked ? [] : pathInProject(path, files))));
  const isAskedFor = ({ spec, path, scenarios }: SelectedSpec): boolean =>
    phasesOf(spec).length > 0 &&
    scenarios.length > 0 &&
    (named.has(path) || !!selection.scenarios?.length || (!!tags?.(phasesOf(spec)) && !tags([])));
  const askedFor = chosen.some(isAskedFor);
  problems.push(...misplacedPhaseTags(wanted));
  problems.push(...misspeltSettings(workspace.project), ...(selection.tags ? unknownTags(selection.tags, wanted) : []));
  const broken = problems.some(isError) || wanted.some(({ spec }) => spec.problems.some(isError));
  if (!selection.allowEmpty && !broken && !askedFor && !selected.some(hasWork))
    problems.push(nothingSelected(selection, wanted.length));
  const timings = selection.timings === undefined ? undefined : await givenTimings(files, selection.timings);
  const mine = arranged(selected, selection, timings);
  const inPhase = (phase: Phase): SelectedSpec[] =>
    askedFor || mine.some(hasWork) ? byPath(around.filter((spec) => spec.phase === phase)) : [];

  const names = new NameFinder(workspace.project, workspace.parseOptions.data);
  const specs: PlannedSpec[] = [];
  for (const spec of [...inPhase(BEFORE_ALL), ...mine, ...inPhase(AFTER_ALL)])
    specs.push(await planSpec(spec, binder, names));
  // A cycle is an error even where nothing calls it. An unknown step there harms no run.
  const inConcepts = registry.concepts
    .flatMap((concept) => binder.bindConcept(concept).problems)
    .filter((problem) => everyConcept || !binder.unknown.has(problem));
  if (selection.parallel || everyConcept)
    problems.push(...(await sideBySideWarnings(specs, selection, names, workspace)));
  if (everyConcept) problems.push(...misplacedIndependentTags(wanted));
  const times = timings && selection.shard && byPath(selected).map((spec) => timings.ofSpec(spec));
  if (binder.lacksHints) await explainUnknownSteps(binder, library);
  return {
    specs: specs.filter((spec) => spec.passes[0]?.length),
    fingerprint: texts && (await import("./fingerprint.js")).fingerprintOf(texts, selection, files, times),
    timings,
    problems: distinct([
      ...problems,
      ...inConcepts,
      ...around.flatMap(({ spec }) => spec.problems),
      ...specs.flatMap((spec) => spec.problems),
      ...files.takeWarnings(),
      ...specs.flatMap((spec) => misplacedSteps(spec, !everyConcept)),
    ]),
  };
}

export function distinct(problems: readonly Problem[]): Problem[] {
  return [
    ...new Map(
      problems.map((problem) => [`${problem.span && place(problem.span)} ${problem.message}`, problem]),
    ).values(),
  ].sort(byPlace);
}

async function sideBySideWarnings(
  specs: readonly PlannedSpec[],
  { parallelScenarios, parallelOnly: only }: RunOptions,
  names: NameFinder,
  { project, settings }: Workspace,
): Promise<Problem[]> {
  const parallelOnly =
    only === undefined ? undefined : parseTagExpression(only, await settings.flag("allow_case_sensitive_tags"));
  const independent = specs.filter((spec) => isIndependent(spec, { parallelScenarios, parallelOnly }));
  if (!independent.length) return [];
  const { Dependencies } = await import("../../runner/plan/dependencies.js");
  const dependencies = new Dependencies(specs, names, project);
  const found: Problem[][] = [];
  for (const spec of independent) found.push(await dependencies.mark(spec));
  return found.flat();
}

function hasWork({ scenarios }: SelectedSpec): boolean {
  return scenarios.some((scenario) => !scenario.skipReason);
}

function arranged(
  selected: SelectedSpec[],
  { shard, group, sort, seed = 0 }: RunOptions,
  timings?: Timings,
): SelectedSpec[] {
  const grouped = group ? takeGroup(selected, group) : selected;
  const mine = shard ? takeShard(grouped, shard, timings) : grouped;
  return sort === "random" ? shuffled(mine, seed) : sort === "alpha" ? byPath(mine) : mine;
}

function nothingSelected({ tags, paths = [] }: RunOptions, specs: number): Problem {
  if (!specs) {
    return errorAt(
      undefined,
      `There are no specs in ${paths.join(", ") || "the project"}`,
      'A spec is a .spec or .md file with a "# Heading", a "## Scenario" and "* Steps".',
    );
  }
  const words = /\b(and|or|not)\b/i.test(tags ?? "") ? "Tags are joined with & (and), | (or) and ! (not). " : "";
  return errorAt(
    undefined,
    "No scenario was selected",
    `${words}"specrun list --tags --scenarios" shows what there is. If none is fine, add --allow-empty.`,
  );
}
