import { join } from "node:path";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { listed } from "../../base/words.js";
import { Environments } from "../../project/environments.js";
import type { ProjectFiles } from "../../project/files.js";
import { type Property, parseProperties } from "../../project/properties.js";
import { isTaken } from "../../project/walk.js";
import type { Imported, ImportedValue } from "./model.js";
import { slug, UniqueNames } from "./names.js";
import { propertiesText } from "./properties-text.js";
import { renamed, withRelativeUrls, withTexts } from "./rewrite.js";
import { specText } from "./spec-text.js";
import { typed } from "./text.js";

export interface Written {
  /** Absolute. */
  path: string;
  /** A file that is there already is never changed. It is "Kept" if it differs from what would have been written. */
  outcome: "Created" | "Unchanged" | "Kept";
}

/** Adds an import to the project at `files.root`, or starts one, and changes nothing that its other specs see. */
export async function writeProject(
  imported: Imported,
  files: ProjectFiles,
): Promise<{ written: Written[]; warnings: Problem[] }> {
  const own = slug(imported.name);
  const { path: propertiesPath, others } = existingProperties(files, own);
  const environments = imported.environments ?? [];
  const names = freeNames(imported, others, own);
  const rename = (each: ImportedValue): ImportedValue => ({
    ...each,
    name: names.get(each.name) ?? each.name,
    value: renamed(each.value, names),
  });
  const values = imported.values.map(rename);
  const everyValue = [...values, ...environments.flatMap((each) => each.values.map(rename))];
  const settings = (imported.settings ?? []).map(([name, value]) => ({ name, value }));
  const properties = [...values, ...settings].filter(({ name }) => !others.has(name));

  const contents = new Map<string, string | Uint8Array>(imported.files);
  if (properties.length) contents.set(propertiesPath, propertiesText(properties));
  const folders = new UniqueNames((name, number) => `${name}-${number}`, ["default"]);
  for (const { name, values } of environments)
    contents.set(`env/${folders.take(slug(name))}/${own}.properties`, propertiesText(values.map(rename)));
  const specNames = new UniqueNames((name, number) => `${name}-${number}`);
  for (const spec of imported.specs) {
    const text = await specText(
      withRelativeUrls(
        withTexts(spec, (each) => renamed(each, names)),
        everyValue,
      ),
    );
    contents.set(`specs/${specNames.take(slug(spec.name))}.spec`, text);
  }

  const written = [...contents].map(([name, content]) => writeNew(files, join(files.root, name), content));
  const warnings = settings
    .filter(({ name, value }) => others.has(name) && others.get(name)?.value !== typed(value))
    .map(({ name, value }) =>
      warningAt(others.get(name)?.span, `${name} is set already, so it was not set to ${value}`),
    );
  return { written, warnings: [...warnings, ...missingFrom(files, join(files.root, propertiesPath), properties)] };
}

/** Where this import's properties go, and what the project's other files set. */
function existingProperties(files: ProjectFiles, own: string): { path: string; others: Map<string, Property> } {
  const env = join(files.root, "env");
  const all = [...new Environments(files, env, [join(env, "default", "session.properties")]).load([]).properties];
  // Files directly in env/ are loaded only while there is no default environment, so none is started beside them.
  const loose = all.some(([, { span }]) => !span.file.startsWith(files.display(join(env, "default"))));
  const path = loose ? `env/${own}.properties` : `env/default/${own}.properties`;
  return { path, others: new Map(all.filter(([, { span }]) => span.file !== files.display(join(files.root, path)))) };
}

/** New names for the values that the project sets differently, and for those that are made of them. */
function freeNames(imported: Imported, others: ReadonlyMap<string, Property>, own: string): Map<string, string> {
  const unique = new UniqueNames(
    (name, number) => `${name}_${number}`,
    imported.values.map(({ name }) => name),
  );
  const names = new Map<string, string>();
  const differs = ({ name, value }: ImportedValue): boolean =>
    !names.has(name) && others.has(name) && others.get(name)?.value !== typed(renamed(value, names));
  for (let next = imported.values.find(differs); next; next = imported.values.find(differs)) {
    let name: string;
    do name = unique.take(`${own.replaceAll("-", "_")}_${next.name}`);
    while (others.has(name));
    names.set(next.name, name);
  }
  return names;
}

function writeNew(files: ProjectFiles, path: string, content: string | Uint8Array): Written {
  if (!isTaken(path)) {
    files.write(path, content);
    return { path, outcome: "Created" };
  }
  try {
    return { path, outcome: files.readBytes(path).equals(Buffer.from(content)) ? "Unchanged" : "Kept" };
  } catch {
    return { path, outcome: "Kept" };
  }
}

/** A properties file that was kept may lack values that a new spec uses. */
function missingFrom(files: ProjectFiles, path: string, values: readonly ImportedValue[]): Problem[] {
  if (!values.length) return [];
  const name = files.display(path);
  const keys = new Set(parseProperties(files.readText(path), name).properties.map(({ key }) => key));
  const missing = values.map((each) => each.name).filter((key) => !keys.has(key));
  const hint = "Add what is missing, or move the file away and import again.";
  return missing.length ? [warningAt(undefined, `${name} was kept, and does not set ${listed(missing)}`, hint)] : [];
}
