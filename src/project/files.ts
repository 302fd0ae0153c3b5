import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { codeOf, Failure } from "../base/problems/failure.js";
import { limits } from "../base/problems/limits.js";
import { type Problem, startOf, warningAt } from "../base/problems/problem.js";
import { quote, showSize } from "../base/words.js";
import { type FileContent, writeAtomically } from "./atomic.js";
import { decodeText, withPlainLineEnds } from "./decode.js";
import { fileFailure, likelyFile } from "./file-errors.js";

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Reads and writes for a project. Methods take absolute paths; `resolve` makes one from a path in a spec. */
export class ProjectFiles {
  private readonly warned = new Set<string>();
  private readonly warnings: Problem[] = [];

  constructor(
    readonly root: string,
    readonly cwd: string,
  ) {}

  /** The path as messages show it. */
  display(path: string): string {
    return relative(this.cwd, path).split(sep).join("/") || ".";
  }

  /** A path that a step names. It starts at the root and must stay inside it, links resolved. */
  resolve(path: string, from: string = this.root): string {
    const typed = withSlashes(path.trim());
    if (!typed || typed.includes("\0"))
      throw new Failure(`${quote(path)} is not a file name`, { hint: "Name a file." });
    const full = withNameOnDisk(resolve(from, typed));
    if (!isInside(realPath(this.root), realPath(full))) {
      throw new Failure(`${typed} is outside the project`, {
        hint: "Steps can only use files inside the project's folder. Copy the file there, for example to resources/.",
      });
    }
    // After a colon, Windows would write to a hidden stream of another file.
    const [sign] = (process.platform === "win32" && /[<>:"|?*]/.exec(relative(this.root, full))) || [];
    if (sign) throw new Failure(`${typed} is not a file name on Windows`, { hint: `Leave out the ${sign}.` });
    return full;
  }

  /** A path in a setting, such as a certificate. Unlike a step's, it may lie anywhere. */
  resolveSetting(path: string): string {
    return resolve(this.root, withSlashes(path));
  }

  sizeOf(path: string): number {
    try {
      const stats = statSync(path);
      if (stats.isFile()) return stats.size;
      const kind = stats.isDirectory() ? "a folder" : "not an ordinary file";
      throw new Failure(`Cannot read ${this.display(path)}: it is ${kind}`, { hint: "Name a file." });
    } catch (error) {
      const failure = fileFailure("read", this.display(path), error);
      const meant = codeOf(error) === "ENOENT" && isInside(this.root, path) && likelyFile(this.root, path);
      if (meant)
        failure.explanation.hint = `Did you mean ${quote(meant)}? A path in a spec starts at the project's root folder.`;
      throw failure;
    }
  }

  readBytes(path: string): Buffer {
    if (this.sizeOf(path) > limits.fileSize) {
      throw new Failure(`${this.display(path)} is larger than the limit of ${showSize(limits.fileSize)}`, {
        hint: 'Split it. To send a large file, use "With body from file" or "With file".',
      });
    }
    try {
      return readFileSync(path);
    } catch (error) {
      throw fileFailure("read", this.display(path), error);
    }
  }

  /** The text with its own line ends. */
  readVerbatim(path: string): string {
    const name = this.display(path);
    const { text, guessed } = decodeText(this.readBytes(path), name);
    if (guessed && !this.warned.has(path)) {
      this.warned.add(path);
      const hint = "Save it as UTF-8 to be sure that accented letters are right.";
      this.warnings.push(warningAt(startOf(name), "This file is not UTF-8, so it was read as Windows-1252", hint));
    }
    return text;
  }

  /** The text with `\n` as its line end. */
  readText(path: string): string {
    return withPlainLineEnds(this.readVerbatim(path));
  }

  warn(warning: Problem): void {
    this.warnings.push(warning);
  }

  /** The warnings about files since the last call. */
  takeWarnings(): Problem[] {
    return this.warnings.splice(0);
  }

  write(path: string, content: FileContent, mode?: number): void {
    try {
      writeAtomically(path, content, mode);
    } catch (error) {
      throw fileFailure("write", this.display(path), error);
    }
  }

  appendLine(path: string, line: string): void {
    try {
      mkdirSync(dirname(path), { recursive: true });
      const file = openSync(path, "a+");
      try {
        const { size } = fstatSync(file);
        const tail = Buffer.alloc(Math.min(size, 2));
        readSync(file, tail, 0, tail.length, size - tail.length);
        const lineEnd = tail.toString() === "\r\n" ? "\r\n" : "\n";
        const unfinished = size > 0 && tail.at(-1) !== 0x0a;
        writeFileSync(file, `${unfinished ? lineEnd : ""}${line}${lineEnd}`);
      } finally {
        closeSync(file);
      }
    } catch (error) {
      throw fileFailure("write", this.display(path), error);
    }
  }
}

/** In `data\new\test.json`, the reader of specs or properties has taken `\n` and `\t` for escapes. */
function withSlashes(path: string): string {
  return path.replace(/[\\\n\t\r\f]/g, (sign) => (sign === "\\" ? "/" : `/${JSON.stringify(sign)[2]}`));
}

/** A name with accents may be stored composed or, as macOS once did, decomposed. */
function withNameOnDisk(path: string): string {
  if (!/[^ -~]/.test(path)) return path;
  return [path, path.normalize("NFC"), path.normalize("NFD")].find((form) => existsSync(form)) ?? path;
}

/** Resolves links, also where the file, or the file that a link names, does not exist yet. */
function realPath(path: string, linksLeft = 40): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    if (parent === path) return path;
    const folder = realPath(parent, linksLeft);
    const target = linksLeft > 0 ? linkTarget(path) : undefined;
    return target === undefined ? join(folder, basename(path)) : realPath(resolve(folder, target), linksLeft - 1);
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}
