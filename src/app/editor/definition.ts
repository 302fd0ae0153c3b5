import type { Location, Position } from "vscode-languageserver";
import { statOf } from "../../project/walk.js";
import { spanOfTarget } from "../../runner/registry/registry.js";
import type { OpenFile } from "./documents.js";
import { locationOf, rangeOn, uriOf } from "./places.js";
import { symbolAt } from "./symbol.js";

/** Where a concept, a step of the project's own, a value or a data file is. Built-in steps have no such place. */
export async function definition(file: OpenFile, position: Position): Promise<Location[]> {
  const subject = await symbolAt(file, position);
  if (subject?.kind === "file") return dataFile(file, subject.path);
  const spans =
    subject?.kind === "step"
      ? subject.targets.map(spanOfTarget)
      : subject?.kind === "value"
        ? [subject.sources.find((source) => source.span)?.span]
        : [];
  return spans.flatMap((span) => (span ? [locationOf(span, file.project.root)] : []));
}

async function dataFile({ view }: OpenFile, typed: string): Promise<Location[]> {
  const { files, settings } = view.workspace;
  try {
    const path = files.resolve(typed, files.resolveSetting((await settings.text("gauge_data_dir")) ?? "."));
    return statOf(path)?.isFile() ? [{ uri: uriOf(path), range: rangeOn(0, 0, 0) }] : [];
  } catch {
    // A diagnostic says what is wrong with the path.
    return [];
  }
}
