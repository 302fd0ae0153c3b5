import { existsSync } from "node:fs";
import { join } from "node:path";
import { errorAt, type Problem } from "../../base/problems/problem.js";
import { mayHoldExpression } from "../../language/expression/parse.js";
import { isFolder, walk } from "../../project/walk.js";
import { DEFAULT_TEST_TIMEOUT } from "../../runner/execute/step-executor.js";
import type { Workspace } from "./workspace.js";

export interface LoadedCode {
  /** Whether the project has any. */
  present: boolean;
  problems: Problem[];
  output: string;
  /** Takes the project's properties out of `process.env` again. */
  restore(): void;
}

const GAUGE_DEFAULTS = {
  gauge_specs_dir: "specs",
  gauge_reports_dir: "reports",
  gauge_data_dir: ".",
  logs_directory: "logs",
  overwrite_reports: "true",
  screenshot_on_failure: "true",
};
const EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

export async function findStepFiles({ files, settings }: Workspace, problems: Problem[] = []): Promise<string[]> {
  const language = manifestLanguage(files.root, (path) => files.readText(path));
  const named = await settings.list("STEP_IMPL_DIR");
  // gauge-js keeps its steps in tests/, which in any other project holds something else.
  const folders = named.length ? named : ["steps", "step_impl", ...(language === "js" ? ["tests"] : [])];
  const paths = folders.flatMap((folder) => {
    const path = files.resolveSetting(folder);
    if (isFolder(path)) return walk(path, { extensions: EXTENSIONS }).filter((each) => !/\.d\.[mc]?ts$/i.test(each));
    if (named.length && ["js", "ts", undefined].includes(language)) {
      problems.push(
        errorAt(
          undefined,
          `STEP_IMPL_DIR names ${folder}, but there is no such folder`,
          "Mend the setting, or remove it to use steps/.",
        ),
      );
    }
    return [];
  });
  return [...new Set(paths)];
}

/** Adds the project's own steps, hooks and functions to the library. The loader is loaded only if there are any. */
export async function addStepCode(workspace: Workspace): Promise<LoadedCode> {
  const problems: Problem[] = [];
  const paths = await findStepFiles(workspace, problems);
  if (!paths.length) return { present: false, problems, output: "", restore: () => {} };
  const restore = await exportProperties(workspace);
  const { loadStepCode } = await import("../../runner/step-code/load.js");
  const code = await loadStepCode(
    paths,
    workspace.files,
    await workspace.settings.whole("test_timeout", DEFAULT_TEST_TIMEOUT),
  );
  workspace.library.include(code.library);
  return { present: true, problems: [...problems, ...code.problems], output: code.output, restore };
}

/** As in Gauge, step code finds properties in `process.env`. */
async function exportProperties({ project, scenario, files }: Workspace): Promise<() => void> {
  const system = process.env;
  const before = { ...system };
  const clashing = new Map<string | symbol, string>();
  system.GAUGE_PROJECT_ROOT = files.root;
  for (const [name, usual] of Object.entries(GAUGE_DEFAULTS)) system[name] ??= usual;
  for (const [name, { text, source }] of project.values) {
    if ((source !== "property" && source !== "flag") || !/^[^=\0]+$/.test(name)) continue;
    const value = mayHoldExpression(text) ? await scenario.value(name).catch(() => text) : text;
    if (Object.hasOwn(system, name) && !Object.keys(system).includes(name)) clashing.set(name, value);
    else system[name] = value;
  }
  // On Windows, setting `path` would replace PATH, and no program could be started. Such a name is only answered.
  if (clashing.size)
    process.env = new Proxy(system, {
      get: (_, name) => clashing.get(name) ?? Reflect.get(system, name),
      set: (_, name, value) => Reflect.set(system, name, value),
    });
  return () => {
    for (const name of Object.keys(system)) if (!(name in before)) delete system[name];
    process.env = Object.assign(system, before);
  };
}

function manifestLanguage(root: string, read: (path: string) => string): string | undefined {
  const path = join(root, "manifest.json");
  return existsSync(path) ? /"Language"\s*:\s*"([^"]+)"/i.exec(read(path))?.[1]?.toLowerCase() : undefined;
}
