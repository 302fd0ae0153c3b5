import { existsSync } from "node:fs";
import { join, parse, relative, resolve, sep } from "node:path";
import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { startOf, warningAt } from "../../base/problems/problem.js";
import { listed } from "../../base/words.js";
import { parseSpec } from "../../language/parse-spec.js";
import { isInside, type ProjectFiles } from "../../project/files.js";
import { savedAsText } from "../../project/saved-as-text.js";
import type { Settings } from "../../project/settings.js";
import { hasExtension, isFolder, walk } from "../../project/walk.js";
import { filesAt, isPattern } from "../../project/wildcards.js";
import { refuseOtherFormat } from "./other-formats.js";

export interface SpecFile {
  path: string;
  /** It was found in a folder, not named, so it may be a mere document. */
  walked: boolean;
  /** Only the scenarios at these lines are wanted. */
  lines?: number[];
}

interface Place {
  files: ProjectFiles;
  settings: Settings;
}

const SAVED_AS_TEXT = [".spec.txt", ".md.txt", ".cpt.txt", ".feature.txt"];
export const CONCEPT_EXTENSIONS = [".cpt"];
const FEATURE_EXTENSIONS = [".feature"];

export function isFeaturePath(path: string): boolean {
  return hasExtension(path, FEATURE_EXTENSIONS);
}

/** Splits `specs/a.spec:12`. A column after the line, as problems print it, is allowed. */
export function splitLine(argument: string, cwd: string): { path: string; line?: number } {
  const whole = resolve(cwd, argument);
  if (existsSync(whole)) return { path: whole };
  const [, path = argument, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(argument) ?? [];
  const typed = resolve(cwd, path);
  return {
    path: existsSync(typed) ? typed : resolve(cwd, path.replaceAll("\\", "/")),
    line: line === undefined ? undefined : Number(line),
  };
}

export function pathInProject(path: string, files: ProjectFiles): string {
  return relative(files.root, path).split(sep).join("/");
}

export async function specExtensions(settings: Settings): Promise<string[]> {
  const extensions = await settings.list("gauge_spec_file_extensions", [".spec", ".md"]);
  return extensions.map((extension) => extension.toLowerCase().replace(/^\.?/, "."));
}

/** The folders that run when none is named. A project of features needs no setting. */
export async function specFolders({ files, settings }: Place): Promise<string[]> {
  const onlyFeatures = !existsSync(files.resolveSetting("specs")) && isFolder(files.resolveSetting("features"));
  const folders = await settings.list("gauge_specs_dir", [onlyFeatures ? "features" : "specs"]);
  return folders.map((folder) => files.resolveSetting(folder));
}

/** People leave out a spec's folder or its ending. */
async function nearestSpec(place: Place, path: string, extensions: string[]): Promise<string | undefined> {
  const all = (await specFolders(place)).filter(isFolder).flatMap((folder) => filesAt(folder, extensions));
  const near = nearest(
    parse(path).name,
    all.map((each) => parse(each).name),
    0.2,
  );
  const found = all.find((each) => parse(each).name === near);
  // Short names are all near each other.
  return found && (near === parse(path).name || parse(path).name.length > 4) ? place.files.display(found) : undefined;
}

/** The files that the paths name, each once, in order. With no path, those in `gauge_specs_dir`. */
export async function findSpecFiles(
  { files, settings }: Place,
  paths: readonly string[],
  further: readonly string[] = [],
): Promise<SpecFile[]> {
  const extensions = [...(await specExtensions(settings)), ...further];
  const readable = [...new Set([...extensions, ...FEATURE_EXTENSIONS])];
  const given = paths.length ? paths : await specFolders({ files, settings });
  const endings = `A spec's name ends in ${listed(readable, "or")}.`;
  const passedOver = new Set<string>();
  const found = new Map<string, SpecFile>();
  const add = (path: string, walked: boolean, line?: number): void => {
    const key = process.platform === "win32" ? path.toLowerCase() : path;
    const known = found.get(key);
    const lines = line === undefined || (known && !known.lines) ? undefined : [...(known?.lines ?? []), line];
    found.set(key, { path: known?.path ?? path, walked: walked && (known?.walked ?? true), lines });
  };
  for (const argument of given) {
    const { path, line } = splitLine(argument, files.cwd);
    if (isFolder(path) || isPattern(path)) {
      const all = filesAt(path, [...readable, ...SAVED_AS_TEXT]);
      if (isPattern(path) && !all.some((each) => hasExtension(each, readable)))
        throw new Failure(`No spec matches ${files.display(path)}`, { hint: `Check its spelling. ${endings}` });
      const chosen = await specsAmong(all, extensions, files);
      for (const each of all) {
        if (chosen.has(each)) add(each, true, isPattern(path) ? line : undefined);
        else if (isFeaturePath(each)) passedOver.add(each);
        else if (hasExtension(each, SAVED_AS_TEXT)) files.warn(savedAsText(files.display(each)));
      }
    } else if (!existsSync(path)) {
      const near = paths.length ? await nearestSpec({ files, settings }, path, readable) : undefined;
      const hint = near
        ? `Did you mean ${near}?`
        : paths.length
          ? 'Check its spelling. "specrun --help" lists the commands.'
          : 'Name the folder with your specs, or start a project with "specrun init".';
      throw new Failure(`There is no file or folder ${files.display(path)}`, { hint });
    } else if (hasExtension(path, readable)) add(path, false, line);
    else {
      refuseOtherFormat(files.display(path));
      throw new Failure(`${files.display(path)} is not a spec`, { hint: endings });
    }
  }
  for (const { path } of found.values()) passedOver.delete(path);
  for (const path of passedOver) {
    const hint = `Name the file, or put this in env/default/default.properties: gauge_spec_file_extensions = ${readable.filter((each) => !further.includes(each)).join(", ")}`;
    files.warn(warningAt(startOf(files.display(path)), "This feature does not run, since it lies among specs", hint));
  }
  return [...found.values()];
}

/** Features count only where there is no other spec, since they may be another tool's. */
async function specsAmong(paths: string[], extensions: readonly string[], files: ProjectFiles): Promise<Set<string>> {
  const specs = new Set(paths.filter((path) => hasExtension(path, extensions)));
  const features = paths.filter((path) => isFeaturePath(path) && !specs.has(path));
  if (!features.length) return specs;
  const documents: string[] = [];
  for (const path of specs) {
    if (!hasExtension(path, [".md"])) return specs;
    const { scenarios } = await parseSpec(textOrNothing(path, files), path);
    if (scenarios.some(({ steps }) => steps.length)) return specs;
    // The headings of a README are not scenarios that lack their steps.
    if (!scenarios.length) documents.push(path);
  }
  return new Set([...documents, ...features]);
}

/** A file that cannot be read is reported when it is read as a spec. */
function textOrNothing(path: string, files: ProjectFiles): string {
  try {
    return files.readText(path);
  } catch {
    return "";
  }
}

/** Concepts are global, whichever specs were chosen. */
export async function findConceptFiles({ files, settings }: Place, specs: readonly SpecFile[] = []): Promise<string[]> {
  const folders = (await settings.list("gauge_concepts_dir", ["."])).map((folder) => files.resolveSetting(folder));
  const excluded = ["gauge_bin", "reports", "logs", "env", ...(await settings.list("gauge_exclude_dirs"))].map(
    (folder) => files.resolveSetting(folder),
  );
  // Specs may be run from a folder that is no project, and then their concepts lie beside them.
  const outside = specs.filter(({ path }) => !isInside(files.root, path)).map(({ path }) => join(path, ".."));
  const options = {
    extensions: CONCEPT_EXTENSIONS,
    skipFolder: (path: string): boolean => excluded.includes(path),
    skipUnreadable: true,
  };
  return [...new Set([...new Set([...folders, ...outside])].flatMap((folder) => walk(folder, options)))];
}
