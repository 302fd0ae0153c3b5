import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { lineSpan, type Span } from "../../base/problems/problem.js";
import { isInside, type ProjectFiles } from "../../project/files.js";

interface StackFrame {
  path: string;
  line: number;
  column: number;
}

/** The frames of a stack that are in the project's own code. */
function ownFrames(error: unknown): StackFrame[] {
  return ((error instanceof Error && error.stack) || "").split("\n").flatMap((text) => {
    const [, file = "", line, column] =
      /^\s+at .*? \((.+):(\d+):(\d+)\)$/.exec(text) ?? /^\s+at (?:async )?(.+):(\d+):(\d+)$/.exec(text) ?? [];
    const path = file.startsWith("file:") ? fileURLToPath(file) : file;
    // The bundle is CommonJS, so __dirname is the folder of specrun's own code.
    const foreign = !isAbsolute(path) || /[\\/]node_modules[\\/]/.test(path) || isInside(__dirname, path);
    return foreign ? [] : [{ path, line: Number(line), column: Number(column) }];
  });
}

/** The stack trace that users see: their own code only. */
export function ownStack(error: unknown, files: ProjectFiles): string[] {
  return ownFrames(error).map(({ path, line, column }) => `at ${files.display(path)}:${line}:${column}`);
}

/** Where in the project's code an error arose. */
export function ownSpan(error: unknown, files: ProjectFiles, linesOf: (path: string) => string[]): Span | undefined {
  const [frame] = ownFrames(error);
  return frame && lineSpan(files.display(frame.path), frame.line, linesOf(frame.path)[frame.line - 1] ?? "");
}
