import { existsSync } from "node:fs";
import { setImmediate as breath, setTimeout as sleep } from "node:timers/promises";
import { isError } from "../../base/problems/problem.js";
import type { ConceptFile, ParseOptions } from "../../language/model.js";
import type { ProjectFiles } from "../../project/files.js";
import { Registry } from "../../runner/registry/registry.js";
import { findConceptFiles, findSpecFiles } from "../workspace/spec-files.js";
import { readSetup, type Setup, touchedBy } from "./setup.js";
import { isConceptPath, isSpec, type ParsedFile, parseSource } from "./source.js";
import { SpecIndex } from "./spec-index.js";
import { type DescribedCode, type FunctionHelp, loadElsewhere, noCode } from "./step-code.js";

/** How long, in milliseconds, answers wait for step code that is loading. After that they go without it. */
const PATIENCE = 3000;
/** In lines. */
const LONG_FILE = 1000;

/** What the editor knows, and the disk does not. */
export interface Editor {
  trusted: boolean;
  environments: readonly string[];
  /** The text of an open file, with `\n` as its line end. */
  textOf(path: string): string | undefined;
  openSpecs(project: EditedProject, setup: Setup): string[];
  /** Step code has loaded, so diagnostics may be out of date. */
  refresh(): void;
}

/** A project at one moment, with the editor's unsaved text laid over the disk. */
export interface View extends Setup {
  conceptFiles: ConceptFile[];
  registry: Registry;
  functions: FunctionHelp[];
  /** Why a step that matches nothing may be right all the same. */
  codeState?: "loading" | "untrusted" | "broken";
}

interface Known {
  source: ParsedFile;
  index: SpecIndex;
}

/** One loading of the step code. */
interface Load {
  stop: AbortController;
  done: boolean;
  /** Resolves when it is done, or when patience ends. */
  waited: Promise<unknown>;
}

/** Keeps what was read of one project, and reads again only what a change touches. */
export class EditedProject {
  /** Nothing of it was read before this time. */
  readonly openedAt = Date.now();
  private setup: Promise<Setup> | undefined;
  /** It outlasts `forget`, to judge further changes by. */
  private lastSetup: Promise<Setup> | undefined;
  private indexed: Promise<SpecIndex> | undefined;
  private current: Promise<View> | undefined;
  private conceptPaths: Promise<string[]> | undefined;
  private foundSpecs: Promise<string[]> | undefined;
  private readonly sources = new Map<string, Promise<ParsedFile>>();
  private readonly known = new Map<string, Known>();
  /** Changed since they were put in the index. */
  private readonly unindexed = new Set<string>();
  private code = noCode();
  private load: Load | undefined;

  constructor(
    readonly root: string,
    private readonly editor: Editor,
  ) {}

  view(): Promise<View> {
    this.current ??= this.assemble();
    return this.current;
  }

  /** A file as it is now. */
  source(path: string): Promise<ParsedFile> {
    const source =
      this.sources.get(path) ??
      this.ready().then(({ workspace, parseOptions }) => this.parse(path, workspace.files, parseOptions));
    this.sources.set(path, source);
    return source;
  }

  /** With the specs that are open, wherever in the project they lie. */
  async allSpecPaths(): Promise<string[]> {
    return [...new Set([...(await this.specPaths()), ...this.editor.openSpecs(this, await this.ready())])];
  }

  /** The specs that a run with no path would find. */
  private specPaths(): Promise<string[]> {
    this.foundSpecs ??= this.ready()
      .then(({ workspace }) => findSpecFiles(workspace, []))
      .then(
        (files) => files.map(({ path }) => path),
        () => [],
      );
    return this.foundSpecs;
  }

  async conceptFiles(): Promise<ConceptFile[]> {
    const paths = await this.findConcepts(await this.ready());
    const sources = await Promise.all(paths.map((path) => this.source(path)));
    return sources.flatMap((source) => (isSpec(source) ? [] : [source]));
  }

  /** The index, once it holds every change. */
  async index(): Promise<SpecIndex> {
    const setup = this.ready();
    const index = await this.indexed;
    if (!index || this.setup !== setup) return this.index();
    for (const path of this.unindexed) {
      this.unindexed.delete(path);
      const present = this.editor.textOf(path) !== undefined || existsSync(path);
      index.set(path, present ? await this.source(path) : undefined);
    }
    return index;
  }

  /** A file and the index as they last were, where the file is too long to parse at every key. */
  async recent(path: string, lineCount: number): Promise<Known> {
    const known = this.known.get(path);
    return known && lineCount > LONG_FILE ? known : this.learn(path);
  }

  async learn(path: string): Promise<Known> {
    const known = { source: await this.source(path), index: await this.index() };
    this.known.set(path, known);
    return known;
  }

  /** A file was opened, typed in or closed. */
  edited(path: string): void {
    this.sources.delete(path);
    this.unindexed.add(path);
    if (isConceptPath(path)) this.current = undefined;
  }

  /** A file or folder changed on the disk. Resolves to whether that matters. */
  async changed(path: string): Promise<boolean> {
    const setup = await this.lastSetup;
    const touched = setup && touchedBy(path, setup);
    if (touched === "source") {
      if (isConceptPath(path)) this.conceptPaths = undefined;
      else this.foundSpecs = undefined;
      this.edited(path);
    } else if (touched) this.forget(touched === "code");
    return touched !== undefined;
  }

  /** Reads everything again when it is next needed. */
  private forget(codeToo: boolean): void {
    this.setup = this.current = this.conceptPaths = this.foundSpecs = undefined;
    this.sources.clear();
    this.known.clear();
    if (!codeToo) return;
    this.load?.stop.abort();
    this.load = undefined;
  }

  ready(): Promise<Setup> {
    if (!this.setup) {
      const setup = readSetup(this.root, this.editor.environments);
      this.setup = this.lastSetup = setup;
      this.indexed = this.fillIndex(setup);
    }
    return this.setup;
  }

  private async fillIndex(reading: Promise<Setup>): Promise<SpecIndex> {
    const setup = await reading;
    const index = new SpecIndex(setup.workspace.library);
    for (const path of [...(await this.specPaths()), ...(await this.findConcepts(setup))]) {
      // Requests are answered between files.
      await breath();
      if (this.setup !== reading) break;
      index.set(path, await this.source(path));
    }
    return index;
  }

  private parse(path: string, files: ProjectFiles, options: ParseOptions): Promise<ParsedFile> {
    return parseSource(() => this.editor.textOf(path) ?? files.readText(path), files.display(path), options);
  }

  private findConcepts({ workspace }: Setup): Promise<string[]> {
    this.conceptPaths ??= findConceptFiles(workspace).catch(() => []);
    return this.conceptPaths;
  }

  private async assemble(): Promise<View> {
    const setup = await this.ready();
    const { library } = setup.workspace;
    this.load ??= this.startLoading(setup);
    const { load } = this;
    await load.waited;
    const { code } = this;
    const codeState = !load.done ? "loading" : this.codeState(setup, code);
    const conceptFiles = await this.conceptFiles();
    const functions = [...library.functions.values(), ...code.functions];
    return {
      ...setup,
      problems: [...setup.problems, ...code.problems],
      conceptFiles,
      registry: new Registry(
        [...library.defined, ...code.steps],
        conceptFiles.flatMap((file) => file.concepts),
        library.families,
      ),
      functions: [...new Map(functions.map((each) => [each.name.toLowerCase(), each])).values()],
      codeState,
    };
  }

  private codeState({ stepFiles, broken }: Setup, code: DescribedCode): View["codeState"] {
    if (stepFiles.length && !this.editor.trusted) return "untrusted";
    return broken || code.problems.some(isError) ? "broken" : undefined;
  }

  private startLoading({ workspace, stepFiles: [first] }: Setup): Load {
    const stop = new AbortController();
    if (!first || !this.editor.trusted) {
      this.code = noCode();
      return { stop, done: true, waited: Promise.resolve() };
    }
    const loaded = loadElsewhere(this.root, this.editor.environments, workspace.files.display(first), stop.signal);
    const arrived = loaded.then((code) => {
      if (stop.signal.aborted) return;
      this.code = code;
      load.done = true;
      this.current = undefined;
      this.editor.refresh();
    });
    const load = { stop, done: false, waited: Promise.race([arrived, sleep(PATIENCE)]) };
    return load;
  }
}
