import { resolve } from "node:path";
import type { Span } from "../../../base/problems/problem.js";
import { hasExtension } from "../../../project/walk.js";
import type { Binder } from "../../../runner/plan/bind.js";
import type { ReportedProblem } from "../../../runner/results/result.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { type Anchor, lineKeys } from "../anchors.js";
import { uriOf } from "../places.js";
import type { EditedProject } from "../project.js";
import { isConceptPath, isSpec, type ParsedFile, parseSource } from "../source.js";
import { type Leaf, testsOf } from "./nodes.js";
import type { Mark } from "./results.js";
import { binderOf } from "./tree.js";
import type { Outline } from "./worker.js";

/** A project's files as one run reads them: from the disk, whatever is typed meanwhile. */
export class SavedFiles {
  private readonly sources = new Map<string, Promise<ParsedFile>>();
  private readonly leavesByPath = new Map<string, Map<string, Leaf>>();
  private binder: Promise<Binder> | undefined;

  constructor(readonly project: EditedProject) {}

  async source(path: string): Promise<ParsedFile> {
    const { workspace, parseOptions } = await this.project.ready();
    const { files } = workspace;
    const source = this.sources.get(path) ?? parseSource(() => files.readText(path), files.display(path), parseOptions);
    this.sources.set(path, source);
    return source;
  }

  async leaves(path: string): Promise<Leaf[]> {
    return [...(await this.leavesByPlace(path)).values()];
  }

  /** By the address of each spec that has been looked at: the ids that a result of it may have. */
  idsBySpec(): Map<string, Set<string>> {
    const ids = (leaves: Map<string, Leaf>): Set<string> => new Set([...leaves.values()].map(({ id }) => id));
    return new Map([...this.leavesByPath].map(([path, leaves]) => [uriOf(path), ids(leaves)]));
  }

  async idOf({ file, line, specRow, ownRow }: Outline): Promise<string | undefined> {
    const leaves = await this.leavesByPlace(this.pathOf(file));
    return leaves.get(placeKey({ line, specRow: specRow?.number ?? 0, ownRow: ownRow?.number ?? 0 }))?.id;
  }

  async anchor({ file, line }: Pick<Span, "file" | "line">): Promise<Anchor> {
    const path = this.pathOf(file);
    const { extensions } = await this.project.ready();
    const hasSteps = isConceptPath(path) || isFeaturePath(path) || hasExtension(path, extensions);
    return { path, line, key: hasSteps ? lineKeys(await this.source(path)).byLine.get(line) : undefined };
  }

  async mark(problem: ReportedProblem, blocked?: boolean): Promise<Mark> {
    const spans = problem.span ? [problem.span, ...(problem.calls ?? [])] : [];
    const anchors = await Promise.all(spans.map((span) => this.anchor(span)));
    return { project: this.project, problem: { ...problem, exchange: undefined }, anchors, blocked };
  }

  pathOf(file: string): string {
    return resolve(this.project.root, file);
  }

  private async leavesByPlace(path: string): Promise<Map<string, Leaf>> {
    const known = this.leavesByPath.get(path);
    if (known) return known;
    const [source, { workspace }] = [await this.source(path), await this.project.ready()];
    this.binder ??= binderOf(this.project);
    const leaves = isSpec(source) ? (await testsOf(source, path, workspace, await this.binder)).leaves : [];
    const byPlace = new Map(leaves.map((leaf) => [placeKey(leaf), leaf]));
    this.leavesByPath.set(path, byPlace);
    return byPlace;
  }
}

function placeKey({ line, specRow, ownRow }: Omit<Leaf, "id">): string {
  return `${line}/${specRow}.${ownRow}`;
}
