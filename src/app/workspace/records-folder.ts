import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ProjectFiles } from "../../project/files.js";

/** A file in the folder where a run leaves what later runs need. */
export function recordPath(files: ProjectFiles, name: string): string {
  return join(files.root, ".specrun", name);
}

export function writeRecord(files: ProjectFiles, name: string, json: string): void {
  const [path, ignore] = [recordPath(files, name), recordPath(files, ".gitignore")];
  const text = `${json}\n`;
  if (existsSync(path) && files.readBytes(path).toString() === text) return;
  if (!existsSync(ignore)) files.appendLine(ignore, "*");
  files.write(path, text, 0o600);
}
