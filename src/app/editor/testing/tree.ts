import { basename, dirname, relative, sep } from "node:path";
import { isError } from "../../../base/problems/problem.js";
import type { Spec } from "../../../language/model.js";
import { isInside } from "../../../project/files.js";
import { hasExtension } from "../../../project/walk.js";
import { Binder } from "../../../runner/plan/bind.js";
import { Registry } from "../../../runner/registry/registry.js";
import { isDocument } from "../../workspace/read.js";
import type { Documents } from "../documents.js";
import type { EditedProject } from "../project.js";
import type { SpecNode, TestChanges } from "../protocol.js";
import type { Setup } from "../setup.js";
import { isSpec, type ParsedFile, stepsOf } from "../source.js";
import { testsOf } from "./nodes.js";

interface Listed {
  source: ParsedFile;
  /** What else its rows depend on. */
  concepts: readonly ParsedFile[];
  node?: SpecNode;
}

/** The tests of the editor's folders. It waits for no step code, and so runs none. */
export class TestTree {
  private listed = new Map<string, Listed>();
  /** By id: what the editor was last told. */
  private told = new Map<string, SpecNode>();
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly documents: Documents) {}

  changes(all: boolean): Promise<TestChanges> {
    const changes = this.latest.then(() => {
      if (all) this.told.clear();
      return this.compare();
    });
    this.latest = changes.catch(() => {});
    return changes;
  }

  private async compare(): Promise<TestChanges> {
    const earlier = this.listed;
    this.listed = new Map();
    const found: [Setup, SpecNode[]][] = [];
    for (const project of this.documents.projects()) {
      const nodes = await this.specsOf(project, earlier);
      if (nodes.length) found.push([await project.ready(), nodes]);
    }
    const all = found.flatMap(([{ workspace }, nodes]) =>
      nodes.map((node) => {
        const group = [found.length > 1 ? basename(workspace.files.root) : "", node.group].filter(Boolean).join("/");
        return { ...node, group };
      }),
    );
    const before = this.told;
    this.told = new Map(all.map((node) => [node.id, node]));
    const isSame = (node: SpecNode, old = before.get(node.id)): boolean =>
      old?.group === node.group && (old.children === node.children || JSON.stringify(old) === JSON.stringify(node));
    return {
      changed: all.filter((node) => !isSame(node)),
      removed: [...before.keys()].filter((id) => !this.told.has(id)),
      environments: [...new Set(found.flatMap(([{ workspace }]) => workspace.project.environments.names()))],
    };
  }

  private async specsOf(project: EditedProject, earlier: ReadonlyMap<string, Listed>): Promise<SpecNode[]> {
    const setup = await project.ready();
    const paths = await project.allSpecPaths();
    if (!paths.length) return [];
    const concepts = await project.conceptFiles();
    const binder = await binderOf(project);
    const nodes: SpecNode[] = [];
    for (const path of paths) {
      const source = await project.source(path);
      if (!isSpec(source) || this.listed.has(path)) continue;
      let entry = earlier.get(path);
      const sameRows = !source.table || concepts.every((file, at) => file === entry?.concepts[at]);
      if (!entry || entry.source !== source || !sameRows) {
        const tests = isTest(source, path, setup, binder) && (await testsOf(source, path, setup.workspace, binder));
        const node = tests ? { ...tests.node, root: project.root, group: groupOf(path, setup) } : undefined;
        entry = { source, concepts, node };
      }
      this.listed.set(path, entry);
      if (entry.node) nodes.push(entry.node);
    }
    return nodes;
  }
}

/** It knows the built-in steps and the concepts, which is enough to tell which columns a scenario uses. */
export async function binderOf(project: EditedProject): Promise<Binder> {
  const concepts = (await project.conceptFiles()).flatMap((file) => file.concepts);
  const { defined, families } = (await project.ready()).workspace.library;
  return new Binder(new Registry(defined, concepts, families));
}

/** Markdown and features may be other tools'. A broken spec is listed, since a whole run would not pass without it. */
function isTest(spec: Spec, path: string, { workspace, specFolders }: Setup, binder: Binder): boolean {
  const isProject = workspace.project.environments.names().length > 0;
  const amongSpecs = isProject && specFolders.some((folder) => isInside(folder, path));
  if (!spec.scenarios.length)
    return amongSpecs && !isDocument(spec, { path, walked: true }) && spec.problems.some(isError);
  return amongSpecs || hasExtension(path, [".spec"]) || stepsOf(spec).some((step) => binder.isKnown(step));
}

function groupOf(path: string, { workspace, specFolders }: Setup): string {
  const [only, ...others] = specFolders;
  const top = only && !others.length && isInside(only, path) ? only : workspace.files.root;
  return relative(top, dirname(path)).split(sep).join("/");
}
