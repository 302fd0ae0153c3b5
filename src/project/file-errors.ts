import { readdirSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { codeOf, Failure, messageOf } from "../base/problems/failure.js";
import { nearest } from "../base/problems/nearest.js";

const DENIED: [string, string] = ["permission is denied", "Check who may use the file and its folder."];

const CAUSES: Record<string, [cause: string, hint: string]> = {
  ENOENT: ["there is no such file", "Check the spelling. A path in a spec starts at the project's root folder."],
  ENOTDIR: ["part of its path is a file, not a folder", "Check the path."],
  EEXIST: ["part of its path is a file, not a folder", "Check the path."],
  EISDIR: ["it is a folder", "Name a file."],
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: ["the disk is read-only", "Run from a copy of the project that can be written to."],
  ENOSPC: ["the disk is full", "Free some space and try again."],
  EDQUOT: ["the disk is full", "Free some space and try again."],
  EFBIG: ["the system allows no larger file", "Free some space or raise the limit on file size."],
  EBUSY: ["another program is using it", "Close that program and try again."],
  ELOOP: ["its links form a loop", "Mend or remove the link."],
  ENAMETOOLONG: ["its name is too long", "Check the path."],
};

/** A system error in plain words. */
export function fileFailure(action: "read" | "write", name: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  const [cause, hint] = CAUSES[codeOf(error) ?? ""] ?? [messageOf(error), "Check the path."];
  return new Failure(`Cannot ${action} ${name}: ${cause}`, { hint });
}

/** The file that a missing one may stand for: a like name in its folder, or in a folder where such files are kept. */
export function likelyFile(root: string, path: string): string | undefined {
  const folder = relative(root, dirname(path));
  for (const tried of new Set([folder, join("resources", folder), join("specs", folder), "resources"])) {
    const name = nearest(basename(path), filesIn(join(root, tried)), 0.2);
    if (name) return join(tried, name).split(sep).join("/");
  }
  return undefined;
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
  } catch {
    return [];
  }
}
