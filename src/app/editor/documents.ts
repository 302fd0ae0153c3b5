import { dirname, join } from "node:path";
import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { withPlainLineEnds } from "../../project/decode.js";
import { isInside } from "../../project/files.js";
import { findRoot } from "../../project/root.js";
import { hasExtension, isFolder } from "../../project/walk.js";
import { Binder } from "../../runner/plan/bind.js";
import { isOutOfSight } from "../watch/folders.js";
import { isFeaturePath } from "../workspace/spec-files.js";
import { pathOf, uriOf } from "./places.js";
import { EditedProject, type Editor, type View } from "./project.js";
import type { Setup } from "./setup.js";
import { isConceptPath, isSpec, type ParsedFile, stepsOf } from "./source.js";
import { rootsIn } from "./testing/projects.js";

/** An open spec or concept file, with all that is needed to answer about it. */
export interface OpenFile {
  path: string;
  document: TextDocument;
  project: EditedProject;
  view: View;
  /** Parses it, if it has changed. */
  source(): Promise<ParsedFile>;
}

export interface Listener {
  /** Diagnostics may be out of date. */
  refresh(): void;
  /** Its first spec or concept file was opened. Other Markdown does not count: its folder may be a whole home folder. */
  projectOpened(project: EditedProject): Promise<unknown>;
  saved(path: string | undefined): void;
}

/** The editor's open files, and the project of each. */
export class Documents implements Editor {
  trusted = true;
  environments: readonly string[] = [];
  /** The editor's own folders. One of them is the root of a project that has no env/ or manifest.json. */
  folders: string[] = [];
  private readonly texts = new TextDocuments(TextDocument);
  private readonly open = new Map<string, { document: TextDocument; project: EditedProject }>();
  private readonly byRoot = new Map<string, EditedProject>();
  private roots: string[] | undefined;
  private readonly inUse = new Map<EditedProject, Promise<unknown>>();

  constructor(
    connection: Connection,
    private readonly listener: Listener,
  ) {
    this.texts.onDidChangeContent(({ document }) => this.edited(document, true));
    this.texts.onDidClose(({ document }) => this.edited(document, false));
    this.texts.onDidSave(({ document }) => listener.saved(pathOf(document.uri)));
    this.texts.listen(connection);
  }

  textOf(path: string): string | undefined {
    const text = this.open.get(path)?.document.getText();
    // The parser keeps the zero byte for itself, and a saved file that holds one is refused.
    return text && withPlainLineEnds(text).replaceAll("\0", "\ufffd");
  }

  refresh(): void {
    this.listener.refresh();
  }

  /** A file's address. That of an open one is spelt as the editor spells it. */
  uriOf(path: string): string {
    return this.open.get(path)?.document.uri ?? uriOf(path);
  }

  isOpen(path: string): boolean {
    return this.open.has(path);
  }

  /** Undefined for any other kind of file, such as a README. */
  async file(uri: string): Promise<OpenFile | undefined> {
    const path = pathOf(uri);
    const entry = path === undefined ? undefined : this.open.get(path);
    if (!path || !entry) return undefined;
    const { project } = entry;
    const file = { path, ...entry, view: await project.view(), source: () => project.source(path) };
    if (!(await isOurs(file))) return undefined;
    if (!this.inUse.has(project)) this.inUse.set(project, this.listener.projectOpened(project));
    await this.inUse.get(project);
    return file;
  }

  async files(): Promise<OpenFile[]> {
    const files = await Promise.all([...this.open.values()].map(({ document }) => this.file(document.uri)));
    return files.flatMap((file) => file ?? []);
  }

  /** Those in the editor's folders, and those of the specs that have been opened. */
  projects(): EditedProject[] {
    this.roots ??= this.folders.flatMap(rootsIn);
    return [...new Set([...this.roots.map((root) => this.projectAt(root)), ...this.inUse.keys()])];
  }

  /** The open files that may be specs of a project, wherever in it they lie. */
  openSpecs(project: EditedProject, { extensions }: Setup): string[] {
    const paths = [...this.open].filter(([, entry]) => entry.project === project).map(([path]) => path);
    return paths.filter((path) => isFeaturePath(path) || hasExtension(path, extensions));
  }

  projectOf(path: string): EditedProject {
    const [folder = dirname(path)] = this.folders
      .filter((each) => isInside(each, path))
      .sort((a, b) => b.length - a.length);
    return this.projectAt(findRoot(path, folder));
  }

  async changedOnDisk(path: string): Promise<void> {
    for (const project of this.byRoot.values()) {
      if (!isInside(project.root, path) || isOutOfSight(project.root, path)) continue;
      if (await project.changed(path)) this.refresh();
    }
    // An editor may tell only of the folder when a whole project is added.
    if (!/\.properties$|manifest\.json$/i.test(path) && !isFolder(join(path, "env"))) return;
    // Such a file can make a folder a project, or end its being one.
    this.roots = undefined;
    this.refresh();
    for (const [each, entry] of this.open) {
      const project = this.projectOf(each);
      if (project === entry.project) continue;
      entry.project = project;
      project.edited(each);
    }
  }

  private edited(document: TextDocument, isOpen: boolean): void {
    const path = pathOf(document.uri);
    if (!path) return;
    const project = this.open.get(path)?.project ?? this.projectOf(path);
    if (isOpen) this.open.set(path, { document, project });
    else this.open.delete(path);
    project.edited(path);
    this.refresh();
  }

  private projectAt(root: string): EditedProject {
    const project = this.byRoot.get(root) ?? new EditedProject(root, this);
    this.byRoot.set(root, project);
    return project;
  }
}

/** Markdown is a spec where specs are kept. Elsewhere, only a known step in a scenario makes it one. */
async function isOurs({ path, view, source }: OpenFile): Promise<boolean> {
  if (isConceptPath(path)) return true;
  if (isFeaturePath(path) && !hasExtension(path, view.extensions)) return isOurFeature(view, await source());
  if (!hasExtension(path, view.extensions)) return false;
  if (!hasExtension(path, [".md"]) || view.specFolders.some((folder) => isInside(folder, path))) return true;
  const spec = await source();
  const binder = new Binder(view.registry);
  return isSpec(spec) && spec.scenarios.length > 0 && stepsOf(spec).some((step) => binder.isKnown(step));
}

/** Outside a project with properties, a feature whose steps are all unknown is taken for another tool's. */
function isOurFeature({ workspace, registry }: View, source: ParsedFile): boolean {
  const steps = stepsOf(source);
  const binder = new Binder(registry);
  const hasProperties = [...workspace.project.values.values()].some((value) => value.source === "property");
  return hasProperties || !steps.length || steps.some((step) => binder.isKnown(step));
}

/** A line of a file, counted from 0. */
export function lineOf({ document }: OpenFile, line: number): string {
  const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
  return document.getText(range).replace(/[\r\n]+$/, "");
}

/** The lines of a file as it is now, open or not. */
export async function linesOf(path: string, project: EditedProject, documents: Documents): Promise<string[]> {
  return (documents.textOf(path) ?? (await project.ready()).workspace.files.readText(path)).split("\n");
}
