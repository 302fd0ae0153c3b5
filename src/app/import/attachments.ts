import { isUtf8 } from "node:buffer";
import { dirname, posix, relative, resolve, sep } from "node:path";
import { type Problem, type Span, warningAt } from "../../base/problems/problem.js";
import { isInside, ProjectFiles } from "../../project/files.js";
import type { ImportOptions, InputFile } from "./model.js";

/** A file that a request sends. */
export interface Attachment {
  /** From the project's root. */
  path: string;
  /** Undefined unless it was found and is UTF-8. */
  text(): string | undefined;
}

/**
 * Finds the files that imported requests name, and copies them into the project.
 * It looks only under the working folder and the source's, so that a file from someone else cannot pick up any other.
 */
export class Attachments {
  readonly copies: [path: string, content: Uint8Array][] = [];
  readonly warnings: Problem[] = [];
  private readonly known = new Map<string, Attachment>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly source: InputFile,
    private readonly options: ImportOptions,
  ) {}

  get(typed: string, span: Span): Attachment {
    const attachment = this.known.get(typed) ?? this.attach(typed, span);
    this.known.set(typed, attachment);
    return attachment;
  }

  /** The text of a file that is written into the spec, and not sent from the project. */
  read(typed: string): string | undefined {
    return textOf(this.find(typed)?.bytes);
  }

  private attach(typed: string, span: Span): Attachment {
    const { files, asProject } = this.options;
    const found = this.find(typed);
    const text = (): string | undefined => textOf(found?.bytes);
    if (found && isInside(files.root, found.path))
      return { path: relative(files.root, found.path).split(sep).join("/"), text };
    const plain = posix.normalize(typed.replaceAll("\\", "/"));
    const outside = /^([a-z]:|[/~]|\.\.)/i.test(plain);
    const path = found || outside ? this.placeFor(posix.basename(plain)) : plain;
    if (found && asProject) this.copies.push([path, found.bytes]);
    else {
      const hint = `The request fails until the file is at ${path} in the project.`;
      this.warnings.push(warningAt(span, `The file ${typed} is not in the project`, hint));
    }
    return { path, text };
  }

  /** The name stays, since it is sent too. */
  private placeFor(name: string): string {
    let path = `resources/${name}`;
    for (let number = 2; this.taken.has(path.toLowerCase()); number++) path = `resources/${number}/${name}`;
    this.taken.add(path.toLowerCase());
    return path;
  }

  private find(typed: string): { path: string; bytes: Buffer } | undefined {
    const { cwd } = this.options.files;
    for (const folder of [cwd, dirname(this.source.path ?? resolve(cwd, "-"))]) {
      try {
        const files = new ProjectFiles(folder, cwd);
        const path = files.resolve(typed);
        return { path, bytes: files.readBytes(path) };
      } catch {
        // It is missing, too large, or outside the folder. The caller says so.
      }
    }
    return undefined;
  }
}

function textOf(bytes: Buffer | undefined): string | undefined {
  return bytes && isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
}
