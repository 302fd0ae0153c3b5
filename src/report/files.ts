import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../problems/failure.js";
import { fileFailure } from "../project/file-errors.js";
import type { ProjectFiles } from "../project/files.js";
import { isFolder } from "../project/walk.js";
import type { Reporter } from "../run/reporter.js";
import type { RunResult } from "../run/result.js";
import type { Format } from "../workspace/reporters.js";
import { Records } from "./records.js";

export interface Destination {
  files: ProjectFiles;
  folder: string;
  /** Without it, each run gets a folder of its own inside `folder`. */
  overwrite: boolean;
  mask: (text: string) => string;
}

/** Gives a report piece by piece, so that it never has to fit in memory. */
type Render = (run: RunResult, records: Records) => Iterable<string>;

const REPORTS: Record<Format, [file: string, load: () => Promise<Render>]> = {
  junit: ["junit.xml", async () => (await import("./junit.js")).junitReport],
  html: ["index.html", async () => (await import("./html.js")).htmlReport],
  json: ["result.json", async () => (await import("./json.js")).jsonReport],
};
const BATCH = 256 * 1024;

export function reportFiles(formats: readonly Format[], { files, folder, overwrite, mask }: Destination): Reporter[] {
  const records = new Records(
    mask,
    formats.some((format) => format !== "junit"),
  );
  let claimed = overwrite ? folder : undefined;
  const writers = formats.map((format) => ({
    async write(run: RunResult): Promise<string> {
      const [name, load] = REPORTS[format];
      claimed ??= claimFolder(files, folder, run.startedAt);
      const path = join(claimed, name);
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
