import { resolve } from "node:path";
import { Secrets } from "../../base/secrets/secrets.js";
import { isCredentialSetting } from "../../http/auth/credentials.js";
import { Network } from "../../http/network.js";
import { mayHoldExpression } from "../../language/expression/parse.js";
import { FakeSeeds } from "../../language/expression/seeds.js";
import type { DataSource } from "../../language/model.js";
import type { ProjectFiles } from "../../project/files.js";
import { openProject, type Project } from "../../project/project.js";
import type { Settings } from "../../project/settings.js";
import type { Library } from "../../runner/registry/library.js";
import { Redactor } from "../../runner/results/redactor.js";
import type { ScenarioLog } from "../../runner/scenario/log.js";
import { type Run, Scenario } from "../../runner/scenario/scenario.js";
import { SpecState } from "../../runner/scenario/shared.js";
import { Layer } from "../../runner/scenario/values.js";
import { builtInLibrary } from "./built-in.js";
import { dataFiles } from "./data-files.js";
import { addDialects } from "./dialects.js";
import { propertyWarnings } from "./property-warnings.js";
import type { RunOptions } from "./run-options.js";
import { splitLine } from "./spec-files.js";

export type WorkspaceOptions = Pick<
  RunOptions,
  "cwd" | "paths" | "environments" | "values" | "yamlVars" | "envFiles" | "fakeSeed" | "os" | "updateSnapshots"
>;

/** An open project: what every command starts from. It has read no spec and run no step code yet. */
export interface Workspace {
  project: Project;
  files: ProjectFiles;
  run: Run;
  /** For evaluating and sending outside any spec. */
  scenario: Scenario;
  settings: Settings;
  library: Library;
  redactor: Redactor;
  parseOptions: { multilineSteps: boolean; data: DataSource };
}

const SILENT: ScenarioLog = { print: () => {}, warn: () => {}, received: () => {}, afterSteps: () => {} };

/** Throws a `Failure` or a `ProblemsError` if the project's properties cannot be read. */
export async function openWorkspace(options: WorkspaceOptions = {}): Promise<Workspace> {
  const cwd = resolve(options.cwd ?? ".");
  const [first] = options.paths ?? [];
  const project = await openProject({
    ...options,
    cwd,
    start: first && splitLine(first, cwd).path,
    os: options.os ?? process.env,
  });
  const { files } = project;
  const library = builtInLibrary();
  const secrets = new Secrets();
  const run: Run = {
    project,
    base: new Layer(project.values),
    secrets,
    network: new Network(files, project.os, secrets),
    functions: library.functions,
    placeholders: library.placeholders,
    listeners: library.listeners,
    updateSnapshots: options.updateSnapshots ?? false,
    seeds: new FakeSeeds(options.fakeSeed),
    state: new Map(),
  };
  const scenario = new Scenario(run, new SpecState(), SILENT);
  const { settings } = scenario;
  await learnSecrets(scenario);
  for (const warning of propertyWarnings(project, secrets)) files.warn(warning);
  await addDialects(library, scenario);

  const dataFolder = files.resolveSetting((await settings.text("gauge_data_dir")) ?? ".");
  const [delimiter] = (await settings.exact("csv_delimiter")) ?? "";
  const parseOptions = {
    multilineSteps: await settings.flag("allow_multiline_step"),
    data: dataFiles(files, dataFolder, delimiter),
  };
  return { project, files, run, scenario, settings, library, redactor: new Redactor(secrets, files), parseOptions };
}

/** Secrets are known from the start, since a server may show one that no spec has used. */
async function learnSecrets(scenario: Scenario): Promise<void> {
  const { project, secrets } = scenario.run;
  await scenario.settings.text("mask_secrets");
  for (const [name, { text, authored }] of project.values) {
    if (!secrets.hides(name) && !isCredentialSetting(name)) continue;
    if (!authored || !mayHoldExpression(text)) scenario.noteSecret(name, text);
    // Using a value notes it. One that cannot be worked out yet is noted when a step uses it.
    else await scenario.value(name).catch(() => {});
  }
}
