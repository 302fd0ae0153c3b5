import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { Failure } from "../../base/problems/failure.js";
import type { Span } from "../../base/problems/problem.js";
import { lastLineOf, type ParseOptions } from "../../language/model.js";
import { decodeText, encodeLike, tryText } from "../../project/decode.js";
import type { ProjectFiles } from "../../project/files.js";
import type { Insertion } from "../../runner/results/audit.js";
import { parseSource, stepsOf } from "../editor/source.js";
import { isFeaturePath } from "../workspace/spec-files.js";
import type { Step } from "./missing-checks.js";

export function digestOf(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("base64");
}

/** A spec, concept or feature file as it is on disk, into which steps are put. */
export class SpecText {
  private readonly path: string;
  private readonly bytes: Buffer;
  /** Each with its own line end. */
  private readonly lines: string[];
  private readonly ends = new Map<number, number>();

  /** `digest` is that of the file when the run began. */
  constructor(
    private readonly files: ProjectFiles,
    private readonly file: string,
    digest: string | undefined,
  ) {
    this.path = resolve(files.cwd, file);
    this.bytes = files.readBytes(this.path);
    if (digestOf(this.bytes) !== digest) throw this.changed();
    this.lines = decodeText(this.bytes, file).text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+$/g) ?? [];
  }

  /** Finds where these steps end, with their blocks and tables. */
  async findEnds(steps: readonly Span[], options: ParseOptions): Promise<void> {
    const plain = this.lines.map((line) => line.replace(/[\r\n]+$/, ""));
    const isFeature = isFeaturePath(this.file);
    for (const { line, text } of steps) if (plain[line - 1]?.trim() !== text.trim() && !isFeature) throw this.changed();
    const source = await parseSource(() => plain.join("\n"), this.file, options);
    for (const step of stepsOf(source)) this.ends.set(step.span.line, lastLineOf(step));
  }

  /** Steps that are there already are left out, so that a second fix adds nothing. */
  insertion(request: Span, lastCheck: Span, steps: readonly Step[]): Insertion | undefined {
    const line = this.ends.get(lastCheck.line) ?? lastCheck.line;
    const squeezed = (text: string): string => `${text.replace(/\s+/g, " ").trim()} `;
    const present = squeezed(this.lines.slice(request.line - 1, line).join(""));
    const margin = /^[ \t]*/.exec(this.lines[lastCheck.line - 1] ?? "")?.[0] ?? "";
    const lines = steps
      .filter((step) => !present.includes(squeezed(step)))
      .flatMap((step) => step.split("\n").map((text, at) => `${margin}${at ? "  " : "* "}${text}`));
    return lines.length ? { line, lines } : undefined;
  }

  /** The file keeps its encoding, and each line its own end. */
  write(insertions: readonly Insertion[]): void {
    const lines = [...this.lines];
    const usual = /\r\n?|\n/.exec(lines[0] ?? "")?.[0] ?? "\n";
    for (const { line, lines: added } of insertions) {
      const text = lines[line - 1] ?? "";
      const [end] = /\r\n?$|\n$/.exec(text) ?? [];
      lines[line - 1] = end ? text + added.join(end) + end : [text, ...added].join(usual);
    }
    const text = lines.join("");
    const bytes = encodeLike(text, this.bytes);
    if (tryText(bytes) !== text) {
      throw new Failure(
        `${this.file} was not changed, because its encoding cannot hold all the letters of the new checks`,
        {
          hint: "Save it as UTF-8, and run the audit again.",
        },
      );
    }
    if (!this.files.readBytes(this.path).equals(this.bytes)) throw this.changed();
    this.files.write(this.path, bytes);
  }

  private changed(): Failure {
    return new Failure(`${this.file} changed during the audit, so it was left alone`, { hint: "Run the audit again." });
  }
}
