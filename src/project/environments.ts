import { relative, sep } from "node:path";
import { problemOf } from "../base/problems/failure.js";
import { choiceHint } from "../base/problems/nearest.js";
import { errorAt, type Problem, place, startOf } from "../base/problems/problem.js";
import { quote } from "../base/words.js";
import type { ProjectFiles } from "./files.js";
import { type Property, parseProperties } from "./properties.js";
import { savedAsText } from "./saved-as-text.js";
import { hasExtension, isFolder, walk } from "./walk.js";

const SAVED_AS_TEXT = ".properties.txt";

export interface LoadedProperties {
  properties: Map<string, Property>;
  problems: Problem[];
}

/** The environments in a project's env/ folder: each is a folder of properties files, or one file. */
export class Environments {
  private readonly paths = new Map<string, string[]>();
  private readonly looseFiles: string[] = [];
  private readonly unread: Problem[] = [];
  private keys: [environment: string, keys: Set<string>][] | undefined;

  constructor(
    private readonly files: ProjectFiles,
    folder: string,
    sessionFiles: readonly string[],
  ) {
    if (!isFolder(folder)) return;
    for (const path of walk(folder, { extensions: [".properties", SAVED_AS_TEXT] })) {
      if (hasExtension(path, [SAVED_AS_TEXT])) {
        this.unread.push(savedAsText(files.display(path)));
        continue;
      }
      const [first = "", ...rest] = relative(folder, path).split(sep);
      const name = rest.length ? first : first.replace(/\.properties$/i, "");
      if (sessionFiles.includes(path)) continue;
      if (!rest.length) this.looseFiles.push(path);
      this.paths.set(name, [...(this.paths.get(name) ?? []), path]);
    }
  }

  names(): string[] {
    return [...this.paths.keys()];
  }

  /** The chosen environments over `default`. The first one wins. */
  load(chosen: readonly string[]): LoadedProperties {
    if (!chosen.length && !this.paths.has("default")) return this.loadLooseFiles();
    const problems = [...this.unread];
    const known = [...this.paths.keys()];
    for (const name of chosen) {
      if (name === "default" || this.paths.has(name)) continue;
      const hint = known.length ? choiceHint(name, known) : `Create env/${name}.properties.`;
      problems.push(errorAt(undefined, `There is no environment ${quote(name)}`, hint));
    }
    const weakestFirst = [...new Set([...chosen, "default"])].reverse();
    const entries = weakestFirst.flatMap((name) => this.read(this.paths.get(name) ?? [], problems));
    return { properties: new Map(entries.map((entry) => [entry.key, entry])), problems };
  }

  /** The environments that set a key, loaded or not. */
  defining(key: string): string[] {
    this.keys ??= [...this.paths].map(([name, paths]) => [name, new Set(this.read(paths, []).map((each) => each.key))]);
    return this.keys.filter(([, keys]) => keys.has(key)).map(([name]) => name);
  }

  private loadLooseFiles(): LoadedProperties {
    const properties = new Map<string, Property>();
    const problems = [...this.unread];
    for (const path of this.looseFiles) {
      for (const [key, property] of new Map(this.read([path], problems).map((entry) => [entry.key, entry]))) {
        const earlier = properties.get(key);
        if (earlier && earlier.value !== property.value) {
          const message = `${quote(key)} is set differently here and in ${place(earlier.span)}`;
          problems.push(errorAt(property.span, message, "Choose one file with --env NAME, or remove one of the two."));
        }
        properties.set(key, property);
      }
    }
    return { properties, problems };
  }

  private read(paths: readonly string[], problems: Problem[]): Property[] {
    return paths.flatMap((path) => {
      const file = this.files.display(path);
      try {
        const parsed = parseProperties(this.files.readText(path), file);
        problems.push(...parsed.problems);
        return parsed.properties;
      } catch (error) {
        problems.push(problemOf(error, startOf(file)));
        return [];
      }
    });
  }
}
