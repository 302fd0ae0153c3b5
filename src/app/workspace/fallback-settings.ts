import { resolve } from "node:path";
import { Environments } from "../../project/environments.js";
import { ProjectFiles } from "../../project/files.js";
import type { Property } from "../../project/properties.js";
import { findRoot } from "../../project/root.js";
import { Settings } from "../../project/settings.js";
import { splitLine } from "./spec-files.js";
import type { Workspace, WorkspaceOptions } from "./workspace.js";

/** What can be read of the settings of a project that does not open. One that needs evaluating counts as not set. */
export function salvageSettings(options: WorkspaceOptions): Pick<Workspace, "files" | "settings"> {
  const { values = {}, environments = [], paths: [first = "."] = [] } = options;
  const os = { ...(options.os ?? process.env) };
  const cwd = resolve(options.cwd ?? ".");
  let files = new ProjectFiles(cwd, cwd);
  let properties = new Map<string, Property>();
  try {
    files = new ProjectFiles(findRoot(splitLine(first, cwd).path, cwd), cwd);
    ({ properties } = new Environments(files, resolve(files.root, os.gauge_env_dir || "env"), []).load(environments));
  } catch {
    // The run reports why the project does not open. Flags and environment variables still count.
  }
  const text = (name: string): string => values[name] ?? (os[name] || properties.get(name)?.value) ?? "";
  const settings = new Settings({
    has: (name) => !/[$#!]\{/.test(text(name)),
    value: async (name) => text(name),
    namesUnder: () => [],
  });
  return { files, settings };
}
