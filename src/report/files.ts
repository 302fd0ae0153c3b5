import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../base/problems/failure.js";
import { fileFailure } from "../project/file-errors.js";
import type { ProjectFiles } from "../project/files.js";
import { isFolder } from "../project/walk.js";
import type { Reporter } from "../runner/results/reporter.js";
import type { RunResult } from "../runner/results/result.js";
import type { ReportFormat } from "./formats.js";
import { Records } from "./records.js";

export interface Destination {
  files: ProjectFiles;
  folder: string;
  /** Without it, each run gets a folder of its own inside `folder`. */
  overwrite: boolean;
  mask: (text: string) => string;
}

const BATCH = 256 * 1024;

export function reportFiles(
  formats: readonly ReportFormat[],
  { files, folder, overwrite, mask }: Destination,
): Reporter[] {
  const records = new Records(
    mask,
    formats.some((format) => format.wantsExchanges),
  );
  let claimed = overwrite ? folder : undefined;
  const writers = formats.map(({ file, load }) => ({
    async write(run: RunResult): Promise<string> {
      claimed ??= claimFolder(files, folder, run.startedAt);
      const path = join(claimed, file);
      files.write(path, inBatches((await load())(run, records)));
      return files.display(path);
    },
  }));
  return [records, ...writers];
}

/** A new folder, named for the time in UTC. Creating it is what keeps two runs of the same second apart. */
function claimFolder(files: ProjectFiles, parent: string, time: number): string {
  const stamp = new Date(time).toISOString().slice(0, 19).replace("T", "_").replaceAll(":", ".");
  for (let number = 1; ; number++) {
    const folder = join(parent, number > 1 ? `${stamp}_${number}` : stamp);
    try {
      mkdirSync(parent, { recursive: true });
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if (codeOf(error) !== "EEXIST" || !isFolder(parent)) throw fileFailure("write", files.display(folder), error);
    }
  }
}

function* inBatches(pieces: Iterable<string>): Iterable<string> {
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}
