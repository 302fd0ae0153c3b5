import { problemOf } from "../../base/problems/failure.js";
import { errorAt, type Problem, startOf, warningAt } from "../../base/problems/problem.js";
import { isStepLine } from "../../language/markdown-ranges.js";
import type { ConceptFile, ParseOptions, Spec, Step } from "../../language/model.js";
import { parseConcepts } from "../../language/parse-concepts.js";
import { emptySpec, parseSpec } from "../../language/parse-spec.js";
import { hasExtension } from "../../project/walk.js";
import { Binder } from "../../runner/plan/bind.js";
import type { WantedSpec } from "../../runner/plan/select.js";
import { Registry } from "../../runner/registry/registry.js";
import { findConceptFiles, findSpecFiles, isFeaturePath, pathInProject, type SpecFile } from "./spec-files.js";
import type { Workspace } from "./workspace.js";

/** The specs that some paths name, with what their steps can mean. */
export interface Sources {
  found: SpecFile[];
  conceptFiles: ConceptFile[];
  registry: Registry;
  binder: Binder;
}

export async function findSources(workspace: Workspace, paths: readonly string[] = []): Promise<Sources> {
  const found = await findSpecFiles(workspace, paths);
  const conceptFiles = await readConcepts(workspace, await findConceptFiles(workspace, found));
  const registry = new Registry(
    workspace.library.defined,
    conceptFiles.flatMap((file) => file.concepts),
    workspace.library.families,
  );
  return { found, conceptFiles, registry, binder: new Binder(registry) };
}

export async function readConcepts(
  { files, parseOptions }: Workspace,
  paths: readonly string[],
): Promise<ConceptFile[]> {
  const read: ConceptFile[] = [];
  for (const path of paths) {
    const file = files.display(path);
    try {
      read.push(await parseConcepts(files.readText(path), file, parseOptions));
    } catch (error) {
      read.push({ file, concepts: [], lookalikes: [], problems: [problemOf(error, startOf(file))] });
    }
  }
  return read;
}

export async function parseSpecOrFeature(text: string, file: string, options: ParseOptions): Promise<Spec> {
  if (!isFeaturePath(file)) return parseSpec(text, file, options);
  return (await import("../../language/parse-feature.js")).parseFeature(text, file, options);
}

/** `seen` is given the file's text. */
export async function readSpec(
  { files, parseOptions }: Workspace,
  path: string,
  seen?: (text: string) => void,
): Promise<Spec> {
  const file = files.display(path);
  try {
    const text = files.readText(path);
    seen?.(text);
    return await parseSpecOrFeature(text, file, parseOptions);
  } catch (error) {
    return { ...emptySpec(file, [problemOf(error, startOf(file))]), unreadable: true };
  }
}

/** A Markdown file with no scenario, such as a README, that was not asked for by name. */
export function isDocument(spec: Spec, { path, walked }: SpecFile): boolean {
  return walked && !spec.scenarios.length && !spec.unreadable && hasExtension(path, [".md"]);
}

/** A document is skipped, so a known step in it would silently never run. */
export function documentProblems(spec: Spec, binder: Binder): Problem[] {
  // A README may well say "* Status is 200", and older projects must keep passing.
  const isStep = (item: Step): boolean => binder.isKnown(item) && (item.args.length > 0 || !binder.isNewlyKnown(item));
  const items = [...spec.lookalikes, ...spec.contexts, ...spec.teardown];
  const steps = items.filter((item) => isStepLine(item.span.text.trim()) && isStep(item));
  const certain = steps.find((item) => !binder.isNewlyKnown(item));
  const step = certain ?? steps[0];
  if (!step) return binder.lookalikeWarnings(spec.lookalikes.filter(isStep));
  return [
    (certain ? errorAt : warningAt)(
      step.span,
      "This step would never run, since its file has no scenario",
      'Add a line such as "## My scenario" above it. In a document, put it in a ``` fence.',
    ),
  ];
}

/** Reads the specs among `found`. What is wrong with the documents among them goes to `problems`. */
export async function readSpecs(
  workspace: Workspace,
  { found, binder }: Sources,
  problems: Problem[],
  texts?: Map<SpecFile, string>,
): Promise<WantedSpec[]> {
  const wanted: WantedSpec[] = [];
  for (const file of found) {
    const spec = await readSpec(workspace, file.path, (text) => texts?.set(file, text));
    if (isDocument(spec, file)) problems.push(...documentProblems(spec, binder));
    else wanted.push({ spec, path: pathInProject(file.path, workspace.files), lines: file.lines });
  }
  return wanted;
}
