import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Where a text is kept: in memory, or in the file. */
export type SpoolEntry = Buffer | { position: number; length: number };

/** A small run never touches the disk. */
const IN_MEMORY = 32 * 1024 * 1024;

/** Keeps texts outside the JavaScript heap: in buffers at first, then in a temporary file. */
export class Spool {
  private held = 0;
  private size = 0;
  private file: number | undefined;

  put(text: string): SpoolEntry {
    const bytes = Buffer.from(text);
    const position = this.size;
    if (this.held + bytes.length > IN_MEMORY && this.append(bytes)) return { position, length: bytes.length };
    this.held += bytes.length;
    return bytes;
  }

  get(spooled: SpoolEntry): string {
    if (Buffer.isBuffer(spooled)) return spooled.toString();
    const bytes = Buffer.allocUnsafe(spooled.length);
    if (this.file === undefined || readSync(this.file, bytes, spooled) < spooled.length)
      throw new Error("the temporary file that held the run's output is gone");
    return bytes.toString();
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  /** False if the temporary folder is full or read-only. Memory then has to do. */
  private append(bytes: Buffer): boolean {
    try {
      this.file ??= openNameless();
      if (writeSync(this.file, bytes, 0, bytes.length, this.size) < bytes.length) return false;
      this.size += bytes.length;
      return true;
    } catch {
      return false;
    }
  }
}

/** The file is deleted while it is open, so nothing is left behind however the run ends. */
function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), "specrun-"));
  const file = openSync(join(folder, "spool"), "wx+", 0o600);
  try {
    rmSync(folder, { recursive: true });
  } catch {
    // Older Windows keeps the folder of an open file. The file itself goes when it is closed.
  }
  return file;
}
