import { basename, extname, resolve } from "node:path";
import { stepsIn } from "../../language/model.js";
import type { BoundStep } from "../../runner/plan/bind.js";
import { phasesOf } from "../../runner/plan/phases.js";
import { otherPhaseSpecs } from "../workspace/phase-specs.js";
import { documentProblems, findSources, isDocument, readSpec } from "../workspace/read.js";
import { pathInProject } from "../workspace/spec-files.js";
import { findStepFiles } from "../workspace/step-code.js";
import type { Workspace } from "../workspace/workspace.js";

export interface SpecDependencies {
  /** Its path in the project. */
  name: string;
  /** Its own file, and those of the concepts that it calls, however indirectly. */
  sources: Set<string>;
}

/** Which specs rest on which files, as far as can be told without running anything. */
export interface DependencyMap {
  specs: SpecDependencies[];
  /** The text of each spec and concept file, in lower case. */
  texts: Map<string, string>;
  /** Concept files with problems, which every run reports. */
  faulty: Set<string>;
  /** What the properties say, in lower case. */
  properties: string;
  stepFiles: string[];
  /** The project has step code or starts a server, and either may use any file. */
  runsCode: boolean;
  /** The folder or file of the setting `catalog`. */
  catalog: string | undefined;
  /** The session file and the reports' folder, which other runs write too. */
  outputs: string[];
}

export async function mapDependencies(workspace: Workspace, paths: readonly string[]): Promise<DependencyMap> {
  const { files, settings, project } = workspace;
  const { found, conceptFiles, registry, binder } = await findSources(workspace, paths);
  const full = (file: string): string => resolve(files.cwd, file);
  const conceptPaths = conceptFiles.map(({ file }) => full(file));
  const specs: SpecDependencies[] = [];
  const others = (await otherPhaseSpecs(workspace, found)).map(({ path }) => ({
    path: resolve(files.root, path),
    walked: true,
  }));
  const all = [...found, ...others];
  const around: string[] = [];
  for (const file of all) {
    const spec = await readSpec(workspace, file.path);
    if (isDocument(spec, file) && !documentProblems(spec, binder).length) continue;
    const called = conceptFilesOf(binder.bind(stepsIn(spec)).steps);
    const sources = new Set([file.path, ...called.map(full)]);
    if (phasesOf(spec).length) around.push(...sources);
    if (!others.includes(file)) specs.push({ name: pathInProject(file.path, files), sources });
  }
  // Every spec rests on those that run before and after it.
  for (const { sources } of specs) for (const path of around) sources.add(path);
  const problems = [...registry.problems, ...conceptFiles.flatMap((file) => file.problems)];
  const textOf = (path: string): string => {
    try {
      return plain(files.readText(path));
    } catch {
      return "";
    }
  };
  const authored = [...project.values.values()].filter((value) => value.authored);
  const stepFiles = await findStepFiles(workspace);
  const catalog = await settings.text("catalog");
  return {
    specs,
    texts: new Map([...all.map(({ path }) => path), ...conceptPaths].map((path) => [path, textOf(path)])),
    faulty: new Set(problems.flatMap(({ span }) => (span ? [full(span.file)] : []))),
    properties: plain(authored.map(({ text }) => text).join("\n")),
    runsCode: settings.has("server_command") || stepFiles.length > 0,
    stepFiles,
    catalog: catalog && files.resolveSetting(catalog),
    outputs: [
      files.resolveSetting((await settings.text("gauge_reports_dir")) ?? "reports"),
      ...(project.session.path ? [project.session.path] : []),
    ].filter((path) => path !== files.root),
  };
}

/** Whether a text of the map names a file. A snapshot is named in quotes, without its extension. */
export function names(text: string, path: string): boolean {
  const name = plain(basename(path));
  const isSnapshot = /[\\/]snapshots[\\/]/.test(path);
  return text.includes(name) || (isSnapshot && text.includes(`${basename(name, extname(name))}"`));
}

function plain(text: string): string {
  return text.normalize().toLowerCase();
}

function conceptFilesOf(steps: readonly BoundStep[]): string[] {
  const concepts = new Set(steps.flatMap(({ concept }) => concept ?? []));
  // A set's loop also visits what is added during it.
  for (const { steps: inner } of concepts) for (const { concept } of inner) if (concept) concepts.add(concept);
  return [...concepts].map(({ source }) => source.heading.span.file);
}
