import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure, ProblemsError } from "../base/problems/failure.js";
import { isError, type Span, startOf } from "../base/problems/problem.js";
import { Environments } from "./environments.js";
import { ProjectFiles } from "./files.js";
import type { Property } from "./properties.js";
import { findRoot } from "./root.js";
import { savedAsText } from "./saved-as-text.js";
import { SessionFile } from "./session-file.js";

/** What a name stands for. */
export interface Binding {
  text: string;
  /** The author's text is evaluated on use. Anything else is data, and never is. */
  authored: boolean;
  source: "property" | "env file" | "os" | "session file" | "flag" | "stored" | "row" | "parameter";
  span?: Span;
  /** For a property: its value before its escapes were read. */
  written?: string;
  /** For a value from the session file: what the name would stand for without it. */
  weaker?: Binding;
}

export type OsEnvironment = Readonly<Record<string, string | undefined>>;

export interface ProjectOptions {
  cwd: string;
  /** A path inside the project, from which its root is sought. */
  start?: string;
  /** The `--env` names, strongest first. */
  environments?: readonly string[];
  /** The `-D` values. */
  values?: Readonly<Record<string, string>>;
  /** Files whose variables and clients are laid over the properties. A later one wins. */
  yamlVars?: readonly string[];
  /** Files of `NAME=value` lines, which rank just under the system's variables. A later one wins. */
  envFiles?: readonly string[];
  os: OsEnvironment;
}

export interface Project {
  files: ProjectFiles;
  /** Every value that is known before the run starts, each from its strongest source. */
  values: Map<string, Binding>;
  environments: Environments;
  session: SessionFile;
  os: OsEnvironment;
}

/** What the root's `.env` holds, and what the `--env-file`s hold. */
interface EnvFileValues {
  root: Property[];
  named: Property[];
}

export async function openProject(options: ProjectOptions): Promise<Project> {
  const { cwd, environments: chosen = [] } = options;
  // Windows finds a variable by any letter case, and would give USERNAME for `username`. A copy does not.
  const os = { ...options.os };
  const files = new ProjectFiles(findRoot(resolve(cwd, options.start ?? "."), cwd), cwd);
  const folder = resolve(files.root, os.gauge_env_dir || manifestEnvironmentFolder(files) || "env");
  const defaultSession = join(folder, "default", "session.properties");

  const envFiles = await readEnvFiles(options, files);

  // A property says where the session file is, and that file is not to be read as properties.
  let environments = new Environments(files, folder, [defaultSession]);
  let loaded = environments.load(chosen);
  const namedSession = sessionSetting(layer(options, envFiles, loaded.properties, new Map()));
  const sessionPath = !namedSession
    ? defaultSession
    : /^none$/i.test(namedSession)
      ? undefined
      : files.resolve(namedSession);
  if (sessionPath && sessionPath !== defaultSession) {
    environments = new Environments(files, folder, [defaultSession, sessionPath]);
    loaded = environments.load(chosen);
  }
  if (loaded.problems.some(isError)) throw new ProblemsError(loaded.problems);
  for (const warning of loaded.problems) files.warn(warning);
  for (const path of options.yamlVars ?? []) {
    const { readYamlVars } = await import("./yaml-vars.js");
    for (const property of await readYamlVars(resolve(cwd, path), files)) loaded.properties.set(property.key, property);
  }

  const session = new SessionFile(files, sessionPath, namedSession ? undefined : chosen);
  return {
    files,
    values: layer(options, envFiles, loaded.properties, session.read()),
    environments,
    session,
    os: options.os,
  };
}

async function readEnvFiles({ cwd, envFiles = [] }: ProjectOptions, files: ProjectFiles): Promise<EnvFileValues> {
  const root = join(files.root, ".env");
  const hasRoot = existsSync(root);
  if (!hasRoot && existsSync(`${root}.txt`)) files.warn(savedAsText(files.display(`${root}.txt`)));
  if (!hasRoot && !envFiles.length) return { root: [], named: [] };
  const { readEnvFile, readRootEnvFile } = await import("./env-file.js");
  return {
    root: hasRoot ? readRootEnvFile(root, files) : [],
    named: envFiles.flatMap((path) => readEnvFile(resolve(cwd, path), files)),
  };
}

/** Lays the sources over each other, weakest first. */
function layer(
  options: ProjectOptions,
  envFiles: EnvFileValues,
  properties: ReadonlyMap<string, Property>,
  session: ReadonlyMap<string, string>,
): Map<string, Binding> {
  const values = new Map<string, Binding>();
  const addEnvFile = (entries: readonly Property[]): void => {
    for (const { key, value, span } of entries) {
      if (value || !values.has(key)) values.set(key, { text: value, authored: false, source: "env file", span });
    }
  };
  addEnvFile(envFiles.root);
  values.set("gauge_environment", { text: options.environments?.[0] ?? "default", authored: false, source: "flag" });
  for (const [key, { value, written, span }] of properties) {
    values.set(key, { text: value, authored: true, source: "property", span, written });
  }
  addEnvFile(envFiles.named);
  for (const [key, text] of Object.entries(options.os)) {
    if (typeof text === "string" && (text || !values.has(key)))
      values.set(key, { text, authored: false, source: "os" });
  }
  for (const [key, text] of session)
    values.set(key, { text, authored: false, source: "session file", weaker: values.get(key) });
  for (const [key, text] of Object.entries(options.values ?? {})) {
    values.set(key.normalize(), { text, authored: true, source: "flag" });
  }
  return values;
}

function sessionSetting(values: ReadonlyMap<string, Binding>): string | undefined {
  return values
    .get("session_properties")
    ?.text.replace(/\$\{([^{}]+)\}/g, (typed, name: string) => values.get(name)?.text ?? typed)
    .trim();
}

function manifestEnvironmentFolder(files: ProjectFiles): string | undefined {
  const path = join(files.root, "manifest.json");
  if (!existsSync(path)) return undefined;
  const text = files.readText(path);
  try {
    const folder: unknown = JSON.parse(text.trim() || "{}")?.EnvironmentDir;
    return typeof folder === "string" ? folder : undefined;
  } catch {
    const span = startOf(files.display(path));
    throw new Failure("manifest.json is not valid JSON", { span, hint: "Mend it, or delete it: it is optional." });
  }
}
