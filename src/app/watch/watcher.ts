import { resolve } from "node:path";
import { errorAt, type Problem } from "../../base/problems/problem.js";
import { isInside, type ProjectFiles } from "../../project/files.js";
import { fixedPart } from "../../project/wildcards.js";
import type { RunOptions } from "../workspace/run-options.js";
import { findSpecFiles, splitLine } from "../workspace/spec-files.js";
import { openWorkspace } from "../workspace/workspace.js";
import { affectedBy, isAuthored, isSettings } from "./affected.js";
import type { Announcer } from "./announce.js";
import { type Change, Changes } from "./changes.js";
import { type DependencyMap, mapDependencies } from "./dependency-map.js";
import { watchFolder } from "./folders.js";
import { startRound } from "./round.js";

/** After this many rounds that each began because a file changed during the one before, the watcher waits. */
const MAX_ECHOES = 5;

/** What the next round is to do. */
interface Work {
  changed: Set<string>;
  /** By their paths in the project. Undefined for all. */
  specs: Set<string> | undefined;
}

/** Runs the specs, and then those that each change affects, until the signal comes. */
export class Watcher {
  private readonly changes: Changes;
  /** Undefined while the project's properties or folders cannot be read. */
  private known: DependencyMap | undefined;
  /** By spec: the first lines of the errors of its last run. */
  private readonly errors = new Map<string, string[]>();

  constructor(
    private readonly options: RunOptions,
    private readonly files: ProjectFiles,
    private readonly announcer: Announcer,
    private readonly complain: (problem: Problem) => void,
    private readonly signal: AbortSignal,
  ) {
    this.changes = new Changes(signal);
  }

  async run(): Promise<void> {
    const { options, files, changes, signal } = this;
    const paths = options.paths ?? [];
    // Broken properties can be mended while we watch. A mistyped path cannot.
    const workspace = await openWorkspace(options).catch(() => undefined);
    if (workspace) await findSpecFiles(workspace, paths);

    const watcher = await watchFolder(files.root, (path) => changes.add(path), this.complain);
    const watched = new Set<string>();
    const alsoWatch = (further: Iterable<string>): void => {
      for (const path of further)
        if (!isInside(files.root, path) && watched.size < watched.add(path).size) watcher.add(path);
    };
    alsoWatch(paths.map((path) => fixedPart(splitLine(path, files.cwd).path)));
    alsoWatch([...(options.yamlVars ?? []), ...(options.envFiles ?? [])].map((path) => resolve(files.cwd, path)));
    try {
      this.known = await this.readDependencies();
      let work: Work = { changed: new Set(), specs: undefined };
      let echoes = 0;
      while (!signal.aborted) {
        if (echoes > MAX_ECHOES) this.announcer.restless([...work.changed]);
        else {
          await this.round(work);
          alsoWatch(changes.read.keys());
          work = { changed: new Set(), specs: new Set() };
        }
        echoes = (await this.gather(work)).every((change) => change.duringRound) ? echoes + 1 : 0;
      }
    } finally {
      await watcher.close();
    }
  }

  private async round({ changed, specs }: Work): Promise<void> {
    const present = this.known?.specs.map(({ name }) => name) ?? [];
    const chosen = specs && new Set(present.filter((name) => specs.has(name)));
    const skip = chosen ? present.filter((name) => !chosen.has(name)) : [];
    for (const name of this.errors.keys()) if (!skip.includes(name)) this.errors.delete(name);
    const standing = [...this.errors.values()].flat();
    this.announcer.begin(chosen, [...changed]);
    // A spec that was removed leaves nothing to run.
    if (chosen?.size !== 0) {
      this.changes.roundBegins();
      const report = await startRound(skip, this.signal);
      if (!("ended" in report)) for (const [name, lines] of report.errors) this.errors.set(name, lines);
      else if (!this.signal.aborted) {
        const hint = "Look for step code that ends the process, or uses up its memory.";
        this.complain(errorAt(undefined, `The run ended early (${report.ended})`, hint));
      }
      await this.changes.roundEnds("ended" in report ? { read: [], written: [] } : report);
    }
    if (!this.signal.aborted) this.announcer.end(standing);
  }

  /** Waits for changes that matter, adds them to `work`, and gives them. */
  private async gather(work: Work): Promise<Change[]> {
    const { read } = this.changes;
    // A shard is a share of all specs, and of fewer it would be another share.
    const whole = Boolean(this.options.shard ?? this.options.group);
    for (;;) {
      const changes = await this.changes.next();
      if (!changes.length) return [];
      const [before, now] = [this.known, await this.readDependencies()];
      this.known = now;
      const mattering = changes.filter(({ path, again }) => {
        const affected =
          before && now ? affectedBy(path, { before, now, read }) : before || now || isSettings(path) ? "all" : [];
        if (!affected.length) return false;
        // Step code and servers write files without a report.
        if (again && !isAuthored(path, now)) {
          this.announcer.restless([path]);
          return false;
        }
        work.changed.add(path);
        if (affected === "all" || whole) work.specs = undefined;
        else for (const name of affected) work.specs?.add(name);
        return true;
      });
      if (mattering.length) return mattering;
    }
  }

  /** The round says what is wrong with a project that cannot be read. */
  private readDependencies(): Promise<DependencyMap | undefined> {
    return openWorkspace(this.options)
      .then((workspace) => mapDependencies(workspace, this.options.paths ?? []))
      .catch(() => undefined);
  }
}
