import { Failure } from "../../../base/problems/failure.js";
import type { Documents } from "../documents.js";
import { pathOf } from "../places.js";
import type { EditedProject } from "../project.js";
import type { Place } from "../protocol.js";
import { isSpec, scenarioAt } from "../source.js";
import type { Leaf } from "./nodes.js";
import { SavedFiles } from "./saved-files.js";
import type { Job } from "./worker.js";

/** What is to run in one project. */
export interface Selection extends Pick<Job, "paths" | "rows" | "upTo"> {
  files: SavedFiles;
}

/** Turns the ids of tests into paths and rows. An id that names nothing any more is passed over. */
export async function selectTests(ids: readonly string[], documents: Documents): Promise<Selection[]> {
  const byPath = new Map<string, Set<string>>();
  for (const id of ids) {
    const path = pathOf(id.split("#", 1)[0] ?? "");
    if (path) byPath.set(path, (byPath.get(path) ?? new Set<string>()).add(id));
  }
  const selections = new Map<EditedProject, Selection>();
  for (const [path, own] of byPath) {
    const project = documents.projectOf(path);
    const selection = selections.get(project) ?? { files: new SavedFiles(project), paths: [], rows: {} };
    selections.set(project, selection);
    const file = (await project.ready()).workspace.files.display(path);
    const leaves = await selection.files.leaves(path);
    if ([...own].some((id) => !id.includes("#"))) selection.paths.push(file);
    else {
      const isChosen = ({ id }: Leaf): boolean => own.has(id) || own.has(id.replace(/\/\d+\.\d+$/, ""));
      for (const leaf of leaves.filter(isChosen)) add(selection, file, leaf);
    }
  }
  return [...selections.values()].filter(({ paths }) => paths.length);
}

/** The first row of the scenario at a line. For a line among the spec's own first steps, that of its first scenario. */
export async function selectUpTo({ uri, line }: Place, documents: Documents): Promise<Selection> {
  const path = pathOf(uri) ?? "";
  const files = new SavedFiles(documents.projectOf(path));
  const spec = await files.source(path);
  const [first] = isSpec(spec) ? spec.scenarios : [];
  const inContext = isSpec(spec) && spec.contexts.some(({ span }) => span.line <= line + 1);
  const holder = isSpec(spec)
    ? (spec.scenarios.find(({ steps }) => steps.some(({ span }) => span.line === line + 1)) ??
      scenarioAt(spec, line + 1))
    : undefined;
  const scenario = holder ?? (inContext && first && line + 1 < first.span.line ? first : undefined);
  const leaf = (await files.leaves(path)).find((each) => each.line === scenario?.span.line);
  if (!leaf) throw new Failure("Put the cursor on a step of a scenario, and try again.");
  const selection: Selection = { files, paths: [], rows: {}, upTo: { file: spec.file, line: line + 1 } };
  add(selection, spec.file, leaf);
  return selection;
}

function add({ paths, rows }: Selection, file: string, { line, specRow, ownRow }: Leaf): void {
  const place = `${file}:${line}`;
  if (!rows[place]) paths.push(place);
  rows[place] ??= [];
  rows[place].push(`${specRow}.${ownRow}`);
}
