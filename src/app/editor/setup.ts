import { existsSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { endpointNames } from "../../apis/catalog/names.js";
import type { OpenApi } from "../../apis/openapi/model.js";
import { once } from "../../base/once.js";
import { problemsOf } from "../../base/problems/failure.js";
import type { Problem } from "../../base/problems/problem.js";
import type { ParseOptions } from "../../language/model.js";
import { isInside } from "../../project/files.js";
import { hasExtension, isFolder } from "../../project/walk.js";
import { isSettings } from "../watch/affected.js";
import { isFeaturePath, specExtensions, specFolders } from "../workspace/spec-files.js";
import { findStepFiles } from "../workspace/step-code.js";
import { openWorkspace, type Workspace } from "../workspace/workspace.js";
import { isConceptPath } from "./source.js";

const CODE = /\.[mc]?[jt]s$|[\\/]package(-lock)?\.json$/i;

/** A project as its properties describe it. */
export interface Setup {
  workspace: Workspace;
  problems: Problem[];
  /** The properties could not be used, so dialects and settings are missing. */
  broken: boolean;
  stepFiles: string[];
  specFolders: string[];
  extensions: string[];
  catalog: string | undefined;
  parseOptions: ParseOptions;
  /** The names of the data files that parsing has asked for, whether they are there or not. */
  dataFiles: Set<string>;
  endpoints(): ReturnType<typeof endpointNames>;
  /** The file of the setting `openapi`, if it can be read. */
  openApi(): Promise<OpenApi | undefined>;
}

/** If a project's properties are broken, it is opened without them, so that the editor still helps. */
export async function openForEditing(
  root: string,
  environments: readonly string[],
): Promise<Pick<Setup, "workspace" | "problems">> {
  try {
    return { workspace: await openWorkspace({ cwd: root, environments }), problems: [] };
  } catch (error) {
    const os = { gauge_env_dir: join(root, ".specrun", "no environments") };
    return { workspace: await openWorkspace({ cwd: root, os }), problems: problemsOf(error) };
  }
}

export async function readSetup(root: string, environments: readonly string[]): Promise<Setup> {
  const { workspace, problems } = await openForEditing(root, environments);
  const { files, scenario, settings, parseOptions } = workspace;
  const broken = problems.length > 0;
  const or = <T>(found: Promise<T>, fallback: T): Promise<T> =>
    found.catch((error) => {
      problems.push(...problemsOf(error));
      return fallback;
    });
  const dataFiles = new Set<string>();
  const noted = (path: string): string => {
    dataFiles.add(nameOf(path));
    return path;
  };
  const catalog = await or(settings.text("catalog"), undefined);
  return {
    workspace,
    problems,
    broken,
    stepFiles: await or(findStepFiles(workspace, problems), []),
    specFolders: await or(specFolders(workspace), []),
    extensions: await or(specExtensions(settings), [".spec", ".md"]),
    catalog: catalog && files.resolveSetting(catalog),
    parseOptions: {
      ...parseOptions,
      data: {
        text: (path) => parseOptions.data.text(noted(path)),
        table: (path) => parseOptions.data.table(noted(path)),
      },
    },
    dataFiles,
    endpoints: once(() => endpointNames(scenario)),
    openApi: once(() => readApi(workspace, noted).catch(() => undefined)),
  };
}

async function readApi({ files, settings }: Workspace, noted: (path: string) => string): Promise<OpenApi | undefined> {
  const name = await settings.text("openapi");
  if (!name) return undefined;
  return (await import("../../apis/openapi/document.js")).readOpenApi(files, files.resolveSetting(noted(name)));
}

/** What a change makes out of date: one file, all but the step code, or that too. */
export function touchedBy(path: string, setup: Setup): "source" | "setup" | "code" | undefined {
  const { workspace, catalog } = setup;
  if (path === workspace.project.session.path) return "setup";
  if (isSettings(path) || CODE.test(path)) return "code";
  if ((catalog && isInside(catalog, path)) || setup.dataFiles.has(nameOf(path))) return "setup";
  if (isConceptPath(path) || isFeaturePath(path) || hasExtension(path, setup.extensions)) return "source";
  // An editor may tell only of the folder when one is added, moved or removed.
  return isFolder(path) || (!extname(path) && !existsSync(path)) ? "code" : undefined;
}

function nameOf(path: string): string {
  return basename(path.replaceAll("\\", "/")).normalize().toLowerCase();
}
